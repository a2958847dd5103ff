// Sweeps a groove along a curve on a part. It needs part.step, as sample 1 does.
#include "read_step.hpp"

#include <shapespline/interpolate_on_surface.hpp>

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepOffsetAPI_MakePipeShell.hxx>
#include <BRepTools.hxx>
#include <gp_Circ.hxx>

int main() {
  const TopoDS_Shape part = readStep("part.step");
  const std::vector<gp_Pnt2d> uv{{1.6, 0.4}, {2.4, 0.7}, {3.1, 1.3}, {3.9, 1.5}, {4.6, 1.3}};
  const shapespline::SurfaceResult path = shapespline::interpolateOnSurface(faceNumber(part, 7), uv);

  const shapespline::CurvePoint start = path.exact.evaluate(0);
  BRepOffsetAPI_MakePipeShell cutter(path.wire);
  cutter.Add(
      BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(gp_Circ(gp_Ax2(start.point, start.d1), 0.05))).Wire());
  cutter.Build();
  cutter.MakeSolid();
  const TopoDS_Shape grooved = BRepAlgoAPI_Cut(part, cutter.Shape());
  return BRepCheck_Analyzer(grooved).IsValid() && BRepTools::Write(grooved, "groove.brep") ? 0 : 1;
}
