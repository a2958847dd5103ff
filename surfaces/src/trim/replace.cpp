#include "trim/replace.hpp"

#include "runtime/fail.hpp"
#include "trim/rebuild.hpp"
#include "trim/validity.hpp"

#include <BRepBndLib.hxx>
#include <BRep_Builder.hxx>
#include <Bnd_Box.hxx>
#include <TopoDS_Shell.hxx>

namespace shapespline::detail {
namespace {

/// What each shape of the model has become in the end, without the steps between.
occt::ShapeImages finalImages(const occt::ShapeImages& images) {
  occt::ShapeSet made;
  for (occt::ShapeImages::Iterator it(images); it.More(); it.Next())
    for (const TopoDS_Shape& image : it.Value())
      made.Add(image);
  occt::ShapeImages result;
  for (occt::ShapeImages::Iterator it(images); it.More(); it.Next())
    if (!made.Contains(it.Key()))
      result.Bind(it.Key(), imagesOf(it.Key().Oriented(TopAbs_FORWARD), images));
  return result;
}

void requireValidFaces(const occt::ShapeImages& images) {
  for (occt::ShapeImages::Iterator it(images); it.More(); it.Next()) {
    if (it.Key().ShapeType() != TopAbs_FACE)
      continue;
    for (const TopoDS_Shape& piece : it.Value()) {
      stopIfCancelled();
      if (passesCheck(piece))
        continue;
      Bnd_Box box;
      BRepBndLib::Add(piece, box, false);
      const gp_XYZ middle = box.IsVoid() ? gp_XYZ() : (box.CornerMin().XYZ() + box.CornerMax().XYZ()) / 2;
      if (!passesCheck(it.Key()))
        fail(ErrorCode::InvalidGeometry, "the face or its neighbours are invalid before the cut, round ",
             middle, "; repair the model with ShapeFix_Shape");
      fail(ErrorCode::NoSolution, "the cut would leave an invalid face round ", middle,
           "; the curve may graze the boundary or pass too close to a vertex");
    }
  }
}

} // namespace

void requireRigid(const TopoDS_Face& face) {
  const double scale = face.Location().Transformation().ScaleFactor();
  if (std::abs(scale - 1) > TopLoc_Location::ScalePrec())
    fail(ErrorCode::InvalidGeometry, "the face's location ", scale < 0 ? "mirrors" : "scales",
         " it (scale factor ", scale,
         "), which a cut cannot follow; apply it to the geometry with BRepBuilderAPI_Transform");
}

TrimResult replaceFaces(const TopoDS_Shape& model, occt::ShapeImages& images) {
  const occt::ShapeList whole = rebuild(model, images);
  const occt::ShapeImages changes = finalImages(images);
  requireValidFaces(changes);
  TrimResult result{whole.First(), {}, {}, new BRepTools_History(), {}};
  if (model.ShapeType() == TopAbs_FACE) {
    TopoDS_Shell shell;
    BRep_Builder().MakeShell(shell);
    for (const TopoDS_Shape& piece : whole)
      BRep_Builder().Add(shell, piece);
    result.shape = shell;
  }
  for (occt::ShapeImages::Iterator it(changes); it.More(); it.Next())
    for (const TopoDS_Shape& image : it.Value())
      if (BRepTools_History::IsSupportedType(image))
        result.history->AddModified(it.Key(), image);
  return result;
}

} // namespace shapespline::detail
