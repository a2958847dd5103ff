#include "fit/solve_fit.hpp"

#include "fit/fair_curve.hpp"
#include "fit/pins.hpp"
#include "model/layout.hpp"
#include "runtime/fail.hpp"

#include <array>

namespace shapespline::detail::fitting {
namespace {

/// Corners that are nearer to each other or to an end, with no point farther off between them, are one.
constexpr double sameCorner = 0.05;

/// Where the steps lose their way in a tangle, a curve is sought that is so many times nearer: there the
/// tangle is another, and wider. It may have more inflections, which the report then says.
constexpr std::array magnifications{1.4, 2.5};

std::vector<std::size_t> checkedIndices(std::vector<std::size_t> indices, std::size_t count,
                                        const char* what) {
  sortUnique(indices);
  if (!indices.empty() && indices.back() >= count)
    fail(ErrorCode::InvalidOption, "there is ", what, " at point ", Index{indices.back()},
         ", but the last point is ", Index{count - 1});
  return indices;
}

void dropRepeatedCorners(FitProblem& problem) {
  const auto repeats = [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first + 1; i <= last; ++i)
      if ((problem.at(i) - problem.at(first)).Modulus() > sameCorner)
        return false;
    return true;
  };
  for (std::size_t& corner : problem.corners)
    if (problem.closed && (repeats(0, corner) || repeats(corner, problem.size())))
      corner = 0;
  sortUnique(problem.corners);
  std::vector<std::size_t> kept;
  for (const std::size_t corner : problem.corners)
    if (kept.empty() ? problem.closed || !repeats(0, corner) : !repeats(kept.back(), corner))
      kept.push_back(corner);
  if (kept.size() > (problem.closed ? 1U : 0U) &&
      repeats(kept.back(), problem.closed ? kept.front() + problem.size() : problem.size() - 1))
    kept.pop_back();
  problem.corners = std::move(kept);
}

/// The input point that a point of the problem is, or lies next to.
struct Source {
  std::size_t point = 0;
  bool isApex = false;
};

/// An apex becomes a point of its own.
std::vector<Source> addCorners(FitProblem& problem, const std::vector<Corner>& corners) {
  const std::vector<Vec> points = std::exchange(problem.points, {});
  std::vector<Source> sources;
  std::vector<std::size_t> found;
  std::vector<std::size_t> places(points.size());
  const auto addApex = [&](const Corner& corner, const Vec& apex) {
    found.push_back(problem.size());
    problem.points.push_back(apex);
    sources.push_back({corner.point, true});
  };
  auto corner = corners.begin();
  for (std::size_t i = 0; i < points.size(); ++i) {
    const bool isCorner = corner != corners.end() && corner->point == i;
    if (isCorner && corner->apex && !corner->isAfter && i > 0)
      addApex(*corner, *corner->apex);
    places[i] = problem.size();
    problem.points.push_back(points[i]);
    sources.push_back({i, false});
    if (isCorner && !corner->apex)
      found.push_back(places[i]);
    if (isCorner && corner->apex && corner->isAfter)
      addApex(*corner, *corner->apex);
    while (corner != corners.end() && corner->point == i)
      ++corner;
  }
  if (const Corner& first = corners.front(); first.point == 0 && first.apex && !first.isAfter)
    addApex(first, problem.lap.move(*first.apex));
  for (std::vector<std::size_t>* indices : {&problem.corners, &problem.exact})
    for (std::size_t& index : *indices)
      index = places[index];
  problem.corners.insert(problem.corners.end(), found.begin(), found.end());
  sortUnique(problem.corners);
  return sources;
}

/// Before the start of a closed curve, the same place has the parameter of its `end`.
void shareParameter(const Repeat& repeat, double end, std::vector<double>& parameters) {
  const std::size_t count = parameters.size();
  for (std::size_t i = repeat.first; i <= repeat.last; ++i)
    parameters[i % count] = i / count == repeat.pin / count ? parameters[repeat.pin % count]
                            : i < repeat.pin                ? end
                                                            : 0;
}

/// A curve for the points as if they were `factor` times as far apart. Heights above their plane stay.
Faired fairMagnified(const FitProblem& problem, double factor) {
  const Vec scale(factor, factor, problem.planar ? 1 : factor);
  FitProblem large = problem;
  for (Vec& point : large.points)
    point.Multiply(scale);
  large.lap.shift *= factor;
  for (std::optional<Vec>* direction : {&large.startDirection, &large.endDirection})
    if (*direction)
      *direction = unit((*direction)->Multiplied(scale));
  Faired faired = fairCurve(large, findBendPlans(large));

  std::vector<Knot> knots = faired.cubic.knots();
  for (Knot& knot : knots)
    knot.place /= factor;
  for (double& t : faired.parameters)
    t /= factor;
  std::vector<Vec> poles = faired.cubic.poles();
  for (Vec& pole : poles)
    pole = {pole.X() / scale.X(), pole.Y() / scale.Y(), pole.Z() / scale.Z()};
  faired.cubic = Cubic(std::move(knots), problem.closed ? std::optional(problem.lap) : std::nullopt);
  faired.cubic.setPoles(std::move(poles));
  return faired;
}

} // namespace

FitProblem problemOf(std::size_t count, const FitOptions& options) {
  if (options.within)
    requirePositive(*options.within, "the distance of a fit");
  if (options.cornerAngle && !(*options.cornerAngle > 0 && *options.cornerAngle <= pi))
    fail(ErrorCode::InvalidOption, "the corner angle must be above 0 and at most half a turn");
  FitProblem problem;
  problem.closed = options.closed;
  problem.corners = checkedIndices(options.corners, count, "a corner");
  problem.exact = checkedIndices(options.exactPoints, count, "an exact point");
  for (const auto& [index, direction] : options.tangents) {
    checkedIndices({index}, count, "a tangent");
    if (options.closed || (index != 0 && index + 1 != count))
      fail(ErrorCode::UnsupportedOption,
           "a fit takes tangents at the two ends of an open curve only, not at point ", Index{index});
    requireFinite(direction.XYZ(), index, "the tangent at point");
    if (direction.SquareMagnitude() == 0)
      fail(ErrorCode::InvalidOption, "the tangent at point ", Index{index}, " is zero; give a direction");
    std::optional<Vec>& own = index == 0 ? problem.startDirection : problem.endDirection;
    if (own && angleBetween(*own, direction.XYZ()) > 1e-12)
      fail(ErrorCode::InvalidOption, "point ", Index{index}, " has two different tangents");
    own = unit(direction.XYZ());
  }
  return problem;
}

Cubic solveFit(FitProblem problem, std::optional<double> cornerAngle, FitReport& report) {
  const std::size_t count = problem.size();
  dropRepeatedCorners(problem);
  const std::vector<Repeat> repeats = mergeRepeatedPins(problem);
  std::vector<BendPlan> plans = findBendPlans(problem);
  std::vector<Source> sources;
  if (const std::vector<Corner> found =
          cornerAngle ? findCorners(problem, plans, *cornerAngle) : std::vector<Corner>();
      !found.empty()) {
    sources = addCorners(problem, found);
    dropRepeatedCorners(problem);
    plans = findBendPlans(problem);
  }
  Faired faired = fairCurve(problem, plans);
  for (const double factor : magnifications)
    if (!faired.isWithin)
      faired = fairMagnified(problem, factor);
  if (const std::optional<std::size_t> i = faired.unmetPoint)
    fail(ErrorCode::NoSolution, "no curve was found that meets the exact point or the tangent at point ",
         Index{sources.empty() ? *i : sources[*i].point}, "; leave it free, or give a corner beside it");
  report.planar = problem.planar;
  report.fewestInflections = inflectionsOf(plans);
  report.corners = problem.corners;
  report.spikes = findSpikes(problem, plans);
  report.parameters = std::move(faired.parameters);
  if (!sources.empty()) {
    for (std::vector<std::size_t>* points : {&report.corners, &report.spikes})
      for (std::size_t& point : *points)
        point = sources[point].point;
    for (std::size_t i = 0; i < sources.size(); ++i)
      if (!sources[i].isApex)
        report.parameters[sources[i].point] = report.parameters[i];
    report.parameters.resize(count);
  }
  for (const Repeat& repeat : repeats)
    shareParameter(repeat, faired.cubic.knots().back().place, report.parameters);
  return std::move(faired.cubic);
}

void reportDistance(const std::function<double(std::size_t)>& distanceOf, FitReport& report) {
  report.distance = 0;
  for (std::size_t i = 0; i < report.parameters.size(); ++i)
    if (const double distance = distanceOf(i); !(distance <= report.distance)) {
      report.distance = distance;
      report.farthestPoint = i;
    }
  if (!(report.distance <= report.within))
    fail(ErrorCode::NoSolution, "no curve was found within ", report.within, " of point ",
         Index{report.farthestPoint}, ", only within ", report.distance,
         "; allow a greater distance, or make that point a corner");
}

} // namespace shapespline::detail::fitting
