#include "route/tidy.hpp"

#include "geodesic/path.hpp"
#include "route/mend.hpp"

namespace shapespline::detail {
namespace {

/// An inner joint goes once one of its legs is this share of the other, or the route doubles back there.
constexpr double leastBalance = 0.1;

/// A geodesic that would have to go farther round, as a share of the way, may lead the route astray.
constexpr double longestDetour = 0.5;

bool hasNoLength(const Leg& leg) {
  const Mark& from = leg.from.mark;
  const Mark& to = leg.to.mark;
  if (from.corner() != nullptr && to.corner() != nullptr)
    return from.corner() == to.corner();
  if (from.border == nullptr || from.border != to.border || std::abs(from.share - to.share) > 0.5)
    return false;
  const Chart chart(leg.sheet->atlas());
  return (chart.point(leg.from.uv) - chart.point(leg.to.uv)).Modulus() <=
         std::max(from.border->reach(), from.border->twin() != nullptr ? from.border->twin()->reach() : 0);
}

/// From a corner to an end of the route that is not in it. The leg beyond the corner may not reach that.
bool leadsToEnd(const Route& route, std::size_t k) {
  const bool fromCorner = route[k].from.mark.corner() != nullptr;
  const bool toCorner = route[k].to.mark.corner() != nullptr;
  return (k == 0 && toCorner && !fromCorner) || (k + 1 == route.size() && fromCorner && !toCorner);
}

/// Of its two ends, the one that may not move stays: an end of the route, or else a corner.
void remove(Route& route, std::size_t k) {
  const Leg leg = route[k];
  const bool isLast = k + 1 == route.size();
  replace(route, k, 1, {});
  if (leg.from.mark.corner() != nullptr && leg.to.mark.corner() != nullptr)
    return;
  if (isLast || (k > 0 && leg.to.mark.corner() != nullptr))
    route[k - 1].move(true, sameOn(*route[k - 1].to.mark.border, leg.to.mark));
  else
    route[k].move(false, sameOn(*route[k].from.mark.border, leg.from.mark));
}

Spot middleOf(const Leg& leg) {
  return {{}, leg.geodesic ? Path(leg.geodesic->shot).at(0.5) : (leg.from.uv + leg.to.uv) / 2};
}

/// Two geodesics of one face without their joint: as one if that serves, and otherwise, if the joint
/// `mustGo`, with a shortcut between their middles.
std::optional<Route> withoutJoint(Leg before, Leg after, bool mustGo) {
  const Sheet& sheet = *before.sheet;
  Leg whole = Leg::geodesicOf(sheet, before.from, after.to);
  if (!solve(before) || !solve(after))
    return mustGo ? std::optional(Route{whole}) : std::nullopt;
  const double length = before.length + after.length;
  if (solve(whole) && whole.length <= length * (1 + sideStep) && detourOf(whole) <= longestDetour * length)
    return Route{whole};
  if (!mustGo || detourOf(before) > 0 || detourOf(after) > 0) // Their middles must be on the face.
    return std::nullopt;
  std::vector<Spot> spots{before.from};
  for (const Leg* leg : {&before, &after})
    if (leg->length > 3 * leastBalance * length)
      spots.push_back(middleOf(*leg));
  spots.push_back(after.to);
  Route legs;
  for (std::size_t k = 0; k + 1 < spots.size(); ++k)
    legs.push_back(Leg::geodesicOf(sheet, spots[k], spots[k + 1]));
  return legs;
}

bool isAwkward(const Leg& before, const Leg& after) {
  return before.state != Leg::State::Moved && after.state != Leg::State::Moved &&
         (std::min(before.length, after.length) < leastBalance * std::max(before.length, after.length) ||
          before.end.heading.Dot(after.start.heading) < 0);
}

/// Joins two runs along one edge, and two geodesics that only touch an edge or have an awkward inner joint.
bool merge(Route& route, std::size_t joint) {
  const Leg& before = route[joint - 1];
  const Leg& after = route[joint];
  const Border* border = before.to.mark.border;
  const auto doublesBack = [&] {
    return before.runs && border->edge == after.from.mark.border->edge &&
           sameOn(*border, after.from.mark).share == before.to.mark.share;
  };
  if (before.runs != after.runs || (before.to.mark.corner() != nullptr && !doublesBack()))
    return false;
  std::optional<Route> legs;
  if (before.runs) {
    legs = Route{Leg::runOf(*border, before.from.mark.share, sameOn(*border, after.to.mark).share)};
  } else if (border == after.from.mark.border) {
    const bool mustGo = border != nullptr || isAwkward(before, after);
    if (mustGo || hasKnownGeodesics(*before.sheet))
      legs = withoutJoint(before, after, mustGo);
  }
  if (legs)
    replace(route, joint - 1, 2, *legs);
  return legs.has_value();
}

} // namespace

bool tidy(Route& route) {
  bool changed = false;
  for (std::size_t k = 1; k < route.size(); ++k) {
    if (route[k].from.mark.border == nullptr ||
        (route[k].from.mark.corner() != nullptr && route[k - 1].to.mark.corner() != nullptr))
      continue;
    for (const Mark& mark : {route[k - 1].to.mark.snapped(), route[k].from.mark.snapped()})
      if (mark.corner() != nullptr) {
        moveJoint(route, k, mark);
        changed = true;
      }
  }
  for (std::size_t k = route.size(); k-- > 0;)
    if (route.size() > 1 && hasNoLength(route[k]) && !leadsToEnd(route, k)) {
      remove(route, k);
      changed = true;
    }
  for (std::size_t k = route.size(); k-- > 1;)
    changed = merge(route, k) || changed;
  return changed;
}

} // namespace shapespline::detail
