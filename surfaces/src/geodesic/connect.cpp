#include "geodesic/connect.hpp"

#include "chart/clearance.hpp"
#include "geodesic/fan.hpp"
#include "geodesic/travel.hpp"
#include "model/layout.hpp"
#include "numerics/solvers.hpp"
#include "runtime/fail.hpp"

#include <gp_Cone.hxx>
#include <gp_Sphere.hxx>

namespace shapespline::detail {
namespace {

class Connection {
public:
  Connection(const SurfaceEvaluator& evaluator, const Site& from, const Target& target)
      : evaluator_(evaluator), geometry_(evaluator.geometry()), from_(from), target_(target) {
    Uv& to = target_.site.uv;
    const Uv given = to;
    for (std::size_t axis = 0; axis < 2 && !target.wound; ++axis)
      if (geometry_.axes[axis].wraps || !geometry_.poles.empty())
        to += with({}, axis, geometry_.axes[axis].wholePeriods(at(from.uv - given, axis)));
    // A pole has every value of its other coordinate.
    if (const Pole* pole = target.site.pole)
      to = with(from_.uv, pole->axis, pole->value);
    else if (from.pole != nullptr)
      from_.uv = with(to, from.pole->axis, from.pole->value);
    // A path may go either way round a pole. Without one, a face that is not closed allows only one way.
    const Uv step = (to - from_.uv) * (1 - sameParameter);
    const bool shortWay = (geometry_.imageNear(step, {}) - step).SquareModulus() == 0;
    const auto isOpen = [](const Axis& axis) { return axis.period > 0 && !axis.wraps; };
    target_.wound = geometry_.poles.empty()
                        ? target.wound || isOpen(geometry_.axes[0]) || isOpen(geometry_.axes[1])
                        : !shortWay;
  }

  /// The geodesics found, the shortest first.
  std::vector<Geodesic> solve(Search search) {
    std::vector<Geodesic> found;
    const std::optional<Guess> exact = closedForm();
    if (exact || geometry_.type == GeomAbs_Cone) {
      if (auto geodesic = exact ? aim(evaluator_, *exact, target_, leftSurface_) : std::nullopt)
        found.push_back(std::move(*geodesic));
      return found;
    }
    const Guess charted = alongChart(1);
    std::optional<Geodesic> direct;
    if (from_.normal.Dot(target_.site.normal) > 0.5 && !from_.isApex() &&
        charted.length < 2 * chord().Modulus())
      direct = aim(evaluator_, alongChord(), target_, leftSurface_);
    if (!direct)
      direct = continued();
    double range = charted.length;
    if (direct) {
      const Shot& shot = direct->shot;
      const double excess = shot.length / chord().Modulus() - 1;
      const bool plain =
          excess < sameLength || (search == Search::WhenInDoubt && excess < 0.2 && isHardlyBent(shot));
      range = std::min(range, shot.length);
      found.push_back(std::move(*direct));
      if (plain)
        return found;
    }
    if (search == Search::Never)
      return found;
    for (Geodesic& other : searchFan(evaluator_, charted.start, target_, 1.05 * range, leftSurface_))
      found.push_back(std::move(other));
    // Rounding must not choose between paths that are equally short: the direct one comes first.
    const auto rank = [&, first = found.empty() ? 0 : found.front().shot.length](const Geodesic& g) {
      return g.shot.length * (g.shot.length == first ? 1 - sameLength : 1);
    };
    std::stable_sort(found.begin(), found.end(),
                     [&](const Geodesic& a, const Geodesic& b) { return rank(a) < rank(b); });
    return found;
  }

  [[nodiscard]] bool leftSurface() const { return leftSurface_; }

private:
  [[nodiscard]] Vec chord() const { return target_.site.point - from_.point; }

  /// Along the straight line in the chart, for a fraction of the way.
  [[nodiscard]] Guess alongChart(double fraction) const {
    const Uv step = (target_.site.uv - from_.uv) * fraction;
    double length = 0;
    const int samples = geometry_.type <= GeomAbs_Cylinder ? 1 : 10; // Their charts are even.
    for (int k = 0; k < samples; ++k)
      length += evaluator_.frame(from_.uv + step * ((k + 0.5) / samples)).push(step).Modulus() / samples;
    const Vec heading =
        evaluator_.frame(from_.pole != nullptr ? from_.uv + step * besidePole : from_.uv).push(step);
    if (from_.isApex())
      return {turned(evaluator_, {from_, {}, signOf(at(step, from_.pole->axis))}, 0), length};
    return {{from_, unit(across(heading, from_.normal)), 1}, length};
  }

  /// Along the circular arc that is normal to the surface at both ends, as on a sphere.
  [[nodiscard]] Guess alongChord() const {
    const Vec heading = across(chord(), from_.normal);
    const double half = std::abs(std::atan2(chord().Dot(from_.normal), heading.Modulus()));
    if (heading.Modulus() < settled * chord().Modulus())
      return {alongChart(1).start, chord().Modulus() * pi / 2};
    return {{from_, unit(heading), 1}, chord().Modulus() * (half > 0 ? half / std::sin(half) : 1)};
  }

  [[nodiscard]] std::optional<Guess> closedForm() const {
    const Uv step = target_.site.uv - from_.uv;
    if (geometry_.type == GeomAbs_Plane || geometry_.type == GeomAbs_Cylinder ||
        (geometry_.type == GeomAbs_Cone && (from_.pole != nullptr || target_.site.pole != nullptr)) ||
        (geometry_.type == GeomAbs_Sphere && from_.isApex()))
      return alongChart(1);
    const double scale = std::abs(geometry_.location.Transformation().ScaleFactor());
    if (geometry_.type == GeomAbs_Sphere) {
      // Each half turn of u is half of the great circle.
      Guess guess = alongChord();
      const double circle = 2 * pi * scale * GeomAdaptor_Surface(geometry_.surface).Sphere().Radius();
      const double laps = target_.wound ? std::round(step.X() / (2 * pi)) : 0;
      if (laps != 0 && guess.start.heading.Dot(evaluator_.frame(from_.uv).du) * laps < 0)
        guess = {turned(evaluator_, guess.start, pi), -guess.length};
      guess.length += std::abs(laps) * circle;
      return guess;
    }
    if (geometry_.type != GeomAbs_Cone || geometry_.poles.empty())
      return std::nullopt;
    // Unrolled, with the apex at the origin and the start on the x axis.
    const double angle =
        std::abs(std::sin(GeomAdaptor_Surface(geometry_.surface).Cone().SemiAngle())) * step.X();
    const double first = from_.uv.Y() - geometry_.poles.front().value;
    const double second = first + step.Y();
    if (first * second <= 0 || std::abs(angle) >= pi)
      return std::nullopt;
    const Frame frame = evaluator_.frame(from_.uv);
    const Vec line = unit(frame.dv) * (step.Y() - 2 * second * square(std::sin(angle / 2))) +
                     unit(frame.du) * (std::abs(second) * std::sin(angle));
    return Guess{{from_, unit(line), 1}, scale * line.Modulus()};
  }

  /// Follows the solution while the target moves out along the straight line in the chart.
  std::optional<Geodesic> continued() {
    std::optional<Geodesic> reached;
    double done = 0;
    double stride = 1;
    for (int attempt = 0; attempt < 24 && stride > 0.02; ++attempt) {
      const double next = std::min(1.0, done + stride);
      Target partway{evaluator_.site(from_.uv + (target_.site.uv - from_.uv) * next),
                     geometry_.poles.empty() || target_.wound, false, target_.mostSteps};
      partway = next == 1 ? target_ : partway;
      const Guess guess =
          reached ? Guess{reached->start, reached->shot.length * next / done} : alongChart(next);
      std::optional<Geodesic> found = aim(evaluator_, guess, partway, leftSurface_);
      if (found && next == 1)
        return found;
      stride /= found ? 1 : 2;
      if (found) {
        reached = std::move(found);
        done = next;
      }
    }
    return std::nullopt;
  }

  const SurfaceEvaluator& evaluator_;
  const FaceGeometry& geometry_;
  Site from_;
  Target target_;
  bool leftSurface_ = false;
};

} // namespace

bool isHardlyBent(const Shot& shot) {
  return shot.load < mostPlainLoad && shot.by.heading.left > shot.length / 2;
}

std::vector<Geodesic> geodesicsBetween(const SurfaceEvaluator& evaluator, const Site& from,
                                       const Target& target, Search search) {
  return Connection(evaluator, from, target).solve(search);
}

Connecting connect(const SurfaceEvaluator& evaluator, const Site& from, const Target& target, Search search) {
  Connection connection(evaluator, from, target);
  const std::vector<Geodesic> found = connection.solve(search);
  for (const Geodesic& geodesic : found) {
    const auto path = std::make_shared<const Path>(geodesic.shot);
    const auto approach = [&](Limit limit) {
      if (evaluator.geometry().surelyHolds(path->portions().front().bounds))
        return Contact();
      return closestApproach(
                 evaluator, [&](double tau) { return path->at(tau); }, limit, path->steps())
          .contact;
    };
    const Contact contact = approach(Limit::Face);
    const double slack =
        std::max(evaluator.geometry().tolerance, contact.tolerance) + 16 * evaluator.geometry().rounding;
    if (contact.clearance >= -slack || approach(Limit::Surface).clearance >= -slack)
      return {Chord{geodesic.start, geodesic.shot.end(), geodesic.shot.length, path, -contact.clearance,
                    contact.clearance < -slack}};
  }
  return {std::nullopt, !found.empty() || connection.leftSurface()};
}

Start startAlong(const Site& site, const Vec& direction, std::size_t index) {
  requireFinite(direction, index, "the direction at point");
  if (site.star) {
    if (const std::optional<Start> start = startInStar(site, direction))
      return *start;
    fail(ErrorCode::InvalidOption, "the direction at point ", Index{index},
         " leads into none of the faces there");
  }
  const SurfaceEvaluator evaluator(*site.geometry);
  if (!site.isApex()) {
    if (across(direction, site.normal).Modulus() <= leastTangential * direction.Modulus())
      fail(ErrorCode::InvalidOption, "the direction at point ", Index{index},
           " is zero or normal to the surface");
    return {site, unit(across(direction, site.normal)), 1};
  }
  const std::size_t around = 1 - site.pole->axis;
  const auto on = [&](double x) {
    return turned(
        evaluator,
        {{with(site.uv, around, x), site.point, {}, {}, site.pole, site.geometry}, {}, site.pole->side}, 0);
  };
  const auto misfit = [&](double x) { return (on(x).heading - unit(direction)).SquareModulus(); };
  const UvBox& box = evaluator.geometry().box;
  std::pair<double, double> best{0, infinity};
  for (int k = 0; k < 8; ++k) {
    const auto next = findMinimum(misfit, at(box.low, around) + box.width(around) * k / 8,
                                  at(box.low, around) + box.width(around) * (k + 1) / 8);
    best = next.second < best.second ? next : best;
  }
  if (best.second >= 2)
    fail(ErrorCode::InvalidOption, "the direction at point ", Index{index},
         " does not lead into the surface");
  return on(best.first);
}

} // namespace shapespline::detail
