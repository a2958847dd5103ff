#include "trim/validity.hpp"

#include "model/clamped.hpp"
#include "occt_collections.hpp"
#include "part/part_face.hpp"
#include "spans.hpp"
#include "trim/box_tree.hpp"

#include <BRepCheck_Analyzer.hxx>
#include <BRepCheck_Edge.hxx>
#include <BRepCheck_Wire.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Wire.hxx>

#include <atomic>
#include <set>

namespace shapespline::detail {
namespace {

/// Up to so many edges of a face, and knots of a pcurve, OCCT's checker takes a few hundredths of a second.
constexpr int mostEdges = 400;
constexpr int mostKnots = 400;

/// The sizes of a batch of pieces, and of a piece.
constexpr std::size_t batchSize = 32;
constexpr int pieceKnots = 8;

Handle(Geom2d_BSplineCurve) longPcurveOf(const TopoDS_Edge& edge, const TopoDS_Face& face) {
  double first = 0;
  double last = 0;
  auto spline = Handle(Geom2d_BSplineCurve)::DownCast(BRep_Tool::CurveOnSurface(edge, face, first, last));
  return !spline.IsNull() && spline->NbKnots() > mostKnots && boundsFace(edge) ? spline : nullptr;
}

bool isLarge(const TopoDS_Face& face) {
  int edges = 0;
  for (TopExp_Explorer it(face, TopAbs_EDGE); it.More(); it.Next())
    if (++edges > mostEdges || longPcurveOf(TopoDS::Edge(it.Current()), face))
      return true;
  return false;
}

bool holdsForAll(std::size_t count, const std::function<bool(std::size_t)>& test) {
  std::atomic<bool> holds = true;
  forSpans(count, {}, [&](std::size_t k) {
    stopIfCancelled();
    if (holds && !test(k))
      holds = false;
  });
  return holds;
}

class LargeFace {
public:
  explicit LargeFace(const TopoDS_Face& face) : face_(TopoDS::Face(face.Oriented(TopAbs_FORWARD))) {}

  bool passes() {
    std::vector<TopoDS_Edge> edges;
    for (TopExp_Explorer it(face_, TopAbs_EDGE); it.More(); it.Next())
      edges.push_back(TopoDS::Edge(it.Current()));
    if (!holdsForAll(edges.size(), [&](std::size_t k) { return liesOnSurface(edges[k]); }) ||
        !hasClosedWires() || !isNestedRightly())
      return false;
    BoxTree boxes(extent_);
    for (std::size_t k = 0; k < pieces_.size(); ++k)
      boxes.add(pieces_[k].box, k);
    return holdsForAll((pieces_.size() + batchSize - 1) / batchSize,
                       [&](std::size_t batch) { return isClear(batch * batchSize, boxes); });
  }

private:
  struct Piece {
    TopoDS_Edge edge;
    UvBox box;
  };
  /// The edges of a wire that bound the face.
  struct Loop {
    std::vector<std::pair<Arc, double>> arcs; ///< Each with 1 if it runs forwards, or else -1.
    UvBox box;
    double area = 0;
  };

  /// A face on the same surface with only these edges.
  [[nodiscard]] std::pair<TopoDS_Face, TopoDS_Wire> carrierOf(const std::vector<TopoDS_Edge>& edges) const {
    const BRep_Builder builder;
    TopoDS_Wire wire;
    builder.MakeWire(wire);
    for (const TopoDS_Edge& edge : edges)
      builder.Add(wire, edge);
    TopoDS_Face carrier = TopoDS::Face(face_.EmptyCopied());
    builder.Add(carrier, wire);
    return {carrier, wire};
  }

  [[nodiscard]] bool liesOnSurface(const TopoDS_Edge& edge) const {
    const Handle(BRepCheck_Edge) check = new BRepCheck_Edge(edge);
    check->InContext(carrierOf({edge}).first);
    for (check->InitContextIterator(); check->MoreShapeInContext(); check->NextShapeInContext())
      if (check->StatusOnShape().First() != BRepCheck_NoError)
        return false;
    return BRepCheck_Analyzer(edge).IsValid();
  }

  /// Also collects the pieces.
  bool hasClosedWires() {
    for (TopExp_Explorer wires(face_, TopAbs_WIRE); wires.More(); wires.Next()) {
      stopIfCancelled();
      Loop loop;
      for (TopExp_Explorer it(wires.Current(), TopAbs_EDGE); it.More(); it.Next())
        for (const TopoDS_Edge& piece : piecesOf(TopoDS::Edge(it.Current())))
          addPiece(piece, loop);
      if (loop.arcs.empty())
        continue;
      if (!BRep_Tool::IsClosed(wires.Current()))
        return false;
      loops_.push_back(std::move(loop));
    }
    return true;
  }

  void addPiece(const TopoDS_Edge& piece, Loop& loop) {
    double first = 0;
    double last = 0;
    const Handle(Geom2d_Curve) pcurve = BRep_Tool::CurveOnSurface(piece, face_, first, last);
    Arc arc(pcurve, first, last);
    pieces_.push_back({piece, arc.box()});
    for (UvBox* box : {&loop.box, &extent_}) {
      box->add(arc.box().low);
      box->add(arc.box().high);
    }
    if (piece.Orientation() != TopAbs_FORWARD && piece.Orientation() != TopAbs_REVERSED)
      return;
    const double sense = piece.Orientation() == TopAbs_FORWARD ? 1 : -1;
    for (std::size_t i = 1; i < arc.samples().size(); ++i)
      loop.area += sense * (arc.samples()[i - 1].place ^ arc.samples()[i].place) / 2;
    loop.arcs.emplace_back(std::move(arc), sense);
  }

  /// Whether one loop is the outer one, and each other lies within that and within no hole.
  [[nodiscard]] bool isNestedRightly() const {
    const auto isOuter = [](const Loop& loop) { return loop.area > 0; };
    if (std::count_if(loops_.begin(), loops_.end(), isOuter) != 1)
      return false;
    BoxTree boxes(extent_);
    for (std::size_t k = 0; k < loops_.size(); ++k)
      boxes.add(loops_[k].box, k);
    return std::all_of(loops_.begin(), loops_.end(), [&](const Loop& loop) {
      stopIfCancelled();
      const Arc& own = loop.arcs.front().first;
      const Uv place = own.at((own.first() + own.last()) / 2);
      double angle = 0;
      boxes.visitOverlapping({place, place}, [&](std::size_t other) {
        if (&loops_[other] != &loop)
          for (const auto& [arc, sense] : loops_[other].arcs)
            angle += sense * arc.angleRound(place);
      });
      return std::lround(angle / (2 * pi)) == (isOuter(loop) ? 0 : 1);
    });
  }

  [[nodiscard]] std::vector<TopoDS_Edge> piecesOf(const TopoDS_Edge& edge) const {
    const Handle(Geom2d_BSplineCurve) spline = longPcurveOf(edge, face_);
    if (spline.IsNull())
      return {edge};
    double first = 0;
    double last = 0;
    BRep_Tool::Range(edge, face_, first, last);
    const auto open = Handle(Geom2d_BSplineCurve)::DownCast(clamped<Geom2d_Curve>(spline, first, last));
    std::vector<TopoDS_Edge> pieces;
    divide(edge, *open, first, last, {TopExp::FirstVertex(edge), TopExp::LastVertex(edge)}, pieces);
    return pieces;
  }

  /// By halves, so that no pole is copied often.
  void divide(const TopoDS_Edge& edge, const Geom2d_BSplineCurve& spline, double first, double last,
              const std::array<TopoDS_Vertex, 2>& ends, std::vector<TopoDS_Edge>& pieces) const {
    const BRep_Builder builder;
    const double tolerance = BRep_Tool::Tolerance(edge);
    const auto part = Handle(Geom2d_BSplineCurve)::DownCast(spline.Copy());
    part->Segment(first, last, roundingOfRange(first, last));
    if (part->NbKnots() <= pieceKnots) {
      TopoDS_Edge piece;
      builder.MakeEdge(piece);
      builder.UpdateEdge(piece, part, face_, tolerance);
      builder.Add(piece, ends[0].Oriented(TopAbs_FORWARD));
      builder.Add(piece, ends[1].Oriented(TopAbs_REVERSED));
      return pieces.push_back(TopoDS::Edge(piece.Oriented(edge.Orientation())));
    }
    const double middle = part->Knot((part->NbKnots() + 1) / 2);
    const gp_Pnt2d uv = part->Value(middle);
    TopLoc_Location location;
    TopoDS_Vertex joint;
    builder.MakeVertex(
        joint, BRep_Tool::Surface(face_, location)->Value(uv.X(), uv.Y()).Transformed(location), tolerance);
    divide(edge, *part, first, middle, {ends[0], joint}, pieces);
    divide(edge, *part, middle, last, {joint, ends[1]}, pieces);
  }

  /// Whether the batch that starts at a piece crosses neither itself nor a later piece.
  [[nodiscard]] bool isClear(std::size_t first, const BoxTree& boxes) const {
    std::set<std::size_t> near;
    for (std::size_t k = first; k < std::min(first + batchSize, pieces_.size()); ++k)
      boxes.visitOverlapping(pieces_[k].box, [&](std::size_t other) {
        if (other >= first)
          near.insert(other);
      });
    std::vector<TopoDS_Edge> edges;
    edges.reserve(near.size());
    for (const std::size_t k : near)
      edges.push_back(pieces_[k].edge);
    const auto [carrier, wire] = carrierOf(edges);
    std::array<TopoDS_Edge, 2> crossing;
    return Handle(BRepCheck_Wire)(new BRepCheck_Wire(wire))
               ->SelfIntersect(carrier, crossing[0], crossing[1]) == BRepCheck_NoError;
  }

  TopoDS_Face face_;
  std::vector<Piece> pieces_;
  std::vector<Loop> loops_;
  UvBox extent_;
};

/// Whether the faces of a shell use each edge as often forwards as backwards, unless it is free.
bool isOriented(const TopoDS_Shape& shell, bool mayBeOpen) {
  occt::IndexedShapes edges;
  std::vector<std::array<int, 2>> uses;
  for (TopExp_Explorer it(shell, TopAbs_EDGE); it.More(); it.Next())
    if (boundsFace(TopoDS::Edge(it.Current()))) {
      const auto number = static_cast<std::size_t>(edges.Add(it.Current()));
      uses.resize(static_cast<std::size_t>(edges.Extent()));
      ++uses[number - 1][it.Current().Orientation() == TopAbs_FORWARD ? 0 : 1];
    }
  return std::all_of(uses.begin(), uses.end(), [&](const std::array<int, 2>& own) {
    return (own[0] == 1 && own[1] == 1) || (mayBeOpen && own[0] + own[1] == 1);
  });
}

bool hasOrientedShells(const TopoDS_Shape& shape) {
  for (TopExp_Explorer solids(shape, TopAbs_SOLID); solids.More(); solids.Next())
    if (!isOriented(solids.Current(), false))
      return false;
  for (TopExp_Explorer shells(shape, TopAbs_SHELL, TopAbs_SOLID); shells.More(); shells.Next())
    if (!isOriented(shells.Current(), true))
      return false;
  return true;
}

} // namespace

bool passesCheck(const TopoDS_Shape& shape) {
  occt::IndexedShapes faces;
  TopExp::MapShapes(shape, TopAbs_FACE, faces);
  std::vector<TopoDS_Face> small;
  std::vector<TopoDS_Face> large;
  for (int k = 1; k <= faces.Extent(); ++k)
    (isLarge(TopoDS::Face(faces(k))) ? large : small).push_back(TopoDS::Face(faces(k)));
  const bool passesInPieces =
      !large.empty() && hasOrientedShells(shape) &&
      std::all_of(large.begin(), large.end(),
                  [](const TopoDS_Face& face) { return LargeFace(face).passes(); }) &&
      holdsForAll(small.size(), [&](std::size_t k) { return BRepCheck_Analyzer(small[k]).IsValid(); });
  return passesInPieces || BRepCheck_Analyzer(shape).IsValid();
}

} // namespace shapespline::detail
