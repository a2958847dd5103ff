/// Finds the plane that a sketch lies in, and the faces that stand for its solids.
#pragma once

#include <TopoDS_Shape.hxx>
#include <gp_Ax3.hxx>

#include <optional>

namespace shapespline::detail {

/// The shape, with each solid replaced by one of its two flat ends. Throws if one is no extrusion.
TopoDS_Shape withoutDepth(const TopoDS_Shape& shape);

/// The axes by which a flat shape is read; none if it is not flat. Its faces may lie at different heights.
///
/// Their origin is that of space. They are x and y for a plane that is level. For any other they are those of
/// the shape's location, if that has put it there. Otherwise y is the way up the plane, and x points towards
/// greater x, or else greater y.
std::optional<gp_Ax3> planeOf(const TopoDS_Shape& shape);

} // namespace shapespline::detail
