/// Curvature-continuous cubics through points with tangents and curvatures (G2 Hermite interpolation).
///
/// Each span is a cubic B-spline with five poles and one inner knot z. Its middle pole lies on the line
/// that the two osculating planes share. Where there is no such span, as beside a point of zero
/// curvature or between parallel osculating planes, the span is subdivided and has six poles.
#pragma once

#include <shapespline/error.hpp>

#include <Geom_BSplineCurve.hxx>
#include <Message_ProgressRange.hxx>
#include <gp_Pnt.hxx>
#include <gp_Vec.hxx>

#include <vector>

namespace shapespline {

struct HermitePoint {
  gp_Pnt point;
  gp_Vec tangent;   ///< A direction; its length does not matter.
  gp_Vec curvature; ///< Towards the centre of curvature, of length 1 / radius. Zero at an inflection.
};

struct HermiteOptions {
  bool closed = false; ///< Periodic. The closing span is always subdivided.
  /// The inner knot, in (0, 1). What is not given of z and c is chosen for order 5.
  std::optional<double> z;
  /// The place of the middle pole in its admissible range, in (0, 1). z = c = 0.5 gives order 4.
  std::optional<double> c;
};

struct HermiteResult {
  Handle(Geom_BSplineCurve) curve; ///< C1 in its parameter, with continuous curvature.
  std::vector<double> parameters;  ///< The curve's parameter at each point.
  std::vector<std::size_t> subdividedSpans;
};

SHAPESPLINE_API HermiteResult interpolateHermite(const std::vector<HermitePoint>& points,
                                                 const HermiteOptions& options = {});

/// The same for long work. It throws `Cancelled` if it is asked to stop.
SHAPESPLINE_API HermiteResult interpolateHermite(const std::vector<HermitePoint>& points,
                                                 const HermiteOptions& options,
                                                 const Message_ProgressRange& progress);

} // namespace shapespline
