/// Curves through points on a surface, which bend only the way the geodesic polygon of the points does.
///
/// Calls are thread-safe, also on one face, and give the same bits on any number of threads.
#pragma once

#include <shapespline/options.hpp>
#include <shapespline/points.hpp>
#include <shapespline/support.hpp>
#include <shapespline/surface_curve.hpp>

#include <Message_ProgressRange.hxx>

#include <cmath>
#include <variant>

namespace shapespline {

/// A G2 curve whose geodesic curvature is piecewise linear in arc length. It meets the shape criterion,
/// stays inside the face wherever the polygon does, and does not depend on the surface's chart.
/// It has corners where `Tension` would, and at an apex or a corner of the face.
/// It alone runs across faces.
struct Intrinsic {};

/// `VariableDegree` and `Nu` are the splines of Ginnis and Kaklis. They work in the chart, so they
/// may leave spans failing, and at a pole they have a corner.
using SurfaceMethod = std::variant<Intrinsic, VariableDegree, Nu>;

/// The limits of the shape criterion for one span on a surface.
struct SurfaceLimits {
  double wrongTurning = 1e-4; ///< Radians turned against the points.
  /// Co-geodesity: at a point with no turn, geodesic curvature times the span's length stays below this.
  double straightness = 1e-3;
};

/// Tangents are directions in space, and are projected onto the tangent plane.
struct SurfaceOptions : InterpolationOptions {
  SurfaceMethod method;
  SurfaceLimits limits;
  /// A point within this distance of the support is projected onto it. The default is a thousandth of
  /// the support's size.
  std::optional<double> maxDistance;
  /// Without them `Intrinsic` stays smooth and fair where a bend has no room, and lists the spans beside
  /// it as failing. A reversal, an apex and a corner of the face are corners still.
  bool automaticCorners = true;
};

struct SurfaceResult : InterpolationResult, SurfaceCurve {
  SurfaceMethod method; ///< The method, with the settings that were chosen automatically filled in.
  std::vector<std::size_t> outsideSpans; ///< Spans that cross a hole or leave the face.
  double leastRadius = HUGE_VAL;         ///< Of geodesic curvature, as `checkShape` gives it,
  std::size_t leastRadiusPoint = 0;      ///< and the point that it is next to.
  /// Spans whose shortest path bends round a vertex or along an edge. They keep to that path, and their
  /// turning is not judged.
  std::vector<std::size_t> restingSpans;
};

/// Between points in space the curve crosses seams the short way. Between (u, v) pairs it winds as they
/// say, and a closed curve returns to its first point the short way.
SHAPESPLINE_SURFACES_API SurfaceResult interpolateOnSurface(const Support& support, Points points,
                                                            const SurfaceOptions& options = {},
                                                            const Message_ProgressRange& progress = {});
SHAPESPLINE_SURFACES_API SurfaceResult interpolateOnSurface(const Support& support, Points2d uv,
                                                            const SurfaceOptions& options = {},
                                                            const Message_ProgressRange& progress = {});

} // namespace shapespline
