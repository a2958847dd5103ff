#include "io/sew.hpp"

#include "io/fail.hpp"
#include "io/shapes.hpp"

#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <Bnd_Box.hxx>
#include <TopExp_Explorer.hxx>

#include <cmath>

namespace shapespline::io {
namespace {

/// Of the faces' size. Exported patches meet well within this, and few features are as narrow.
constexpr double usualGap = 1e-4;

std::vector<TopoDS_Shape> listOf(TopExp_Explorer& it) {
  std::vector<TopoDS_Shape> shapes;
  for (; it.More(); it.Next())
    shapes.push_back(it.Current());
  return shapes;
}

} // namespace

Handle(BRepTools_History) sew(TopoDS_Shape& model, std::optional<double> tolerance) {
  if (tolerance && !(*tolerance > 0 && std::isfinite(*tolerance)))
    refuse(ErrorCode::InvalidOption, "the sewing tolerance must be positive, not ", *tolerance);
  Handle(BRepTools_History) history = new BRepTools_History();
  TopExp_Explorer it(model, TopAbs_FACE, TopAbs_SOLID);
  const std::vector<TopoDS_Shape> faces = listOf(it);
  if (faces.empty())
    return history;
  BRepBuilderAPI_Copy copy(together(faces)); // Sewing changes the edges that it is given.
  Bnd_Box box;
  BRepBndLib::Add(copy.Shape(), box, false);
  BRepBuilderAPI_Sewing sewing(tolerance.value_or(usualGap * std::sqrt(box.SquareExtent())));
  for (const TopoDS_Shape& face : faces)
    sewing.Add(copy.ModifiedShape(face).Oriented(face.Orientation()));
  sewing.Perform();
  if (sewing.SewedShape().IsNull() || sewing.NbDeletedFaces() > 0)
    refuse(ErrorCode::InvalidGeometry, "sewing within ", sewing.Tolerance(),
           " would remove faces that are no larger; give a smaller tolerance");
  for (const TopoDS_Shape& face : faces)
    history->AddModified(face, sewing.Modified(copy.ModifiedShape(face)));
  it.Init(model, TopAbs_SOLID);
  std::vector<TopoDS_Shape> bodies = listOf(it);
  bodies.push_back(sewing.SewedShape());
  it.Init(model, TopAbs_EDGE, TopAbs_FACE);
  for (const TopoDS_Shape& edge : listOf(it))
    bodies.push_back(edge);
  model = together(bodies);
  return history;
}

} // namespace shapespline::io
