#include "edge/trail.hpp"

#include "common/fail.hpp"

#include <BRepTools_WireExplorer.hxx>
#include <BRep_Tool.hxx>
#include <GeomProjLib.hxx>
#include <Precision.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

namespace shapespline::detail {

std::vector<TopoDS_Edge> orderedEdges(const TopoDS_Shape& shape) {
  std::vector<TopoDS_Edge> edges;
  bool chained = true;
  for (TopExp_Explorer it(shape, TopAbs_EDGE); it.More(); it.Next()) {
    const TopoDS_Edge& edge = TopoDS::Edge(it.Current());
    chained = chained && (edges.empty() ||
                          TopExp::LastVertex(edges.back(), true).IsSame(TopExp::FirstVertex(edge, true)));
    edges.push_back(edge);
  }
  if (edges.empty())
    fail(ErrorCode::InvalidGeometry, "the curve has no edge");
  if (!chained && shape.ShapeType() == TopAbs_WIRE) {
    edges.clear();
    for (BRepTools_WireExplorer it(TopoDS::Wire(shape)); it.More(); it.Next())
      edges.push_back(it.Current());
  }
  return edges;
}

Trail::Trail(const Atlas& atlas, const TopoDS_Shape& edges) {
  for (const TopoDS_Edge& edge : orderedEdges(edges)) {
    double first = 0;
    double last = 0;
    Handle(Geom2d_Curve) pcurve = BRep_Tool::CurveOnSurface(edge, atlas.owner, atlas.location, first, last);
    if (const Handle(Geom_Curve) curve = pcurve.IsNull() ? BRep_Tool::Curve(edge, first, last) : nullptr) {
      double tolerance = 1e-2 * Precision::Confusion();
      const auto local =
          Handle(Geom_Curve)::DownCast(curve->Transformed(atlas.location.Transformation().Inverted()));
      pcurve = GeomProjLib::Curve2d(local, first, last, atlas.surface, tolerance);
    }
    if (pcurve.IsNull())
      fail(ErrorCode::InvalidGeometry,
           "an edge of the curve has no pcurve on the face, and cannot be projected onto it");
    add(pcurve, first, last, edge.Orientation() == TopAbs_REVERSED);
  }
}

void Trail::add(const Handle(Geom2d_Curve)& pcurve, double first, double last, bool reversed) {
  if (Precision::IsInfinite(first) || Precision::IsInfinite(last) || !(first < last))
    fail(ErrorCode::InvalidGeometry, "the curve is endless or empty; trim it to the part that you want");
  if (breaks_.empty())
    breaks_.push_back(first);
  const double start = breaks_.back();
  const Leg leg{pcurve, start, reversed || start != first ? start + (last - first) : last,
                reversed ? last + start : first - start, reversed ? -1.0 : 1.0};
  legs_.push_back(leg);
  const Geom2dAdaptor_Curve adaptor(pcurve, first, last);
  NCollection_Array1<double> knots(1, adaptor.NbIntervals(GeomAbs_CN) + 1);
  adaptor.Intervals(knots, GeomAbs_CN);
  for (int i = 2; i < knots.Length(); ++i)
    breaks_.push_back((knots(reversed ? knots.Length() + 1 - i : i) - leg.offset) * leg.sense);
  breaks_.push_back(leg.last);
}

Jet<Uv> Trail::Cursor::at(double t) {
  if (leg_ == nullptr || t < leg_->first || t >= leg_->last) {
    const Leg* leg = &*std::partition_point(trail_.legs_.begin(), trail_.legs_.end() - 1,
                                            [&](const Leg& l) { return l.last <= t; });
    if (std::exchange(leg_, leg) != leg)
      adaptor_.Load(leg->pcurve);
  }
  gp_Pnt2d point;
  gp_Vec2d d1;
  gp_Vec2d d2;
  adaptor_.D2(leg_->offset + leg_->sense * t, point, d1, d2);
  return {point.XY(), d1.XY() * leg_->sense, d2.XY()};
}

} // namespace shapespline::detail
