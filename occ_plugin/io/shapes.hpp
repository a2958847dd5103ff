/// Shapes as the front ends take and give them.
#pragma once

#include "occt_collections.hpp"

#include <Geom_BSplineCurve.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Wire.hxx>

#include <vector>

namespace shapespline::io {

/// The one edge of a wire, or the wire if it has more.
TopoDS_Shape edgeOrWire(const TopoDS_Wire& wire);

/// The one shape, or a compound of them.
TopoDS_Shape together(const std::vector<TopoDS_Shape>& shapes);

/// The one face, or a shell for each group of faces that are connected.
TopoDS_Shape patchesOf(const std::vector<TopoDS_Face>& faces);

/// These throw if there are none.
occt::IndexedShapes facesOf(const TopoDS_Shape& model);
std::vector<TopoDS_Edge> edgesOf(const TopoDS_Shape& shape);

/// The edges of a shape, end to end, as one B-spline.
Handle(Geom_BSplineCurve) joined(const TopoDS_Shape& shape);

} // namespace shapespline::io
