// Trims a patch out of a free-form face and thickens it into a solid. It needs part.step, as sample 1 does.
#include "read_step.hpp"

#include <shapespline/trim.hpp>

#include <BRepCheck_Analyzer.hxx>
#include <BRepLib.hxx>
#include <BRepOffsetAPI_MakeThickSolid.hxx>
#include <BRepTools.hxx>
#include <TopoDS_Solid.hxx>

int main() {
  const TopoDS_Face face = faceNumber(readStep("part.step"), 24);
  const std::vector<gp_Pnt2d> uv{{-2.9, 0.5}, {-2.6, 0.3},  {-1.4, 0.28},
                                 {-1, 0.5},   {-1.3, 0.72}, {-2.5, 0.7}};
  shapespline::TrimOptions options;
  options.curve.closed = true;
  const TopoDS_Face patch = shapespline::trim(face, face, uv, options).left.front();

  BRepOffsetAPI_MakeThickSolid thickener;
  thickener.MakeThickSolidBySimple(patch, 0.03);
  TopoDS_Solid badge = TopoDS::Solid(thickener.Shape());
  BRepLib::OrientClosedSolid(badge);
  return BRepCheck_Analyzer(badge).IsValid() && BRepTools::Write(badge, "badge.brep") ? 0 : 1;
}
