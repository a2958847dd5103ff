/// Judges any pcurve, edge or wire against its points by the shape criterion on a surface.
///
/// The geodesic curvature is sampled at 33 places in each polynomial piece. In the report, energy and
/// variation are those of geodesic curvature, and `bow` is its greatest size times the span's length.
#pragma once

#include <shapespline/check_shape.hpp>
#include <shapespline/interpolate_on_surface.hpp>

namespace shapespline {

struct SurfaceCheckOptions {
  bool closed = false;
  /// The distance allowed between a point and the curve. Consecutive points this close count as one.
  double tolerance = 1e-7;
  SurfaceLimits limits;
  std::optional<double> maxDistance; ///< As in `SurfaceOptions`.
};

SHAPESPLINE_SURFACES_API ShapeReport checkShape(const Support& support, const Handle(Geom2d_Curve)& pcurve,
                                                Points points, const SurfaceCheckOptions& options = {});
SHAPESPLINE_SURFACES_API ShapeReport checkShape(const Support& support, const Handle(Geom2d_Curve)& pcurve,
                                                Points2d uv, const SurfaceCheckOptions& options = {});

/// The edges must be in the curve's order. One without a pcurve on the support is projected onto it.
SHAPESPLINE_SURFACES_API ShapeReport checkShape(const Support& support, const TopoDS_Shape& edges,
                                                Points points, const SurfaceCheckOptions& options = {});
SHAPESPLINE_SURFACES_API ShapeReport checkShape(const Support& support, const TopoDS_Shape& edges,
                                                Points2d uv, const SurfaceCheckOptions& options = {});

/// The same for long work. It throws `Cancelled` if it is asked to stop.
SHAPESPLINE_SURFACES_API ShapeReport checkShape(const Support& support, const TopoDS_Shape& edges,
                                                Points points, const SurfaceCheckOptions& options,
                                                const Message_ProgressRange& progress);
SHAPESPLINE_SURFACES_API ShapeReport checkShape(const Support& support, const TopoDS_Shape& edges,
                                                Points2d uv, const SurfaceCheckOptions& options,
                                                const Message_ProgressRange& progress);

} // namespace shapespline
