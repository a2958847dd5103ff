#include "wrap/outline.hpp"

#include "model/clamped.hpp"
#include "runtime/fail.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepLib.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom2dConvert.hxx>
#include <GeomAPI.hxx>
#include <GeomConvert.hxx>
#include <TopoDS.hxx>
#include <gp_Pln.hxx>

namespace shapespline::detail {
namespace {

Uv placeIn(const gp_Ax3& plane, const gp_Pnt& point) {
  const Vec offset = point.XYZ() - plane.Location().XYZ();
  return {offset.Dot(plane.XDirection().XYZ()), offset.Dot(plane.YDirection().XYZ())};
}

/// Whether an edge is a line or a conic that is parallel to a plane, and so looks the same in it.
bool keepsItsKind(const BRepAdaptor_Curve& curve, const gp_Dir& normal) {
  constexpr double level = 1e-10; // An angle that changes no length beyond rounding.
  switch (curve.GetType()) {
  case GeomAbs_Line:
    return curve.Line().Direction().IsNormal(normal, level);
  case GeomAbs_Circle:
    return curve.Circle().Axis().Direction().IsParallel(normal, level);
  case GeomAbs_Ellipse:
    return curve.Ellipse().Axis().Direction().IsParallel(normal, level);
  default:
    return false;
  }
}

Handle(Geom2d_BSplineCurve) flattened(const gp_Ax3& plane, const Geom_BSplineCurve& spline) {
  NCollection_Array1<gp_Pnt2d> poles(1, spline.NbPoles());
  NCollection_Array1<double> weights(1, spline.NbPoles());
  for (int i = 1; i <= spline.NbPoles(); ++i) {
    poles(i) = placeIn(plane, spline.Pole(i));
    weights(i) = spline.Weight(i);
  }
  return new Geom2d_BSplineCurve(poles, weights, spline.Knots(), spline.Multiplicities(), spline.Degree(),
                                 spline.IsPeriodic());
}

} // namespace

SketchEdge SketchEdge::seenIn(const gp_Ax3& plane, const TopoDS_Edge& edge) {
  SketchEdge seen{{}, 0, 0, edge.Orientation() == TopAbs_REVERSED, edge};
  Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, seen.first, seen.last);
  if (curve.IsNull()) {
    const TopoDS_Edge copy = TopoDS::Edge(edge.EmptyCopied());
    BRepLib::BuildCurve3d(copy, Precision::Confusion());
    curve = BRep_Tool::Curve(copy, seen.first, seen.last);
  }
  if (curve.IsNull() || Precision::IsInfinite(seen.first) || Precision::IsInfinite(seen.last))
    fail(ErrorCode::InvalidGeometry, "an edge of the sketch is endless, or has no curve");
  if (keepsItsKind(BRepAdaptor_Curve(edge), plane.Direction())) {
    seen.curve = GeomAPI::To2d(curve, gp_Pln(plane));
    return seen;
  }
  const Handle(Geom_Curve) part =
      new Geom_TrimmedCurve(clamped(curve, seen.first, seen.last), seen.first, seen.last);
  seen.curve = flattened(plane, *GeomConvert::CurveToBSplineCurve(part));
  seen.first = seen.curve->FirstParameter();
  seen.last = seen.curve->LastParameter();
  return seen;
}

Uv SketchEdge::inwardsFrom(bool atEnd) const {
  constexpr double shortStep = 1e-3; // The derivative of a glyph's curve often vanishes at its end.
  const double fraction = atEnd != reversed ? 1 - shortStep : shortStep;
  const Uv step = curve->Value(first + fraction * (last - first)).XY() - end(atEnd);
  return step / std::max(step.Modulus(), tiny);
}

void SketchEdge::moveEnd(bool atEnd, const Uv& place) {
  const Handle(Geom2d_Curve) part = new Geom2d_TrimmedCurve(curve, first, last);
  const Handle(Geom2d_BSplineCurve) spline = Geom2dConvert::CurveToBSplineCurve(part, Convert_QuasiAngular);
  spline->SetNotPeriodic();
  // The move fades out along the poles, so that it makes no hook.
  const Uv move = place - end(atEnd);
  const int count = spline->NbPoles();
  for (int i = 1; i <= count; ++i) {
    const double fraction = double(atEnd != reversed ? i - 1 : count - i) / (count - 1);
    spline->SetPole(i, spline->Pole(i).XY() + move * fraction);
  }
  curve = spline.get();
  first = spline->FirstParameter();
  last = spline->LastParameter();
  given.Nullify();
}

TopoDS_Edge SketchEdge::inSpace(const gp_Ax3& plane) const {
  TopoDS_Edge edge = given;
  if (edge.IsNull()) {
    BRep_Builder().MakeEdge(edge, GeomAPI::To3d(curve, gp_Pln(plane)), Precision::Confusion());
    BRep_Builder().Range(edge, first, last);
  }
  return TopoDS::Edge(edge.Oriented(reversed ? TopAbs_REVERSED : TopAbs_FORWARD));
}

void Chain::turnRound() {
  std::reverse(edges.begin(), edges.end());
  for (SketchEdge& edge : edges)
    edge.reversed = !edge.reversed;
}

Outline::Outline(const Chain& chain) {
  const Uv start = chain.end(false);
  arcs_.reserve(chain.edges.size());
  for (const SketchEdge& edge : chain.edges) {
    const Arc& arc = arcs_.emplace_back(edge.curve, edge.first, edge.last);
    reversed_.push_back(edge.reversed);
    box_.add(arc.box().low);
    box_.add(arc.box().high);
    // A parabola's segment has two thirds of the area of the parallelogram round it.
    const std::vector<Arc::ArcSample>& samples = arc.samples();
    for (std::size_t i = 1; i < samples.size(); ++i) {
      const Uv chord = samples[i].place - samples[i - 1].place;
      const double swept = ((samples[i - 1].place - start) ^ chord) / 2 + 2 * (samples[i].sag ^ chord) / 3;
      area_ += edge.reversed ? -swept : swept;
    }
  }
}

int Outline::windingRound(const Uv& place) const {
  if (!box_.holds(place))
    return 0;
  double angle = 0;
  for (std::size_t k = 0; k < arcs_.size(); ++k)
    angle += (reversed_[k] ? -1 : 1) * arcs_[k].angleRound(place);
  return static_cast<int>(std::lround(angle / (2 * pi)));
}

} // namespace shapespline::detail
