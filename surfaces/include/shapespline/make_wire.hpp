#pragma once

#include <shapespline/error.hpp>

#include <Geom_BSplineCurve.hxx>
#include <TopoDS_Wire.hxx>

namespace shapespline {

/// A wire along the curve, with one edge from each corner to the next. OCCT's offsets and Booleans
/// refuse or mishandle an edge that has a corner inside it.
SHAPESPLINE_API TopoDS_Wire makeWire(const Handle(Geom_BSplineCurve)& curve);

} // namespace shapespline
