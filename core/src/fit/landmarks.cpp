#include "fit/landmarks.hpp"

#include "model/layout.hpp"

#include <array>

namespace shapespline::detail::fitting {
namespace {

/// A corner's turn is that between the places this far before and after it. A circle of ten times this
/// radius turns by a tenth of a radian there.
constexpr double cornerScale = 8;

/// A point this near to where the legs meet is the corner itself.
constexpr double atApex = 0.7;

struct Turning {
  std::size_t peg = 0;
  Vec place;
  double angle = 0;
};

/// The kinks at which a string turns by `angle` or more, but for those next to a sharper one.
std::vector<Turning> sharpestOf(const FitProblem& problem, const BendPlan& plan, double angle) {
  std::vector<Turning> found;
  for (const Kink& kink : plan.kinks) {
    const std::size_t peg = pegOf(plan, kink.point);
    const std::optional<Vec> before = placeFrom(problem, plan, peg, false, cornerScale);
    const std::optional<Vec> after = placeFrom(problem, plan, peg, true, cornerScale);
    const Turning here{peg, kink.place,
                       before && after ? angleBetween(kink.place - *before, *after - kink.place) : 0};
    if (here.angle < angle)
      continue;
    if (found.empty() || (found.back().place - here.place).Modulus() > cornerScale)
      found.push_back(here);
    else if (here.angle > found.back().angle)
      found.back() = here;
  }
  if (plan.section.closed && found.size() > 1 &&
      (problem.lap.move(found.front().place) - found.back().place).Modulus() <= cornerScale)
    found.erase(found.front().angle < found.back().angle ? found.begin() : found.end() - 1);
  return found;
}

/// The points of a scan seldom fall on a corner. It is where the lines of its legs meet.
Corner cornerAt(const FitProblem& problem, const BendPlan& plan, const Turning& turning) {
  const std::size_t point = plan.string[turning.peg].point;
  const Corner onPoint{point % problem.size(), {}, false};
  std::array<Vec, 4> legs; // Two places on the way in, and two on the way out.
  for (std::size_t k = 0; k < legs.size(); ++k) {
    const std::optional<Vec> place =
        placeFrom(problem, plan, turning.peg, k >= 2, (k % 3 == 0 ? 2 : 1) * cornerScale);
    if (!place)
      return onPoint;
    legs[k] = *place;
  }
  const Vec in = unit(legs[1] - legs[0]);
  const Vec out = unit(legs[3] - legs[2]);
  const Vec axis = in ^ out;
  const double ahead = ((legs[2] - legs[1]) ^ out).Dot(axis) / std::max(axis.SquareModulus(), tiny);
  // The string runs inside the points' own legs.
  const Vec apex = legs[1] + in * ahead + unit(in - out) * 0.5;
  const Vec offset = apex - problem.at(point);
  if (offset.Modulus() < atApex || offset.Modulus() > cornerScale || problem.isExact(point))
    return onPoint;
  const bool isAfter = offset.Dot(in + out) > 0;
  // Only a gap has room for it.
  const Vec neighbour = isAfter     ? problem.at(point + 1)
                        : point > 0 ? problem.at(point - 1)
                                    : problem.lap.moveBack(problem.points.back());
  if (across(neighbour - apex, isAfter ? out : in).Modulus() > 2 ||
      (neighbour - apex).Dot(isAfter ? out : in * -1) < 0)
    return onPoint;
  return {onPoint.point, point < problem.size() ? apex : problem.lap.moveBack(apex), isAfter};
}

/// Whether a point stands out from its neighbours, and those are in line without it.
bool standsOut(const FitProblem& problem, std::size_t point) {
  for (const std::size_t width : {1U, 2U}) {
    const std::size_t i = problem.closed && point < 3 * width ? point + 2 * problem.size() : point;
    if (i < 3 * width || (!problem.closed && i + 3 * width >= problem.size()))
      return false;
    const auto height = [&](std::size_t j, std::size_t distance) {
      return distanceToSegment(problem.at(j), problem.at(i - distance), problem.at(i + distance));
    };
    const double base = std::max(height(i - width, 2 * width), height(i + width, 2 * width));
    // The bottom of a valley is far deeper from farther off.
    const bool isValley = height(i, 3 * width) > 1.8 * height(i, width);
    const bool isNarrow = width == 1 || 3 * std::min(height(i - 1, 2), height(i + 1, 2)) < height(i, 2);
    if (!isValley && isNarrow && height(i, width) > std::max(1.0, (width == 1 ? 2 : 4) * base))
      return true;
  }
  return false;
}

} // namespace

std::vector<Anchor> anchorsOf(const FitProblem& problem, const std::vector<BendPlan>& plans) {
  constexpr double sharpAngle = 1.2;
  constexpr double clearAngle = 0.4;
  constexpr double shortSide = 4;
  std::vector<Anchor> anchors;
  for (const BendPlan& plan : plans) {
    const std::vector<Kink>& kinks = plan.kinks;
    for (std::size_t k = 0; k < kinks.size(); ++k) {
      double side = infinity;
      bool sharp = kinks[k].angle > sharpAngle;
      for (const std::size_t other : {k - 1, k + 1})
        if (other < kinks.size()) {
          const double length = (kinks[other].place - kinks[k].place).Modulus();
          const bool zigzags = kinks[other].axis.Dot(kinks[k].axis) < 0 && kinks[k].angle > clearAngle;
          if (length < shortSide && (zigzags || kinks[k].angle + kinks[other].angle > 2 * sharpAngle))
            sharp = true;
          side = kinks[other].angle > clearAngle && length < shortSide ? std::min(side, length) : side;
        }
      const bool lapped = kinks[k].point >= problem.size();
      if (!sharp)
        continue;
      const Kink& kink = kinks[k];
      const Vec left = unit(kink.axis ^ kink.arrival);
      const Vec across = kink.angle < hairpin       ? Vec()
                         : left.SquareModulus() > 0 ? left
                                                    : sideOf(kink.arrival);
      const Lap lap = lapped ? problem.lap : Lap();
      anchors.push_back({kink.point % problem.size(), lap.moveBack(kink.place), side, lap.turnBack(across)});
    }
  }
  std::sort(anchors.begin(), anchors.end(),
            [](const Anchor& a, const Anchor& b) { return a.point < b.point; });
  return anchors;
}

std::vector<Corner> findCorners(const FitProblem& problem, const std::vector<BendPlan>& plans, double angle) {
  std::vector<Corner> corners;
  for (const BendPlan& plan : plans)
    for (const Turning& turning : sharpestOf(problem, plan, angle))
      corners.push_back(cornerAt(problem, plan, turning));
  std::sort(corners.begin(), corners.end(),
            [](const Corner& a, const Corner& b) { return a.point < b.point; });
  return corners;
}

std::vector<std::size_t> findSpikes(const FitProblem& problem, const std::vector<BendPlan>& plans) {
  std::vector<std::size_t> spikes;
  for (const BendPlan& plan : plans) {
    const std::vector<Kink>& kinks = plan.kinks;
    for (std::size_t k = 0; k < kinks.size(); ++k) {
      // A wide spike may hold the string at two of its points.
      const auto opposes = [&](std::size_t other) {
        return other >= kinks.size() || kinks[other].axis.Dot(kinks[k].axis) < 0;
      };
      const bool twin = k + 1 < kinks.size() && kinks[k + 1].point == kinks[k].point + 1;
      if (kinks.size() > 1 && (!problem.planar || plan.inflections() > 0) && !kinks[k].isNeedless &&
          opposes(k - 1) && (opposes(k + 1) || (twin && opposes(k + 2))) &&
          standsOut(problem, kinks[k].point))
        spikes.push_back(kinks[k].point % problem.size());
    }
  }
  sortUnique(spikes);
  return spikes;
}

} // namespace shapespline::detail::fitting
