#pragma once

#include "occt_collections.hpp"

namespace shapespline::detail {

/// What a shape has become by `images`, which are oriented as for a forward original, and may have images
/// themselves.
occt::ShapeList imagesOf(const TopoDS_Shape& shape, const occt::ShapeImages& images);

/// Copies what holds a replaced sub-shape, and adds each copy to `images`. Another instance of such a shape,
/// under another location, is left alone. Says whether the shape changes. `seen` has those that are done.
bool update(const TopoDS_Shape& shape, occt::ShapeImages& images, occt::ShapeSet& seen);

/// Both of those.
occt::ShapeList rebuild(const TopoDS_Shape& shape, occt::ShapeImages& images);

} // namespace shapespline::detail
