#pragma once

#include <Message_ProgressRange.hxx>
#include <TopTools_DataMapOfShapeListOfShape.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Wire.hxx>

#include <vector>

namespace shapespline::detail {

struct Split {
  /// What the face and its changed edges and vertices become, oriented as for a forward original.
  TopTools_DataMapOfShapeListOfShape images;
  std::vector<TopoDS_Face> left; ///< Oriented as the face is.
  std::vector<TopoDS_Face> right;
};

/// Splits one face with OCCT's general fuse, which run over a whole model would touch other faces too.
/// Throws unless each wire divides the face.
Split splitFace(const TopoDS_Face& face, const std::vector<TopoDS_Wire>& wires,
                const Message_ProgressRange& progress);

} // namespace shapespline::detail
