#pragma once

#include "occt_collections.hpp"

namespace shapespline::detail {

/// What a shape becomes when some sub-shapes are replaced by their images, which are oriented as for a
/// forward original. Only what holds a replaced shape is copied, and another instance of it, under
/// another location, is left alone. Each copy is added to `images`.
occt::ShapeList rebuild(const TopoDS_Shape& shape, occt::ShapeImages& images);

} // namespace shapespline::detail
