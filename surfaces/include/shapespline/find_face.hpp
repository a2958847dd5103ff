#pragma once

#include <shapespline/error.hpp>
#include <shapespline/points.hpp>

#include <TopoDS_Face.hxx>

namespace shapespline {

struct FoundFace {
  TopoDS_Face face;      ///< As exploring the shape gives it.
  std::size_t index = 0; ///< From 0, in the order of `TopExp::MapShapes`.
};

/// The face of a shape that the points lie on, to within a fiftieth of its size. Throws `PointOffFace` if no
/// one face holds them all, and `InvalidOption` if two do about equally well.
SHAPESPLINE_SURFACES_API FoundFace findFace(const TopoDS_Shape& shape, Points points);

} // namespace shapespline
