#include "wrap/overlay.hpp"

#include "edge/wire_builder.hpp"
#include "numerics/crossing.hpp"
#include "runtime/assert.hpp"
#include "runtime/fail.hpp"
#include "trim/lay_cut.hpp"

#include <BRepLib_MakeFace.hxx>
#include <BRep_Builder.hxx>
#include <GeomAPI.hxx>
#include <Precision.hxx>
#include <gp_Pln.hxx>

#include <map>
#include <set>

namespace shapespline::detail {
namespace {

/// Loops that touch are drawn back by this much. A cut takes curves within 4e-7 to touch, and a sketch may be
/// squeezed where it is wrapped.
constexpr double retreat = 3e-6;

/// The flat face has so many edges and vertices of its own.
constexpr std::size_t frameCorners = 4;

TopoDS_Face faceRound(const UvBox& box) {
  const double margin = (box.high - box.low).Modulus() / 4;
  return BRepLib_MakeFace(gp_Pln(), box.low.X() - margin, box.high.X() + margin, box.low.Y() - margin,
                          box.high.Y() + margin);
}

/// The ends of an edge, and between them places that divide it into pieces that do not cross themselves.
std::vector<double> simplePiecesOf(const SketchEdge& edge) {
  const Arc arc(edge.curve, edge.first, edge.last);
  Polyline polygon;
  for (const Arc::ArcSample& sample : arc.samples())
    polygon.push_back(sample.place);
  std::set<double> parameters{edge.first, edge.last};
  for (const Crossing& crossing : findCrossings({polygon}, polygon.size()))
    parameters.insert(
        arc.samples()[static_cast<std::size_t>((crossing[0].place + crossing[1].place + 1) / 2)].parameter);
  return {parameters.begin(), parameters.end()};
}

/// An edge of the boundary, with the filled side on its left.
struct BoundaryEdge {
  SketchEdge edge;
  std::size_t next = 0;
  bool continues = false; ///< The next is more of the same curve.
};

/// Links the edges that arrive at a node to those that leave it. Where several do, filled sectors and empty
/// ones take turns round it. The edges of each sector of one kind are linked and drawn back into it. That is
/// the kind whose narrowest sector is the wider, since drawing back along a cusp would part nothing.
void linkRound(const std::vector<std::size_t>& arriving, const std::vector<std::size_t>& leaving,
               std::vector<BoundaryEdge>& edges) {
  SHAPESPLINE_ASSERT(arriving.size() == leaving.size());
  if (arriving.size() == 1) {
    BoundaryEdge& before = edges[arriving[0]];
    const SketchEdge& after = edges[leaving[0]].edge;
    before.next = leaving[0];
    before.continues = before.edge.curve == after.curve && before.edge.reversed == after.reversed &&
                       (after.reversed ? before.edge.first == after.last : before.edge.last == after.first);
    return;
  }
  struct Ray {
    double angle;
    std::size_t edge;
    bool leaves;
  };
  std::vector<Ray> rays;
  for (const bool leaves : {false, true})
    for (const std::size_t k : leaves ? leaving : arriving) {
      const Uv direction = edges[k].edge.inwardsFrom(!leaves);
      rays.push_back({std::atan2(direction.Y(), direction.X()), k, leaves});
    }
  std::sort(rays.begin(), rays.end(), [](const Ray& a, const Ray& b) { return a.angle < b.angle; });
  const auto after = [&](std::size_t k) { return rays[(k + 1) % rays.size()]; };
  const auto sectorAfter = [&](std::size_t k) {
    return after(k).angle - rays[k].angle + (k + 1 == rays.size() ? 2 * pi : 0);
  };
  std::array narrowest{infinity, infinity}; // Of the empty sectors, and of the filled.
  for (std::size_t k = 0; k < rays.size(); ++k) {
    if (rays[k].leaves == after(k).leaves)
      fail(ErrorCode::NoSolution, "the outlines of the sketch cannot be united near its point ",
           lift(edges[rays[k].edge].edge.end(!rays[k].leaves)), "; move one of them a little");
    double& own = narrowest[rays[k].leaves ? 1 : 0];
    own = std::min(own, sectorAfter(k));
  }
  const bool partsFilled = 2 * narrowest[1] >= narrowest[0];
  const Uv node = edges[leaving[0]].edge.end(false);
  for (std::size_t k = 0; k < rays.size(); ++k) {
    if (rays[k].leaves != partsFilled)
      continue;
    const std::size_t in = partsFilled ? after(k).edge : rays[k].edge;
    const std::size_t out = partsFilled ? rays[k].edge : after(k).edge;
    const double middle = rays[k].angle + sectorAfter(k) / 2;
    const Uv place = node + Uv(std::cos(middle), std::sin(middle)) * retreat;
    edges[in].next = out;
    edges[in].edge.moveEnd(true, place);
    edges[out].edge.moveEnd(false, place);
  }
}

std::vector<Chain> loopsOf(const std::vector<BoundaryEdge>& edges) {
  std::vector<Chain> loops;
  std::vector<bool> taken(edges.size());
  for (std::size_t first = 0; first < edges.size(); ++first) {
    if (taken[first])
      continue;
    std::vector<SketchEdge>& loop = loops.emplace_back(Chain{{}, true}).edges;
    bool continues = false;
    for (std::size_t k = first; !taken[k]; k = edges[k].next) {
      taken[k] = true;
      const SketchEdge& edge = edges[k].edge;
      if (std::exchange(continues, edges[k].continues) && loop.back().curve == edge.curve)
        (edge.reversed ? loop.back().first : loop.back().last) = edge.reversed ? edge.first : edge.last;
      else
        loop.push_back(edge);
    }
  }
  return loops;
}

} // namespace

Overlay::Overlay(const std::vector<const Chain*>& loops, const UvBox& box)
    : geometry_(faceRound(box), Precision::Confusion()), evaluator_(geometry_),
      arrangement_(evaluator_, geometry_.face) {
  for (const Chain* loop : loops)
    for (const SketchEdge& edge : loop->edges)
      lay(edge);
  cells_ = findRegions(arrangement_);
}

/// A cut does not look at itself, so each piece is one of its own.
void Overlay::lay(const SketchEdge& edge) {
  const std::vector<double> ends = simplePiecesOf(edge);
  for (std::size_t k = 0; k + 1 < ends.size(); ++k) {
    const TopoDS_Edge piece = makeEdge(geometry_, {GeomAPI::To3d(edge.curve, gp_Pln()), edge.curve, 0});
    BRep_Builder().Range(piece, ends[k], ends[k + 1]);
    WireBuilder wire;
    wire.add(piece,
             edge.curve->Value(ends[k]).Distance(edge.curve->Value(ends[k + 1])) <= Precision::Confusion());
    layCut(arrangement_, geometry_, wire.wire(), laid_++, CurveEnds::Exact);
  }
}

bool Overlay::isPlain() const {
  return arrangement_.trimCurves().size() == frameCorners + laid_ &&
         arrangement_.nodes().size() == frameCorners + laid_ &&
         std::all_of(arrangement_.trimCurves().begin(), arrangement_.trimCurves().end(),
                     [](const TrimCurve& trimCurve) { return trimCurve.stops.size() == 2; });
}

std::vector<std::optional<Uv>> Overlay::cellPlaces() const {
  constexpr std::size_t tries = 4;
  std::vector<std::optional<Uv>> places;
  for (const Region& cell : cells_) {
    stopIfCancelled();
    const std::vector<InnerPlace> within = placesWithin(arrangement_, cell, tries);
    const auto clearest = std::max_element(
        within.begin(), within.end(), [](const auto& a, const auto& b) { return a.clearance < b.clearance; });
    places.push_back(clearest != within.end() ? std::optional(clearest->place) : std::nullopt);
  }
  return places;
}

std::vector<Chain> Overlay::boundaryOf(const std::vector<bool>& filled) const {
  // A half-edge is left over unless the other one is filled too.
  std::map<std::pair<std::size_t, std::size_t>, HalfEdge> halfEdges;
  for (std::size_t cell = 0; cell < cells_.size(); ++cell)
    for (const Loop& loop : cells_[cell].loops)
      for (const HalfEdge& halfEdge : loop)
        if (const std::pair key(halfEdge.trimCurve, halfEdge.part);
            filled[cell] && halfEdge.trimCurve >= frameCorners && halfEdges.erase(key) == 0)
          halfEdges.emplace(key, halfEdge);

  std::vector<BoundaryEdge> edges;
  std::map<std::size_t, std::array<std::vector<std::size_t>, 2>>
      atNodes; // Those that arrive, and that leave.
  for (const auto& [key, halfEdge] : halfEdges) {
    const TrimCurve& trimCurve = arrangement_.trimCurves()[halfEdge.trimCurve];
    atNodes[arrangement_.stopOf(halfEdge, true).node][0].push_back(edges.size());
    atNodes[arrangement_.stopOf(halfEdge, false).node][1].push_back(edges.size());
    edges.push_back({{trimCurve.arc.pcurve(), trimCurve.stops[halfEdge.part].parameter,
                      trimCurve.stops[halfEdge.part + 1].parameter, halfEdge.backwards}});
  }
  for (const auto& [node, both] : atNodes)
    linkRound(both[0], both[1], edges);
  return loopsOf(edges);
}

} // namespace shapespline::detail
