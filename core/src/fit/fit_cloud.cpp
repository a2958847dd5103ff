#include "fit/fit_cloud.hpp"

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
constexpr std::array magnifications{1.4, 2.5, 6.0};

std::vector<std::size_t> checkedIndices(std::vector<std::size_t> indices, std::size_t count,
                                        const char* what) {
  sortUnique(indices);
  if (!indices.empty() && indices.back() >= count)
    fail(ErrorCode::InvalidOption, "there is ", what, " at point ", Index{indices.back()},
         ", but the last point is ", Index{count - 1});
  return indices;
}

void dropRepeatedCorners(Cloud& cloud) {
  const auto repeats = [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first + 1; i <= last; ++i)
      if ((cloud.at(i) - cloud.at(first)).Modulus() > sameCorner)
        return false;
    return true;
  };
  for (std::size_t& corner : cloud.corners)
    if (cloud.closed && (repeats(0, corner) || repeats(corner, cloud.size())))
      corner = 0;
  sortUnique(cloud.corners);
  std::vector<std::size_t> kept;
  for (const std::size_t corner : cloud.corners)
    if (kept.empty() ? cloud.closed || !repeats(0, corner) : !repeats(kept.back(), corner))
      kept.push_back(corner);
  if (kept.size() > (cloud.closed ? 1U : 0U) &&
      repeats(kept.back(), cloud.closed ? kept.front() + cloud.size() : cloud.size() - 1))
    kept.pop_back();
  cloud.corners = std::move(kept);
}

/// The input point that a point of the cloud is, or lies next to.
struct Source {
  std::size_t point = 0;
  bool isApex = false;
};

/// An apex becomes a point of its own.
std::vector<Source> addCorners(Cloud& cloud, const std::vector<Corner>& corners) {
  const std::vector<Vec> points = std::exchange(cloud.points, {});
  std::vector<Source> sources;
  std::vector<std::size_t> found;
  std::vector<std::size_t> places(points.size());
  const auto addApex = [&](const Corner& corner, const Vec& apex) {
    found.push_back(cloud.size());
    cloud.points.push_back(apex);
    sources.push_back({corner.point, true});
  };
  auto corner = corners.begin();
  for (std::size_t i = 0; i < points.size(); ++i) {
    const bool isCorner = corner != corners.end() && corner->point == i;
    if (isCorner && corner->apex && !corner->isAfter && i > 0)
      addApex(*corner, *corner->apex);
    places[i] = cloud.size();
    cloud.points.push_back(points[i]);
    sources.push_back({i, false});
    if (isCorner && !corner->apex)
      found.push_back(places[i]);
    if (isCorner && corner->apex && corner->isAfter)
      addApex(*corner, *corner->apex);
    while (corner != corners.end() && corner->point == i)
      ++corner;
  }
  if (const Corner& first = corners.front(); first.point == 0 && first.apex && !first.isAfter)
    addApex(first, cloud.lap.move(*first.apex));
  for (std::vector<std::size_t>* indices : {&cloud.corners, &cloud.exact})
    for (std::size_t& index : *indices)
      index = places[index];
  cloud.corners.insert(cloud.corners.end(), found.begin(), found.end());
  sortUnique(cloud.corners);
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
Faired fairMagnified(const Cloud& cloud, double factor) {
  const Vec scale(factor, factor, cloud.planar ? 1 : factor);
  Cloud large = cloud;
  for (Vec& point : large.points)
    point.Multiply(scale);
  large.lap.shift *= factor;
  for (std::optional<Vec>* direction : {&large.startDirection, &large.endDirection})
    if (*direction)
      *direction = unit((*direction)->Multiplied(scale));
  Faired faired = fairCurve(large, findCourses(large));

  std::vector<Knot> knots = faired.cubic.knots();
  for (Knot& knot : knots)
    knot.place /= factor;
  for (double& t : faired.parameters)
    t /= factor;
  std::vector<Vec> poles = faired.cubic.poles();
  for (Vec& pole : poles)
    pole = {pole.X() / scale.X(), pole.Y() / scale.Y(), pole.Z() / scale.Z()};
  faired.cubic = Cubic(std::move(knots), cloud.closed ? std::optional(cloud.lap) : std::nullopt);
  faired.cubic.setPoles(std::move(poles));
  return faired;
}

} // namespace

Cloud cloudOf(std::size_t count, const FitOptions& options) {
  if (options.within)
    requirePositive(*options.within, "the distance of a fit");
  if (options.cornerAngle && !(*options.cornerAngle > 0 && *options.cornerAngle <= pi))
    fail(ErrorCode::InvalidOption, "the corner angle must be above 0 and at most half a turn");
  Cloud cloud;
  cloud.closed = options.closed;
  cloud.corners = checkedIndices(options.corners, count, "a corner");
  cloud.exact = checkedIndices(options.exactPoints, count, "an exact point");
  for (const auto& [index, direction] : options.tangents) {
    checkedIndices({index}, count, "a tangent");
    if (options.closed || (index != 0 && index + 1 != count))
      fail(ErrorCode::UnsupportedOption,
           "a fit takes tangents at the two ends of an open curve only, not at point ", Index{index});
    requireFinite(direction.XYZ(), index, "the tangent at point");
    if (direction.SquareMagnitude() == 0)
      fail(ErrorCode::InvalidOption, "the tangent at point ", Index{index}, " is zero; give a direction");
    std::optional<Vec>& own = index == 0 ? cloud.startDirection : cloud.endDirection;
    if (own && angleBetween(*own, direction.XYZ()) > 1e-12)
      fail(ErrorCode::InvalidOption, "point ", Index{index}, " has two different tangents");
    own = unit(direction.XYZ());
  }
  return cloud;
}

Cubic fitCloud(Cloud cloud, std::optional<double> cornerAngle, FitReport& report) {
  const std::size_t count = cloud.size();
  dropRepeatedCorners(cloud);
  const std::vector<Repeat> repeats = mergeRepeatedPins(cloud);
  std::vector<Course> courses = findCourses(cloud);
  std::vector<Source> sources;
  if (const std::vector<Corner> found =
          cornerAngle ? findCorners(cloud, courses, *cornerAngle) : std::vector<Corner>();
      !found.empty()) {
    sources = addCorners(cloud, found);
    dropRepeatedCorners(cloud);
    courses = findCourses(cloud);
  }
  Faired faired = fairCurve(cloud, courses);
  for (const double factor : magnifications)
    if (!faired.isWithin)
      faired = fairMagnified(cloud, factor);
  if (const std::optional<std::size_t> i = faired.unmetPoint)
    fail(ErrorCode::NoSolution, "no curve was found that meets the exact point or the tangent at point ",
         Index{sources.empty() ? *i : sources[*i].point}, "; leave it free, or give a corner beside it");
  report.planar = cloud.planar;
  report.fewestInflections = inflectionsOf(courses);
  report.corners = cloud.corners;
  report.spikes = findSpikes(cloud, courses);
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
