/// OCCT's check of a shape, in a time that is in proportion to its size.
#pragma once

#include <shapespline/error.hpp>
#include <shapespline/surfaces_export.hpp>

#include <Message_ProgressRange.hxx>
#include <TopoDS_Shape.hxx>

namespace shapespline {

/// This is `BRepCheck_Analyzer`, unless a face has hundreds of edges or a pcurve hundreds of knots. That
/// checker's time grows with the square of both. Its tests are then made piece by piece, on the pieces that
/// are near each other, and a solid is not searched for shells within shells.
SHAPESPLINE_SURFACES_API bool isValidShape(const TopoDS_Shape& shape,
                                           const Message_ProgressRange& progress = {});

} // namespace shapespline
