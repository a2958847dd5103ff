#include "trim/arc.hpp"

#include "edge/trail.hpp"
#include "numerics/bernstein.hpp"

namespace shapespline::detail {
namespace {

/// A segment is halved while the curve leaves it by more than this fraction of its length, which keeps it
/// simple enough for Newton's method.
constexpr double mostSag = 0.02;
constexpr int mostHalvings = 6;

} // namespace

Metric::Metric(const Frame& frame, const UvBox& box)
    : e_(frame.du.SquareModulus()), f_(frame.du.Dot(frame.dv)), g_(frame.dv.SquareModulus()) {
  constexpr double leastFraction = 1e-24; // of the square of the face's size: below any length that matters
  const double floor = leastFraction * (e_ * square(box.width(0)) + g_ * square(box.width(1))) + tiny;
  e_ += floor / square(box.width(0));
  g_ += floor / square(box.width(1));
}

Metric::Metric(const UvBox& box) : e_(1 / square(box.width(0))), f_(0), g_(1 / square(box.width(1))) {}

double Metric::atLeast(const Uv& step) const {
  const double skew = 1 - std::min(1.0, std::abs(f_) / (std::sqrt(e_) * std::sqrt(g_)));
  return std::sqrt(skew * (e_ * square(step.X()) + g_ * square(step.Y())));
}

Arc::Arc(const Handle(Geom2d_Curve)& pcurve, double first, double last) : pcurve_(pcurve), adaptor_(pcurve) {
  Trail trail;
  trail.add(pcurve, first, last, false);
  const std::vector<double>& breaks = trail.breaks();
  const int steps = adaptor_.GetType() == GeomAbs_Line ? 1 : breaks.size() < 4 ? 8 : 2;
  samples_.push_back({first, at(first), {}});
  for (std::size_t i = 0; i + 1 < breaks.size(); ++i)
    for (int k = 1; k <= steps; ++k)
      addSamples(k == steps ? breaks[i + 1] : breaks[i] + (breaks[i + 1] - breaks[i]) * k / steps,
                 mostHalvings);
  Uv margin;
  for (const ArcSample& sample : samples_) {
    box_.add(sample.place);
    margin.SetCoord(std::max(margin.X(), std::abs(sample.sag.X())),
                    std::max(margin.Y(), std::abs(sample.sag.Y())));
  }
  box_ = {box_.low - margin * sagMargin, box_.high + margin * sagMargin};
}

void Arc::addSamples(double parameter, int depth) {
  const ArcSample before = samples_.back();
  if (!(parameter > before.parameter))
    return;
  const double half = (before.parameter + parameter) / 2;
  const Uv place = at(parameter);
  const Uv sag = at(half) - (before.place + place) / 2;
  if (depth == 0 || sag.Modulus() <= mostSag * (place - before.place).Modulus())
    return samples_.push_back({parameter, place, sag});
  addSamples(half, depth - 1);
  addSamples(parameter, depth - 1);
}

std::vector<double> Arc::samplesBetween(double from, double to) const {
  std::vector<double> parameters{std::min(from, to)};
  auto sample = std::partition_point(samples_.begin(), samples_.end(), [&](const ArcSample& own) {
    return own.parameter <= parameters.front();
  });
  for (; sample != samples_.end() && sample->parameter < std::max(from, to); ++sample)
    parameters.push_back(sample->parameter);
  parameters.push_back(std::max(from, to));
  if (from > to)
    std::reverse(parameters.begin(), parameters.end());
  return parameters;
}

Foot Arc::nearest(const Uv& uv, const Metric& metric, double within) const {
  if (metric.atLeast(box_.nearest(uv) - uv) >= within)
    return {};
  struct SegmentCandidate {
    double least; ///< No point of its stretch of the curve is nearer.
    std::size_t segment;
    double fraction;
  };
  boost::container::small_vector<SegmentCandidate, 16> candidates;
  for (std::size_t i = 0; i + 1 < samples_.size(); ++i) {
    const Uv step = samples_[i + 1].place - samples_[i].place;
    const Uv offset = uv - samples_[i].place;
    const double fraction = metric.fractionAlong(offset, step);
    const double distance = metric.length(offset - step * fraction);
    // An inflected stretch may have no sag at its middle, so its neighbour's counts too.
    const double slack = sagMargin * (metric.length(samples_[i + 1].sag) + metric.length(samples_[i].sag));
    if (distance - slack < within)
      candidates.push_back({distance - slack, i, fraction});
    within = std::min(within, distance + slack + tiny);
  }
  std::sort(candidates.begin(), candidates.end(),
            [](const SegmentCandidate& a, const SegmentCandidate& b) { return a.least < b.least; });
  Foot best;
  for (const SegmentCandidate& candidate : candidates) {
    if (candidate.least >= best.distance)
      break;
    if (const Foot foot = descend(uv, metric, candidate.segment, candidate.fraction);
        foot.distance < best.distance)
      best = foot;
  }
  return best;
}

/// A stretch is halved while the place may lie between it and its chord, which it is within `margin` of.
double Arc::angleRound(const Uv& place, const ArcSample& from, const ArcSample& to, double margin) const {
  const Uv a = from.place - place;
  const Uv b = to.place - place;
  const double along = std::clamp(-(a * (b - a)) / std::max((b - a).SquareModulus(), tiny), 0.0, 1.0);
  if ((a + (b - a) * along).Modulus() >= margin || margin <= epsilon * box_.high.Modulus())
    return std::atan2(a ^ b, a * b);
  const double half = (from.parameter + to.parameter) / 2;
  const ArcSample middle{half, at(half), {}};
  constexpr double shrink = 3; // A parabola's sag falls to a quarter.
  return angleRound(place, from, middle, margin / shrink) + angleRound(place, middle, to, margin / shrink);
}

double Arc::angleRound(const Uv& place) const {
  if (!box_.holds(place))
    return angleRound(place, samples_.front(), samples_.back(), 0);
  double angle = 0;
  for (std::size_t i = 1; i < samples_.size(); ++i)
    angle += angleRound(place, samples_[i - 1], samples_[i],
                        sagMargin * (samples_[i - 1].sag.Modulus() + samples_[i].sag.Modulus()));
  return angle;
}

Foot Arc::descend(const Uv& uv, const Metric& metric, std::size_t segment, double fraction) const {
  constexpr int mostSteps = 8;
  const ArcSample& from = samples_[segment];
  const ArcSample& to = samples_[segment + 1];
  double t = from.parameter + (to.parameter - from.parameter) * fraction;
  Foot best;
  for (int step = 0; step < mostSteps; ++step) {
    gp_Pnt2d place;
    gp_Vec2d velocity;
    adaptor_.D1(t, place, velocity);
    const Uv offset = uv - place.XY();
    // A pcurve may be at rest at its end.
    const Uv direction = velocity.SquareMagnitude() > 0
                             ? velocity.XY()
                             : (to.place - from.place) / (to.parameter - from.parameter);
    const double distance = metric.length(offset);
    if (!(distance < best.distance))
      break;
    best = {t, place.XY(), distance, (direction ^ offset) >= 0 ? 1.0 : -1.0};
    const double next =
        std::clamp(t + metric.dot(offset, direction) / (metric.dot(direction, direction) + tiny),
                   from.parameter, to.parameter);
    if (std::abs(next - t) <= settled * (to.parameter - from.parameter))
      break;
    t = next;
  }
  return best;
}

} // namespace shapespline::detail
