#pragma once

#include <shapespline/error.hpp>

#include <Geom_BSplineCurve.hxx>
#include <TopoDS_Wire.hxx>

namespace shapespline {

struct WireOptions {
  /// Each straight run becomes a line edge of its own. OCCT's sweeps and sections crash or lose accuracy on
  /// a B-spline that is partly straight. A closed wire may then start at another place than its curve.
  bool splitRuns = false;
  /// How far a line may lie from the run that it replaces, and at most a thousandth of its length. The
  /// default serves points that were rounded to three decimals. The edges beside it stay tangent to it.
  double runTolerance = 3e-3;
};

/// A wire along the curve, with one edge from each corner to the next. OCCT's offsets and Booleans
/// refuse or mishandle an edge that has a corner inside it.
SHAPESPLINE_SURFACES_API TopoDS_Wire makeWire(const Handle(Geom_BSplineCurve)& curve);
SHAPESPLINE_SURFACES_API TopoDS_Wire makeWire(const Handle(Geom_BSplineCurve)& curve,
                                              const WireOptions& options);

} // namespace shapespline
