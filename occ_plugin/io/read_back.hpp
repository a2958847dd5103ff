/// The last guard on a trimmed model: its file must read back as the model.
#pragma once

#include "io/files.hpp"

#include <TopoDS_Shape.hxx>

#include <optional>

namespace shapespline::io {

/// How the written file differs from the shape, in its faces, solids, validity, areas or volume.
std::optional<std::string> differenceOnReading(const TopoDS_Shape& shape, const OutputFile& file);

/// Whether the shape has edges within faces, and the written file has none, as STEP and IGES have not.
bool losesInternalEdges(const TopoDS_Shape& shape, const OutputFile& file);

} // namespace shapespline::io
