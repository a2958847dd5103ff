// The string is pulled taut on a few of the points. Those that it then misses join them, until it misses
// none.
#include "fit/taut_string.hpp"

#include "fit/tour.hpp"
#include "model/layout.hpp"
#include "runtime/progress.hpp"

#include <array>

namespace shapespline::detail::fitting {
namespace {

/// Each round shortens the stretches that fail to a quarter, so this is never reached by points alone.
constexpr int mostRounds = 40;

/// A segment between two points misses no other by more, if one straight line is near them all.
constexpr double outlineReach = 2 * tautReach;

/// The disc of a point that must be met.
constexpr double exactRadius = 1e-3;

/// In space the string only guides the first curve.
constexpr double guideReach = 1.3;

Vec centreOf(const Cloud& cloud, std::size_t i) {
  return cloud.planar ? flattened(cloud.at(i)) : cloud.at(i);
}

double radiusOf(const Cloud& cloud, std::size_t i, double reach) {
  return cloud.planar ? reachAt(reach, cloud.at(i).Z()) : reach;
}

/// Adds the worst of the points in [first, end) that a segment misses, on each side, and two that it cannot
/// pass in order. `passed` is how far along it the points before have been passed, and by which.
class Inspection {
public:
  Inspection(const Cloud& cloud, const Vec& from, const Vec& to, double reach)
      : cloud_(cloud), from_(from), length_((to - from).Modulus()), along_(unit(to - from)),
        side_(sideOf(along_)), reach_(reach) {}

  void inspect(std::size_t first, std::size_t end, std::vector<std::size_t>& missed) {
    struct Worst {
      double excess = 0;
      std::size_t point = 0;
    };
    std::array<Worst, 2> beside;
    Worst behind;
    std::size_t blocker = 0;
    for (std::size_t i = first; i < end; ++i) {
      const Vec offset = centreOf(cloud_, i) - from_;
      const double along = offset.Dot(along_);
      const double room = square(reach_) - (cloud_.planar ? square(cloud_.at(i).Z()) : 0) -
                          (offset - along_ * along).SquareModulus();
      const double excess = square(along - std::clamp(along, 0.0, length_)) - room;
      if (excess > 0) {
        Worst& worst = beside[offset.Dot(side_) > 0 ? 1 : 0];
        worst = excess > worst.excess ? Worst{excess, i} : worst;
        continue;
      }
      const double half = std::sqrt(room);
      if (passed_ - (along + half) > behind.excess) {
        behind = {passed_ - (along + half), i};
        blocker = passer_;
      }
      if (along - half > passed_) {
        passed_ = along - half;
        passer_ = i;
      }
    }
    for (const Worst& worst : beside)
      if (worst.excess > 0)
        missed.push_back(worst.point);
    if (behind.excess > 0)
      missed.insert(missed.end(), {blocker, behind.point});
  }

private:
  const Cloud& cloud_;
  Vec from_;
  double length_;
  Vec along_;
  Vec side_;
  double reach_;
  double passed_ = -infinity; ///< How far along the segment the points so far have taken it,
  std::size_t passer_ = 0;    ///< and which of them.
};

std::vector<std::size_t> missedBy(const Cloud& cloud, const TautString& string, double reach) {
  constexpr std::size_t parts = 3;
  std::vector<std::size_t> missed;
  for (std::size_t k = 0; k + 1 < string.size(); ++k) {
    const std::size_t first = string[k].point + 1;
    const std::size_t count = string[k + 1].point - first;
    if (count == 0)
      continue;
    Inspection inspection(cloud, string[k].place, string[k + 1].place, reach);
    for (std::size_t part = 0; part < parts; ++part)
      inspection.inspect(first + count * part / parts, first + count * (part + 1) / parts, missed);
  }
  return missed;
}

TautString throughCentres(const Cloud& cloud, const std::vector<std::size_t>& points) {
  TautString string(points.size());
  for (std::size_t k = 0; k < points.size(); ++k)
    string[k] = {points[k], centreOf(cloud, points[k])};
  return string;
}

TautString tautOn(const Cloud& cloud, const Stage& stage, const std::vector<std::size_t>& points) {
  const auto pull = [&](const std::optional<Vec>& direction, bool isEnd) {
    return !direction || !isEnd ? Vec() : cloud.planar ? unit(flattened(*direction)) : *direction;
  };
  Tour tour{{},
            cloud.planar,
            stage.closed ? std::optional(cloud.lap) : std::nullopt,
            pull(cloud.startDirection, stage.first == 0),
            pull(cloud.endDirection, stage.last + 1 == cloud.size())};
  tour.discs.resize(points.size() - (stage.closed ? 1 : 0));
  for (std::size_t k = 0; k < tour.discs.size(); ++k)
    tour.discs[k] = {centreOf(cloud, points[k]),
                     cloud.isExact(points[k]) ? exactRadius : radiusOf(cloud, points[k], tautReach)};
  const std::vector<Vec> places = shortestTour(tour);
  TautString string(points.size());
  for (std::size_t k = 0; k < points.size(); ++k)
    string[k] = {points[k], k < places.size() ? places[k] : cloud.lap.move(places[0])};
  return string;
}

} // namespace

TautString pullTaut(const Cloud& cloud, const Stage& stage, const Message_ProgressScope& scope) {
  std::vector<std::size_t> points{stage.first, stage.last};
  if (stage.closed)
    points.insert(points.end(), {stage.last / 3, 2 * stage.last / 3});
  for (const std::size_t lap : {std::size_t{0}, cloud.size()})
    for (auto it = std::lower_bound(cloud.exact.begin(), cloud.exact.end(),
                                    stage.first - std::min(lap, stage.first));
         it != cloud.exact.end() && *it + lap < stage.last; ++it)
      points.push_back(*it + lap);
  sortUnique(points);
  const auto addMissed = [&](const TautString& string, double reach) {
    stopIfCancelled(scope);
    const std::vector<std::size_t> missed = missedBy(cloud, string, reach);
    points.insert(points.end(), missed.begin(), missed.end());
    sortUnique(points);
    return !missed.empty();
  };
  while (addMissed(throughCentres(cloud, points), outlineReach)) {
  }
  TautString string = tautOn(cloud, stage, points);
  for (int round = 0; round < mostRounds && addMissed(string, cloud.planar ? stringReach : guideReach);
       ++round)
    string = tautOn(cloud, stage, points);
  return string;
}

bool passes(const Cloud& cloud, const Vec& from, const Vec& to, std::size_t first, std::size_t last) {
  for (std::size_t i = first; i <= last; ++i)
    if (cloud.isExact(i) && distanceToSegment(centreOf(cloud, i), from, to) > exactRadius)
      return false;
  std::vector<std::size_t> missed;
  Inspection(cloud, from, to, stringReach).inspect(first, last + 1, missed);
  return missed.empty();
}

} // namespace shapespline::detail::fitting
