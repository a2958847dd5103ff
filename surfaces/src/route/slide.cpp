// The length of a geodesic changes with moves p and q of its ends to its left by (a p^2 - 2 p q + b q^2) / 2
// m. Here m and b are the move and the turn of its end for a turn of its start, and a is the move of its end
// for a move of its start.
#include "route/slide.hpp"

#include "numerics/solvers.hpp"
#include "numerics/tridiagonal.hpp"
#include "route/tidy.hpp"

namespace shapespline::detail {
namespace {

/// The directions of geodesics are no better than this angle.
constexpr double noKink = 2e-10;

/// No joint moves by more than this fraction of the route in one step, which keeps the route among the same
/// features of the part.
constexpr double longestMove = 0.1;

/// A geodesic's lever is taken to be at least this fraction of its length, also near a conjugate point.
constexpr double leastFraction = 0.05;

/// A step must gain this fraction of what its slope promises. One that only swings a short leg over gains
/// less.
constexpr double leastKept = 0.1;

double leverOf(const Leg& leg) {
  return std::max(leg.geodesic->shot.by.heading.left, leastFraction * leg.length);
}

double noiseOf(const Leg& leg) {
  return noKink + 64 * leg.partFace->geometry().rounding / leg.length;
}

/// One end of a geodesic, on the edge of a run.
class Tangency {
public:
  Tangency(Leg& leg, bool atEnd, const Leg& run) : leg_(leg), atEnd_(atEnd), coedge_(*edgePoint().coedge) {
    farEnd_ = sameOn(coedge_, (atEnd ? run.to : run.from).edgePoint).fraction;
    way_ = farEnd_ < edgePoint().fraction ? -1 : 1;
  }

  [[nodiscard]] const EdgePoint& edgePoint() const { return (atEnd_ ? leg_.to : leg_.from).edgePoint; }

  /// Newton's method, until it has the root between two places.
  void settle() {
    double angle = angleAt(edgePoint().fraction);
    for (int iteration = 0; iteration < 30 && std::abs(angle) > noiseOf(leg_); ++iteration) {
      const double fraction = edgePoint().fraction;
      double next = std::clamp(fraction + stepFor(angle), way_ > 0 ? 0 : farEnd_, way_ > 0 ? farEnd_ : 1);
      double nextAngle = next == fraction ? angle : angleAt(next);
      for (int halving = 0; halving < 8 && std::isnan(nextAngle); ++halving)
        nextAngle = angleAt(next = (fraction + next) / 2);
      if (next == fraction || std::isnan(nextAngle))
        return;
      if (nextAngle * angle < 0 && std::abs(nextAngle) > std::abs(angle) / 4)
        return bracket(fraction, next, angle, nextAngle);
      angle = nextAngle;
    }
  }

private:
  /// The angle between the geodesic and the run, positive if the geodesic comes from within its face. The leg
  /// moves there, unless there is no such geodesic.
  double angleAt(double fraction) {
    if (fraction != edgePoint().fraction) {
      Leg moved = leg_;
      moved.move(atEnd_, EdgePoint{&coedge_, fraction});
      if (!trySolve(moved) || (atEnd_ ? moved.to : moved.from).edgePoint.coedge != &coedge_)
        return std::numeric_limits<double>::quiet_NaN();
      leg_ = std::move(moved);
    }
    course_ = darbouxFrameAt(edgePoint());
    const Vec towardsRun = atEnd_ ? leg_.end.heading : leg_.start.heading * -1;
    return std::atan2(-towardsRun.Dot(course_.inwards()), way_ * towardsRun.Dot(course_.tangent));
  }

  [[nodiscard]] double stepFor(double angle) const {
    constexpr double mostTurn = 0.5;
    constexpr double longestStretch = 0.4;
    const double rate = std::max(0.0, -course_.curvature) + std::abs(std::sin(angle)) / leg_.length;
    const double distance = std::clamp(angle, -mostTurn, mostTurn) / std::max(rate, tiny);
    // Backwards, it must not pass the other end of the geodesic. On a free-form face, that serves as the
    // guess.
    const double most = longestStretch * leg_.length;
    return way_ * std::clamp(distance, -most, hasKnownGeodesics(*leg_.partFace) ? infinity : most) /
           course_.speed;
  }

  void bracket(double a, double b, double atA, double atB) {
    const auto angle = [&](double fraction) {
      const double value = angleAt(fraction);
      return std::abs(value) > noiseOf(leg_) ? value : 0;
    };
    angleAt(a < b ? findRoot(angle, a, b, atA, atB) : findRoot(angle, b, a, atB, atA));
  }

  Leg& leg_;
  bool atEnd_;
  const Coedge& coedge_;
  double farEnd_;
  double way_; ///< The sign of the run, away from the geodesic, in the coedge's fraction.
  DarbouxFrame course_;
};

/// A joint's part in Newton's method. It moves by length, along the coedge of the leg before it, or
/// else to the left.
struct Crossing {
  bool slides = false;
  double gradient = 0;
  double stiffness = 1;
  double before = 0; ///< The moves to the left of the two legs' ends, for a unit move.
  double after = 0;
  double speed = 1;
  double kink = 0; ///< Beyond what is noise.
};

Vec leftOfInnerJoint(const Leg& in, const Leg& out) {
  return unit(in.end.left() + out.start.left());
}

/// It has no curvature of its own.
DarbouxFrame courseOfInnerJoint(const Leg& in, const Leg& out) {
  return {in.end.point, leftOfInnerJoint(in, out), in.end.normal, 1, 0};
}

Crossing crossingAt(const Route& route, std::size_t joint) {
  const Leg& in = route[joint - 1];
  const Leg& out = route[joint];
  const bool isInner = in.to.edgePoint.coedge == nullptr;
  if (in.runs || out.runs || out.held || in.to.edgePoint.corner() != nullptr ||
      (!isInner && in.to.edgePoint.coedge == out.from.edgePoint.coedge))
    return {};
  const DarbouxFrame here = isInner ? courseOfInnerJoint(in, out) : darbouxFrameAt(in.to.edgePoint);
  const DarbouxFrame there = isInner ? here : darbouxFrameAt(out.from.edgePoint);
  const Vec tangent = unit(across(here.tangent, in.end.normal));
  const Vec onwards = unfolded(tangent, in.end.normal, out.start.normal, tangent);
  Crossing crossing{true,
                    tangent.Dot(in.end.heading) - onwards.Dot(out.start.heading),
                    0,
                    tangent.Dot(in.end.left()),
                    onwards.Dot(out.start.left()),
                    here.speed};
  crossing.stiffness = square(crossing.before) * in.geodesic->shot.by.heading.turn / leverOf(in) +
                       square(crossing.after) * out.geodesic->shot.by.first.left / leverOf(out) -
                       here.curvature * crossing.before - there.curvature * crossing.after;
  const double kink = std::hypot(crossing.gradient, std::abs(crossing.before) - std::abs(crossing.after));
  crossing.kink = kink > noiseOf(in) + noiseOf(out) ? kink : 0;
  return crossing;
}

class Newton {
public:
  explicit Newton(Route& route) : route_(route), length_(lengthOf(route)), crossings_(route.size()) {
    for (std::size_t k = 1; k < route.size(); ++k)
      crossings_[k] = crossingAt(route, k);
    // A leg that points along the edge gives no stiffness. If its other end is fixed, the joint would
    // overshoot.
    for (std::size_t k = 1; k < route.size(); ++k) {
      Crossing& own = crossings_[k];
      if (!crossings_[k - 1].slides)
        own.stiffness += std::abs(own.gradient) * (1 - square(own.before)) / route[k - 1].length;
      if (k + 1 == route.size() || !crossings_[k + 1].slides)
        own.stiffness += std::abs(own.gradient) * (1 - square(own.after)) / route[k].length;
    }
  }

  Sliding run(const std::function<bool(double)>& admits) {
    Sliding result;
    for (std::size_t k = 1; k < route_.size(); ++k)
      if (crossings_[k].kink > result.kink)
        result = {crossings_[k].kink, k, false};
    if (result.kink == 0 || !admits(result.kink))
      return result;
    findMoves();
    // The whole step first, which may take many joints to their corners at once.
    double fraction = 1;
    const double firstStop = fractionToFirstStop();
    for (int attempt = 0; attempt < 10 && !result.moved; ++attempt) {
      result.moved = tryStep(fraction);
      fraction = fraction > firstStop ? std::max(firstStop, fraction / 16) : fraction / 3;
    }
    return result;
  }

private:
  [[nodiscard]] double couplingOf(std::size_t leg) const {
    const bool joins =
        leg > 0 && leg + 1 < route_.size() && crossings_[leg].slides && crossings_[leg + 1].slides;
    return joins ? -crossings_[leg].after * crossings_[leg + 1].before / leverOf(route_[leg]) : 0;
  }

  [[nodiscard]] bool isPositive(double damping) const {
    double pivot = 1;
    for (std::size_t k = 1; k < route_.size() && pivot > 0; ++k)
      pivot = crossings_[k].stiffness + damping / 2 - square(couplingOf(k - 1)) / pivot;
    return pivot > 0;
  }

  /// Damped until the step leads downhill, and is not too long.
  void findMoves() {
    const double least = leastFraction / length_ / real(route_.size());
    double damping = 0;
    while (!isPositive(damping) && damping < 1 / tiny)
      damping = std::max(least, 4 * damping);
    std::vector<Row<double>> rows(route_.size());
    for (std::size_t k = 1; k < route_.size(); ++k)
      rows[k] = {couplingOf(k - 1), crossings_[k].stiffness + damping, couplingOf(k),
                 -crossings_[k].gradient};
    solveTridiagonal(rows, false);
    double longest = longestMove * length_;
    for (const Row<double>& row : rows)
      longest = std::max(longest, std::abs(row.value));
    for (std::size_t k = 0; k < rows.size(); ++k)
      moves_.push_back(rows[k].value * (longestMove * length_ / longest) / crossings_[k].speed);
  }

  /// Whether both ends of a leg slide on one coedge. They must not pass each other.
  [[nodiscard]] bool isDip(std::size_t leg) const {
    return route_[leg].from.edgePoint.coedge != nullptr &&
           route_[leg].from.edgePoint.coedge == route_[leg].to.edgePoint.coedge;
  }

  /// The move of a leg's end by its own coedge's fraction.
  [[nodiscard]] double moveOf(std::size_t leg, bool atEnd) const {
    return atEnd ? (leg + 1 < route_.size() ? moves_[leg + 1] : 0) : -moves_[leg];
  }

  [[nodiscard]] double fractionToFirstStop() const {
    constexpr double past = 1 + sameParameter; // So that rounding leaves no joint short of its stop.
    double fraction = 1;
    for (std::size_t k = 0; k < route_.size(); ++k) {
      const double here = route_[k].to.edgePoint.fraction;
      if (const double move = moveOf(k, true); move != 0 && route_[k].to.edgePoint.coedge != nullptr)
        fraction = std::min(fraction, past * ((move > 0 ? 1 : 0) - here) / move);
      const double closing =
          (route_[k].from.edgePoint.fraction - here) / (moveOf(k, true) - moveOf(k, false));
      fraction = isDip(k) && closing > 0 ? std::min(fraction, past * closing) : fraction;
    }
    return fraction;
  }

  /// It stops at a coedge.
  void moveInnerJoint(Route& moved, std::size_t joint, double distance) const {
    const SurfaceEvaluator evaluator(route_[joint].partFace->geometry());
    const Start start{evaluator.site(route_[joint].from.uv),
                      leftOfInnerJoint(route_[joint - 1], route_[joint]) * signOf(distance), 1};
    const Shot shot =
        shoot(evaluator, start, std::abs(distance), {Stretch()}, {roughAccuracy, 1, nullptr, Coedges::All});
    const Spot spot = shot.exit ? Spot::at(*shot.exit) : Spot{{}, shot.end().uv.value};
    moved[joint - 1].move(true, spot);
    moved[joint].move(false, spot);
  }

  bool tryStep(double fraction) {
    Route moved = route_;
    for (std::size_t k = 1; k < moved.size(); ++k)
      if (const EdgePoint& edgePoint = route_[k - 1].to.edgePoint;
          moves_[k] != 0 && edgePoint.coedge != nullptr)
        moveJoint(moved, k,
                  {edgePoint.coedge, std::clamp(edgePoint.fraction + fraction * moves_[k], 0.0, 1.0)});
      else if (moves_[k] != 0)
        moveInnerJoint(moved, k, fraction * moves_[k]);
    for (std::size_t k = 0; k < moved.size(); ++k) {
      const auto extent = [](const Leg& leg) {
        return leg.to.edgePoint.fraction - leg.from.edgePoint.fraction;
      };
      if (isDip(k) && extent(route_[k]) * extent(moved[k]) < 0) {
        const bool endSlides = k + 1 < moved.size() && crossings_[k + 1].slides;
        moveJoint(moved, endSlides ? k + 1 : k,
                  EdgePoint(endSlides ? moved[k].from.edgePoint : moved[k].to.edgePoint));
      }
    }
    const bool changed = tidy(moved);
    if (!std::all_of(moved.begin(), moved.end(), trySolve) || !isShorter(moved, fraction, changed))
      return false;
    route_ = std::move(moved);
    return true;
  }

  [[nodiscard]] double distanceOf(std::size_t joint, double fraction) const {
    return fraction * moves_[joint] * crossings_[joint].speed;
  }

  /// Lengths are only as good as the edges are tight. Within that, the slopes at both ends of the step
  /// decide.
  [[nodiscard]] bool isShorter(const Route& moved, double fraction, bool changed) const {
    const double noise = noKink * length_ + doubtOf(route_);
    double promised = 0;
    double longest = 0;
    for (std::size_t k = 1; k < route_.size(); ++k) {
      promised -= crossings_[k].gradient * distanceOf(k, fraction);
      longest = std::max(longest, std::abs(distanceOf(k, fraction)));
    }
    double gain = length_ - lengthOf(moved);
    if (changed)
      return gain > (longest < 8 * noise ? -noise : 0);
    if (std::abs(gain) <= noise) {
      gain = promised / 2;
      for (std::size_t k = 1; k < moved.size(); ++k)
        gain -= crossingAt(moved, k).gradient * distanceOf(k, fraction) / 2;
    }
    return gain > leastKept * promised;
  }

  Route& route_;
  double length_;
  std::vector<Crossing> crossings_; ///< At each joint.
  std::vector<double> moves_;       ///< By the fraction of the coedge before the joint.
};

} // namespace

bool slideToTangents(Route& route) {
  bool moved = false;
  for (std::size_t k = 0; k < route.size(); ++k) {
    if (route[k].runs || route[k].tangent)
      continue;
    double largest = 0;
    for (const bool atEnd : {false, true}) {
      const EdgePoint before = (atEnd ? route[k].to : route[k].from).edgePoint;
      if ((atEnd ? k + 1 == route.size() : k == 0) || before.corner() != nullptr)
        continue;
      Leg& run = route[atEnd ? k + 1 : k - 1];
      if (!run.runs)
        continue;
      Tangency tangency(route[k], atEnd, run);
      tangency.settle();
      if (tangency.edgePoint().fraction == before.fraction)
        continue;
      run.move(!atEnd, sameOn(*run.from.edgePoint.coedge, tangency.edgePoint()));
      solve(run);
      moved = true;
      largest = std::max(largest, std::abs(tangency.edgePoint().fraction - before.fraction));
    }
    // The move of one end along its tangent hardly turns the other.
    route[k].tangent = square(largest) < noKink;
  }
  return moved;
}

Sliding slideCrossings(Route& route, const std::function<bool(double)>& admits) {
  return Newton(route).run(admits);
}

} // namespace shapespline::detail
