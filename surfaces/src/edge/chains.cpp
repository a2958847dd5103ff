#include "edge/chains.hpp"

#include "runtime/fail.hpp"

#include <BRep_Tool.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Vertex.hxx>

#include <algorithm>
#include <map>

namespace shapespline::detail {
namespace {

TopoDS_Vertex endOf(const TopoDS_Edge& edge) {
  TopoDS_Vertex end = TopExp::LastVertex(edge, true);
  if (end.IsNull())
    fail(ErrorCode::InvalidGeometry, "an edge of the curve has no end");
  return end;
}

TopoDS_Edge reversed(const TopoDS_Edge& edge) {
  return TopoDS::Edge(edge.Reversed());
}

/// The edges that are in no chain yet.
class Rest {
public:
  explicit Rest(const std::vector<TopoDS_Edge>& edges) : edges_(edges), taken_(edges.size()) {
    for (std::size_t k = 0; k < edges.size(); ++k)
      for (const TopoDS_Vertex& end : {endOf(edges[k]), endOf(reversed(edges[k]))}) {
        ends_.emplace(keyOf(BRep_Tool::Pnt(end).XYZ()), k);
        tolerance_ = std::max(tolerance_, BRep_Tool::Tolerance(end));
      }
  }

  [[nodiscard]] bool empty() const { return first_ == edges_.size(); }
  TopoDS_Edge takeFirst() { return take(first_); }

  /// Adds edges to the end of a chain until it closes or none follows on.
  void grow(std::vector<TopoDS_Edge>& chain) {
    while (!empty()) {
      // A curve may pass through its own start, if its edges are listed so.
      if (!meet(chain.back(), edges_[first_]) && meet(chain.back(), chain.front()))
        return;
      const std::size_t next = firstAfter(chain.back());
      if (next == edges_.size())
        return;
      chain.push_back(meet(chain.back(), edges_[next]) ? take(next) : reversed(take(next)));
    }
  }

private:
  /// The first that meets an edge's end, either way round.
  [[nodiscard]] std::size_t firstAfter(const TopoDS_Edge& edge) const {
    const double key = keyOf(BRep_Tool::Pnt(endOf(edge)).XYZ());
    std::size_t best = edges_.size();
    for (auto it = ends_.lower_bound(key - 3 * tolerance_);
         it != ends_.end() && it->first <= key + 3 * tolerance_; ++it)
      if (const std::size_t k = it->second;
          k < best && !taken_[k] && (meet(edge, edges_[k]) || meet(edge, reversed(edges_[k]))))
        best = k;
    return best;
  }

  TopoDS_Edge take(std::size_t k) {
    taken_[k] = true;
    while (!empty() && taken_[first_])
      ++first_;
    return edges_[k];
  }

  const std::vector<TopoDS_Edge>& edges_;
  std::vector<bool> taken_;
  std::size_t first_ = 0;
  std::multimap<double, std::size_t> ends_;
  double tolerance_ = 0;
};

} // namespace

double keyOf(const gp_XYZ& point) {
  return point.Dot(
      gp_XYZ(3, 7.1, 11.7).Normalized()); // Few points of a drawing lie in one plane across this.
}

void turnRound(std::vector<TopoDS_Edge>& chain) {
  std::reverse(chain.begin(), chain.end());
  std::transform(chain.begin(), chain.end(), chain.begin(), reversed);
}

bool meet(const TopoDS_Edge& before, const TopoDS_Edge& after) {
  const TopoDS_Vertex end = endOf(before);
  const TopoDS_Vertex start = endOf(reversed(after));
  return BRep_Tool::Pnt(end).Distance(BRep_Tool::Pnt(start)) <=
         BRep_Tool::Tolerance(end) + BRep_Tool::Tolerance(start);
}

std::vector<std::vector<TopoDS_Edge>> chainsOf(const std::vector<TopoDS_Edge>& edges) {
  Rest rest(edges);
  std::vector<std::vector<TopoDS_Edge>> chains;
  while (!rest.empty()) {
    std::vector<TopoDS_Edge>& chain = chains.emplace_back(1, rest.takeFirst());
    rest.grow(chain);
    turnRound(chain);
    rest.grow(chain);
    turnRound(chain);
  }
  return chains;
}

std::vector<std::vector<TopoDS_Edge>> chainsOf(const TopoDS_Shape& shape) {
  std::vector<TopoDS_Edge> listed;
  for (TopExp_Explorer it(shape, TopAbs_EDGE); it.More(); it.Next())
    if (const TopoDS_Edge& edge = TopoDS::Edge(it.Current()); !BRep_Tool::Degenerated(edge))
      listed.push_back(edge.Orientation() == TopAbs_REVERSED ? edge
                                                             : TopoDS::Edge(edge.Oriented(TopAbs_FORWARD)));
  if (listed.empty())
    fail(ErrorCode::InvalidGeometry, "the curve has no edge");
  return chainsOf(listed);
}

std::vector<TopoDS_Edge> orderedEdges(const TopoDS_Shape& shape) {
  std::vector<TopoDS_Edge> edges;
  for (const std::vector<TopoDS_Edge>& chain : chainsOf(shape))
    edges.insert(edges.end(), chain.begin(), chain.end());
  return edges;
}

} // namespace shapespline::detail
