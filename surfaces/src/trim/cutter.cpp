#include "trim/cutter.hpp"

#include "chart/strands.hpp"
#include "edge/chains.hpp"
#include "edge/trail.hpp"
#include "edge/wire_builder.hpp"
#include "part/carriers.hpp"
#include "part/locate_on_part.hpp"
#include "part/prepared.hpp"

#include <shapespline/geodesic.hpp>

#include <BRepAdaptor_Curve.hxx>
#include <TopoDS_Iterator.hxx>

#include <deque>

namespace shapespline::detail {
namespace {

bool liesOnSurface(const FaceGeometry& geometry, const TopoDS_Edge& edge) {
  const Handle(Geom2d_Curve) pcurve = pcurveOf(geometry, edge);
  if (pcurve.IsNull())
    return false;
  const BRepAdaptor_Curve curve(edge);
  const SurfaceEvaluator evaluator(geometry);
  const double allowed = curve.Tolerance() + geometry.looseness + geometry.pickDistance();
  for (const double x : {0.2, 0.5, 0.8}) {
    const double t = curve.FirstParameter() * (1 - x) + curve.LastParameter() * x;
    const Frame frame = evaluator.frame(pcurve->Value(t).XY());
    if (std::abs((curve.Value(t).XYZ() - frame.point).Dot(frame.normal())) > allowed)
      return false;
  }
  return true;
}

/// The geodesic that leads on from the start or the end of a curve. It is empty if the curve stops there, or
/// has left the part already.
PlacedCurve onwardsFrom(const Support& support, const Part& part, const StopsAt& stopsAt,
                        const PlacedEdge& last, bool atEnd) {
  Trail trail;
  trail.add(*last.carriers.front(), last.edge);
  const Jet<Uv> q = Trail::Cursor(trail).at(atEnd ? trail.breaks().back() : trail.breaks().front());
  const Frame frame = SurfaceEvaluator(*last.carriers.front()).frame(q.value);
  const Landing landing = landingOf(part, frame.point, last.carriers.front());
  const FaceGeometry& geometry = *landing.geometry;
  const double pickDistance =
      geometry.pickDistance() + std::min(geometry.looseness, mostReach * geometry.size);
  if (landing.distance > geometry.pickDistance() + geometry.looseness ||
      stopsAt(siteNear(geometry, landing.uv, pickDistance)))
    return {};
  // On a part, a path within a loose edge's gap has no length. The face alone still says where that edge is.
  for (const Support& ground : {support, Support(geometry.face)})
    try {
      return placed(part, traceGeodesic(ground, frame.point, frame.push(q.d1) * (atEnd ? 1 : -1),
                                        {{part.tolerance(), {}}, {}}));
    } catch (const Error& error) {
      if (error.code() == ErrorCode::InvalidOption)
        fail(ErrorCode::InvalidCut, "the curve does not divide the ", part.noun(), ": from its end at ",
             frame.point, " the geodesic meets no boundary; close the curve");
      if (error.code() != ErrorCode::LeavesSurface)
        throw;
    }
  return {}; // It is at the boundary after all.
}

} // namespace

PlacedCurve placed(const Part& part, const SurfaceCurve& curve) {
  PlacedCurve edges;
  for (TopoDS_Iterator it(curve.wire); it.More(); it.Next())
    edges.push_back(
        {TopoDS::Edge(it.Value()), {&part.partFace(part.numberOf(curve.faces[edges.size()])).geometry()}});
  return edges;
}

std::vector<PlacedCurve> placed(const Part& part, const TopoDS_Shape& shape,
                                std::optional<std::size_t> component) {
  std::vector<PlacedCurve> curves;
  for (const std::vector<TopoDS_Edge>& chain : chainsOf(shape)) {
    const std::optional<std::size_t> own =
        component ? component : componentHolding(part, {chain.begin(), chain.end()});
    PlacedCurve& curve = curves.emplace_back();
    for (const TopoDS_Edge& edge : chain)
      curve.push_back(
          {edge, carriersOf(part, edge, curve.empty() ? nullptr : curve.back().carriers.front(), own)});
  }
  return curves;
}

std::vector<PlacedCurve> placedOnSurface(const FaceGeometry& geometry, const TopoDS_Shape& shape) {
  std::vector<TopoDS_Edge> edges;
  for (const TopoDS_Edge& edge : orderedEdges(shape))
    if (liesOnSurface(geometry, edge))
      edges.push_back(edge);
  if (edges.empty())
    fail(ErrorCode::InvalidCut,
         "the curve does not divide the face: it misses it, since it lies off its surface");
  std::vector<PlacedCurve> curves;
  for (const std::vector<TopoDS_Edge>& chain : chainsOf(edges)) {
    PlacedCurve& curve = curves.emplace_back();
    for (const TopoDS_Edge& edge : chain)
      curve.push_back({edge, {&geometry}});
  }
  return curves;
}

bool isClosed(const PlacedCurve& curve) {
  return meet(curve.back().edge, curve.front().edge);
}

bool extend(const Support& support, const Part& part, const StopsAt& stopsAt, PlacedCurve& curve) {
  const std::size_t face = curve.front().carriers.front()->partFace->index();
  if (isClosed(curve) || !part.hasFreeBoundary(part.componentOf(face)))
    return false;
  const PlacedCurve before = onwardsFrom(support, part, stopsAt, curve.front(), false);
  const PlacedCurve after = onwardsFrom(support, part, stopsAt, curve.back(), true);
  curve.insert(curve.begin(), before.rbegin(), before.rend());
  for (std::size_t k = 0; k < before.size(); ++k)
    curve[k].edge.Reverse();
  curve.insert(curve.end(), after.begin(), after.end());
  return !before.empty() || !after.empty();
}

Stretches stretchesOf(const PlacedCurve& curve) {
  std::map<std::size_t, std::vector<std::size_t>> edgesOn;
  for (std::size_t k = 0; k < curve.size(); ++k)
    for (const FaceGeometry* carrier : curve[k].carriers)
      edgesOn[carrier->partFace->index()].push_back(k);
  const bool closed = isClosed(curve);
  const auto follows = [&](std::size_t a, std::size_t b) {
    return b == (closed ? (a + 1) % curve.size() : a + 1);
  };
  Stretches stretches;
  for (auto& [face, edges] : edgesOn) {
    // A closed curve may start in the middle of a stretch.
    const auto gap = std::adjacent_find(edges.begin(), edges.end(), std::not_fn(follows));
    if (gap != edges.end() && follows(edges.back(), edges.front()))
      std::rotate(edges.begin(), gap + 1, edges.end());
    WireBuilder wire;
    for (std::size_t i = 0; i < edges.size(); ++i) {
      const bool isLast = i + 1 == edges.size();
      wire.add(TopoDS::Edge(curve[edges[i]].edge.EmptyCopied()),
               isLast && closed && edges.size() == curve.size());
      if (isLast || !follows(edges[i], edges[i + 1]))
        stretches[face].push_back(std::exchange(wire, {}).wire());
    }
  }
  return stretches;
}

std::optional<WireCrossing> crossingAmong(const Part& part, const Stretches& stretches) {
  for (const auto& [face, wires] : stretches) {
    const FaceGeometry& geometry = part.partFace(face).geometry();
    std::deque<Trail> trails;
    std::deque<Trail::Cursor> cursors;
    std::vector<Strand> strands;
    for (const TopoDS_Wire& wire : wires) {
      Trail::Cursor& cursor = cursors.emplace_back(trails.emplace_back(geometry, wire));
      strands.push_back(
          {[&cursor](double t, double inside) { return cursor.at(t, inside); }, trails.back().breaks()});
    }
    for (const Crossing& crossing : crossingsOf(geometry, strands, 1)) {
      const LinePlace& first = crossing[crossing[0].place <= crossing[1].place ? 0 : 1];
      return WireCrossing{SurfaceEvaluator(geometry).point(cursors[first.line].at(first.place).value),
                          first.place};
    }
  }
  return std::nullopt;
}

} // namespace shapespline::detail
