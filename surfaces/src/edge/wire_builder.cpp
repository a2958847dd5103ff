#include "edge/wire_builder.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>

namespace shapespline::detail {

void WireBuilder::add(const TopoDS_Edge& edge, bool closes) {
  const BRep_Builder builder;
  const BRepAdaptor_Curve curve(edge);
  TopoDS_Shape forward = edge.Oriented(TopAbs_FORWARD);
  const auto attach = [&](TopoDS_Vertex& vertex, bool atFirst) {
    const gp_Pnt point = curve.Value(atFirst ? curve.FirstParameter() : curve.LastParameter());
    if (vertex.IsNull())
      builder.MakeVertex(vertex, point, curve.Tolerance());
    builder.UpdateVertex(vertex, curve.Tolerance() + point.Distance(BRep_Tool::Pnt(vertex)));
    builder.Add(forward, vertex.Oriented(atFirst ? TopAbs_FORWARD : TopAbs_REVERSED));
  };
  const bool reversed = edge.Orientation() == TopAbs_REVERSED;
  attach(last_, !reversed);
  if (wire_.IsNull()) {
    builder.MakeWire(wire_);
    first_ = last_;
  }
  last_ = closes ? first_ : TopoDS_Vertex();
  attach(last_, reversed);
  forward.Closed(BRep_Tool::IsClosed(forward));
  builder.Add(wire_, edge);
  wire_.Closed(closes);
}

} // namespace shapespline::detail
