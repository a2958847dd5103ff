#include "route/leg.hpp"

#include "geodesic/connect.hpp"
#include "route/follow.hpp"

namespace shapespline::detail {
namespace {

/// A geodesic that differs by more than this share from the length expected of it is another one.
constexpr double otherLength = 0.25;

/// A shot with more steps is caught in a crease, or has strayed.
constexpr std::size_t mostStepsInCell = 10;
constexpr std::size_t stepsToSpare = 150;

class LegSolver {
public:
  explicit LegSolver(const Leg& leg)
      : leg_(leg), chart_(leg.sheet->atlas()), from_(chart_.site(leg.from.uv)), to_(targetAt(leg.to.uv)) {}

  std::optional<Geodesic> run(bool insists) {
    if (!hasKnownGeodesics(*leg_.sheet) && !from_.isApex() && leg_.geodesic && shareMoved() < 2 * otherLength)
      if (std::optional<Geodesic> found = fromLast(); found || !insists)
        return found;
    std::vector<Geodesic> all = geodesicsBetween(chart_, from_, to_, Search::Never);
    if (all.empty() || (!hasKnownGeodesics(*leg_.sheet) && all.front().shot.by.heading.left <= 0))
      return std::nullopt; // Beyond a conjugate point it is no shortest path.
    return std::move(all.front());
  }

private:
  /// A geodesic may pass a pole on either side, and is then found to leave the face.
  [[nodiscard]] Target targetAt(const Uv& uv) const {
    const Cell first = chart_.cellOf(from_.uv);
    const Cell last = chart_.cellOf(uv);
    const auto cells = static_cast<std::size_t>(std::abs(last[0] - first[0]) + std::abs(last[1] - first[1]));
    return {chart_.site(uv), chart_.atlas().poles.empty() || chart_.atlas().type == GeomAbs_Cone, false,
            stepsToSpare + mostStepsInCell * cells};
  }

  [[nodiscard]] std::optional<Geodesic> aimFrom(const Guess& guess) const {
    bool leftSurface = false;
    std::optional<Geodesic> found = aim(chart_, guess, to_, leftSurface);
    const bool serves = found && found->shot.by.heading.left > 0 &&
                        std::abs(found->shot.length - guess.length) < otherLength * guess.length;
    return serves ? std::move(found) : std::nullopt;
  }

  [[nodiscard]] double shareMoved() const {
    return ((from_.point - leg_.start.point).Modulus() + (to_.site.point - leg_.end.point).Modulus()) /
           leg_.length;
  }

  /// From the geodesic that it was before its ends moved, corrected to first order.
  [[nodiscard]] std::optional<Geodesic> fromLast() const {
    const Vec startMove = from_.point - leg_.start.point;
    const Vec endMove = to_.site.point - leg_.end.point;
    const Variations& by = leg_.geodesic->shot.by;
    const double angle =
        (endMove.Dot(leg_.end.left()) - by.first.left * startMove.Dot(leg_.start.left())) / by.heading.left;
    const Start start{from_, unit(across(leg_.start.heading, from_.normal)), 1};
    return aimFrom({turned(chart_, start, std::clamp(angle, -0.5, 0.5)),
                    leg_.length + endMove.Dot(leg_.end.heading) - startMove.Dot(leg_.start.heading),
                    square(shareMoved())});
  }

  const Leg& leg_;
  Chart chart_;
  Site from_;
  Target to_;
};

void solveRun(Leg& leg) {
  const double way = leg.to.mark.share < leg.from.mark.share ? -1 : 1;
  const auto tipAt = [&](const Mark& mark) {
    const Course course = courseAt(mark);
    return Tip{course.point, course.tangent * way, course.normal};
  };
  leg.start = tipAt(leg.from.mark);
  leg.end = tipAt(leg.to.mark);
  leg.length = lengthAlong(*leg.from.mark.border, leg.from.mark.share, leg.to.mark.share);
}

bool update(Leg& leg, bool insists) {
  if (leg.state != Leg::State::Moved)
    return true;
  if (leg.runs) {
    solveRun(leg);
    leg.state = Leg::State::Solved;
    return true;
  }
  std::optional<Geodesic> found = LegSolver(leg).run(insists);
  if (found)
    adopt(leg, std::move(*found));
  return leg.state == Leg::State::Solved;
}

} // namespace

bool solve(Leg& leg) {
  return update(leg, true);
}

bool trySolve(Leg& leg) {
  return update(leg, false);
}

void adopt(Leg& leg, Geodesic geodesic) {
  leg.geodesic = std::make_shared<const Geodesic>(std::move(geodesic));
  const Start& start = leg.geodesic->start;
  const Node& end = leg.geodesic->shot.end();
  leg.start = {start.site.point, start.heading, start.site.normal};
  leg.end = {end.point, end.heading, end.normal};
  leg.length = leg.geodesic->shot.length;
  leg.state = Leg::State::Solved;
  // Round a pole, it may have arrived on the other side of a seam.
  const Atlas& atlas = leg.sheet->atlas();
  if (leg.to.mark.border != nullptr &&
      (atlas.imageNear(leg.to.uv, end.uv.value) - leg.to.uv).SquareModulus() > 0)
    if (const std::optional<Mark> mark =
            leg.sheet->fence().markNear(end.uv.value, Chart(atlas).frame(end.uv.value), 0))
      leg.to = Spot::at(*mark);
}

void replace(Route& route, std::size_t first, std::size_t count, const Route& others) {
  const auto start = route.begin() + static_cast<std::ptrdiff_t>(first);
  route.insert(route.erase(start, start + static_cast<std::ptrdiff_t>(count)), others.begin(), others.end());
  for (const std::size_t neighbour : {first - 1, first + others.size()})
    if (neighbour < route.size())
      route[neighbour].tangent = false;
}

void moveJoint(Route& route, std::size_t joint, const Mark& mark) {
  route[joint - 1].move(true, sameOn(*route[joint - 1].to.mark.border, mark));
  route[joint].move(false, sameOn(*route[joint].from.mark.border, mark));
}

double kinkAt(const Route& route, std::size_t joint) {
  const Tip& in = route[joint - 1].end;
  const Tip& out = route[joint].start;
  const Mark& mark = route[joint].from.mark;
  const Vec hinge = mark.border != nullptr ? courseAt(mark).tangent : in.heading;
  return angleBetween(unfolded(in.heading, in.normal, out.normal, hinge), out.heading);
}

double doubtOf(const Route& route) {
  double doubt = 0;
  for (const Leg& leg : route)
    for (const Mark& mark : {leg.from.mark, leg.to.mark})
      if (const Border* corner = mark.corner())
        doubt += std::max(corner->reach(), corner->previous->reach());
      else if (mark.border != nullptr)
        doubt += mark.border->reach();
  return doubt;
}

double widestGapIn(const Route& route) {
  constexpr double mostShare = 1e-4; // A pole of a free-form face may be so far from being one point.
  return mostShare * lengthOf(route) + 4 * doubtOf(route) + 4 * route.front().sheet->atlas().looseness;
}

double lengthOf(const Route& route) {
  double length = 0;
  for (const Leg& leg : route)
    length += leg.length;
  return length;
}

} // namespace shapespline::detail
