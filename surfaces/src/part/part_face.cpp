#include "part/part_face.hpp"

#include "chart/surface_evaluator.hpp"
#include "part/part.hpp"
#include "runtime/assert.hpp"
#include "runtime/fail.hpp"

#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <Geom2dAdaptor_Curve.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Wire.hxx>

#include <map>

namespace shapespline::detail {
namespace {

/// Within this angle of none or of a whole turn, two edges meet in a cusp, and their tangents do not say
/// which.
constexpr double cuspAngle = 0.02;

/// An edge of the face, as the wire has it.
struct WireEdge {
  Coedge coedge;
  std::size_t lastVertex;
  bool degenerate;
};

std::vector<double> knotsOf(const Coedge& coedge) {
  const Geom2dAdaptor_Curve adaptor(coedge.pcurve, std::min(coedge.start, coedge.end),
                                    std::max(coedge.start, coedge.end));
  NCollection_Array1<double> ends(1, adaptor.NbIntervals(GeomAbs_CN) + 1);
  adaptor.Intervals(ends, GeomAbs_CN);
  std::vector<double> fractions{0, 1};
  for (const double knot : ends)
    if (const double fraction = (knot - coedge.start) / (coedge.end - coedge.start);
        fraction > sideStep && fraction < 1 - sideStep)
      fractions.push_back(fraction);
  std::sort(fractions.begin(), fractions.end());
  return fractions;
}

/// Finds the length, and the slack that the edge itself needs. Stated tolerances are often far too large, and
/// sometimes too small, so the gap is measured.
void measure(const SurfaceEvaluator& evaluator, const TopoDS_Edge& edge, Coedge& coedge) {
  constexpr int steps =
      7; // Their places share none with the 23 at which OCCT has fitted and checked pcurves.
  TopLoc_Location location;
  double first = 0;
  double last = 0;
  const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, location, first, last);
  if (coedge.start > coedge.end)
    std::swap(first, last);
  coedge.slack = evaluator.geometry().tolerance / 4 + 16 * evaluator.geometry().rounding;
  Vec before;
  for (int k = 0; k <= steps; ++k) {
    const double fraction = double(k) / steps;
    const Vec point = evaluator.point(coedge.place(fraction));
    coedge.length += k > 0 ? (point - before).Modulus() : 0;
    before = point;
    if (curve.IsNull())
      continue;
    gp_Pnt onEdge;
    gp_Vec tangent;
    curve->D1(first + fraction * (last - first), onEdge, tangent);
    const Vec gap = point - onEdge.Transformed(location).XYZ();
    coedge.slack = std::max(coedge.slack, across(gap, unit(tangent.Transformed(location).XYZ())).Modulus());
  }
}

std::vector<WireEdge> usesOf(const PartFace& partFace, const TopoDS_Face& face) {
  const SurfaceEvaluator evaluator(partFace.geometry());
  const TopoDS_Face forward = TopoDS::Face(face.Oriented(TopAbs_FORWARD));
  const std::vector<TopoDS_Shape> innerWires = innerWiresOf(forward);
  NCollection_DataMap<TopoDS_Shape, std::size_t, TopTools_ShapeMapHasher> holes;
  for (std::size_t k = 0; k < innerWires.size(); ++k)
    for (TopExp_Explorer it(innerWires[k], TopAbs_EDGE); it.More(); it.Next())
      holes.Bind(it.Current(), k);
  std::vector<WireEdge> uses;
  for (TopExp_Explorer it(forward, TopAbs_EDGE); it.More(); it.Next()) {
    const TopoDS_Edge& edge = TopoDS::Edge(it.Current());
    if (edge.Orientation() != TopAbs_FORWARD && edge.Orientation() != TopAbs_REVERSED)
      continue;
    TopoDS_Vertex first;
    TopoDS_Vertex last;
    TopExp::Vertices(edge, first, last);
    if (first.IsNull() || last.IsNull())
      fail(ErrorCode::InvalidGeometry, "an edge has no vertex; repair the face with ShapeFix_Face");
    Coedge coedge;
    coedge.partFace = &partFace;
    if (holes.IsBound(edge))
      coedge.hole = holes(edge);
    coedge.pcurve = BRep_Tool::CurveOnSurface(edge, forward, coedge.start, coedge.end);
    if ((edge.Orientation() == TopAbs_REVERSED) != (partFace.geometry().sense < 0)) {
      std::swap(coedge.start, coedge.end);
      std::swap(first, last);
    }
    coedge.vertex = partFace.part().numberOf(first);
    const bool degenerate = BRep_Tool::Degenerated(edge);
    if (!degenerate) {
      coedge.edge = partFace.part().numberOf(edge);
      coedge.knots = knotsOf(coedge);
      measure(evaluator, edge, coedge);
    }
    uses.push_back({std::move(coedge), partFace.part().numberOf(last), degenerate});
  }
  return uses;
}

/// For each use, the one that starts at its last vertex, and nearest to its end in the chart.
std::vector<std::size_t> followersOf(const std::vector<WireEdge>& uses, const UvBox& box) {
  std::multimap<std::size_t, std::size_t> starting;
  for (std::size_t i = 0; i < uses.size(); ++i)
    starting.emplace(uses[i].coedge.vertex, i);
  std::vector<std::size_t> followers;
  for (const WireEdge& use : uses) {
    const auto [first, last] = starting.equal_range(use.lastVertex);
    if (first == last)
      fail(ErrorCode::InvalidGeometry, "its edges do not close round it; repair it with ShapeFix_Face");
    const auto distance = [&](const auto& entry) {
      const Uv gap = uses[entry.second].coedge.place(0) - use.coedge.place(1);
      const bool isItself = &uses[entry.second] == &use; // A hole may touch another wire.
      return square(gap.X() / box.width(0)) + square(gap.Y() / box.width(1)) + (isItself ? 0 : epsilon);
    };
    const auto best = std::min_element(
        first, last, [&](const auto& a, const auto& b) { return distance(a) < distance(b); });
    followers.push_back(best->second);
    starting.erase(best);
  }
  return followers;
}

double cornerAngleOf(const SurfaceEvaluator& evaluator, const Coedge& coedge) {
  const Coedge& before = *coedge.previous;
  if (const Site site = evaluator.site(coedge.place(0)); site.pole != nullptr)
    return angleRoundPole(evaluator.geometry(), *site.pole, coedge.place(0), before.place(1));
  const DarbouxFrame out = darbouxFrameAt({&coedge, 0});
  const DarbouxFrame in = darbouxFrameAt({&before, 1});
  const double angle = signedAngle(out.tangent, in.tangent * -1, out.normal);
  if (std::abs(angle) > cuspAngle)
    return angle > 0 ? angle : angle + 2 * pi;
  // Further on, the two have parted.
  constexpr double onwards = 0.2;
  const double distance = onwards * std::min(coedge.length, before.length);
  const Vec ahead = evaluator.point(coedge.place(distance / coedge.length)) - out.point;
  const Vec behind = evaluator.point(before.place(1 - distance / before.length)) - in.point;
  return signedAngle(ahead, behind, out.normal) > 0 ? std::max(angle, 0.0) : 2 * pi + std::min(angle, 0.0);
}

} // namespace

PartFace::PartFace(const Part& part, std::size_t index, const TopoDS_Face& face)
    : part_(part), index_(index), geometry_(face, part.tolerance(), this) {
  if (geometry_.boundary.empty())
    fail(ErrorCode::InvalidGeometry, "it is endless or has no edges; make it with bounds first");
  const std::vector<WireEdge> uses = usesOf(*this, face);
  const std::vector<std::size_t> followers = followersOf(uses, geometry_.box);
  std::vector<Coedge*> coedgeOf;
  coedgeOf.reserve(uses.size());
  coedges_.reserve(uses.size());
  for (const WireEdge& use : uses)
    coedgeOf.push_back(use.degenerate ? nullptr : &coedges_.emplace_back(use.coedge));
  const SurfaceEvaluator evaluator(geometry_);
  for (std::size_t i = 0; i < uses.size(); ++i) {
    if (uses[i].degenerate)
      continue;
    std::size_t next = followers[i];
    while (uses[next].degenerate)
      next = followers[next];
    Coedge& before = *coedgeOf[i];
    Coedge& after = *coedgeOf[next];
    before.next = &after;
    after.previous = &before;
    const double gap = (evaluator.point(before.place(1)) - evaluator.point(after.place(0))).Modulus();
    before.slack = std::max(before.slack, gap);
    after.slack = std::max(after.slack, gap);
  }
  for (Coedge& coedge : coedges_) {
    SHAPESPLINE_ASSERT(coedge.next->partFace == this && coedge.next->previous == &coedge);
    coedge.cornerAngle = cornerAngleOf(evaluator, coedge);
  }
  offsetBoundary_ = std::make_unique<const OffsetBoundary>(geometry_, coedges_);
}

bool boundsFace(const TopoDS_Edge& edge) {
  return (edge.Orientation() == TopAbs_FORWARD || edge.Orientation() == TopAbs_REVERSED) &&
         !BRep_Tool::Degenerated(edge);
}

std::vector<TopoDS_Shape> innerWiresOf(const TopoDS_Face& face) {
  std::vector<TopoDS_Shape> wires;
  if (face.NbChildren() < 2)
    return wires;
  const TopoDS_Wire outer = BRepTools::OuterWire(face);
  for (TopExp_Explorer it(face, TopAbs_WIRE); it.More(); it.Next())
    if (!it.Current().IsSame(outer))
      wires.push_back(it.Current());
  return wires;
}

double widestGapOf(const FaceGeometry& geometry) {
  double gap = 2 * geometry.tolerance + std::min(geometry.looseness, mostReach * geometry.size);
  if (geometry.partFace != nullptr)
    for (const Coedge& coedge : geometry.partFace->coedges())
      gap = std::max(gap, coedge.snapDistance());
  return gap;
}

double angleRoundPole(const FaceGeometry& geometry, const Pole& pole, const Uv& from, const Uv& to) {
  constexpr int steps =
      32; // The sum is exact where the surface is smooth, and good to a thousandth on a cone.
  const SurfaceEvaluator evaluator(geometry);
  const double beside = pole.value + besidePole * pole.side * geometry.box.width(pole.axis);
  const auto lineAt = [&](int k) {
    return evaluator.frame(with(from + (to - from) * (double(k) / steps), pole.axis, beside))
        .along(pole.axis);
  };
  double angle = 0;
  Vec before = lineAt(0);
  for (int k = 1; k <= steps; ++k) {
    const Vec line = lineAt(k);
    angle += angleBetween(std::exchange(before, line), line);
  }
  return angle;
}

} // namespace shapespline::detail
