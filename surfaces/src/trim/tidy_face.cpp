#include "trim/tidy_face.hpp"

#include "edge/deliver.hpp"
#include "trim/rebuild.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Precision.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <TopoDS_Vertex.hxx>

namespace shapespline::detail {
namespace {

/// A curve in space along a pcurve, with its parameter.
SurfaceCurve imageOf(const std::shared_ptr<const Atlas>& atlas, const Handle(Geom2d_Curve)& pcurve,
                     double first, double last) {
  Trail trail;
  trail.add(pcurve, first, last, false);
  const auto cursor = std::make_shared<Trail::Cursor>(trail);
  const double width = last - first;
  const auto at = [=](double tau, double inside) {
    const Jet<Uv> q = cursor->at(first + width * (tau + 1e-4 * (inside - tau)));
    return Jet<Uv>{cursor->at(first + width * tau).value, q.d1 * width, q.d2 * square(width)};
  };
  const Chart chart(*atlas);
  SpanCurve span{first,       last,  at,   {}, chart.site(at(0, 0).value), chart.site(at(1, 1).value),
                 atlas->size, false, false};
  for (const double knot : trail.breaks())
    span.breaks.push_back({(knot - first) / width, pcurve->IsCN(2) ? Break::Kind::Soft : Break::Kind::Hard});
  SurfaceCurve result;
  deliver({atlas, {span}, false, {}}, 1, result, {});
  result.exact = {}; // It refers to the trail.
  return result;
}

TopTools_ListOfShape imagesOf(const Split& split, const TopoDS_Shape& shape) {
  TopTools_ListOfShape unchanged;
  unchanged.Append(shape);
  return split.images.IsBound(shape) ? split.images(shape) : unchanged;
}

} // namespace

bool TidyFace::isNeeded(const TopoDS_Face& face) {
  return BRep_Tool::MaxTolerance(face, TopAbs_VERTEX) > 10 * Precision::Confusion();
}

TidyFace::TidyFace(const std::shared_ptr<const Atlas>& atlas, const TopoDS_Face& face)
    : real_(TopoDS::Face(face.Oriented(TopAbs_FORWARD))) {
  const BRep_Builder builder;
  builder.MakeFace(standIn_, atlas->owner, atlas->location, Precision::Confusion());
  for (TopExp_Explorer wires(real_, TopAbs_WIRE); wires.More(); wires.Next()) {
    TopoDS_Wire wire;
    builder.MakeWire(wire);
    for (TopExp_Explorer edges(wires.Current(), TopAbs_EDGE); edges.More(); edges.Next()) {
      const TopoDS_Edge edge = TopoDS::Edge(edges.Current().Oriented(TopAbs_FORWARD));
      if (!standIns_.IsBound(edge))
        standIns_.Bind(edge, standInFor(atlas, edge));
      builder.Add(wire, standIns_(edge).Oriented(edges.Current().Orientation()));
    }
    builder.Add(standIn_, wire);
  }
  standIn_.Orientation(face.Orientation());
}

TopoDS_Edge TidyFace::standInFor(const std::shared_ptr<const Atlas>& atlas, const TopoDS_Edge& edge) {
  const BRep_Builder builder;
  double first = 0;
  double last = 0;
  const Handle(Geom2d_Curve) pcurve = BRep_Tool::CurveOnSurface(edge, real_, first, last);
  TopoDS_Edge result = TopoDS::Edge(edge.EmptyCopied());
  const bool degenerate = BRep_Tool::Degenerated(edge);
  if (!degenerate && !BRep_Tool::IsClosed(edge, real_)) {
    const SurfaceCurve image = imageOf(atlas, pcurve, first, last);
    const double tolerance = std::max(Precision::Confusion(), 2 * image.deviation);
    builder.MakeEdge(result, image.curve, tolerance);
    builder.UpdateEdge(result, pcurve, standIn_, tolerance);
    builder.Range(result, first, last);
  }
  const BRepAdaptor_Curve curve =
      degenerate ? BRepAdaptor_Curve(result, standIn_) : BRepAdaptor_Curve(result);
  for (TopoDS_Iterator it(edge); it.More(); it.Next()) {
    const TopoDS_Vertex& vertex = TopoDS::Vertex(it.Value());
    const gp_Pnt point = curve.Value(BRep_Tool::Parameter(vertex, edge, real_));
    if (!standIns_.IsBound(vertex)) {
      TopoDS_Vertex fresh;
      builder.MakeVertex(fresh, point, Precision::Confusion());
      standIns_.Bind(vertex, fresh);
    }
    const TopoDS_Vertex& own = TopoDS::Vertex(standIns_(vertex));
    builder.UpdateVertex(own, point.Distance(BRep_Tool::Pnt(own)) + BRep_Tool::Tolerance(result));
    builder.Add(result, own.Oriented(vertex.Orientation()));
  }
  return result;
}

/// The part of a real edge that an image of its stand-in covers, oriented as the real edge is.
std::optional<TopoDS_Edge> TidyFace::partOf(const TopoDS_Edge& edge, const TopoDS_Edge& image,
                                            const TopTools_DataMapOfShapeListOfShape& back) const {
  double first = 0;
  double last = 0;
  TopLoc_Location ignored;
  const Handle(Geom_Curve) own = BRep_Tool::Curve(TopoDS::Edge(standIns_(edge)), ignored, first, last);
  if (BRep_Tool::Curve(image, ignored, first, last) != own || image.Orientation() != TopAbs_FORWARD)
    return std::nullopt;
  BRep_Tool::Range(image, first, last);
  const BRep_Builder builder;
  TopoDS_Edge part = TopoDS::Edge(edge.EmptyCopied());
  builder.Range(part, first, last);
  for (TopoDS_Iterator it(image); it.More(); it.Next()) {
    const TopoDS_Vertex& vertex = TopoDS::Vertex(it.Value());
    if (back.IsBound(vertex)) {
      builder.Add(part, back(vertex).First().Oriented(vertex.Orientation()));
      continue;
    }
    // A new vertex goes on the real curve, and reaches to the cut and to every face of the edge.
    const gp_Pnt point = BRepAdaptor_Curve(edge).Value(vertex.Orientation() == TopAbs_FORWARD ? first : last);
    const double move = point.Distance(BRep_Tool::Pnt(vertex));
    builder.UpdateVertex(vertex, point,
                         std::max(BRep_Tool::Tolerance(edge), move + BRep_Tool::Tolerance(vertex)));
    builder.Add(part, vertex);
  }
  return part;
}

std::optional<Split> TidyFace::restore(const Split& split) const {
  TopTools_DataMapOfShapeListOfShape back; // From the stand-in's split to the real one.
  for (TopTools_DataMapOfShapeShape::Iterator it(standIns_); it.More(); it.Next())
    if (it.Key().ShapeType() == TopAbs_VERTEX) {
      const TopoDS_Shape image = imagesOf(split, it.Value()).First();
      if (back.IsBound(image)) // Two vertices have been merged.
        return std::nullopt;
      back.Bound(image, {})->Append(it.Key().Oriented(TopAbs_FORWARD));
    }

  Split result;
  for (TopExp_Explorer it(real_, TopAbs_EDGE); it.More(); it.Next()) {
    const TopoDS_Edge edge = TopoDS::Edge(it.Current().Oriented(TopAbs_FORWARD));
    const TopTools_ListOfShape images = imagesOf(split, standIns_(edge));
    if (images.IsEmpty())
      return std::nullopt;
    if (back.IsBound(images.First())) // The other side of a seam.
      continue;
    for (const TopoDS_Shape& image : images) {
      const std::optional<TopoDS_Edge> part = images.Extent() == 1 && image.Orientation() == TopAbs_FORWARD
                                                  ? edge
                                                  : partOf(edge, TopoDS::Edge(image), back);
      if (!part)
        return std::nullopt;
      back.Bound(image, {})->Append(*part);
      if (images.Extent() > 1)
        (result.images.IsBound(edge) ? &result.images(edge) : result.images.Bound(edge, {}))->Append(*part);
    }
  }

  TopTools_ListOfShape& pieces = *result.images.Bound(real_, {});
  for (const auto& [from, to] :
       {std::pair(&split.left, &result.left), std::pair(&split.right, &result.right)})
    for (const TopoDS_Face& piece : *from) {
      to->push_back(TopoDS::Face(rebuild(piece, back).First()));
      pieces.Append(to->back().Oriented(TopAbs_FORWARD));
    }
  return result;
}

} // namespace shapespline::detail
