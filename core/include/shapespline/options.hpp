/// Options and results that curves in space and curves on surfaces have in common.
/// Span i runs from point i to the next point. Indices refer to the input, merged points included.
#pragma once

#include <gp_Vec.hxx>

#include <cstddef>
#include <optional>
#include <vector>

namespace shapespline {

/// The variable-degree spline: C2, and the closer to its chord the higher a span's degree.
struct VariableDegree {
  /// One degree a span, or one for all; 3 to 25 in space, 3 to 200 on a surface.
  /// Empty: degrees rise from 3 where the shape criterion fails.
  std::vector<int> degrees;
};

/// The nu-spline: C1 and curvature continuous, with c''(t+) - c''(t-) = nu c'(t) at each point.
struct Nu {
  /// One nu >= 0 a point, or one for all. Empty: they rise from 0 where the shape criterion fails.
  std::vector<double> tensions;
};

/// How far the parameter advances over a span of length L.
enum class Parametrisation {
  Default,     ///< Uniform for `Cardinal`, arc length for `Intrinsic`, otherwise chord length.
  ChordLength, ///< L
  Centripetal, ///< The square root of L.
  Uniform      ///< 1
};

/// The curve's direction at one point. Its length does not matter; z is 0 for a curve in the plane.
struct Tangent {
  std::size_t index = 0;
  gp_Vec direction;
};

/// Coordinates that may not turn back within a span.
struct Axes {
  bool x = false;
  bool y = false;
  bool z = false;
};

/// The limits of the shape criterion for one span in the plane or in space.
struct ShapeLimits {
  double wrongTurning = 1e-6; ///< Radians turned against the points.
  double bow = 1e-6;          ///< Distance of a straight run from its chord, over the chord's length.
};

struct InterpolationOptions {
  /// Return to the first point, as smoothly as elsewhere. A last point that repeats the first is merged.
  bool closed = false;
  Parametrisation parametrisation = Parametrisation::Default;
  /// In place of `parametrisation`: one rising value a point, and on a closed curve one more for the
  /// return to the first point, unless the last point repeats it.
  std::vector<double> parameters;
  /// A tangent that contradicts the points' shape wins, and is listed in the result.
  std::vector<Tangent> tangents;
  /// Points where the curve may change direction abruptly.
  std::vector<std::size_t> corners;
  /// Points where the polygon turns by this many radians or more are corners too.
  std::optional<double> cornerAngle;
  /// Consecutive points closer than this are merged. On a surface it also bounds the deviation.
  double tolerance = 1e-7;
};

struct InterpolationResult {
  std::vector<double> parameters;            ///< The curve's parameter at each input point.
  std::vector<std::size_t> mergedPoints;     ///< Points left out because they repeat a neighbour.
  std::vector<std::size_t> corners;          ///< Points where the curve has a corner.
  std::vector<std::size_t> contraryTangents; ///< Points whose given tangent contradicts the shape.
  std::vector<std::size_t> tightenedSpans;   ///< Spans that were given tension automatically.
  /// Spans of the delivered curve that miss the shape criterion. `L1`, `G1` and `Cardinal` do not
  /// look at the criterion and leave this empty: judge their curves with `checkShape`.
  std::vector<std::size_t> failingSpans;
};

} // namespace shapespline
