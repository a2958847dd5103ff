#include "spline/measure.hpp"

#include "common/crossing.hpp"
#include "common/fail.hpp"

namespace shapespline::detail {
namespace {

struct Sample {
  double t;
  Uv uv;
  Vec point;
  Vec heading;
  Vec normal;
  double speed;
  double rate; ///< Of turning, by t.
  bool startsPiece;

  [[nodiscard]] double curvature() const { return speed > 0 ? rate / speed : 0; }
};

std::vector<Sample> sampleSpan(const Chart& chart, const std::function<Jet<Uv>(double)>& curve, const std::vector<double>& cuts, int steps, double length) {
  const Atlas& atlas = chart.atlas();
  std::vector<Sample> samples;
  samples.reserve(cuts.size() * static_cast<std::size_t>(steps + 1));
  for (std::size_t i = 0; i + 1 < cuts.size(); ++i) {
    const double width = cuts[i + 1] - cuts[i];
    // The ends are taken just inside, so that the curve and the surface are seen from this piece's side.
    const double inset = std::max(1e-7 * width, 1e-13 * std::abs(cuts[i]) + 1e-10 * (cuts.back() - cuts.front()));
    for (int k = 0; k <= steps && width > 4 * inset; ++k) {
      const double x = double(k) / steps;
      const double t = cuts[i] + inset + (width - 2 * inset) * (0.3 * x + 0.7 * x * x * (3 - 2 * x));
      const Jet<Uv> q = curve(t);
      const Frame frame = chart.frame(q.value);
      // Right at a pole the normal is lost in rounding.
      const auto isAt = [&](const Pole& pole) { return (pole.point - frame.point).Modulus() < 1e-7 * length + 1e3 * pole.gap; };
      if (std::any_of(atlas.poles.begin(), atlas.poles.end(), isAt))
        continue;
      const Jet<Vec> c = frame.image(q);
      samples.push_back({t, samples.empty() ? q.value : atlas.imageNear(q.value, samples.back().uv), c.value, unit(c.d1), frame.normal(), c.d1.Modulus(), frame.turningRate(c), k == 0});
    }
  }
  return samples;
}

/// Co-geodesity: from an end with no turn the curvature starts below the limit, and may only leave that
/// band the way that the other end turns.
bool isCoGeodesic(const std::vector<Sample>& samples, const SurfaceRule& rule, const SurfaceLimits& limits, double& wrong) {
  const auto isFlat = [&](const Sample& s) { return std::abs(s.curvature()) * rule.length < limits.straightness; };
  const double sign = rule.startSign + rule.endSign;
  if (sign == 0)
    return std::all_of(samples.begin(), samples.end(), isFlat);
  bool flat = true;
  for (std::size_t k = 0; k + 1 < samples.size(); ++k) {
    const std::size_t i = rule.startSign == 0 ? k : samples.size() - 2 - k;
    flat = flat && isFlat(samples[i]) && isFlat(samples[i + 1]);
    wrong += flat ? 0 : std::max(0.0, -sign * (samples[i].rate + samples[i + 1].rate) / 2 * (samples[i + 1].t - samples[i].t));
  }
  return isFlat(rule.startSign == 0 ? samples.front() : samples.back());
}

} // namespace

Measured measureSpan(const Chart& chart, const std::function<Jet<Uv>(double)>& curve, const std::vector<double>& cuts, int steps,
                     const SurfaceRule& rule, const SurfaceLimits& limits) {
  const std::vector<Sample> samples = sampleSpan(chart, curve, cuts, steps, rule.length);
  Measured shape;
  shape.straight = rule.straight;
  if (samples.empty()) {
    shape.passes = false;
    return shape;
  }
  WrongTurning turning;
  double turned = 0;
  double kinks = 0;
  for (std::size_t i = 0; i + 1 < samples.size(); ++i) {
    const Sample& a = samples[i];
    const Sample& b = samples[i + 1];
    const double step = b.t - a.t;
    turning.addLinear(a.rate, b.rate, step, rule.startSign, rule.endSign);
    if (b.startsPiece && (a.normal - b.normal).Modulus() < 1e-4) { // A kink turns too; a crease does not.
      const double kink = signedAngle(a.heading, b.heading, a.normal) - (a.rate + b.rate) / 2 * step;
      turning.add(kink * rule.startSign, kink * rule.endSign);
      kinks += std::abs(kink);
    }
    turned += (std::abs(a.rate) + std::abs(b.rate)) / 2 * step;
    shape.bendingEnergy += (a.rate * a.curvature() + b.rate * b.curvature() + std::sqrt(a.speed * b.speed) * a.curvature() * b.curvature()) / 3 * step;
    shape.curvatureVariation += std::abs(b.curvature() - a.curvature());
    shape.bow = std::max({shape.bow, std::abs(a.curvature()) * rule.length, std::abs(b.curvature()) * rule.length});
    shape.cusp = shape.cusp || a.speed == 0 || a.heading.Dot(b.heading) < -0.999;
  }
  if (turned + kinks > pi / 2) {
    Polyline line;
    for (const Sample& sample : samples)
      line.push_back(sample.uv);
    shape.loop = findCrossing({line}).has_value();
  }
  shape.wrongTurning = turning.total();
  shape.startCurvature = samples.front().curvature();
  shape.endCurvature = samples.back().curvature();
  const bool coGeodesic = !rule.straight || (isCoGeodesic(samples, rule, limits, shape.wrongTurning) && kinks <= limits.wrongTurning);
  shape.passes = coGeodesic && shape.wrongTurning <= limits.wrongTurning && !shape.loop && !shape.cusp;
  return shape;
}

Measured measureSpan(const Chart& chart, const Trail& trail, double first, double last, int steps, const SurfaceRule& rule,
                     const SurfaceLimits& limits) {
  const std::vector<double>& breaks = trail.breaks();
  const double period = breaks.back() - breaks.front();
  const double sense = last < first ? -1 : 1;
  const double low = std::min(first, last);
  const double high = std::max(first, last);
  std::vector<double> cuts{sense * first, sense * last};
  for (const double shift : {-period, 0.0, period, 2 * period, -2 * period})
    for (auto it = std::upper_bound(breaks.begin(), breaks.end(), low - shift); it != breaks.end() && *it + shift < high; ++it)
      cuts.push_back(sense * (*it + shift));
  std::sort(cuts.begin(), cuts.end());
  Trail::Cursor cursor(trail);
  const auto curve = [&](double s) {
    Jet<Uv> q = cursor.at(sense * s - period * std::floor((sense * s - breaks.front()) / period));
    q.d1 *= sense;
    return q;
  };
  return measureSpan(chart, curve, cuts, steps, rule, limits);
}

void requireValid(const SurfaceLimits& limits) {
  requirePositive(limits.wrongTurning, "the limit of wrong-way turning");
  requirePositive(limits.straightness, "the limit of straightness");
}

} // namespace shapespline::detail
