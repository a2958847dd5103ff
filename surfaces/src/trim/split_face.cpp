#include "trim/split_face.hpp"

#include "occt_collections.hpp"
#include "runtime/fail.hpp"
#include "spans.hpp"
#include "trim/lay_cut.hpp"
#include "trim/pinches.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <ShapeAnalysis_Surface.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>

namespace shapespline::detail {
namespace {

/// An edge's tolerance was found at a few places, and may not hold at those where its parts are checked.
void coverDeviation(const TopoDS_Edge& part) {
  constexpr int steps = 88; // Four times those of BRepCheck.
  constexpr double margin = 1.01;
  const BRepAdaptor_Curve curve(part);
  Handle(Geom2d_Curve) pcurve;
  Handle(Geom_Surface) surface;
  TopLoc_Location location;
  double first = 0;
  double last = 0;
  for (int index = 1;
       BRep_Tool::CurveOnSurface(part, pcurve, surface, location, first, last, index), !pcurve.IsNull();
       ++index)
    for (int k = 0; k <= steps; ++k) {
      const double t = first + (last - first) * k / steps;
      const gp_Pnt2d uv = pcurve->Value(t);
      if (const double gap = surface->Value(uv.X(), uv.Y()).Transformed(location).Distance(curve.Value(t));
          gap > BRep_Tool::Tolerance(part))
        BRep_Builder().UpdateEdge(part, margin * gap);
    }
}

/// Makes the vertices, edges and faces of a finished arrangement. The original's are never changed.
class Builder {
public:
  Builder(const Arrangement& arrangement, const TopoDS_Face& forward, occt::ShapeImages& images)
      : arrangement_(arrangement), face_(forward), images_(images) {
    std::vector<double> tolerances;
    for (const Arrangement::ArrangementVertex& vertex : arrangement.vertices())
      tolerances.push_back(vertex.tolerance);
    for (const TrimCurve& trimCurve : arrangement.trimCurves())
      parts_.push_back(trimCurve.twin && *trimCurve.twin < parts_.size() ? parts_[*trimCurve.twin]
                                                                         : bareParts(trimCurve, tolerances));
    for (std::size_t k = 0; k < tolerances.size(); ++k)
      vertices_.push_back(makeVertex(arrangement.vertices()[k], tolerances[k]));
    for (std::size_t k = 0; k < parts_.size(); ++k)
      finishParts(k);
  }

  [[nodiscard]] TopoDS_Face faceOf(const Region& region) const {
    TopoDS_Face face = TopoDS::Face(face_.EmptyCopied());
    builder_.NaturalRestriction(face, false);
    for (const Loop& loop : region.loops)
      for (const Loop& simple : simpleLoops(arrangement_, loop))
        builder_.Add(face, wireOf(simple));
    for (const HalfEdge& halfEdge : region.internals) {
      TopoDS_Wire wire;
      builder_.MakeWire(wire);
      builder_.Add(wire, parts_[halfEdge.trimCurve][halfEdge.part].Oriented(TopAbs_INTERNAL));
      builder_.Add(face, wire);
    }
    return face;
  }

  [[nodiscard]] std::vector<Cut> cuts() const {
    std::vector<Cut> all;
    for (std::size_t k = 0; k < parts_.size(); ++k)
      if (const TrimCurve& trimCurve = arrangement_.trimCurves()[k]; trimCurve.curve)
        for (const TopoDS_Edge& part : parts_[k])
          all.push_back(
              {TopoDS::Edge(part.Oriented(trimCurve.edge.Orientation())), trimCurve.curve.value_or(0)});
    return all;
  }

private:
  [[nodiscard]] TopoDS_Wire wireOf(const Loop& loop) const {
    TopoDS_Wire wire;
    builder_.MakeWire(wire);
    for (const HalfEdge& halfEdge : loop)
      builder_.Add(wire, parts_[halfEdge.trimCurve][halfEdge.part].Oriented(
                             halfEdge.backwards ? TopAbs_REVERSED : TopAbs_FORWARD));
    wire.Closed(true);
    return wire;
  }

  [[nodiscard]] std::size_t vertexOf(const Stop& stop) const {
    return arrangement_.nodes()[stop.node].vertex;
  }

  /// The parts of a trim curve, without vertices. A new vertex must be as tolerant as its edges.
  [[nodiscard]] std::vector<TopoDS_Edge> bareParts(const TrimCurve& trimCurve,
                                                   std::vector<double>& tolerances) const {
    std::vector<TopoDS_Edge> parts;
    for (std::size_t k = 0; k + 1 < trimCurve.stops.size(); ++k) {
      const TopoDS_Edge& part =
          parts.emplace_back(TopoDS::Edge(trimCurve.edge.Oriented(TopAbs_FORWARD).EmptyCopied()));
      if (trimCurve.stops.size() == 2)
        break;
      builder_.Range(part, trimCurve.stops[k].parameter, trimCurve.stops[k + 1].parameter);
      if (!trimCurve.isPole())
        coverDeviation(part);
      for (const std::size_t vertex : {vertexOf(trimCurve.stops[k]), vertexOf(trimCurve.stops[k + 1])})
        tolerances[vertex] = std::max(tolerances[vertex], BRep_Tool::Tolerance(part));
    }
    return parts;
  }

  TopoDS_Vertex makeVertex(const Arrangement::ArrangementVertex& vertex, double tolerance) {
    if (!vertex.original.IsNull() && tolerance <= BRep_Tool::Tolerance(vertex.original))
      return vertex.original;
    TopoDS_Vertex made;
    builder_.MakeVertex(made, vertex.point, tolerance);
    if (!vertex.original.IsNull())
      images_.Bound(vertex.original, {})->Append(made);
    return made;
  }

  void finishParts(std::size_t index) {
    const TrimCurve& trimCurve = arrangement_.trimCurves()[index];
    std::vector<TopoDS_Edge>& parts = parts_[index];
    if (trimCurve.twin && *trimCurve.twin < index) {
      parts = parts_[*trimCurve.twin];
      return;
    }
    const auto isKept = [&](const Stop& stop) {
      return vertices_[vertexOf(stop)].IsSame(arrangement_.vertices()[vertexOf(stop)].original);
    };
    if (!trimCurve.curve && parts.size() == 1 && isKept(trimCurve.stops.front()) &&
        isKept(trimCurve.stops.back())) {
      parts = {trimCurve.edge};
      return;
    }
    for (std::size_t k = 0; k < parts.size(); ++k) {
      builder_.Add(parts[k], vertices_[vertexOf(trimCurve.stops[k])].Oriented(TopAbs_FORWARD));
      builder_.Add(parts[k], vertices_[vertexOf(trimCurve.stops[k + 1])].Oriented(TopAbs_REVERSED));
      parts[k].Closed(vertexOf(trimCurve.stops[k]) == vertexOf(trimCurve.stops[k + 1]));
      if (!trimCurve.curve)
        (k == 0 ? images_.Bound(trimCurve.edge, {}) : &images_(trimCurve.edge))->Append(parts[k]);
    }
  }

  const Arrangement& arrangement_;
  const TopoDS_Face& face_;
  occt::ShapeImages& images_;
  BRep_Builder builder_;
  std::vector<TopoDS_Vertex> vertices_;
  std::vector<std::vector<TopoDS_Edge>> parts_; ///< Of each trim curve.
};

/// Vertices that lie within the face, on no edge, go with the piece that they are in.
void addLoneVertices(const Arrangement& arrangement, const TopoDS_Face& forward,
                     const std::vector<Region>& regions, std::vector<TopoDS_Face>& pieces) {
  for (TopExp_Explorer it(forward, TopAbs_VERTEX, TopAbs_EDGE); it.More(); it.Next()) {
    const TopoDS_Vertex& vertex = TopoDS::Vertex(it.Current());
    ShapeAnalysis_Surface surface(BRep_Tool::Surface(forward));
    const Uv place = surface.ValueOfUV(BRep_Tool::Pnt(vertex), BRep_Tool::Tolerance(vertex)).XY();
    BRep_Builder().Add(pieces[regionAt(arrangement, regions, place)], vertex);
  }
}

/// Builds those of a face once its cuts have been laid, and returns the cuts' edges.
std::vector<Cut> buildPieces(Arrangement& arrangement, const TopoDS_Face& forward,
                             occt::ShapeImages& images) {
  std::vector<Region> regions = findRegions(arrangement);
  if (openPinches(arrangement, arrangement.evaluator().geometry(), regions))
    regions = findRegions(arrangement);
  const Builder builder(arrangement, forward, images);
  std::vector<TopoDS_Face> pieces;
  pieces.reserve(regions.size());
  for (const Region& region : regions)
    pieces.push_back(builder.faceOf(region));
  addLoneVertices(arrangement, forward, regions, pieces);
  occt::ShapeList& own = *images.Bound(forward, {});
  for (const TopoDS_Face& piece : pieces)
    own.Append(piece);
  return builder.cuts();
}

} // namespace

std::vector<Cut> cutFace(const FaceGeometry& geometry, const TopoDS_Face& face,
                         const std::vector<TopoDS_Wire>& wires, occt::ShapeImages& images,
                         const Message_ProgressRange& progress) {
  Message_ProgressScope scope(progress, nullptr, real(wires.size()));
  const TopoDS_Face forward = TopoDS::Face(face.Oriented(TopAbs_FORWARD));
  const SurfaceEvaluator evaluator(geometry);
  Arrangement arrangement(evaluator, forward);
  occt::IndexedShapes uncut;
  TopExp::MapShapes(geometry.face, TopAbs_VERTEX, uncut);
  arrangement.attract([&](const TopoDS_Vertex& vertex) { return !uncut.Contains(vertex); });
  bool isCut = false;
  for (std::size_t k = 0; k < wires.size(); ++k, scope.Next()) {
    stopIfCancelled();
    isCut = layCut(arrangement, geometry, wires[k], k) || isCut;
  }
  return isCut ? buildPieces(arrangement, forward, images) : std::vector<Cut>();
}

} // namespace shapespline::detail
