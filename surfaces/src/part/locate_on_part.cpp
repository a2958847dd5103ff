#include "part/locate_on_part.hpp"

#include "model/layout.hpp"
#include "part/star.hpp"
#include "part/thin_walls.hpp"
#include "runtime/fail.hpp"

namespace shapespline::detail {
namespace {

std::size_t componentOf(const Landing& landing) {
  const PartFace& partFace = *landing.geometry->partFace;
  return partFace.part().componentOf(partFace.index());
}

/// The lap of the chart that the face's coedges enclose. A seam need not be straight.
Uv ontoLap(const FaceGeometry& geometry, const Uv& given) {
  const Uv uv = geometry.imageNear(given, geometry.box.middle());
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const Uv other =
        uv + with({}, axis, std::copysign(geometry.axes[axis].period, at(geometry.box.middle() - uv, axis)));
    if (geometry.axes[axis].wraps && !geometry.boundary.encloses(uv) && geometry.boundary.encloses(other))
      return other;
  }
  return uv;
}

double allowedMove(const Part& part, const FaceGeometry& geometry) {
  return std::max(
      {usualMove * part.size(), geometry.tolerance, geometry.looseness + geometry.pickRounding()});
}

/// Where solids touch, a point is on both. Takes the one that has all the points, each within `allowed` of
/// it; of several, the nearest.
void gather(const Part& part, Points points, const std::function<double(const Landing&)>& allowed,
            std::vector<Landing>& landings) {
  const auto isApart = [&](const Landing& landing) {
    return componentOf(landing) != componentOf(landings[0]);
  };
  if (std::none_of(landings.begin(), landings.end(), isApart))
    return;
  std::vector<Landing> best;
  double least = infinity;
  for (const std::size_t component : part.componentsNear(points[0].XYZ(), allowed(landings[0]))) {
    std::vector<Landing> moved;
    double sum = 0;
    for (const Landing& landing : landings) {
      const Landing other = componentOf(landing) == component
                                ? landing
                                : landingOf(part, points[moved.size()].XYZ(), nullptr, component);
      if (other.distance > allowed(landing))
        break;
      moved.push_back(other);
      sum += std::max(other.distance, part.tolerance());
    }
    if (moved.size() == landings.size() && sum < least) {
      best = std::move(moved);
      least = sum;
    }
  }
  if (!best.empty()) {
    landings = std::move(best);
    return;
  }
  std::size_t stray = 1;
  while (componentOf(landings[stray]) == componentOf(landings[0]))
    ++stray;
  const auto [code, reason] = part.whyApart(landings[stray].geometry->partFace->index(),
                                            landings[stray - 1].geometry->partFace->index());
  fail(code, "point ", Index{stray}, " ", points[stray].XYZ(), " and point ", Index{stray - 1}, " ", reason);
}

} // namespace

Landing landingOn(const FaceGeometry& geometry, const Vec& point, Effort effort) {
  const SurfaceEvaluator evaluator(geometry);
  const Uv uv = intoFace(evaluator, footOf(evaluator, point, effort));
  return {&geometry, ontoLap(geometry, uv), (evaluator.point(uv) - point).Modulus()};
}

Landing landingOf(const Part& part, const Vec& point, const FaceGeometry* likely,
                  std::optional<std::size_t> component) {
  Landing best;
  Effort effort = Effort::Quick;
  const auto tryFace = [&](std::size_t face) {
    if (component.value_or(part.componentOf(face)) == part.componentOf(face)) {
      if (const Landing landing = landingOn(part.partFace(face).geometry(), point, effort);
          landing.distance < best.distance)
        best = landing;
    }
    return best.distance <= part.tolerance() ? 0 : best.distance;
  };
  if (likely == nullptr || !likely->isElementary() || tryFace(likely->partFace->index()) > 0)
    part.visitFacesNear(point, tryFace);
  if (best.distance > usualMove * part.size()) {
    effort = Effort::Thorough;
    part.visitFacesNear(point, tryFace);
  }
  if (best.geometry == nullptr)
    fail(ErrorCode::InvalidGeometry, "no face of the shape has a surface");
  return best;
}

Site siteNear(const FaceGeometry& geometry, const Uv& uv, double distance) {
  const SurfaceEvaluator evaluator(geometry);
  const Site site = evaluator.site(uv);
  if (site.pole != nullptr)
    for (const Coedge& coedge : geometry.partFace->coedges())
      if (evaluator.site(coedge.place(0)).pole == site.pole)
        return siteAt({&coedge, 0});
  const std::optional<EdgePoint> edgePoint =
      geometry.partFace->offsetBoundary().edgePointNear(uv, evaluator.frame(uv), distance);
  return edgePoint ? siteAt(edgePoint->snapped()) : site;
}

Located locate(const Part& part, Points points, std::optional<double> maxDistance, double noise) {
  requireAtMost(points.size(), maxSurfacePoints);
  if (maxDistance)
    requirePositive(*maxDistance, "the greatest distance");
  std::vector<Landing> landings;
  for (std::size_t i = 0; i < points.size(); ++i) {
    stopIfCancelled();
    requireFinite(points[i].XYZ(), i);
    const Landing landing = landingOf(part, points[i].XYZ(), i > 0 ? landings.back().geometry : nullptr);
    if (const double allowed = maxDistance.value_or(allowedMove(part, *landing.geometry));
        !(landing.distance <= allowed))
      fail(ErrorCode::PointOffFace, "point ", Index{i}, " ", points[i].XYZ(), " is ", landing.distance,
           " from the nearest face, and at most ", allowed,
           " is allowed; check the faces and the units, or allow a greater distance");
    landings.push_back(landing);
  }
  const auto allowed = [&](const Landing& nearest) {
    return std::max(noise, nearest.distance + nearest.geometry->looseness + nearest.geometry->pickRounding());
  };
  gather(part, points, allowed, landings);
  if (noise > 0)
    keepToOneSide(part, points, noise, landings);
  Located result;
  for (std::size_t i = 0; i < points.size(); ++i)
    result.add(siteNear(*landings[i].geometry, landings[i].uv, std::max(part.tolerance(), shortestEdge)),
               points[i].XYZ());
  return result;
}

} // namespace shapespline::detail
