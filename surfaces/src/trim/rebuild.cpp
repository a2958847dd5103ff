#include "trim/rebuild.hpp"

#include <BRep_Builder.hxx>
#include <TopTools_MapOfShape.hxx>
#include <TopoDS_Iterator.hxx>
#include <TopoDS_Shell.hxx>

namespace shapespline::detail {
namespace {

class Rebuilder {
public:
  explicit Rebuilder(TopTools_DataMapOfShapeListOfShape& images) : images_(images) {}

  /// Copies the shape if it holds one that changes, and says whether it changes.
  bool visit(const TopoDS_Shape& shape) {
    if (images_.IsBound(shape))
      return true;
    if (shape.NbChildren() == 0 || !seen_.Add(shape))
      return false;
    const TopoDS_Shape forward = shape.Oriented(TopAbs_FORWARD);
    bool changes = false;
    for (TopoDS_Iterator it(forward); it.More(); it.Next())
      changes = visit(it.Value()) || changes;
    if (!changes)
      return false;
    TopoDS_Shape copy = forward.EmptyCopied();
    for (TopoDS_Iterator it(forward); it.More(); it.Next())
      addImages(copy, it.Value());
    copy.Closed(shape.Closed());
    images_.Bound(shape, {})->Append(copy);
    return true;
  }

  void addImages(TopoDS_Shape& parent, const TopoDS_Shape& child) const {
    if (!images_.IsBound(child))
      return BRep_Builder().Add(parent, child);
    for (const TopoDS_Shape& image : images_(child))
      BRep_Builder().Add(parent, image.Composed(child.Orientation()));
  }

private:
  TopTools_DataMapOfShapeListOfShape& images_;
  TopTools_MapOfShape seen_;
};

} // namespace

TopoDS_Shape rebuild(const TopoDS_Shape& model, TopTools_DataMapOfShapeListOfShape& images, BRepTools_History& history) {
  Rebuilder rebuilder(images);
  rebuilder.visit(model);
  for (TopTools_DataMapOfShapeListOfShape::Iterator it(images); it.More(); it.Next())
    for (const TopoDS_Shape& image : it.Value())
      if (BRepTools_History::IsSupportedType(image))
        history.AddModified(it.Key(), image);
  if (model.ShapeType() != TopAbs_FACE)
    return images(model).First().Oriented(model.Orientation());
  TopoDS_Shell shell;
  BRep_Builder().MakeShell(shell);
  rebuilder.addImages(shell, model);
  return shell;
}

} // namespace shapespline::detail
