#pragma once

#include <Geom_BSplineCurve.hxx>

namespace shapespline::detail {

/// Makes one end of a clamped curve fit to meet a line: tangent to its `direction`, and with some curvature
/// towards the bend that follows. Where a curve has none, rounding chooses its normal, and OCCT's default
/// sweep twists. Only the last polynomial piece changes, by less than `tolerance`.
void meetLine(const Handle(Geom_BSplineCurve)& curve, bool atEnd, const gp_Vec& direction, double tolerance);

} // namespace shapespline::detail
