#pragma once

#include <TopoDS_Shape.hxx>

namespace shapespline::io {

/// Gives every edge on a periodic B-spline the same curve with clamped knots, in space and in the chart. STEP
/// and IGES have no periodic B-splines, and readers go wrong on the unclamped knots that OCCT writes for
/// them. The edges are changed in place.
void clampCurves(const TopoDS_Shape& shape);

} // namespace shapespline::io
