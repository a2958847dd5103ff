/// BREP as text.
#pragma once

#include <Message_ProgressRange.hxx>
#include <TopoDS_Shape.hxx>

#include <string>

namespace shapespline::io {

/// Throws if it is damaged or cut short.
TopoDS_Shape fromBrepText(const std::string& text, const Message_ProgressRange& progress = {});

/// Of format version 1, which every OCCT reads, and without meshes.
std::string toBrepText(const TopoDS_Shape& shape);

} // namespace shapespline::io
