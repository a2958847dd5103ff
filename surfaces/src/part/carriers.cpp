#include "part/carriers.hpp"

#include "part/locate_on_part.hpp"
#include "part/star.hpp"
#include "runtime/fail.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRep_Tool.hxx>

namespace shapespline::detail {
namespace {

/// The edge is looked at in so many places. A face that it only clips between two is found from its
/// neighbours.
constexpr int samples = 5;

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

/// The face over one of whose holes a point lies, on the face's surface; null if there is none.
const FaceGeometry* faceRoundHoleAt(const Part& part, const Vec& point, double allowed) {
  const FaceGeometry* found = nullptr;
  part.visitFacesNear(point, [&](std::size_t face) {
    if (part.face(face).NbChildren() > 1) {
      const FaceGeometry& geometry = part.partFace(face).geometry();
      if (distanceToSurface(geometry, point) <= allowed && isOverHole(geometry, point))
        found = &geometry;
    }
    return found != nullptr ? 0 : allowed;
  });
  return found;
}

} // namespace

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
                                            const FaceGeometry* likely) {
  const BRepAdaptor_Curve curve(edge);
  std::array<Vec, samples> points;
  for (int k = 0; k < samples; ++k) { // From the middle outwards.
    const double fraction = 0.5 + (k % 2 == 0 ? k : -k - 1) / (2.0 * samples);
    points[static_cast<std::size_t>(k)] =
        curve.Value(curve.FirstParameter() * (1 - fraction) + curve.LastParameter() * fraction).XYZ();
  }
  std::vector<const FaceGeometry*> carriers;
  for (const Vec& point : points) {
    const Landing landing = landingOf(part, point, likely);
    likely = landing.geometry;
    const double allowed =
        curve.Tolerance() + 2 * widestGapOf(*likely) + likely->looseness + likely->pickRounding();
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
      if (const FaceGeometry* round = faceRoundHoleAt(part, point, allowed);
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
