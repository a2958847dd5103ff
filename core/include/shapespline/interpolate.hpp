/// B-splines through points in the plane and in space.
///
/// Calls are thread-safe and give the same bits on any number of threads. Bad input throws `Error`.
#pragma once

#include <shapespline/error.hpp>
#include <shapespline/options.hpp>
#include <shapespline/points.hpp>

#include <Geom2d_BSplineCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Message_ProgressRange.hxx>

#include <variant>

namespace shapespline {

/// A C2 cubic with simple knots that meets the shape criterion: the classical spline where that
/// does, and tighter only where it does not. It has a corner where the criterion leaves no room for a
/// bend: where straight or nearly straight runs meet at 5 degrees or more, or the polygon doubles back.
struct Tension {};

/// The local L1 spline of Nyiri, Gibaru and Auquiert.
struct L1 {
  int continuity = 1; ///< k, from 1 to 12: the curve is C^k and of degree 2k + 1.
};

/// The cubic with small strain energy of Jaklic and Zagar. It chooses its own parameters, so that it
/// is C1. A given tangent must make an acute angle with both chords at its point.
struct G1 {};

/// The cardinal spline. What is not given is chosen for the least curvature variation, after Li.
struct Cardinal {
  std::optional<double> alpha;  ///< Above 0; 0.5 is Catmull-Rom.
  std::optional<gp_Pnt> before; ///< The auxiliary point before the first point of an open curve.
  std::optional<gp_Pnt> after;  ///< The auxiliary point after its last.
};

using CurveMethod = std::variant<Tension, L1, G1, Cardinal, VariableDegree, Nu>;

struct CurveOptions : InterpolationOptions {
  CurveMethod method;
  /// For `Tension`, `G1`, `Cardinal`, and `L1` with continuity 1. A point where these axes leave
  /// no direction to go in is a corner.
  Axes monotone;
  ShapeLimits limits;
  /// Without them `Tension` stays smooth and fair where a bend has no room, and lists the spans beside
  /// it as failing. A reversal, and a point where the monotone axes allow no tangent, are corners still.
  bool automaticCorners = true;
};

template <class Curve>
struct BasicCurveResult : InterpolationResult {
  Handle(Curve) curve; ///< Periodic if `closed` was asked for.
  CurveMethod method;  ///< The method, with the settings that were chosen automatically filled in.
};

using CurveResult = BasicCurveResult<Geom_BSplineCurve>;
using CurveResult2d = BasicCurveResult<Geom2d_BSplineCurve>;

SHAPESPLINE_API CurveResult interpolate(Points points, const CurveOptions& options = {});
SHAPESPLINE_API CurveResult2d interpolate(Points2d points, const CurveOptions& options = {});

/// The same for long work. It reports on the calling thread, and throws `Cancelled` if it is asked to stop.
SHAPESPLINE_API CurveResult interpolate(Points points, const CurveOptions& options,
                                        const Message_ProgressRange& progress);
SHAPESPLINE_API CurveResult2d interpolate(Points2d points, const CurveOptions& options,
                                          const Message_ProgressRange& progress);

/// Many curves at once, on all cores. An error names the first curve at fault.
SHAPESPLINE_API std::vector<CurveResult> interpolateAll(const std::vector<std::vector<gp_Pnt>>& curves,
                                                        const CurveOptions& options = {});
SHAPESPLINE_API std::vector<CurveResult2d> interpolateAll(const std::vector<std::vector<gp_Pnt2d>>& curves,
                                                          const CurveOptions& options = {});

/// The same, to be stopped between two curves.
SHAPESPLINE_API std::vector<CurveResult> interpolateAll(const std::vector<std::vector<gp_Pnt>>& curves,
                                                        const CurveOptions& options,
                                                        const Message_ProgressRange& progress);
SHAPESPLINE_API std::vector<CurveResult2d> interpolateAll(const std::vector<std::vector<gp_Pnt2d>>& curves,
                                                          const CurveOptions& options,
                                                          const Message_ProgressRange& progress);

} // namespace shapespline
