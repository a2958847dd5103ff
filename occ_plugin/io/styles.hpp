/// Carries a STEP model's parts, names and colours over a cut.
#pragma once

#include "io/model_file.hpp"

#include <BRepTools_History.hxx>

namespace shapespline::io {

Handle(TDocStd_Document) newDocument();

/// The one shape at the top of a document, or a compound of several.
TopoDS_Shape shapeOf(const Handle(TDocStd_Document)& document);

/// Has OCCT's STEP reader and writer keep the names of faces and solids within a part.
void keepSubShapeNames();

/// `whole` is the model after the cut. A part that is cut in one instance becomes a part of its own.
Model restyleWhole(const Model& original, const TopoDS_Shape& whole, const BRepTools_History& history);

/// `pieces` come from the original's face `from`, and take its colour and its part's name.
Model restylePieces(const Model& original, const TopoDS_Shape& from, const TopoDS_Shape& pieces);

} // namespace shapespline::io
