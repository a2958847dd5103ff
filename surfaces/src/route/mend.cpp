#include "route/mend.hpp"

#include "geodesic/unrolled.hpp"

namespace shapespline::detail {
namespace {

/// A shortcut is tried over at most this much of an edge's turning. The rest follows as its ends slide.
constexpr double mostShortcut = 1;
constexpr int mostHalvings = 6;

/// The runs from one mark to another, along their wire or against it. None if they are on different wires.
std::optional<Route> runsBetween(const Mark& from, const Mark& to, bool forwards) {
  const double exit = forwards ? 1 : 0;
  Route runs;
  Mark here = from;
  while (here.border != to.border ||
         (runs.empty() && (forwards ? to.share < here.share : to.share > here.share))) {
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
  const std::vector<Node> traced =
      shot.unrolled && !isLine ? traceUnrolled(Chart(atlas), shot) : std::vector<Node>();
  const std::vector<Node>& nodes = traced.empty() ? shot.nodes : traced;
  std::vector<FenceCrossing> all;
  const auto addOnLap = [&](const Uv& shift) {
    for (std::size_t i = 0; i + 1 < nodes.size(); ++i) {
      if (nodes[i].step == Node::Step::Jump || nodes[i].step == Node::Step::Radial)
        continue;
      const auto shifted = [&](const Node& node) {
        return Jet<Uv>{node.uv.value + shift, node.uv.d1, node.uv.d2};
      };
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
  std::stable_sort(all.begin(), all.end(),
                   [](const auto& a, const auto& b) { return a.fraction < b.fraction; });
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
      !overSeam && (in == crossings.end() ||
                    (std::none_of(in, crossings.end(), [](const auto& c) { return c.outwards; }) &&
                     leavesAtOnce(leg.to, leg.end.heading * -1, in->mark)));
  if (toEnd && leg.to.mark.border == nullptr && k + 1 < route.size()) { // An inner joint has left the face.
    route[k].move(true, out->mark);
    route[k + 1].move(false, out->mark);
    return Mending::Done;
  }
  const Mark exit = fromStart && (!overSeam || leg.from.mark.corner() == nullptr) ? leg.from.mark : out->mark;
  const Mark entry = overSeam ? exit.opposite() : toEnd ? leg.to.mark : in->mark;
  std::optional<Route> legs = overSeam ? Route() : runsBetween(exit, entry);
  if (!legs)
    return Mending::Failed;
  if (!overSeam && (legs->empty() || ((fromStart || toEnd) && lengthOf(*legs) <= out->mark.border->reach())))
    return Mending::NotNeeded; // It has only brushed the fence, in a corner or at its end.
  if (!fromStart || overSeam)
    legs->insert(legs->begin(), Leg::geodesicOf(*leg.sheet, leg.from, Spot::at(exit)));
  if (!toEnd)
    legs->push_back(Leg::geodesicOf(*leg.sheet, Spot::at(entry), leg.to));
  replace(route, k, 1, *legs);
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
  const int steps =
      std::clamp(static_cast<int>(2 * real(border.knots.size()) * way * (to.share - from.share)), 12, 64);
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
  // On a narrow face, a long one would run off the surface.
  for (int halving = 0; !solve(legs.front()); ++halving) {
    if (halving == mostHalvings)
      return Mending::Failed;
    const double quarter = (best.to.share - best.from.share) / 4;
    best.from.share += quarter;
    best.to.share -= quarter;
    legs.front() = Leg::geodesicOf(*border.sheet, Spot::at(best.from), Spot::at(best.to));
  }
  if (const double start = sameOn(border, from).share; start != best.from.share)
    legs.insert(legs.begin(), Leg::runOf(border, start, best.from.share));
  if (const double end = sameOn(border, to).share; end != best.to.share)
    legs.push_back(Leg::runOf(border, best.to.share, end));
  replace(route, k, 1, legs);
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

bool mendGeodesics(Route& route) {
  return mendEach(route, false, keepInside);
}

double detourOf(const Leg& leg) {
  Route legs{leg};
  return keepInside(legs, 0) == Mending::Failed   ? infinity
         : legs.size() == 1 && !legs.front().runs ? 0
                                                  : lengthOf(legs);
}

bool mendRuns(Route& route) {
  return mendEach(route, true, cutAcross);
}

bool divideLeg(Route& route, std::size_t k) {
  const Leg leg = route[k];
  const Sheet& sheet = *leg.sheet;
  const Uv step = leg.to.uv - leg.from.uv;
  const FenceCrossings crossings =
      sheet.fence().crossingsOf({leg.from.uv, step, {}}, {leg.to.uv, step, {}}, 1);
  const auto out = std::find_if(crossings.begin(), crossings.end(), [](const auto& c) { return c.outwards; });
  const auto in = std::find_if(out, crossings.end(), [](const auto& c) { return !c.outwards; });
  std::optional<Route> legs;
  const Spot middle{{}, leg.from.uv + step / 2};
  const bool isAlongBorder = leg.from.mark.border != nullptr && leg.to.mark.border != nullptr &&
                             sheet.fence().markNear(middle.uv, Chart(sheet.atlas()).frame(middle.uv), 0);
  if (hasKnownGeodesics(sheet) || isAlongBorder) { // A known one has met an apex.
    legs = runsBetween(leg.from.mark, leg.to.mark);
  } else if (in == crossings.end()) {
    legs = Route{Leg::geodesicOf(sheet, leg.from, middle), Leg::geodesicOf(sheet, middle, leg.to)};
  } else if ((legs = runsBetween(out->mark, in->mark))) {
    legs->insert(legs->begin(), Leg::geodesicOf(sheet, leg.from, Spot::at(out->mark)));
    legs->push_back(Leg::geodesicOf(sheet, Spot::at(in->mark), leg.to));
  }
  if (!legs || legs->empty())
    return false;
  replace(route, k, 1, *legs);
  return true;
}

} // namespace shapespline::detail
