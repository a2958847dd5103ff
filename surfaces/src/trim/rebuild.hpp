#pragma once

#include <BRepTools_History.hxx>
#include <TopTools_DataMapOfShapeListOfShape.hxx>

namespace shapespline::detail {

/// The model with some sub-shapes replaced by their images, which are oriented as for a forward original.
/// Only what holds a replaced shape is copied, and another instance of it, under another location, is
/// left alone. Every replacement and copy is added to `images` and to `history`.
TopoDS_Shape rebuild(const TopoDS_Shape& model, TopTools_DataMapOfShapeListOfShape& images, BRepTools_History& history);

} // namespace shapespline::detail
