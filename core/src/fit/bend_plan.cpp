#include "fit/bend_plan.hpp"

#include "runtime/assert.hpp"
#include "runtime/fail.hpp"

#include <array>

namespace shapespline::detail::fitting {
namespace {

/// At the distance of the promise, any bend is deeper by this than on the string.
constexpr double leastGain = 2 * (tautRadius - 0.9);

/// Kinks that are nearer may hang on discs that overlap.
constexpr double oneTurn = 2;

/// A curve has the room to pass kinks that are so near as one, whichever way they turn.
constexpr double onePlace = 2 * (finalRadius - tautRadius);

/// A closed string that is shorter has shrunk to a point.
constexpr double leastLoop = 0.1;

/// The side on which the string comes back from a hairpin, where its two legs are first clearly apart.
double sideOfReturn(const FitProblem& problem, const BendPlan& plan, std::size_t peg) {
  for (double distance = 2;; distance *= 1.5) {
    const std::optional<Vec> before = placeFrom(problem, plan, peg, false, distance);
    const std::optional<Vec> nearer = placeFrom(problem, plan, peg, false, distance / 1.5);
    const std::optional<Vec> after = placeFrom(problem, plan, peg, true, distance);
    if (!before || !nearer || !after)
      return 0;
    if (const double apart = (unit(*nearer - *before) ^ (*after - *before)).Z(); std::abs(apart) > 2)
      return signOf(apart);
  }
}

/// Kinks in a row, so near to each other that they are one turn. On a closed section they may
/// run on past the last.
struct Cluster {
  std::size_t first = 0;
  std::size_t end = 0;
  std::size_t sharpest = 0;
  double turning = 0; ///< To the left.
};

std::vector<Cluster> clustersOf(const FitProblem& problem, const BendPlan& plan) {
  const std::vector<Kink>& kinks = plan.kinks;
  const std::size_t count = kinks.size();
  const auto placeOf = [&](std::size_t k) {
    return k < count ? kinks[k].place : problem.lap.move(kinks[k - count].place);
  };
  const auto areOne = [&](std::size_t a, std::size_t b) {
    const bool sameWay = kinks[a % count].axis.Z() == kinks[b % count].axis.Z();
    return (placeOf(a) - placeOf(b)).Modulus() < (sameWay ? oneTurn : onePlace);
  };
  std::size_t start = 0;
  while (plan.section.closed && start + 1 < count && areOne(count - 1, count + start))
    ++start;
  std::vector<Cluster> clusters;
  for (std::size_t k = start; k < start + count; ++k) {
    if (clusters.empty() || !areOne(k - 1, k))
      clusters.push_back({k, k, k % count, 0});
    Cluster& cluster = clusters.back();
    cluster.end = k + 1;
    cluster.turning += kinks[k % count].angle * kinks[k % count].axis.Z();
    if (kinks[k % count].angle > kinks[cluster.sharpest].angle)
      cluster.sharpest = k % count;
  }
  return clusters;
}

/// At a thin tip, such as a trailing edge, the two legs are pulled across each other, and the string turns
/// the wrong way round. A curve need not: the tip becomes one kink the other way.
void uncrossHairpins(const FitProblem& problem, BendPlan& plan) {
  const std::vector<Kink>& kinks = plan.kinks;
  const std::vector<Cluster> clusters = clustersOf(problem, plan);
  std::vector<Kink> uncrossed;
  for (const Cluster& cluster : clusters) {
    Kink tip = kinks[cluster.sharpest];
    const double angle = std::min(std::abs(cluster.turning), 2 * pi - std::abs(cluster.turning));
    if (angle > hairpin && clusters.size() > 1 &&
        sideOfReturn(problem, plan, pegOf(plan, tip.point)) == -signOf(cluster.turning)) {
      const Vec& arrival = kinks[cluster.first % kinks.size()].arrival;
      tip.arrival = cluster.sharpest < cluster.first % kinks.size() ? problem.lap.turnBack(arrival) : arrival;
      tip.axis = {0, 0, -signOf(cluster.turning)};
      tip.angle = angle;
      uncrossed.push_back(tip);
      continue;
    }
    for (std::size_t k = cluster.first; k < cluster.end; ++k)
      uncrossed.push_back(kinks[k % kinks.size()]);
  }
  const auto byPoint = [](const Kink& a, const Kink& b) { return a.point < b.point; };
  std::rotate(uncrossed.begin(), std::is_sorted_until(uncrossed.begin(), uncrossed.end(), byPoint),
              uncrossed.end());
  plan.kinks = std::move(uncrossed);
}

/// A sharp kink lies where its disc is nearest, between its two legs, and not as far inside either leg as it
/// could. So a shallow bend the other way, next to it, may be needless.
void markNeedlessBends(const FitProblem& problem, BendPlan& plan) {
  std::vector<Kink>& kinks = plan.kinks;
  const auto count = static_cast<long>(kinks.size());
  const bool closed = plan.section.closed;
  const auto exists = [&](long k) { return closed || (k >= 0 && k < count); };
  const auto kinkAt = [&](long k) -> Kink& {
    return kinks[static_cast<std::size_t>((k + 2 * count) % count)];
  };
  const auto pegAt = [&](long k) {
    if (!exists(k))
      return k < 0 ? plan.string.front() : plan.string.back();
    const Vec& place = kinkAt(k).place;
    return Peg{kinkAt(k).point, k < 0        ? problem.lap.moveBack(place)
                                : k >= count ? problem.lap.move(place)
                                             : place};
  };
  // How far inwards a leg can move at the kink k, with those just beyond it.
  const auto gainAt = [&](long k, long onwards) {
    double turning = 0;
    for (long j = k; exists(j) && std::abs(j - k) < count && kinkAt(j).axis.Z() == kinkAt(k).axis.Z() &&
                     (pegAt(j).place - pegAt(k).place).Modulus() < oneTurn;
         j += onwards)
      turning += kinkAt(j).angle;
    return !exists(k) || problem.isExact(kinkAt(k).point)
               ? 0
               : tautRadius * (1 - std::cos(std::min(turning, pi) / 2));
  };
  for (long first = 0; first < count; ++first) {
    const double sign = kinkAt(first).axis.Z();
    if (exists(first - 1) && (kinkAt(first - 1).axis.Z() == sign || kinkAt(first - 1).isNeedless))
      continue;
    long end = first;
    while (exists(end) && kinkAt(end).axis.Z() == sign)
      ++end;
    std::array gains{gainAt(first - 1, -1), gainAt(end, 1)};
    if (std::max(gains[0], gains[1]) < leastGain || (exists(end) && kinkAt(end).isNeedless))
      continue;
    gains[0] = !exists(first - 1) && problem.startsFreely(plan.section) ? tautRadius : gains[0];
    gains[1] = !exists(end) && problem.endsFreely(plan.section) ? tautRadius : gains[1];
    const Peg from = pegAt(first - 1);
    const Peg to = pegAt(end);
    bool shallow = true;
    for (long k = first; k < end && shallow; ++k) {
      const double fraction = (pegAt(k).place - from.place).Modulus() / (to.place - from.place).Modulus();
      shallow = kinkAt(k).angle < 0.5 && distanceToSegment(pegAt(k).place, from.place, to.place) + leastGain <
                                             gains[0] + (gains[1] - gains[0]) * fraction;
    }
    for (long k = first; k < end && shallow; ++k)
      kinkAt(k).isNeedless = true;
  }
}

void findBends(const FitProblem& problem, BendPlan& plan) {
  std::vector<Bend>& bends = plan.bends;
  bends.clear();
  for (const Kink& kink : plan.kinks) {
    if (kink.isNeedless)
      continue;
    if (bends.empty() || bends.back().sign != kink.axis.Z())
      bends.push_back({kink.axis.Z(), kink.point, kink.point});
    bends.back().last = kink.point;
  }
  if (plan.section.closed && bends.size() > 1) {
    if (bends.back().sign != bends.front().sign)
      bends.push_back({bends.front().sign, bends.front().first + problem.size(), 0});
    bends.back().last = bends.front().last + problem.size();
  }
}

/// Whether a line from the peg `inner` through `aim`, carried on, passes the points up to an end of the
/// section.
bool reachesEnd(const FitProblem& problem, const Peg& inner, const Vec& aim, std::size_t end) {
  const Vec beyond = aim + unit(aim - inner.place) * (2 + (flattened(problem.at(end)) - aim).Modulus());
  return end > inner.point ? passes(problem, inner.place, beyond, inner.point + 1, end)
                           : end < inner.point && passes(problem, beyond, inner.place, end, inner.point - 1);
}

/// A free end aims at its point's centre, and may bend to do so. That bend is needless if the side after it,
/// carried on, passes the points too. The same may then hold for the next bend.
void dropEndBends(const FitProblem& problem, TautString outline, BendPlan& plan) {
  const FitSection& section = plan.section;
  std::vector<Kink>& kinks = plan.kinks;
  const auto differs = [](const Kink& a, const Kink& b) { return a.axis.Z() != b.axis.Z(); };
  const auto firstChange = std::adjacent_find(kinks.begin(), kinks.end(), differs);
  if (firstChange == kinks.end())
    return;
  const auto lastChange = std::adjacent_find(kinks.rbegin(), kinks.rend(), differs);
  const auto leading = firstChange - kinks.begin() + 1;
  const auto trailing = lastChange - kinks.rbegin() + 1;
  const auto isNeedless = [&](const auto& innermost, const Peg& end) {
    return reachesEnd(problem, innermost[1], innermost->place, end.point);
  };
  const bool dropsFirst =
      problem.startsFreely(section) && isNeedless(outline.begin() + leading, plan.string.front());
  const bool dropsLast =
      problem.endsFreely(section) && isNeedless(outline.rbegin() + trailing, plan.string.back());
  const auto drop = [&](auto& list) {
    list.erase(list.end() - (dropsLast ? trailing : 0), list.end());
    list.erase(list.begin(), list.begin() + (dropsFirst ? leading : 0));
  };
  drop(kinks);
  drop(outline);
  if (dropsFirst || dropsLast)
    dropEndBends(problem, std::move(outline), plan);
}

BendPlan planOf(const FitProblem& problem, const FitSection& section) {
  BendPlan plan{section, pullTaut(problem, section), {}, {}, false};
  if (section.closed && lengthOf(plan.string) < leastLoop)
    fail(ErrorCode::InvalidOption, "the distance is so large that the closed curve shrinks to a point");
  const TautString outline = outlineOf(problem, section, plan.string);
  plan.kinks = kinksOf(problem, outline, section.closed);
  if (problem.planar && !section.closed)
    dropEndBends(problem, outline, plan);
  if (problem.planar) {
    uncrossHairpins(problem, plan);
    markNeedlessBends(problem, plan);
    findBends(problem, plan);
  }
  plan.mayBeStraight =
      !section.closed && plan.bends.size() <= 1 && isStraight(plan.string, 0, plan.string.size() - 1, 2);
  return plan;
}

bool alternate(const std::vector<Bend>& bends) {
  const auto haveOneSign = [](const Bend& a, const Bend& b) { return a.sign == b.sign; };
  return std::adjacent_find(bends.begin(), bends.end(), haveOneSign) == bends.end();
}

} // namespace

std::optional<Vec> placeFrom(const FitProblem& problem, const BendPlan& plan, std::size_t peg, bool forwards,
                             double distance) {
  const TautString& string = plan.string;
  Vec place = string[peg].place;
  for (bool lapped = false;;) {
    if (peg == (forwards ? string.size() - 1 : 0)) {
      if (!plan.section.closed || std::exchange(lapped, true))
        return std::nullopt;
      peg = string.size() - 1 - peg;
    }
    peg = forwards ? peg + 1 : peg - 1;
    const Vec& own = string[peg].place;
    const Vec side = (!lapped ? own : forwards ? problem.lap.move(own) : problem.lap.moveBack(own)) - place;
    if (side.Modulus() >= distance)
      return place + unit(side) * distance;
    distance -= side.Modulus();
    place += side;
  }
}

std::size_t pegOf(const BendPlan& plan, std::size_t point) {
  const auto found = std::partition_point(plan.string.begin(), plan.string.end(),
                                          [&](const Peg& peg) { return peg.point < point; });
  return static_cast<std::size_t>(found - plan.string.begin());
}

std::vector<BendPlan> findBendPlans(const FitProblem& problem) {
  const std::vector<FitSection> sections = problem.sections();
  std::vector<BendPlan> plans(sections.size());
  for (std::size_t k = 0; k < sections.size(); ++k) {
    plans[k] = planOf(problem, sections[k]);
    SHAPESPLINE_ASSERT(alternate(plans[k].bends));
  }
  return plans;
}

std::size_t inflectionsOf(const std::vector<BendPlan>& plans) {
  std::size_t count = 0;
  for (const BendPlan& plan : plans)
    count += plan.inflections();
  return count;
}

} // namespace shapespline::detail::fitting
