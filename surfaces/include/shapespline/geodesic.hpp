/// Geodesics on any surface: the shortest path between two points, and the path along a direction.
///
/// Lengths are accurate to 1e-9 of their value. Planes, cylinders, cones and spheres have closed forms.
/// On other surfaces a fan of geodesics is sent out in all directions, and each that passes the target
/// is refined, so that the answer is the shortest path and not only a nearby geodesic.
///
/// Where several paths are equally short, as between antipodes, one is returned, and the same one on
/// every call.
///
/// On a part the path runs from face to face. It goes round holes, and rests on rims, inner corners and free
/// boundaries where it must. On a face that stands alone it follows the surface, across holes too, and says
/// so; only where the surface ends does it keep to the face.
#pragma once

#include <shapespline/points.hpp>
#include <shapespline/support.hpp>
#include <shapespline/surface_curve.hpp>

#include <Message_ProgressRange.hxx>

#include <optional>
#include <vector>

namespace shapespline {

struct GeodesicOptions {
  double tolerance = 1e-7; ///< Bounds the deviation between the delivered forms.
  /// A point within this distance of the support is projected onto it. The default is a thousandth of
  /// the support's size.
  std::optional<double> maxDistance;
};

struct TraceOptions : GeodesicOptions {
  /// The path ends after this length, or at the support's boundary if that comes first. Without a
  /// length, a path that has met no boundary after 100 times the support's size is an error.
  std::optional<double> length;
};

/// The parameter is arc length, from 0.
struct GeodesicResult : SurfaceCurve {
  double length = 0;
  gp_Dir startDirection;
  gp_Dir endDirection;
  bool leavesFace = false;      ///< The shortest path crosses a hole or runs outside the face.
  bool reachedBoundary = false; ///< The traced path ended at the boundary.
  bool rests = false;           ///< The shortest path bends round a vertex or along an edge.
};

struct GeodesicPolygonResult : GeodesicResult {
  std::vector<double> parameters;        ///< The length up to each input point.
  std::vector<std::size_t> mergedPoints; ///< Points left out because they repeat a neighbour.
  std::vector<std::size_t> outsideSpans; ///< Sides that cross a hole or leave the face.
  std::vector<std::size_t> restingSpans; ///< Sides that bend round a vertex or along an edge.
};

/// Between points in space the path crosses seams the short way. Between (u, v) pairs it winds as they
/// say: from u = 0 to u = 7 it goes more than once round a cylinder.
SHAPESPLINE_SURFACES_API GeodesicResult shortestPath(const Support& support, const gp_Pnt& from,
                                                     const gp_Pnt& to, const GeodesicOptions& options = {},
                                                     const Message_ProgressRange& progress = {});
SHAPESPLINE_SURFACES_API GeodesicResult shortestPath(const Support& support, const gp_Pnt2d& from,
                                                     const gp_Pnt2d& to, const GeodesicOptions& options = {},
                                                     const Message_ProgressRange& progress = {});

/// The shortest paths from each point to the next, as one wire with a corner at each.
SHAPESPLINE_SURFACES_API GeodesicPolygonResult geodesicPolygon(const Support& support, Points points,
                                                               const GeodesicOptions& options = {},
                                                               const Message_ProgressRange& progress = {});
SHAPESPLINE_SURFACES_API GeodesicPolygonResult geodesicPolygon(const Support& support, Points2d uv,
                                                               const GeodesicOptions& options = {},
                                                               const Message_ProgressRange& progress = {});

/// The direction is in space, and is projected onto the tangent plane.
SHAPESPLINE_SURFACES_API GeodesicResult traceGeodesic(const Support& support, const gp_Pnt& from,
                                                      const gp_Vec& direction,
                                                      const TraceOptions& options = {},
                                                      const Message_ProgressRange& progress = {});
SHAPESPLINE_SURFACES_API GeodesicResult traceGeodesic(const Support& support, const gp_Pnt2d& from,
                                                      const gp_Vec& direction,
                                                      const TraceOptions& options = {},
                                                      const Message_ProgressRange& progress = {});

} // namespace shapespline
