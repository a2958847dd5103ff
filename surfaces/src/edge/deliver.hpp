/// The last stage on a surface: from a curve in the chart to B-splines, edges and a wire.
#pragma once

#include "edge/chart_curve.hpp"
#include "edge/trail.hpp"

#include <shapespline/surface_curve.hpp>

#include <Message_ProgressRange.hxx>

namespace shapespline::detail {

/// Fills in `result`, and returns the pcurves of its wire. `slope` is as in `FitLimits`.
Trail deliver(ChartCurve curve, double slope, SurfaceCurve& result, const Message_ProgressRange& progress);

/// The slope limit that keeps a fit's own turning well within the criterion, on any span.
constexpr double closeSlope = 2e-7;

} // namespace shapespline::detail
