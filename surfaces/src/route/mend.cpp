#include "route/mend.hpp"

#include "geodesic/unrolled.hpp"

namespace shapespline::detail {
namespace {

/// A shortcut is tried over at most this much of an edge's turning. The rest follows as its ends slide.
constexpr double mostShortcut = 1;

void replace(Route& route, std::size_t leg, const Route& others) {
  const auto place = route.erase(route.begin() + static_cast<std::ptrdiff_t>(leg));
  route.insert(place, others.begin(), others.end());
}

bool hasNoLength(const Leg& leg) {
  const Mark& from = leg.from.mark;
  const Mark& to = leg.to.mark;
  if (from.corner() != nullptr && to.corner() != nullptr)
    return from.corner() == to.corner();
  if (from.border == nullptr || from.border != to.border || std::abs(from.share - to.share) > 0.5)
    return false;
  const Chart chart(leg.sheet->atlas());
  return (chart.point(leg.from.uv) - chart.point(leg.to.uv)).Modulus() <= from.border->reach();
}

/// Of its two ends, the one that may not move stays: an end of the route, or else a corner.
void remove(Route& route, std::size_t k) {
  const Leg leg = route[k];
  const bool isLast = k + 1 == route.size();
  replace(route, k, {});
  if (leg.from.mark.corner() != nullptr && leg.to.mark.corner() != nullptr)
    return;
  if (isLast || (k > 0 && leg.to.mark.corner() != nullptr))
    route[k - 1].move(true, sameOn(*route[k - 1].to.mark.border, leg.to.mark));
  else
    route[k].move(false, sameOn(*route[k].from.mark.border, leg.from.mark));
}

/// Two geodesics that only touch an edge, or two runs along one, become one leg.
bool merge(Route& route, std::size_t joint) {
  const Leg& before = route[joint - 1];
  const Leg& after = route[joint];
  if (before.to.mark.corner() != nullptr || before.runs != after.runs ||
      (!before.runs && before.to.mark.border != after.from.mark.border))
    return false;
  Leg merged = Leg::geodesicOf(*before.sheet, before.from, after.to);
  if (before.runs) {
    const Border& border = *before.from.mark.border;
    merged = Leg::runOf(border, before.from.mark.share, sameOn(border, after.to.mark).share);
  } else {
    merged.via = before.via;
    merged.via.push_back(before.to.uv);
    merged.via.insert(merged.via.end(), after.via.begin(), after.via.end());
  }
  replace(route, joint, {});
  route[joint - 1] = std::move(merged);
  return true;
}

/// The runs from one mark to another, along their wire or against it. None if they are on different wires.
std::optional<Route> runsBetween(const Mark& from, const Mark& to, bool forwards) {
  const double exit = forwards ? 1 : 0;
  Route runs;
  Mark here = from;
  while (here.border != to.border || (runs.empty() && (forwards ? to.share < here.share : to.share > here.share))) {
    if (here.border == from.border && !runs.empty())
      return std::nullopt;
    runs.push_back(Leg::runOf(*here.border, here.share, exit));
    here = {forwards ? here.border->next : here.border->previous, 1 - exit};
  }
  runs.push_back(Leg::runOf(*here.border, here.share, to.share));
  for (Leg& run : runs)
    run.length = std::abs(run.to.mark.share - run.from.mark.share) * run.from.mark.border->length;
  const auto isEmpty = [](const Leg& run) { return run.length == 0; };
  runs.erase(std::remove_if(runs.begin(), runs.end(), isEmpty), runs.end());
  return runs;
}

/// The shorter way round.
std::optional<Route> runsBetween(const Mark& from, const Mark& to) {
  if (from.border == nullptr || to.border == nullptr)
    return std::nullopt;
  std::optional<Route> forwards = runsBetween(from, to, true);
  std::optional<Route> backwards = runsBetween(from, to, false);
  return forwards && backwards && lengthOf(*backwards) < lengthOf(*forwards) ? backwards : forwards;
}

/// Where a geodesic crosses its face's fence, in order. `fraction` is of its whole length.
std::vector<FenceCrossing> crossingsOf(const Leg& leg) {
  const Atlas& atlas = leg.sheet->atlas();
  const Shot& shot = leg.geodesic->shot;
  const bool isLine = shot.unrolled && atlas.type != GeomAbs_Cone;
  const std::vector<Node> traced = shot.unrolled && !isLine ? traceUnrolled(Chart(atlas), shot) : std::vector<Node>();
  const std::vector<Node>& nodes = traced.empty() ? shot.nodes : traced;
  std::vector<FenceCrossing> all;
  const auto addOnLap = [&](const Uv& shift) {
    for (std::size_t i = 0; i + 1 < nodes.size(); ++i) {
      if (nodes[i].step == Node::Step::Jump || nodes[i].step == Node::Step::Radial)
        continue;
      const auto shifted = [&](const Node& node) { return Jet<Uv>{node.uv.value + shift, node.uv.d1, node.uv.d2}; };
      const double width = nodes[i + 1].place - nodes[i].place;
      for (const FenceCrossing& crossing :
           leg.sheet->fence().crossingsOf(shifted(nodes[i]), shifted(nodes[i + 1]), width * shot.length))
        all.push_back({nodes[i].place + crossing.fraction * width, crossing.mark, crossing.outwards});
    }
  };
  addOnLap({});
  const Uv& end = shot.end().uv.value;
  if (const Uv shift = atlas.imageNear(end, leg.to.uv) - end; shift.SquareModulus() > 0 && !all.empty())
    addOnLap(shift);
  std::stable_sort(all.begin(), all.end(), [](const auto& a, const auto& b) { return a.fraction < b.fraction; });
  return all;
}

/// Whether a geodesic crosses the fence only because it leaves one of its ends outwards, with this heading.
bool leavesAtOnce(const Spot& end, const Vec& heading, const Mark& crossing) {
  const Border* corner = end.mark.corner();
  if (corner == nullptr)
    return end.mark.border == crossing.border && courseAt(end.mark).inwards().Dot(heading) < 0;
  if (crossing.border != corner && crossing.border != corner->previous)
    return false;
  const bool outsideNext = courseAt({corner, 0}).inwards().Dot(heading) < 0;
  const bool outsidePrevious = courseAt({corner->previous, 1}).inwards().Dot(heading) < 0;
  return corner->cornerAngle < pi ? outsideNext || outsidePrevious : outsideNext && outsidePrevious;
}

enum class Mending { NotNeeded, Done, Failed };

Mending keepInside(Route& route, std::size_t k) {
  const Leg leg = route[k];
  const std::vector<FenceCrossing> crossings = crossingsOf(leg);
  const auto out = std::find_if(crossings.begin(), crossings.end(), [](const auto& c) { return c.outwards; });
  if (out == crossings.end())
    return Mending::NotNeeded;
  // The fences on the two sides of a seam overlap.
  const Border* twin = out->mark.border->twin();
  const auto isOverSeam = [&](const FenceCrossing& c) {
    constexpr double sameShare = 0.01;
    return !c.outwards && c.mark.border == twin && std::abs(1 - c.mark.share - out->mark.share) < sameShare;
  };
  const bool overSeam = std::any_of(crossings.begin(), crossings.end(), isOverSeam);
  const auto in = std::find_if(out, crossings.end(), [](const auto& c) { return !c.outwards; });
  const bool fromStart = leavesAtOnce(leg.from, leg.start.heading, out->mark);
  const bool toEnd =
      !overSeam && (in == crossings.end() || (std::none_of(in, crossings.end(), [](const auto& c) { return c.outwards; }) &&
                                              leavesAtOnce(leg.to, leg.end.heading * -1, in->mark)));
  const Mark exit = fromStart && (!overSeam || leg.from.mark.corner() == nullptr) ? leg.from.mark : out->mark;
  const Mark entry = overSeam ? exit.opposite() : toEnd ? leg.to.mark : in->mark;
  std::optional<Route> legs = overSeam ? Route() : runsBetween(exit, entry);
  if (!legs)
    return Mending::Failed;
  if (!fromStart || overSeam)
    legs->insert(legs->begin(), Leg::geodesicOf(*leg.sheet, leg.from, Spot::at(exit)));
  if (!toEnd)
    legs->push_back(Leg::geodesicOf(*leg.sheet, Spot::at(entry), leg.to));
  if (legs->empty() || (!overSeam && std::none_of(legs->begin(), legs->end(), [](const Leg& l) { return l.runs; })))
    return Mending::NotNeeded; // It has only brushed the fence in a corner.
  replace(route, k, *legs);
  return Mending::Done;
}

/// A stretch of a border, by its shares, and how far a geodesic between its ends would be from it.
struct Shortcut {
  Mark from;
  Mark to;
  double depth = 0;
};

Shortcut deepestShortcut(const Mark& from, const Mark& to) {
  const Border& border = *from.border;
  const double way = to.share < from.share ? -1 : 1;
  const int steps = std::clamp(static_cast<int>(2 * real(border.knots.size()) * way * (to.share - from.share)), 12, 64);
  const auto markAt = [&](int k) {
    return k == steps ? to : Mark{&border, from.share + (to.share - from.share) * k / steps};
  };
  Shortcut best;
  Course last = courseAt(from);
  int first = 0;
  double turn = 0;
  double length = 0;
  for (int k = 1; k <= steps; ++k) {
    const Course next = courseAt(markAt(k));
    const Vec carried = unfolded(last.tangent, last.normal, next.normal, last.tangent);
    const double angle = way * signedAngle(carried, next.tangent, next.normal);
    turn += angle;
    length += (next.point - std::exchange(last, next).point).Modulus();
    if (angle > 0 && turn * length / 8 > best.depth)
      best = {markAt(first), markAt(k), turn * length / 8};
    if (angle <= 0 || turn > mostShortcut) {
      first = k;
      turn = length = 0;
    }
  }
  return best;
}

Mending cutAcross(Route& route, std::size_t k) {
  const Mark from = route[k].from.mark;
  const Mark to = route[k].to.mark;
  const Border* twin = from.border->twin();
  Shortcut best = deepestShortcut(from, to);
  if (twin != nullptr)
    if (const Shortcut other = deepestShortcut(from.opposite(), to.opposite()); other.depth > best.depth)
      best = other;
  if (best.depth <= std::max(from.border->reach(), twin != nullptr ? twin->reach() : 0))
    return Mending::NotNeeded;
  const Border& border = *best.from.border;
  Route legs{Leg::geodesicOf(*border.sheet, Spot::at(best.from), Spot::at(best.to))};
  if (const double start = sameOn(border, from).share; start != best.from.share)
    legs.insert(legs.begin(), Leg::runOf(border, start, best.from.share));
  if (const double end = sameOn(border, to).share; end != best.to.share)
    legs.push_back(Leg::runOf(border, best.to.share, end));
  replace(route, k, legs);
  return Mending::Done;
}

bool mendEach(Route& route, bool runs, Mending (*mend)(Route&, std::size_t)) {
  bool changed = false;
  for (std::size_t k = route.size(); k-- > 0;) {
    if (route[k].runs != runs || route[k].state != Leg::State::Solved)
      continue;
    const Mending mending = mend(route, k);
    if (mending == Mending::NotNeeded)
      route[k].state = Leg::State::Sound;
    changed = changed || mending == Mending::Done;
  }
  return changed;
}

} // namespace

bool tidy(Route& route) {
  bool changed = false;
  for (std::size_t k = 1; k < route.size(); ++k) {
    if (route[k].from.mark.corner() != nullptr)
      continue;
    for (const Mark& mark : {route[k - 1].to.mark.snapped(), route[k].from.mark.snapped()})
      if (mark.corner() != nullptr) {
        moveJoint(route, k, mark);
        changed = true;
      }
  }
  for (std::size_t k = route.size(); k-- > 0;)
    if (route.size() > 1 && hasNoLength(route[k])) {
      remove(route, k);
      changed = true;
    }
  for (std::size_t k = route.size(); k-- > 1;)
    changed = merge(route, k) || changed;
  return changed;
}

bool mendGeodesics(Route& route) {
  return mendEach(route, false, keepInside);
}

bool mendRuns(Route& route) {
  return mendEach(route, true, cutAcross);
}

bool goRound(Route& route, std::size_t leg) {
  const std::optional<Route> runs = runsBetween(route[leg].from.mark, route[leg].to.mark);
  if (runs && !runs->empty())
    replace(route, leg, *runs);
  return runs && !runs->empty();
}

} // namespace shapespline::detail
