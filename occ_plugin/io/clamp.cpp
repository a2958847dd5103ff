#include "io/clamp.hpp"

#include <BRep_GCurve.hxx>
#include <BRep_TEdge.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_TrimmedCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <TopExp_Explorer.hxx>

namespace shapespline::io {
namespace {

template <class Spline, class Trimmed, class Curve>
Handle(Curve) clamped(const Handle(Curve)& curve, const BRep_GCurve& range) {
  const auto trimmed = Handle(Trimmed)::DownCast(curve);
  const auto spline = Handle(Spline)::DownCast(trimmed.IsNull() ? curve : trimmed->BasisCurve());
  if (spline.IsNull() || !spline->IsPeriodic())
    return curve;
  auto copy = Handle(Curve)::DownCast(spline->Copy());
  Handle(Spline)::DownCast(copy)->Segment(range.First(), range.Last());
  return copy;
}

} // namespace

void clampCurves(const TopoDS_Shape& shape) {
  for (TopExp_Explorer edge(shape, TopAbs_EDGE); edge.More(); edge.Next())
    for (const auto& form : Handle(BRep_TEdge)::DownCast(edge.Current().TShape())->Curves()) {
      const auto curve = Handle(BRep_GCurve)::DownCast(form);
      if (form->IsCurve3D())
        curve->Curve3D(clamped<Geom_BSplineCurve, Geom_TrimmedCurve>(curve->Curve3D(), *curve));
      if (form->IsCurveOnSurface())
        curve->PCurve(clamped<Geom2d_BSplineCurve, Geom2d_TrimmedCurve>(curve->PCurve(), *curve));
      if (form->IsCurveOnClosedSurface())
        curve->PCurve2(clamped<Geom2d_BSplineCurve, Geom2d_TrimmedCurve>(curve->PCurve2(), *curve));
    }
}

} // namespace shapespline::io
