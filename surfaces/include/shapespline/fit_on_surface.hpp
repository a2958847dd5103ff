/// A fair curve on a surface or a part, within a distance of noisy or rounded points: `fit`, with geodesic
/// curvature. To cut with it, pass its `wire` to `trim`.
#pragma once

#include <shapespline/fit.hpp>
#include <shapespline/support.hpp>
#include <shapespline/surface_curve.hpp>

namespace shapespline {

/// Tangents are directions in space, and are projected onto the tangent plane.
struct SurfaceFitOptions : FitOptions {
  double tolerance = 1e-7; ///< Bounds the deviation between the delivered forms.
  /// A point within this distance of the support is projected onto it. The default is a thousandth of the
  /// support's size, or `within` if that is more.
  std::optional<double> maxDistance{};
};

/// If a point is more than 0.88 of `within` from the support, the curve keeps within that of their
/// projections. `distance` is always that from the points as given, so it may then be greater. The parameter
/// is arc length.
struct SurfaceFitResult : FitReport, SurfaceCurve {
  bool leavesFace = false; ///< It crosses a hole or runs outside the face.
};

SHAPESPLINE_SURFACES_API SurfaceFitResult fitOnSurface(const Support& support, Points points,
                                                       const SurfaceFitOptions& options = {},
                                                       const Message_ProgressRange& progress = {});
SHAPESPLINE_SURFACES_API SurfaceFitResult fitOnSurface(const Support& support, Points2d uv,
                                                       const SurfaceFitOptions& options = {},
                                                       const Message_ProgressRange& progress = {});

} // namespace shapespline
