#include "wrap/sketch.hpp"

#include "edge/chains.hpp"
#include "runtime/fail.hpp"
#include "wrap/gaps.hpp"
#include "wrap/region.hpp"

#include <BRep_Tool.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

namespace shapespline::detail {
namespace {

void addEdgesOf(const TopoDS_Shape& shape, TopAbs_ShapeEnum outside, std::vector<TopoDS_Edge>& edges) {
  for (TopExp_Explorer it(shape, TopAbs_EDGE, outside); it.More(); it.Next())
    if (const TopoDS_Edge& edge = TopoDS::Edge(it.Current()); !BRep_Tool::Degenerated(edge))
      edges.push_back(edge.Orientation() == TopAbs_REVERSED ? edge
                                                            : TopoDS::Edge(edge.Oriented(TopAbs_FORWARD)));
}

bool isLoop(const std::vector<TopoDS_Edge>& chain) {
  return meet(chain.back(), chain.front());
}

/// The chains of the wires and edges of a shape that are not in a shape of the type `outside`. A wire that is
/// a loop stays one, whatever else touches it.
std::vector<std::vector<TopoDS_Edge>> chainsIn(const TopoDS_Shape& shape, TopAbs_ShapeEnum outside) {
  std::vector<std::vector<TopoDS_Edge>> chains;
  std::vector<TopoDS_Edge> loose;
  for (TopExp_Explorer it(shape, TopAbs_WIRE, outside); it.More(); it.Next()) {
    std::vector<TopoDS_Edge> edges;
    addEdgesOf(it.Current(), TopAbs_SHAPE, edges);
    for (std::vector<TopoDS_Edge>& chain : chainsOf(edges))
      if (isLoop(chain))
        chains.push_back(std::move(chain));
      else
        loose.insert(loose.end(), chain.begin(), chain.end());
  }
  addEdgesOf(shape, TopAbs_WIRE, loose);
  for (std::vector<TopoDS_Edge>& chain : chainsOf(loose))
    chains.push_back(std::move(chain));
  return chains;
}

} // namespace

Sketch::Sketch(const TopoDS_Shape& flat, const gp_Ax3& plane) : plane_(plane) {
  std::size_t group = 0;
  const auto addGroup = [&](const TopoDS_Shape& shape, TopAbs_ShapeEnum outside) {
    for (const std::vector<TopoDS_Edge>& edges : chainsIn(shape, outside)) {
      stopIfCancelled();
      Chain& chain = chains_.emplace_back(Chain{{}, isLoop(edges), group});
      for (const TopoDS_Edge& edge : edges)
        chain.edges.push_back(SketchEdge::seenIn(plane, edge));
    }
    ++group;
  };
  for (TopExp_Explorer it(flat, TopAbs_FACE); it.More(); it.Next())
    addGroup(it.Current(), TopAbs_SHAPE);
  addGroup(flat, TopAbs_FACE);
  if (chains_.empty())
    fail(ErrorCode::InvalidGeometry, "the sketch has no edge");

  closeGaps(chains_);
  if (const std::optional<Uv> gap = findWideGap(chains_))
    gap_ = pointAt(*gap);
  uniteLoops(chains_);

  for (const Chain& chain : chains_)
    if (chain.closed) {
      const UvBox& own = outlines_.emplace_back(chain).box();
      box_.add(own.low);
      box_.add(own.high);
    }
  boxes_ = BoxTree(box_);
  for (std::size_t k = 0; k < outlines_.size(); ++k)
    boxes_.add(outlines_[k].box(), k);
}

double Sketch::area() const {
  double sum = 0;
  for (const Outline& outline : outlines_)
    sum += outline.area();
  return sum;
}

bool Sketch::holds(const Uv& place) const {
  int winding = 0;
  boxes_.visitOverlapping({place, place},
                          [&](std::size_t k) { winding += outlines_[k].windingRound(place); });
  return winding != 0;
}

Uv Sketch::placeOf(const Vec& point) const {
  const Vec offset = point - plane_.Location().XYZ();
  return {offset.Dot(plane_.XDirection().XYZ()), offset.Dot(plane_.YDirection().XYZ())};
}

Vec Sketch::pointAt(const Uv& place) const {
  return plane_.Location().XYZ() + plane_.XDirection().XYZ() * place.X() +
         plane_.YDirection().XYZ() * place.Y();
}

} // namespace shapespline::detail
