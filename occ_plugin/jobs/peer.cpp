#include "jobs/peer.hpp"

#include "jobs/scene.hpp"
#include "occt_collections.hpp"

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <Geom2dAPI_Interpolate.hxx>
#include <GeomAPI_Interpolate.hxx>
#include <GeomAPI_PointsToBSpline.hxx>
#include <Precision.hxx>

#include <map>

namespace shapespline::jobs {
namespace {

/// OCCT's spline, or null. It throws on repeated points, so those are left out. Tangents are unit vectors,
/// which is their natural length over chord length.
template <class Interpolate, class PointArray, class Point, class Vector>
auto splineThrough(const std::vector<Point>& points, bool closed,
                   const std::map<std::size_t, Vector>& tangents) {
  const double same = Precision::Confusion();
  std::vector<Point> kept;
  std::map<int, Vector> keptTangents;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const bool returns = closed && i > 0 && i + 1 == points.size() && points[i].Distance(points[0]) <= same;
    if (!returns && (kept.empty() || points[i].Distance(kept.back()) > same))
      kept.push_back(points[i]);
    if (const auto given = tangents.find(i); given != tangents.end() && given->second.Magnitude() > 0)
      keptTangents[returns ? 1 : static_cast<int>(kept.size())] = given->second.Normalized();
  }
  const auto count = static_cast<int>(kept.size());
  const Handle(PointArray) array = new PointArray(1, count);
  for (int i = 1; i <= count; ++i)
    array->SetValue(i, kept[static_cast<std::size_t>(i - 1)]);
  Interpolate spline(array, closed, same);
  if (!keptTangents.empty()) {
    NCollection_Array1<Vector> vectors(1, count);
    const Handle(occt::FlagArray) flags = new occt::FlagArray(1, count, false);
    for (const auto& [index, tangent] : keptTangents) {
      vectors(index) = tangent;
      flags->SetValue(index, true);
    }
    spline.Load(vectors, flags, false);
  }
  spline.Perform();
  using Result = std::decay_t<decltype(spline.Curve())>;
  return spline.IsDone() ? spline.Curve() : Result();
}

} // namespace

void addPeer(io::Scene& scene, const std::vector<gp_Pnt>& points, bool closed,
             const std::vector<Tangent>& tangents) {
  std::map<std::size_t, gp_Vec> directions;
  for (const Tangent& tangent : tangents)
    directions[tangent.index] = tangent.direction;
  if (const auto spline = splineThrough<GeomAPI_Interpolate, occt::PointArray>(points, closed, directions))
    addEdges(scene, BRepBuilderAPI_MakeEdge(spline), io::Stroke::Role::Peer);
}

bool addPeerFit(io::Scene& scene, const std::vector<gp_Pnt>& points, bool closed, double within) {
  scene.peerTitle = "OCCT's fit";
  const std::size_t stride = (points.size() + mostPeerPoints - 1) / mostPeerPoints;
  std::vector<gp_Pnt> kept;
  const auto keep = [&](const gp_Pnt& point) {
    if (kept.empty() || point.Distance(kept.back()) > Precision::Confusion())
      kept.push_back(point);
  };
  for (std::size_t i = 0; i < points.size(); i += stride)
    keep(points[i]);
  keep(closed ? points.front() : points.back());
  try {
    const GeomAPI_PointsToBSpline spline(
        NCollection_Array1<gp_Pnt>(kept.front(), 1, static_cast<int>(kept.size())), 3, 8, GeomAbs_C2, within);
    if (spline.IsDone())
      addEdges(scene, BRepBuilderAPI_MakeEdge(spline.Curve()), io::Stroke::Role::Peer);
  } catch (const Standard_Failure&) { // The plot then shows ours alone.
  }
  return stride == 1;
}

void addPeer(io::Scene& scene, const SurfaceResult& ours, const SurfaceOptions& options,
             const Support& support) {
  std::vector<gp_Pnt2d> pairs;
  for (const double t : ours.parameters)
    pairs.push_back(ours.exact.evaluate(t).uv);
  std::map<std::size_t, gp_Vec2d> directions;
  for (const Tangent& tangent : options.tangents)
    directions[tangent.index] = ours.exact.evaluate(ours.parameters[tangent.index]).uvD1;

  // A curve that goes round the surface is not closed in (u, v): it ends a period from its start.
  const double end = ours.curve->LastParameter();
  const gp_Pnt2d back = ours.exact.evaluate(std::nextafter(end, ours.parameters.front())).uv;
  const bool goesRound =
      options.closed && back.Distance(pairs.front()) > 1e-3 * back.Distance(pairs[pairs.size() / 2]);
  if (goesRound) {
    pairs.back() = ours.parameters.back() == end ? back : pairs.back();
    pairs.push_back(back);
    if (directions.count(0) > 0)
      directions[pairs.size() - 1] = directions[0];
  }
  if (const auto spline = splineThrough<Geom2dAPI_Interpolate, occt::PointArray2d>(
          pairs, options.closed && !goesRound, directions))
    addEdges(scene, BRepBuilderAPI_MakeEdge(spline, surfaceOf(support)), io::Stroke::Role::Peer, &support);
}

} // namespace shapespline::jobs
