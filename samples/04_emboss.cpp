// Embosses a word on a bottle, across its seam.
#include <shapespline/trim.hpp>
#include <shapespline/wrap.hpp>

#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepLib.hxx>
#include <BRepOffsetAPI_MakeThickSolid.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Compound.hxx>
#include <gp_Circ.hxx>

namespace {

TopoDS_Shape polygon(const std::vector<gp_XY>& corners) {
  BRepBuilderAPI_MakePolygon maker;
  for (const gp_XY& corner : corners)
    maker.Add(gp_Pnt(corner.X(), corner.Y(), 0));
  maker.Close();
  return maker.Shape();
}

TopoDS_Shape circle(double x, double radius) {
  return BRepBuilderAPI_MakeEdge(gp_Circ(gp_Ax2({x, 0, 0}, gp::DZ()), radius));
}

/// The word OIL.
TopoDS_Shape word() {
  TopoDS_Compound letters;
  BRep_Builder().MakeCompound(letters);
  for (const TopoDS_Shape& loop :
       {circle(-6, 10), circle(-6, 6), polygon({{8, -10}, {12, -10}, {12, 10}, {8, 10}}),
        polygon({{16, -10}, {28, -10}, {28, -6}, {20, -6}, {20, 10}, {16, 10}})})
    BRep_Builder().Add(letters, loop);
  return letters;
}

} // namespace

int main() {
  TopoDS_Shape bottle = BRepPrimAPI_MakeCylinder(25, 70);
  bottle = BRepAlgoAPI_Fuse(bottle, BRepPrimAPI_MakeCone(gp_Ax2({0, 0, 70}, gp::DZ()), 25, 9, 20));
  bottle = BRepAlgoAPI_Fuse(bottle, BRepPrimAPI_MakeCylinder(gp_Ax2({0, 0, 90}, gp::DZ()), 9, 15));

  shapespline::WrapOptions place;
  place.at = gp_Pnt(25, 0, 38);
  place.towards = gp_Vec(0, 1, 0);
  const shapespline::TrimResult cut =
      shapespline::trim(bottle, shapespline::wrap(bottle, word(), place).wires);

  bottle = cut.shape;
  for (const TopoDS_Face& piece : cut.left) {
    BRepOffsetAPI_MakeThickSolid thickener;
    thickener.MakeThickSolidBySimple(piece, 1.5);
    TopoDS_Solid raised = TopoDS::Solid(thickener.Shape());
    BRepLib::OrientClosedSolid(raised);
    bottle = BRepAlgoAPI_Fuse(bottle, raised);
  }
  TopExp_Explorer solids(bottle, TopAbs_SOLID);
  const TopoDS_Shape solid = solids.Current();
  solids.Next();
  return !solids.More() && BRepCheck_Analyzer(solid).IsValid() && BRepTools::Write(solid, "bottle.brep") ? 0
                                                                                                         : 1;
}
