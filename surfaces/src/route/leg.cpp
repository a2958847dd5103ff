#include "route/leg.hpp"

#include "geodesic/connect.hpp"
#include "route/follow.hpp"

namespace shapespline::detail {
namespace {

/// A geodesic that differs by more than this share from the length expected of it is another one.
constexpr double otherLength = 0.25;

class LegSolver {
public:
  explicit LegSolver(const Leg& leg)
      : leg_(leg), chart_(leg.sheet->atlas()), from_(chart_.site(leg.from.uv)), to_(targetAt(leg.to.uv)) {}

  std::optional<Geodesic> run() {
    std::optional<Geodesic> found;
    if (chart_.atlas().type > GeomAbs_Sphere && !from_.isApex())
      found = leg_.geodesic ? fromLast() : !leg_.via.empty() ? throughVia() : std::nullopt;
    if (found)
      return found;
    std::vector<Geodesic> all = geodesicsBetween(chart_, from_, to_, Search::IfNeeded);
    return all.empty() ? std::nullopt : std::optional(std::move(all.front()));
  }

private:
  /// A geodesic may pass a pole on either side, and is then found to leave the face.
  [[nodiscard]] Target targetAt(const Uv& uv) const {
    return {chart_.site(uv), chart_.atlas().poles.empty() || chart_.atlas().type == GeomAbs_Cone};
  }

  [[nodiscard]] std::optional<Geodesic> aimAt(const Target& target, const Guess& guess) const {
    bool leftSurface = false;
    std::optional<Geodesic> found = aim(chart_, guess, target, leftSurface);
    const bool serves = found && found->shot.by.heading.left > 0 &&
                        std::abs(found->shot.length - guess.length) < otherLength * guess.length;
    return serves ? std::move(found) : std::nullopt;
  }

  /// From the geodesic that it was before its ends moved, corrected to first order.
  [[nodiscard]] std::optional<Geodesic> fromLast() const {
    const Vec startMove = from_.point - leg_.start.point;
    const Vec endMove = to_.site.point - leg_.end.point;
    const double move = (startMove.Modulus() + endMove.Modulus()) / leg_.length;
    if (!(move < 2 * otherLength))
      return std::nullopt;
    const Variations& by = leg_.geodesic->shot.by;
    const double angle =
        (endMove.Dot(leg_.end.left()) - by.first.left * startMove.Dot(leg_.start.left())) / by.heading.left;
    const Start start{from_, unit(across(leg_.start.heading, from_.normal)), 1};
    return aimAt(to_, {turned(chart_, start, std::clamp(angle, -0.5, 0.5)),
                       leg_.length + endMove.Dot(leg_.end.heading) - startMove.Dot(leg_.start.heading),
                       square(move)});
  }

  /// Follows the solution while the target moves from place to place.
  [[nodiscard]] std::optional<Geodesic> throughVia() const {
    const Vec first = chart_.point(leg_.via.front()) - from_.point;
    Guess guess{{from_, unit(across(first, from_.normal)), 1}, 0};
    Vec reached = from_.point;
    std::optional<Geodesic> found;
    for (std::size_t k = 0; k <= leg_.via.size(); ++k) {
      const Target target = k < leg_.via.size() ? targetAt(leg_.via[k]) : to_;
      guess.length += (target.site.point - std::exchange(reached, target.site.point)).Modulus();
      if (k == 0)
        continue;
      found = aimAt(target, guess);
      guess = found ? Guess{found->start, found->shot.length} : guess;
    }
    return found;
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

} // namespace

bool solve(Leg& leg) {
  if (leg.state != Leg::State::Moved)
    return true;
  if (leg.runs) {
    solveRun(leg);
    leg.state = Leg::State::Solved;
    return true;
  }
  std::optional<Geodesic> found = LegSolver(leg).run();
  if (!found)
    return false;
  leg.geodesic = std::make_shared<const Geodesic>(std::move(*found));
  const Start& start = leg.geodesic->start;
  const Node& end = leg.geodesic->shot.end();
  leg.start = {start.site.point, start.heading, start.site.normal};
  leg.end = {end.point, end.heading, end.normal};
  leg.length = leg.geodesic->shot.length;
  leg.via.clear();
  leg.state = Leg::State::Solved;
  // Round a pole, it may have arrived on the other side of a seam.
  const Atlas& atlas = leg.sheet->atlas();
  if (leg.to.mark.border != nullptr && (atlas.imageNear(leg.to.uv, end.uv.value) - leg.to.uv).SquareModulus() > 0)
    if (const std::optional<Mark> mark = leg.sheet->fence().markNear(end.uv.value, Chart(atlas).frame(end.uv.value), 0))
      leg.to = Spot::at(*mark);
  return true;
}

void moveJoint(Route& route, std::size_t joint, const Mark& mark) {
  route[joint - 1].move(true, sameOn(*route[joint - 1].to.mark.border, mark));
  route[joint].move(false, sameOn(*route[joint].from.mark.border, mark));
}

double lengthOf(const Route& route) {
  double length = 0;
  for (const Leg& leg : route)
    length += leg.length;
  return length;
}

} // namespace shapespline::detail
