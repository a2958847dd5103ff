/// Areas and volumes that can be trusted on any surface. `BRepGProp` is several per cent off on extruded
/// B-splines and on offset surfaces, whatever tolerance it is given.
#pragma once

#include <shapespline/error.hpp>

#include <TopoDS_Shape.hxx>

#include <vector>

namespace shapespline {

struct SizeOptions {
  double accuracy = 1e-10; ///< Relative to each face's area. It is an estimate, and a cautious one.
};

struct FaceSize {
  double area = 0;
  double perimeter = 0; ///< Without seams.
};

struct ShapeSize {
  double area = 0;
  double volume = 0;           ///< Of its solids.
  std::vector<FaceSize> faces; ///< In the order of `TopExp::MapShapes`.
};

/// A face is measured within its pcurves. Throws for an endless one.
SHAPESPLINE_SURFACES_API ShapeSize measureSize(const TopoDS_Shape& shape, const SizeOptions& options = {});

} // namespace shapespline
