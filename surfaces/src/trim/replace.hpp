/// Puts the pieces of split faces into their model.
#pragma once

#include "occt_collections.hpp"

#include <shapespline/trim.hpp>

namespace shapespline::detail {

/// Throws if a face's location scales or mirrors it. OCCT neither checks nor writes such a shape, and its
/// builders throw on the pieces.
void requireRigid(const TopoDS_Face& face);

/// The result's shape and history. Throws unless the faces that have changed are valid.
TrimResult replaceFaces(const TopoDS_Shape& model, occt::ShapeImages& images);

} // namespace shapespline::detail
