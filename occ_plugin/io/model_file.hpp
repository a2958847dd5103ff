/// Reads and writes BREP, STEP and IGES. STEP and IGES are read into millimetres and written in them.
#pragma once

#include "io/files.hpp"

#include <Message_ProgressRange.hxx>
#include <TDocStd_Document.hxx>
#include <TopoDS_Shape.hxx>

namespace shapespline::io {

struct Model {
  TopoDS_Shape shape;
  Handle(TDocStd_Document) document; ///< Its parts, names and colours, if it is from STEP.
};

Model readModel(const std::string& path, const Message_ProgressRange& progress);

/// In the format that the file's extension names. The file is not yet committed.
void writeModel(const Model& model, const OutputFile& file, const Message_ProgressRange& progress);

} // namespace shapespline::io
