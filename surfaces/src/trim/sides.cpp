#include "trim/sides.hpp"

#include "runtime/fail.hpp"
#include "trim/rebuild.hpp"
#include "trim/rims.hpp"

#include <BRepAdaptor_Curve.hxx>

namespace shapespline::detail {
namespace {

Vec middleOf(const Divider& divider) {
  const BRepAdaptor_Curve curve(divider.edge);
  return curve.Value((curve.FirstParameter() + curve.LastParameter()) / 2).XYZ();
}

[[noreturn]] void refuse(const Part& part, const Divider& divider, const SideRules& rules) {
  const bool isRoundHandle = rules.areLoops[divider.curve] && !rules.seamsDivide;
  fail(ErrorCode::InvalidCut, rules.areLoops.size() > 1 ? text("curve ", Index{divider.curve}, ": ") : "",
       "the curve does not divide the ", part.noun(), ": the same ", rules.seamsDivide ? "piece" : "region",
       " lies on both sides of it near ", middleOf(divider),
       isRoundHandle ? ". It goes round a handle, or into a through hole and out at its other end"
                     : ". It stops short, or only joins two boundaries",
       rules.areLoops[divider.curve] ? "; " : "; close the curve, ", "add a second curve, or imprint it");
}

/// The links over which pieces are joined.
std::vector<bool> openLinks(const Part& part, const occt::ShapeImages& images, const PieceGraph& graph,
                            bool seamsDivide) {
  occt::ShapeSet seams;
  if (seamsDivide)
    for (const Coedge& coedge : part.partFace(0).coedges())
      for (const TopoDS_Shape& edge : imagesOf(part.edge(coedge.edge), images))
        seams.Add(edge);
  std::vector<bool> open;
  for (const PieceGraph::Link& link : graph.links)
    open.push_back(!link.divides && !seams.Contains(link.edge));
  return open;
}

/// Takes the curves that divide nothing out of the graph.
void passOver(const std::map<std::size_t, const Divider*>& conflicts, const Dividers& dividers,
              PieceGraph& graph) {
  const auto isPassedOver = [&](const PieceGraph::Vote& vote) {
    return conflicts.count(vote.divider->curve) > 0;
  };
  graph.votes.erase(std::remove_if(graph.votes.begin(), graph.votes.end(), isPassedOver), graph.votes.end());
  graph.dangling.clear();
  for (PieceGraph::Link& link : graph.links)
    link.divides = link.divides && conflicts.count(dividers.find(link.edge)->curve) == 0;
}

Sides sidesOf(const PieceGraph& graph, const PartRegions& regions, const SideRules& rules) {
  for (const PieceGraph::Vote& vote : graph.votes)
    if (rules.mustAgree && regions.sidesOf(vote.piece).begin()->second != vote.left)
      refuseLap(middleOf(*vote.divider));
  std::map<std::size_t, bool> isLeft;
  for (std::size_t piece = 0; piece < graph.pieces.size(); ++piece)
    if (const std::map<std::size_t, bool>& sides = regions.sidesOf(piece); !sides.empty())
      isLeft.try_emplace(regions.regionOf(piece), sides.begin()->second);
  // A face that is no wider than the tolerances goes with a neighbour.
  for (const PieceGraph::Link& link : graph.links)
    for (const std::size_t k : {0U, 1U})
      if (const auto known = isLeft.find(regions.regionOf(link.pieces[k])); known != isLeft.end())
        isLeft.try_emplace(regions.regionOf(link.pieces[1 - k]), known->second);
  Sides sides;
  for (std::size_t piece = 0; piece < graph.pieces.size(); ++piece)
    if (const auto known = isLeft.find(regions.regionOf(piece)); known != isLeft.end())
      (known->second ? sides.left : sides.right).push_back(graph.pieces[piece].face);
  return sides;
}

} // namespace

Sides findSides(const Part& part, const occt::ShapeImages& images, const Dividers& dividers,
                const SideRules& rules) {
  PieceGraph graph(part, images, dividers);
  // Each round but the last passes over at least one curve.
  for (;;) {
    const std::vector<bool> open = openLinks(part, images, graph, rules.seamsDivide);
    const PartRegions regions(graph, open);
    if (regions.conflicts().empty())
      return sidesOf(graph, regions, rules);
    const RegionsWithinRims within = regionsWithinRims(part, images, graph, open);
    if (within.conflicts.empty())
      return sidesOf(graph, within.regions, rules);
    if (!rules.imprint)
      refuse(part, *within.conflicts.begin()->second, rules);
    passOver(within.conflicts, dividers, graph);
  }
}

void refuseLap(const Vec& place) {
  fail(ErrorCode::InvalidCut, "the sketch laps itself on the part near ", place,
       ", so it has no inside; make it smaller");
}

} // namespace shapespline::detail
