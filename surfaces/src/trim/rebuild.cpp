#include "trim/rebuild.hpp"

#include "occt_collections.hpp"

#include <BRep_Builder.hxx>
#include <TopoDS_Iterator.hxx>

namespace shapespline::detail {

using Images = occt::ShapeImages;

occt::ShapeList imagesOf(const TopoDS_Shape& shape, const Images& images) {
  occt::ShapeList result;
  if (!images.IsBound(shape))
    result.Append(shape);
  else
    for (const TopoDS_Shape& image : images(shape))
      for (const TopoDS_Shape& last : imagesOf(image.Composed(shape.Orientation()), images))
        result.Append(last);
  return result;
}

bool update(const TopoDS_Shape& shape, Images& images, occt::ShapeSet& seen) {
  if (images.IsBound(shape)) {
    if (seen.Add(shape))
      for (const TopoDS_Shape& image : occt::ShapeList(images(shape)))
        update(image, images, seen);
    return true;
  }
  if (shape.NbChildren() == 0 || !seen.Add(shape))
    return false;
  const TopoDS_Shape forward = shape.Oriented(TopAbs_FORWARD);
  bool changes = false;
  for (TopoDS_Iterator it(forward); it.More(); it.Next())
    changes = update(it.Value(), images, seen) || changes;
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

occt::ShapeList rebuild(const TopoDS_Shape& shape, Images& images) {
  occt::ShapeSet seen;
  update(shape, images, seen);
  return imagesOf(shape, images);
}

} // namespace shapespline::detail
