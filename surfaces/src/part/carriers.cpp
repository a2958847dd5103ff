#include "part/carriers.hpp"

#include "part/locate_on_part.hpp"
#include "part/star.hpp"
#include "runtime/fail.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRep_Tool.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

#include <map>

namespace shapespline::detail {
namespace {

/// The edge is looked at in so many places. A face that it only clips between two is found from its
/// neighbours.
constexpr int samples = 5;

/// From the middle outwards.
std::array<Vec, samples> samplesOf(const BRepAdaptor_Curve& curve) {
  std::array<Vec, samples> points;
  for (int k = 0; k < samples; ++k) {
    const double fraction = 0.5 + (k % 2 == 0 ? k : -k - 1) / (2.0 * samples);
    points[static_cast<std::size_t>(k)] =
        curve.Value(curve.FirstParameter() * (1 - fraction) + curve.LastParameter() * fraction).XYZ();
  }
  return points;
}

double allowedDistance(const BRepAdaptor_Curve& curve, const FaceGeometry& geometry) {
  return curve.Tolerance() + 2 * widestGapOf(geometry) + geometry.looseness + geometry.pickRounding();
}

bool hasPcurveOn(const FaceGeometry& geometry, const TopoDS_Edge& edge) {
  double first = 0;
  double last = 0;
  bool isStored = false;
  return !BRep_Tool::CurveOnSurface(edge, geometry.owner, geometry.location, first, last, &isStored)
              .IsNull() &&
         isStored;
}

double distanceToSurface(const FaceGeometry& geometry, const Vec& point) {
  const SurfaceEvaluator evaluator(geometry);
  const Frame frame = evaluator.frame(footOf(evaluator, point, Effort::Quick));
  return std::abs((point - frame.point).Dot(frame.normal()));
}

} // namespace

const FaceGeometry* faceRoundHoleAt(const Part& part, const Vec& point, double allowed,
                                    std::optional<std::size_t> component) {
  const FaceGeometry* found = nullptr;
  part.visitFacesNear(point, [&](std::size_t face) {
    if (part.face(face).NbChildren() > 1 &&
        component.value_or(part.componentOf(face)) == part.componentOf(face)) {
      const FaceGeometry& geometry = part.partFace(face).geometry();
      if (distanceToSurface(geometry, point) <= allowed && isOverHole(geometry, point))
        found = &geometry;
    }
    return found != nullptr ? 0 : allowed;
  });
  return found;
}

std::optional<std::size_t> componentHolding(const Part& part, const std::vector<TopoDS_Shape>& shapes) {
  if (part.componentCount() == 1)
    return 0;
  std::optional<std::map<std::size_t, std::size_t>> holders; // With the number of points that are over holes.
  for (const TopoDS_Shape& shape : shapes)
    for (TopExp_Explorer it(shape, TopAbs_EDGE); it.More(); it.Next()) {
      if (BRep_Tool::Degenerated(TopoDS::Edge(it.Current())))
        continue;
      stopIfCancelled();
      const BRepAdaptor_Curve curve(TopoDS::Edge(it.Current()));
      for (const Vec& point : samplesOf(curve)) {
        const double allowed = allowedDistance(curve, *landingOf(part, point).geometry);
        if (!holders) {
          holders.emplace();
          for (const std::size_t component : part.componentsNear(point, allowed))
            holders->emplace(component, 0);
        }
        for (auto own = holders->begin(); own != holders->end();) {
          const bool isOnFace = landingOf(part, point, nullptr, own->first).distance <= allowed;
          own->second += isOnFace ? 0 : 1;
          own = isOnFace || faceRoundHoleAt(part, point, allowed, own->first) != nullptr
                    ? std::next(own)
                    : holders->erase(own);
        }
      }
    }
  if (!holders || holders->empty())
    return std::nullopt;
  return std::min_element(holders->begin(), holders->end(),
                          [](const auto& a, const auto& b) { return a.second < b.second; })
      ->first;
}

bool isOverHole(const FaceGeometry& geometry, const Vec& point) {
  const SurfaceEvaluator evaluator(geometry);
  const Uv uv = geometry.imageNear(footOf(evaluator, point, Effort::Quick), geometry.box.middle());
  const OffsetBoundary& boundary = geometry.partFace->offsetBoundary();
  if (const std::optional<EdgePoint> rim = boundary.edgePointNear(uv, evaluator.frame(uv), 0))
    return rim->coedge->hole.has_value();
  const Uv outwards(geometry.box.width(0), 0);
  const BoundaryCrossings crossings =
      boundary.crossingsOf({uv, outwards, {}}, {uv + outwards, outwards, {}}, 1);
  return !crossings.empty() && !crossings.front().outwards && crossings.front().edgePoint.coedge->hole;
}

std::vector<const FaceGeometry*> carriersOf(const Part& part, const TopoDS_Edge& edge,
                                            const FaceGeometry* likely,
                                            std::optional<std::size_t> component) {
  const BRepAdaptor_Curve curve(edge);
  const std::array<Vec, samples> points = samplesOf(curve);
  std::vector<const FaceGeometry*> carriers;
  for (const Vec& point : points) {
    const Landing landing = landingOf(part, point, likely, component);
    likely = landing.geometry;
    const double allowed = allowedDistance(curve, *likely);
    const auto carries = [&](const FaceGeometry* geometry) {
      return std::all_of(points.begin(), points.end(),
                         [&](const Vec& other) { return distanceToSurface(*geometry, other) <= allowed; });
    };
    // On a coedge, any of its faces may be the one.
    std::vector<const FaceGeometry*> candidates{likely};
    if (const Site site = siteNear(*likely, landing.uv, curve.Tolerance()); site.star)
      for (const Wedge& wedge : site.star->wedges)
        candidates.push_back(wedge.site.geometry);
    auto found = std::find_first_of(candidates.begin(), candidates.end(), carriers.begin(), carriers.end());
    if (found != candidates.end())
      continue;
    found = std::find_if(candidates.begin(), candidates.end(),
                         [&](const FaceGeometry* geometry) { return hasPcurveOn(*geometry, edge); });
    found = found != candidates.end() ? found : std::find_if(candidates.begin(), candidates.end(), carries);
    if (found == candidates.end() || landing.distance > allowed)
      if (const FaceGeometry* round = faceRoundHoleAt(part, point, allowed, component);
          round != nullptr && carries(round)) {
        if (std::find(carriers.begin(), carriers.end(), round) == carriers.end())
          carriers.push_back(round);
        continue;
      }
    if (landing.distance > allowed && carriers.empty())
      fail(ErrorCode::InvalidGeometry, "the curve is ", landing.distance, " from the nearest face at ",
           point);
    if (found == candidates.end() && landing.distance <= allowed)
      fail(ErrorCode::InvalidGeometry, "the edge through ", point,
           " lies on no one face's surface; divide it where it crosses the part's edges");
    if (found != candidates.end())
      carriers.push_back(*found);
  }
  return carriers;
}

} // namespace shapespline::detail
