#include <shapespline/check_surface_shape.hpp>

#include "chart/prepared.hpp"
#include "model/criterion.hpp"
#include "model/find_parameters.hpp"
#include "runtime/fail.hpp"
#include "spline/judge.hpp"

namespace shapespline {
namespace detail {
namespace {

Trail trailOf(const Atlas& /*atlas*/, const Handle(Geom2d_Curve)& pcurve) {
  if (pcurve.IsNull())
    fail(ErrorCode::InvalidGeometry, "the pcurve is null");
  Trail trail;
  trail.add(pcurve, pcurve->FirstParameter(), pcurve->LastParameter(), false);
  return trail;
}

Trail trailOf(const Atlas& atlas, const TopoDS_Shape& edges) {
  return {atlas, edges};
}

template <class Curve, class View>
ShapeReport check(const Support& support, const Curve& curve, View points,
                  const SurfaceCheckOptions& options) {
  requirePositive(options.tolerance, "the tolerance");
  requireValid(options.limits);
  const std::shared_ptr<const Atlas> prepared = Prepared::atlasOf(support, options.tolerance);
  const Atlas& atlas = *prepared;
  const Trail trail = trailOf(atlas, curve);
  const GeodesicPolygon polygon(atlas, locate(atlas, points, options.maxDistance), options.closed, {});
  const Layout& layout = polygon.layout();

  const Chart own(atlas);
  Trail::Cursor cursor(trail);
  const Track track{trail.breaks(), options.closed, [&](double t) {
                      const Jet<Uv> q = cursor.at(trail.wrapped(t));
                      return own.frame(q.value).image(q);
                    }};
  std::vector<Vec> places;
  for (std::size_t i = 0; i < layout.count(); ++i)
    places.push_back(polygon.site(i).point);
  const std::vector<double> t = findParameters(track, places, options.closed, options.tolerance);
  std::vector<double> distances;
  for (std::size_t i = 0; i < t.size(); ++i)
    distances.push_back((track.at(t[i]).value - polygon.site(i).point).Modulus());

  std::vector<SpanShape> spans = judgeSpans(atlas, polygon, trail, t, options.limits, Sampling::Close);
  for (std::size_t i = 0; i < spans.size(); ++i) {
    spans[i].distance = std::max(distances[i], distances[i + 1]);
    spans[i].passes = spans[i].passes && spans[i].distance <= options.tolerance;
  }
  return summarise(std::move(spans), layout.inputCount());
}

} // namespace
} // namespace detail

using namespace detail;

ShapeReport checkShape(const Support& support, const Handle(Geom2d_Curve)& pcurve, Points points,
                       const SurfaceCheckOptions& options) {
  return guarded([&] { return check(support, pcurve, points, options); });
}

ShapeReport checkShape(const Support& support, const Handle(Geom2d_Curve)& pcurve, Points2d uv,
                       const SurfaceCheckOptions& options) {
  return guarded([&] { return check(support, pcurve, uv, options); });
}

ShapeReport checkShape(const Support& support, const TopoDS_Shape& edges, Points points,
                       const SurfaceCheckOptions& options) {
  return guarded([&] { return check(support, edges, points, options); });
}

ShapeReport checkShape(const Support& support, const TopoDS_Shape& edges, Points2d uv,
                       const SurfaceCheckOptions& options) {
  return guarded([&] { return check(support, edges, uv, options); });
}

} // namespace shapespline
