#include "io/clamp.hpp"

#include "model/clamped.hpp"

#include <BRep_GCurve.hxx>
#include <BRep_TEdge.hxx>
#include <TopExp_Explorer.hxx>

namespace shapespline::io {

using detail::clamped;

void clampCurves(const TopoDS_Shape& shape) {
  for (TopExp_Explorer edge(shape, TopAbs_EDGE); edge.More(); edge.Next())
    for (const auto& form : Handle(BRep_TEdge)::DownCast(edge.Current().TShape())->Curves()) {
      const auto curve = Handle(BRep_GCurve)::DownCast(form);
      if (form->IsCurve3D())
        curve->Curve3D(clamped(curve->Curve3D(), curve->First(), curve->Last()));
      if (form->IsCurveOnSurface())
        curve->PCurve(clamped(curve->PCurve(), curve->First(), curve->Last()));
      if (form->IsCurveOnClosedSurface())
        curve->PCurve2(clamped(curve->PCurve2(), curve->First(), curve->Last()));
    }
}

} // namespace shapespline::io
