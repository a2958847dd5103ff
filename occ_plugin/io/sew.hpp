#pragma once

#include <BRepTools_History.hxx>

#include <optional>

namespace shapespline::io {

/// Replaces a model by one whose faces outside solids are sewn into shells. Returns what has become of each
/// face.
Handle(BRepTools_History) sew(TopoDS_Shape& model, std::optional<double> tolerance);

} // namespace shapespline::io
