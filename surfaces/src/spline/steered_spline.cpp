#include "spline/steered_spline.hpp"

#include "spans.hpp"

namespace shapespline::detail {
namespace {

Steering steeringOf(const Hats<double>& hats, std::size_t span) {
  Steering steering;
  for (const auto& ramp : hats.ramps(span)) {
    const auto shares = [&](double bending, double x) {
      return std::array<double, 3>{bending, hats.shape(2 * span, x), hats.shape(2 * span + 1, 1 - x)};
    };
    if (!steering.empty())
      steering.back().last = ramp.place;
    steering.push_back(
        {ramp.place, 1, shares(ramp.from, ramp.place), shares(ramp.to, ramp.place + ramp.width)});
  }
  return steering;
}

/// The chord of a span in the plane, over its length, if it starts along the x axis.
Uv flatChord(const Hats<double>& hats, std::size_t span, double length) {
  Uv chord;
  double heading = 0;
  for (const auto& ramp : hats.ramps(span)) {
    const auto headingAt = [&](double x) {
      return heading + length * ramp.width * x * (ramp.from + (ramp.to - ramp.from) * x / 2);
    };
    for (const auto& [x, weight] :
         {std::pair(0.1127016654, 5.0 / 18), std::pair(0.5, 8.0 / 18), std::pair(0.8872983346, 5.0 / 18)})
      chord += Uv(std::cos(headingAt(x)), std::sin(headingAt(x))) * (weight * ramp.width);
    heading = headingAt(1);
  }
  return chord;
}

} // namespace

SteeredSpline::SteeredSpline(const SurfaceRun& run)
    : run_(run), hats_(run.spans(), run.section.closed), spans_(run.spans()) {
  for (std::size_t j = 0; j < spans_.size(); ++j) {
    spans_[j].length = run.chord(j).length;
    hats_[2 * j].lastLevel = hats_[2 * j + 1].lastLevel =
        lastLevelAbove(1e-7 + 1e5 * run.atlas.rounding / spans_[j].length);
  }
}

void SteeredSpline::predict() {
  const auto responseOf = [&](std::size_t j) {
    Response<double> response = flatResponse(j);
    response.start += turn(j) + spans_[j].defect[0];
    response.end += spans_[j].defect[1];
    return response;
  };
  hats_.solve(0, run_.section.count(), responseOf, rows_);
  for (std::size_t j = 0; j < spans_.size(); ++j) {
    Span& span = spans_[j];
    const double m0 = hats_[2 * j].height;
    const double m1 = hats_[2 * j + 1].height;
    span.heading = responseOf(j).atStart(m0, m1) - turn(j);
    span.arrival = responseOf(j).atEnd(m0, m1);
    const Uv chord = flatChord(hats_, j, span.length);
    span.length = run_.chord(j).length / std::max(0.4, chord.Modulus());
    if (!corrected_) { // Aimed as it would be in the plane, a shot keeps near its chord.
      const double aim = std::remainder(-std::atan2(chord.Y(), chord.X()) - span.heading, 2 * pi);
      span.heading += aim;
      span.arrival += aim;
    }
    span.accuracy = 1;
  }
}

void SteeredSpline::shootAll(bool finely) {
  stopIfCancelled(run_.scope);
  forSpans(run_.atlas, spans_.size(), {}, [&](const Chart& chart, std::size_t j) {
    Span& span = spans_[j];
    const Chord& chord = run_.chord(j);
    const double accuracy = finely ? fine(j) : roughAccuracy;
    if (span.accuracy <= accuracy)
      return;
    Target target{run_.site(j + 1), run_.atlas.poles.empty()};
    target.site.uv = run_.atlas.imageNear(target.site.uv, chord.end.uv.value);
    span.shot = shoot(chart, turned(chart, chord.start, span.heading), span.length, steeringOf(hats_, j),
                      {accuracy, 1, target.site.pole});
    span.miss = missOf(chart, span.shot, target);
    span.accuracy = accuracy;
    const Node& end = span.shot.end();
    const double angle = target.site.bearing(end.heading, end.normal) -
                         target.site.bearing(chord.end.heading, chord.end.normal);
    span.arrival += target.site.isApex() ? 0 : std::remainder(angle - span.arrival, 2 * pi);
  });
}

SteeredSpline::Correction SteeredSpline::correction(std::size_t j) const {
  const Span& span = spans_[j];
  const Variation& h = span.shot.byHeading;
  const Variation& l = span.shot.byLength;
  const double determinant = h.left * l.along - h.along * l.left;
  const double inverse = determinant / (square(determinant) + square(1e-8 * span.length));
  const double covered = span.length * (1 - span.shot.end().place);
  Correction result{};
  std::array<double, 3> arrival{};
  for (std::size_t k = 0; k < 3; ++k) {
    const Variation gap =
        k == 0 ? Variation{span.miss.along - covered, span.miss.left, 0}
               : Variation{-span.shot.bySteering[k - 1].along, -span.shot.bySteering[k - 1].left,
                           span.shot.bySteering[k - 1].turn};
    result.heading[k] = (gap.left * l.along - gap.along * l.left) * inverse;
    result.length[k] = (gap.along * h.left - gap.left * h.along) * inverse;
    arrival[k] = gap.turn + h.turn * result.heading[k] + l.turn * result.length[k];
  }
  const double m0 = hats_[2 * j].height;
  const double m1 = hats_[2 * j + 1].height;
  result.response = {turn(j) + span.heading + result.heading[0] - result.heading[1] * m0 -
                         result.heading[2] * m1,
                     span.arrival + arrival[0] - arrival[1] * m0 - arrival[2] * m1,
                     -result.heading[1],
                     arrival[1],
                     arrival[2],
                     -result.heading[2]};
  return result;
}

/// The span's miss over its length, and the kinks at its ends.
double SteeredSpline::error(std::size_t j) const {
  const Span& span = spans_[j];
  if (!span.shot.complete() || !std::isfinite(span.miss.distance + span.arrival))
    return 1 + std::min(10.0, span.miss.distance / span.length);
  const auto kink = [&](std::size_t end) {
    const std::size_t other = hats_.twin(end) / 2;
    const double own = end % 2 == 0 ? turn(j) + span.heading : span.arrival;
    if (hats_[end].joint == Joint::Free)
      return own - (end % 2 == 0 ? spans_[other].arrival : turn(other) + spans_[other].heading);
    return hats_[end].joint == Joint::Loose ? 0 : own - hats_.pinOf(end).heading;
  };
  return std::max(
      {span.miss.distance / span.length, 0.1 * std::abs(kink(2 * j)), 0.1 * std::abs(kink(2 * j + 1))});
}

/// A span's own accuracy need only serve the tolerance. The miss is taken up by its last piece, though,
/// where it must not disturb the direction.
double SteeredSpline::fine(std::size_t j) const {
  const double length = run_.chord(j).length;
  const double reach = std::min(hats_.reach(2 * j), hats_.reach(2 * j + 1));
  double accuracy = std::max(fineAccuracy(run_.atlas, length),
                             std::min(0.15 * run_.options.tolerance / length, 2e-8 * reach));
  for (const Pole& pole : run_.atlas.poles) // Pieces are as short as their distance from a pole.
    accuracy = std::min(
        accuracy, std::max(1e-13, 1e-8 * (&pole == run_.site(j + 1).pole
                                              ? 0.01
                                              : (pole.point - run_.site(j + 1).point).Modulus() / length)));
  return accuracy;
}

double SteeredSpline::goal(std::size_t j, bool finely) const {
  return finely ? fine(j) + 32 * run_.atlas.rounding / spans_[j].length : 2e-3;
}

double SteeredSpline::merit() const {
  double sum = 0;
  for (std::size_t j = 0; j < spans_.size(); ++j)
    sum += square(error(j));
  return sum;
}

/// One damped step; says whether it helped.
bool SteeredSpline::step(bool finely) {
  struct Move {
    Correction correction;
    std::array<double, 5> from; ///< The heading, the length, the two heights and the arrival.
    std::array<double, 5> by;
  };
  std::vector<Move> moves;
  moves.reserve(spans_.size());
  for (std::size_t j = 0; j < spans_.size(); ++j)
    moves.push_back({correction(j),
                     {spans_[j].heading, spans_[j].length, hats_[2 * j].height, hats_[2 * j + 1].height,
                      spans_[j].arrival},
                     {}});
  const double before = merit();
  hats_.solve(
      0, run_.section.count(), [&](std::size_t j) { return moves[j].correction.response; }, rows_);
  double share = 1;
  for (std::size_t j = 0; j < spans_.size(); ++j) {
    auto& [c, from, by] = moves[j];
    by[2] = hats_[2 * j].height - from[2];
    by[3] = hats_[2 * j + 1].height - from[3];
    by[0] = c.heading[0] + c.heading[1] * by[2] + c.heading[2] * by[3];
    by[1] = c.length[0] + c.length[1] * by[2] + c.length[2] * by[3];
    by[4] = c.response.atEnd(from[2] + by[2], from[3] + by[3]) - from[4];
    const double size = std::abs(by[0]) + std::abs(by[4]) + 2 * std::abs(by[1]) / from[1];
    if (!std::isfinite(size))
      by = {};
    else if (size * share > 1)
      share = 1 / size;
  }
  for (int attempt = 0; attempt < 4; ++attempt, share /= 2) {
    for (std::size_t j = 0; j < spans_.size(); ++j) {
      const auto value = [&](std::size_t k) { return moves[j].from[k] + share * moves[j].by[k]; };
      hats_[2 * j].height = value(2);
      hats_[2 * j + 1].height = value(3);
      std::tie(spans_[j].heading, spans_[j].length, spans_[j].arrival, spans_[j].accuracy) =
          std::tuple(value(0), value(1), value(4), 1.0);
    }
    shootAll(finely);
    if (merit() < (before < 1e-16 ? 0.25 : 1) * before)
      return true;
    if (before < 1e-16) // Rounding allows no better.
      return false;
  }
  return false;
}

std::vector<std::size_t> SteeredSpline::converge(bool finely) {
  const auto beyond = [&](double least) {
    std::vector<std::size_t> result;
    for (std::size_t j = 0; j < spans_.size(); ++j)
      if (!(error(j) <= std::max(least, goal(j, finely))))
        result.push_back(j);
    return result;
  };
  // The first fine shots are worth a step of their own, from what the rough ones found.
  if (finely && spans_.front().accuracy == roughAccuracy && merit() > square(roughAccuracy))
    step(true);
  shootAll(finely);
  // A span that runs off the surface has to be tightened in any case.
  const auto onSurface = [&] {
    return std::none_of(spans_.begin(), spans_.end(), [](const Span& span) { return span.shot.leftSurface; });
  };
  for (int iteration = 0; iteration < 25 && !beyond(0).empty() && onSurface() && step(finely); ++iteration) {
  }
  std::vector<std::size_t> stuck = beyond(5e-8);
  // Only those that fail worst are to blame; they hold the others back.
  double worst = 0;
  for (const std::size_t j : stuck)
    worst = std::max(worst, error(j));
  stuck = stuck.empty() ? stuck : beyond(worst > 1 ? 0.99 : 0.2 * worst);
  corrected_ = stuck.empty();
  for (std::size_t j = 0; j < spans_.size(); ++j) {
    const Response<double> flat = flatResponse(j);
    const double m0 = hats_[2 * j].height;
    const double m1 = hats_[2 * j + 1].height;
    spans_[j].defect = {spans_[j].heading - flat.atStart(m0, m1), spans_[j].arrival - flat.atEnd(m0, m1)};
    if (!stuck.empty())
      std::tie(spans_[j].defect, spans_[j].length) = std::pair(std::array<double, 2>{}, run_.chord(j).length);
  }
  return stuck;
}

} // namespace shapespline::detail
