/// Finds the stretches of a B-spline that are straight, exactly or but for the rounding of its points.
#pragma once

#include <Geom_BSplineCurve.hxx>

#include <vector>

namespace shapespline::detail {

/// From one knot to another, as OCCT counts them.
struct KnotRange {
  int first = 0;
  int last = 0;
};

/// The runs of a curve without corners, in order. Each starts and ends at an end of the curve, or where a
/// bend sets in suddenly. So no part of a gentle arc is a run, however near to its chord it is.
std::vector<KnotRange> findStraightRuns(const Handle(Geom_BSplineCurve)& curve, double tolerance);

/// The knot at which the curve starts to bend hardest, which therefore lies in no run.
int sharpestKnot(const Handle(Geom_BSplineCurve)& curve);

} // namespace shapespline::detail
