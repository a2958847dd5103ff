#include "part/sheet.hpp"

#include "chart/chart.hpp"
#include "part/part.hpp"
#include "runtime/fail.hpp"

#include <BRep_Tool.hxx>
#include <Geom2dAdaptor_Curve.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

#include <map>

namespace shapespline::detail {
namespace {

/// Within this angle of none or of a whole turn, two edges meet in a cusp, and their tangents do not say
/// which.
constexpr double cuspAngle = 0.02;

/// An edge of the face, as the wire has it.
struct Use {
  Border border;
  std::size_t lastVertex;
  bool degenerate;
};

std::vector<double> knotsOf(const Border& border) {
  const Geom2dAdaptor_Curve adaptor(border.pcurve, std::min(border.start, border.end),
                                    std::max(border.start, border.end));
  NCollection_Array1<double> ends(1, adaptor.NbIntervals(GeomAbs_CN) + 1);
  adaptor.Intervals(ends, GeomAbs_CN);
  std::vector<double> shares{0, 1};
  for (const double knot : ends)
    if (const double share = (knot - border.start) / (border.end - border.start);
        share > sideStep && share < 1 - sideStep)
      shares.push_back(share);
  std::sort(shares.begin(), shares.end());
  return shares;
}

/// Finds the length, and the slack that the edge itself needs. Stated tolerances are often far too large, and
/// sometimes too small, so the gap is measured.
void measure(const Chart& chart, const TopoDS_Edge& edge, Border& border) {
  constexpr int steps =
      7; // Their places share none with the 23 at which OCCT has fitted and checked pcurves.
  TopLoc_Location location;
  double first = 0;
  double last = 0;
  const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, location, first, last);
  if (border.start > border.end)
    std::swap(first, last);
  border.slack = chart.atlas().tolerance / 4 + 16 * chart.atlas().rounding;
  Vec before;
  for (int k = 0; k <= steps; ++k) {
    const double share = double(k) / steps;
    const Vec point = chart.point(border.place(share));
    border.length += k > 0 ? (point - before).Modulus() : 0;
    before = point;
    if (curve.IsNull())
      continue;
    gp_Pnt onEdge;
    gp_Vec tangent;
    curve->D1(first + share * (last - first), onEdge, tangent);
    const Vec gap = point - onEdge.Transformed(location).XYZ();
    border.slack = std::max(border.slack, across(gap, unit(tangent.Transformed(location).XYZ())).Modulus());
  }
}

std::vector<Use> usesOf(const Sheet& sheet, const TopoDS_Face& face) {
  const Chart chart(sheet.atlas());
  const TopoDS_Face forward = TopoDS::Face(face.Oriented(TopAbs_FORWARD));
  std::vector<Use> uses;
  for (TopExp_Explorer it(forward, TopAbs_EDGE); it.More(); it.Next()) {
    const TopoDS_Edge& edge = TopoDS::Edge(it.Current());
    if (edge.Orientation() != TopAbs_FORWARD && edge.Orientation() != TopAbs_REVERSED)
      continue;
    TopoDS_Vertex first;
    TopoDS_Vertex last;
    TopExp::Vertices(edge, first, last);
    if (first.IsNull() || last.IsNull())
      fail(ErrorCode::InvalidGeometry, "an edge has no vertex; repair the face with ShapeFix_Face");
    Border border;
    border.sheet = &sheet;
    border.pcurve = BRep_Tool::CurveOnSurface(edge, forward, border.start, border.end);
    if ((edge.Orientation() == TopAbs_REVERSED) != (sheet.atlas().sense < 0)) {
      std::swap(border.start, border.end);
      std::swap(first, last);
    }
    border.vertex = sheet.part().numberOf(first);
    const bool degenerate = BRep_Tool::Degenerated(edge);
    if (!degenerate) {
      border.edge = sheet.part().numberOf(edge);
      border.knots = knotsOf(border);
      measure(chart, edge, border);
    }
    uses.push_back({std::move(border), sheet.part().numberOf(last), degenerate});
  }
  return uses;
}

/// For each use, the one that starts at its last vertex, and nearest to its end in the chart.
std::vector<std::size_t> followersOf(const std::vector<Use>& uses, const UvBox& box) {
  std::multimap<std::size_t, std::size_t> starting;
  for (std::size_t i = 0; i < uses.size(); ++i)
    starting.emplace(uses[i].border.vertex, i);
  std::vector<std::size_t> followers;
  for (const Use& use : uses) {
    const auto [first, last] = starting.equal_range(use.lastVertex);
    if (first == last)
      fail(ErrorCode::InvalidGeometry, "its edges do not close round it; repair it with ShapeFix_Face");
    const auto distance = [&](const auto& entry) {
      const Uv gap = uses[entry.second].border.place(0) - use.border.place(1);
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

double cornerAngleOf(const Chart& chart, const Border& border) {
  const Border& before = *border.previous;
  if (const Site site = chart.site(border.place(0)); site.pole != nullptr)
    return angleRoundPole(chart.atlas(), *site.pole, border.place(0), before.place(1));
  const Course out = courseAt({&border, 0});
  const Course in = courseAt({&before, 1});
  const double angle = signedAngle(out.tangent, in.tangent * -1, out.normal);
  if (std::abs(angle) > cuspAngle)
    return angle > 0 ? angle : angle + 2 * pi;
  // Further on, the two have parted.
  constexpr double onwards = 0.2;
  const double distance = onwards * std::min(border.length, before.length);
  const Vec ahead = chart.point(border.place(distance / border.length)) - out.point;
  const Vec behind = chart.point(before.place(1 - distance / before.length)) - in.point;
  return signedAngle(ahead, behind, out.normal) > 0 ? std::max(angle, 0.0) : 2 * pi + std::min(angle, 0.0);
}

} // namespace

Sheet::Sheet(const Part& part, std::size_t index, const TopoDS_Face& face)
    : part_(part), index_(index), atlas_(face, part.tolerance(), this) {
  if (atlas_.boundary.empty())
    fail(ErrorCode::InvalidGeometry, "it is endless or has no edges; make it with bounds first");
  const std::vector<Use> uses = usesOf(*this, face);
  const std::vector<std::size_t> followers = followersOf(uses, atlas_.box);
  std::vector<Border*> borderOf;
  borderOf.reserve(uses.size());
  borders_.reserve(uses.size());
  for (const Use& use : uses)
    borderOf.push_back(use.degenerate ? nullptr : &borders_.emplace_back(use.border));
  const Chart chart(atlas_);
  for (std::size_t i = 0; i < uses.size(); ++i) {
    if (uses[i].degenerate)
      continue;
    std::size_t next = followers[i];
    while (uses[next].degenerate)
      next = followers[next];
    Border& before = *borderOf[i];
    Border& after = *borderOf[next];
    before.next = &after;
    after.previous = &before;
    const double gap = (chart.point(before.place(1)) - chart.point(after.place(0))).Modulus();
    before.slack = std::max(before.slack, gap);
    after.slack = std::max(after.slack, gap);
  }
  for (Border& border : borders_)
    border.cornerAngle = cornerAngleOf(chart, border);
  fence_ = std::make_unique<const Fence>(atlas_, borders_);
}

double widestGapOf(const Atlas& atlas) {
  double gap = 2 * atlas.tolerance + std::min(atlas.looseness, mostReach * atlas.size);
  if (atlas.sheet != nullptr)
    for (const Border& border : atlas.sheet->borders())
      gap = std::max(gap, border.reach());
  return gap;
}

double angleRoundPole(const Atlas& atlas, const Pole& pole, const Uv& from, const Uv& to) {
  constexpr int steps =
      32; // The sum is exact where the surface is smooth, and good to a thousandth on a cone.
  const Chart chart(atlas);
  const double beside = pole.value + besidePole * pole.side * atlas.box.width(pole.axis);
  const auto lineAt = [&](int k) {
    return chart.frame(with(from + (to - from) * (double(k) / steps), pole.axis, beside)).along(pole.axis);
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
