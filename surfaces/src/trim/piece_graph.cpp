#include "trim/piece_graph.hpp"

#include "trim/rebuild.hpp"

#include <BRep_Tool.hxx>
#include <TopExp_Explorer.hxx>

#include <numeric>

namespace shapespline::detail {

PieceGraph::PieceGraph(const Part& part, const occt::ShapeImages& images, const Dividers& dividers) {
  occt::IndexedShapes edges;
  std::vector<boost::container::small_vector<std::size_t, 2>> piecesOfEdges;
  for (std::size_t face = 0; face < part.faceCount(); ++face)
    for (const TopoDS_Shape& piece : imagesOf(part.face(face), images)) {
      const bool reversed = (piece.Orientation() == TopAbs_REVERSED) != part.isTurned(face);
      for (TopExp_Explorer it(piece.Oriented(TopAbs_FORWARD), TopAbs_EDGE); it.More(); it.Next()) {
        const TopoDS_Edge& edge = TopoDS::Edge(it.Current());
        const Divider* divider = dividers.find(edge);
        if (divider != nullptr && edge.Orientation() == TopAbs_INTERNAL)
          dangling.push_back(divider);
        if (!boundsFace(edge))
          continue;
        const auto number = static_cast<std::size_t>(edges.Add(edge));
        piecesOfEdges.resize(static_cast<std::size_t>(edges.Extent()));
        piecesOfEdges[number - 1].push_back(pieces.size());
        if (divider != nullptr && divider->hasWay)
          votes.push_back(
              {pieces.size(), divider, (edge.Orientation() == divider->edge.Orientation()) != reversed});
      }
      pieces.push_back({TopoDS::Face(piece), face});
    }
  for (std::size_t k = 0; k < piecesOfEdges.size(); ++k) {
    const TopoDS_Edge& edge = TopoDS::Edge(edges(static_cast<int>(k) + 1));
    if (const auto& two = piecesOfEdges[k]; two.size() == 2)
      links.push_back({edge, {two[0], two[1]}, dividers.find(edge) != nullptr});
  }
}

PartRegions::PartRegions(const PieceGraph& graph, const std::vector<bool>& open)
    : parents_(graph.pieces.size()), sides_(graph.pieces.size()) {
  std::iota(parents_.begin(), parents_.end(), 0);
  for (std::size_t k = 0; k < graph.links.size(); ++k)
    if (open[k])
      tryJoin(graph.links[k].pieces[0], graph.links[k].pieces[1]);
  for (const PieceGraph::Vote& vote : graph.votes)
    if (sides_[regionOf(vote.piece)].try_emplace(vote.divider->curve, vote.left).first->second != vote.left)
      conflicts_.try_emplace(vote.divider->curve, vote.divider);
  for (const Divider* divider : graph.dangling)
    conflicts_.try_emplace(divider->curve, divider);
}

std::size_t PartRegions::regionOf(std::size_t piece) const {
  while (parents_[piece] != piece)
    piece = parents_[piece] = parents_[parents_[piece]];
  return piece;
}

std::optional<std::size_t> PartRegions::tryJoin(std::size_t a, std::size_t b) {
  std::size_t larger = regionOf(a);
  std::size_t smaller = regionOf(b);
  if (larger == smaller)
    return std::nullopt;
  if (sides_[larger].size() < sides_[smaller].size())
    std::swap(larger, smaller);
  for (const auto& [curve, left] : sides_[smaller])
    if (const auto known = sides_[larger].find(curve); known != sides_[larger].end() && known->second != left)
      return curve;
  sides_[larger].merge(sides_[smaller]);
  parents_[smaller] = larger;
  return std::nullopt;
}

} // namespace shapespline::detail
