// Cuts a window in a free-form face. Run it in a folder with part.step, a copy of OCCT's linkrods.step.
#include "read_step.hpp"

#include <shapespline/trim.hpp>

#include <BRepCheck_Analyzer.hxx>
#include <BRepTools.hxx>
#include <BRepTools_ReShape.hxx>
#include <TopExp_Explorer.hxx>

int main() {
  const TopoDS_Shape part = readStep("part.step");
  const std::vector<gp_Pnt2d> uv{{-2.9, 0.5}, {-2.6, 0.3},  {-1.4, 0.28},
                                 {-1, 0.5},   {-1.3, 0.72}, {-2.5, 0.7}};
  shapespline::TrimOptions options;
  options.curve.closed = true;
  const shapespline::TrimResult cut = shapespline::trim(part, faceNumber(part, 24), uv, options);

  // Seen from outside, these points run anticlockwise, so the window is on their left.
  BRepTools_ReShape remover;
  for (const TopoDS_Face& pane : cut.left)
    remover.Remove(pane);
  const TopoDS_Shape open = remover.Apply(TopExp_Explorer(cut.shape, TopAbs_SHELL).Current());
  return BRepCheck_Analyzer(open).IsValid() && BRepTools::Write(open, "window.brep") ? 0 : 1;
}
