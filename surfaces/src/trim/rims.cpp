#include "trim/rims.hpp"

#include "trim/chain_sums.hpp"
#include "trim/rebuild.hpp"

#include <BRepAdaptor_Curve2d.hxx>
#include <BRepBndLib.hxx>
#include <Bnd_Box.hxx>
#include <TopExp_Explorer.hxx>

#include <set>

namespace shapespline::detail {
namespace {

/// A link over which pieces are not joined at first.
struct Rim {
  std::size_t link;
  std::size_t sheet; ///< The piece that has the hole,
  std::size_t bore;  ///< and the one beyond its rim.
};

class RimFinder {
public:
  RimFinder(const Part& part, const PieceGraph& graph, std::vector<bool> open)
      : part_(part), graph_(graph), open_(std::move(open)), linksOf_(graph.pieces.size()) {
    for (std::size_t k = 0; k < graph.links.size(); ++k)
      for (const std::size_t piece : graph.links[k].pieces)
        linksOf_[piece].push_back(k);
  }

  void addInnerWires(const occt::ShapeImages& images) {
    std::vector<occt::ShapeSet> innerEdges(part_.faceCount());
    for (std::size_t face = 0; face < part_.faceCount(); ++face)
      for (const TopoDS_Shape& wire : innerWiresOf(part_.face(face)))
        for (TopExp_Explorer it(wire, TopAbs_EDGE); it.More(); it.Next())
          for (const TopoDS_Shape& edge : imagesOf(it.Current(), images))
            innerEdges[face].Add(edge);
    for (std::size_t k = 0; k < graph_.links.size(); ++k)
      for (const std::size_t piece : graph_.links[k].pieces)
        if (open_[k] && innerEdges[graph_.pieces[piece].original].Contains(graph_.links[k].edge))
          close(k, piece);
  }

  /// Those round which a loop goes, and that are no inner wires.
  void addRimsWithin(std::size_t curve) {
    std::array<std::set<std::size_t>, 2> beside; // To the right of the curve, and to its left.
    occt::ShapeSet edges;
    for (const PieceGraph::Vote& vote : graph_.votes)
      if (vote.divider->curve == curve) {
        beside[vote.left ? 1 : 0].insert(vote.piece);
        edges.Add(vote.divider->edge);
      }
    for (const std::set<std::size_t>& side : beside) {
      ChainSums loop;
      for (const std::size_t piece : side)
        addEdges(loop, piece, [&](const TopoDS_Edge& edge) { return edges.Contains(edge); });
      if (loop.flatness() > leastFlatness)
        return closeRimsOf(sheetFrom(side, unit(loop.meanNormal())));
    }
  }

  [[nodiscard]] const std::vector<bool>& open() const { return open_; }
  [[nodiscard]] const std::vector<Rim>& rims() const { return rims_; }

private:
  [[nodiscard]] std::size_t across(std::size_t link, std::size_t piece) const {
    const std::array<std::size_t, 2>& two = graph_.links[link].pieces;
    return two[two[0] == piece ? 1 : 0];
  }

  /// Those of a piece's edges that are `chosen`.
  void addEdges(ChainSums& sums, std::size_t piece,
                const std::function<bool(const TopoDS_Edge&)>& chosen) const {
    const TopoDS_Face forward = TopoDS::Face(graph_.pieces[piece].face.Oriented(TopAbs_FORWARD));
    const SurfaceEvaluator evaluator(part_.partFace(graph_.pieces[piece].original).geometry());
    for (TopExp_Explorer it(forward, TopAbs_EDGE); it.More(); it.Next()) {
      const TopoDS_Edge& edge = TopoDS::Edge(it.Current());
      if (!boundsFace(edge) || !chosen(edge))
        continue;
      const BRepAdaptor_Curve2d pcurve(edge, forward);
      const bool backwards = (edge.Orientation() == TopAbs_REVERSED) != (evaluator.geometry().sense < 0);
      sums.add(evaluator, [&](double fraction) {
        const double x = backwards ? 1 - fraction : fraction;
        return pcurve.Value(pcurve.FirstParameter() * (1 - x) + pcurve.LastParameter() * x).XY();
      });
    }
  }

  void close(std::size_t link, std::size_t sheet) {
    open_[link] = false;
    rims_.push_back({link, sheet, across(link, sheet)});
  }

  /// Some pieces, and all that they lead to over pieces that look the same way.
  [[nodiscard]] std::set<std::size_t> sheetFrom(std::set<std::size_t> sheet, const Vec& normal) const {
    for (std::vector<std::size_t> pending(sheet.begin(), sheet.end()); !pending.empty();) {
      const std::size_t piece = pending.back();
      pending.pop_back();
      for (const std::size_t link : linksOf_[piece]) {
        const std::size_t other = across(link, piece);
        if (!open_[link] || sheet.count(other) > 0)
          continue;
        ChainSums boundary;
        addEdges(boundary, other, [](const TopoDS_Edge& /*edge*/) { return true; });
        if (boundary.meanNormal().Dot(normal) > leastFlatness && sheet.insert(other).second)
          pending.push_back(other);
      }
    }
    return sheet;
  }

  void closeRimsOf(const std::set<std::size_t>& sheet) {
    std::vector<std::pair<std::size_t, std::size_t>> exits;
    ChainSums rim;
    for (const std::size_t piece : sheet) {
      occt::ShapeSet edges;
      for (const std::size_t link : linksOf_[piece])
        if (open_[link] && sheet.count(across(link, piece)) == 0) {
          exits.emplace_back(link, piece);
          edges.Add(graph_.links[link].edge);
        }
      addEdges(rim, piece, [&](const TopoDS_Edge& edge) { return edges.Contains(edge); });
    }
    if (rim.flatness() < -leastFlatness)
      for (const auto& [link, piece] : exits)
        close(link, piece);
  }

  const Part& part_;
  const PieceGraph& graph_;
  std::vector<bool> open_;
  std::vector<std::vector<std::size_t>> linksOf_; ///< Each piece.
  std::vector<Rim> rims_;
};

/// The rims of regions that no curve borders come first, and then those of the regions with the largest
/// boxes.
std::vector<Rim> inOrder(std::vector<Rim> rims, const PieceGraph& graph, const PartRegions& regions) {
  std::vector<Bnd_Box> boxes(graph.pieces.size());
  for (const PieceGraph::Link& link : graph.links)
    for (const std::size_t piece : link.pieces)
      BRepBndLib::Add(link.edge, boxes[regions.regionOf(piece)], false);
  const auto rankOf = [&](const Rim& rim) {
    return regions.sidesOf(rim.sheet).empty() ? infinity : boxes[regions.regionOf(rim.sheet)].SquareExtent();
  };
  std::stable_sort(rims.begin(), rims.end(),
                   [&](const Rim& a, const Rim& b) { return rankOf(a) > rankOf(b); });
  return rims;
}

} // namespace

RegionsWithinRims regionsWithinRims(const Part& part, const occt::ShapeImages& images,
                                    const PieceGraph& graph, std::vector<bool> open) {
  RimFinder finder(part, graph, std::move(open));
  finder.addInnerWires(images);
  const PartRegions byWires(graph, finder.open());
  for (const auto& conflict : byWires.conflicts())
    finder.addRimsWithin(conflict.first);

  const PartRegions apart(graph, finder.open());
  RegionsWithinRims result{apart, apart.conflicts()};
  for (const Rim& rim : inOrder(finder.rims(), graph, apart)) {
    const std::optional<std::size_t> curve = result.regions.tryJoin(rim.sheet, rim.bore);
    if (!curve || apart.sidesOf(rim.sheet).count(*curve) > 0)
      continue;
    // The curve that is in the way does not lie on the sheet, so it goes round the tube.
    const auto isOfCurve = [&](const PieceGraph::Vote& vote) { return vote.divider->curve == *curve; };
    result.conflicts.try_emplace(*curve,
                                 std::find_if(graph.votes.begin(), graph.votes.end(), isOfCurve)->divider);
  }
  return result;
}

} // namespace shapespline::detail
