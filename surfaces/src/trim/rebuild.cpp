#include "trim/rebuild.hpp"

#include "occt_collections.hpp"

#include <BRep_Builder.hxx>
#include <TopoDS_Iterator.hxx>

namespace shapespline::detail {
namespace {

using Images = occt::ShapeImages;

occt::ShapeList imagesOf(const TopoDS_Shape& shape, const Images& images) {
  occt::ShapeList result;
  if (!images.IsBound(shape))
    result.Append(shape);
  else
    for (const TopoDS_Shape& image : images(shape))
      result.Append(image.Composed(shape.Orientation()));
  return result;
}

/// Copies the shape if it holds one that changes, and says whether it changes.
bool visit(const TopoDS_Shape& shape, Images& images, occt::ShapeSet& seen) {
  if (images.IsBound(shape))
    return true;
  if (shape.NbChildren() == 0 || !seen.Add(shape))
    return false;
  const TopoDS_Shape forward = shape.Oriented(TopAbs_FORWARD);
  bool changes = false;
  for (TopoDS_Iterator it(forward); it.More(); it.Next())
    changes = visit(it.Value(), images, seen) || changes;
  if (!changes)
    return false;
  TopoDS_Shape copy = forward.EmptyCopied();
  for (TopoDS_Iterator it(forward); it.More(); it.Next())
    for (const TopoDS_Shape& image : imagesOf(it.Value(), images))
      BRep_Builder().Add(copy, image);
  copy.Closed(shape.Closed());
  images.Bound(shape, {})->Append(copy);
  return true;
}

} // namespace

occt::ShapeList rebuild(const TopoDS_Shape& shape, Images& images) {
  occt::ShapeSet seen;
  visit(shape, images, seen);
  return imagesOf(shape, images);
}

} // namespace shapespline::detail
