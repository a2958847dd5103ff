#include "edge/chains.hpp"

#include "runtime/fail.hpp"

#include <BRep_Tool.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Vertex.hxx>

#include <algorithm>
#include <list>

namespace shapespline::detail {
namespace {

TopoDS_Edge reversed(const TopoDS_Edge& edge) {
  return TopoDS::Edge(edge.Reversed());
}

/// Adds edges from `rest` to the end of a chain until it closes or none follows on.
void grow(std::vector<TopoDS_Edge>& chain, std::list<TopoDS_Edge>& rest) {
  for (auto it = rest.begin(); it != rest.end();) {
    // A curve may pass through its own start, if its edges are listed so.
    const bool next = it == rest.begin() && meet(chain.back(), *it);
    if (!next && meet(chain.back(), chain.front()))
      return;
    if (!meet(chain.back(), *it) && !meet(chain.back(), reversed(*it))) {
      ++it;
      continue;
    }
    chain.push_back(meet(chain.back(), *it) ? *it : reversed(*it));
    rest.erase(it);
    it = rest.begin();
  }
}

void turnRound(std::vector<TopoDS_Edge>& chain) {
  std::reverse(chain.begin(), chain.end());
  std::transform(chain.begin(), chain.end(), chain.begin(), reversed);
}

} // namespace

bool meet(const TopoDS_Edge& before, const TopoDS_Edge& after) {
  const TopoDS_Vertex end = TopExp::LastVertex(before, true);
  const TopoDS_Vertex start = TopExp::FirstVertex(after, true);
  if (end.IsNull() || start.IsNull())
    fail(ErrorCode::InvalidGeometry, "an edge of the curve has no end");
  return BRep_Tool::Pnt(end).Distance(BRep_Tool::Pnt(start)) <=
         BRep_Tool::Tolerance(end) + BRep_Tool::Tolerance(start);
}

std::vector<std::vector<TopoDS_Edge>> chainsOf(const std::vector<TopoDS_Edge>& edges) {
  std::list<TopoDS_Edge> rest(edges.begin(), edges.end());
  std::vector<std::vector<TopoDS_Edge>> chains;
  while (!rest.empty()) {
    std::vector<TopoDS_Edge>& chain = chains.emplace_back(1, rest.front());
    rest.pop_front();
    grow(chain, rest);
    turnRound(chain);
    grow(chain, rest);
    turnRound(chain);
  }
  return chains;
}

std::vector<TopoDS_Edge> orderedEdges(const TopoDS_Shape& shape) {
  std::vector<TopoDS_Edge> listed;
  for (TopExp_Explorer it(shape, TopAbs_EDGE); it.More(); it.Next())
    if (const TopoDS_Edge& edge = TopoDS::Edge(it.Current()); !BRep_Tool::Degenerated(edge))
      listed.push_back(edge.Orientation() == TopAbs_REVERSED ? edge
                                                             : TopoDS::Edge(edge.Oriented(TopAbs_FORWARD)));
  if (listed.empty())
    fail(ErrorCode::InvalidGeometry, "the curve has no edge");
  std::vector<TopoDS_Edge> edges;
  for (const std::vector<TopoDS_Edge>& chain : chainsOf(listed))
    edges.insert(edges.end(), chain.begin(), chain.end());
  return edges;
}

} // namespace shapespline::detail
