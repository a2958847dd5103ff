#include "wrap/projection.hpp"

#include "geodesic/shot.hpp"
#include "part/part.hpp"
#include "runtime/fail.hpp"

namespace shapespline::detail {
namespace {

/// Two hits on a face are one unless their heights differ by more.
double levelOf(const FaceGeometry& geometry) {
  return (geometry.tolerance + geometry.looseness) / grazing;
}

} // namespace

gp_Ax3 viewOf(const WrapOptions& options) {
  const Vec along = options.along.value_or(gp_Vec()).XYZ();
  if (!(along.Modulus() > tiny && std::isfinite(along.Modulus())))
    fail(ErrorCode::InvalidOption, "the direction to project along is zero or not finite");
  if (!options.at)
    return {gp_Pnt(), along * -1};
  const Vec right = across(options.towards.XYZ(), unit(along));
  if (!(right.Modulus() > leastTangential * options.towards.Magnitude()) ||
      !std::isfinite(options.at->XYZ().Modulus()))
    fail(ErrorCode::InvalidOption,
         "the sketch's origin must be finite, and its x axis not zero or along the projection");
  return {*options.at, along * -1, right};
}

Projection::Projection(const Ground& ground, const WrapOptions& options, const gp_Ax3& plane)
    : ground_(ground), clips_(options.clip), view_(viewOf(options)), plane_(plane),
      eye_(view_.Direction().XYZ()) {}

Uv Projection::placeOf(const Vec& point) const {
  const Vec offset = point - view_.Location().XYZ();
  return {offset.Dot(view_.XDirection().XYZ()), offset.Dot(view_.YDirection().XYZ())};
}

const Shadow& Projection::shadowOf(const FaceGeometry& geometry) const {
  const std::lock_guard lock(mutex_);
  return shadows_.try_emplace(&geometry, geometry, view_).first->second;
}

/// Of two faces that are hit at their edge, one that is turned to the eye is kept, or else the first.
void Projection::meet(const FaceGeometry& geometry, const Vec& point, double below, Hit& first) const {
  const SurfaceEvaluator evaluator(geometry);
  const double level = levelOf(geometry);
  for (const Uv& place : shadowOf(geometry).placesBehind(point)) {
    const Uv uv = geometry.imageNear(place, geometry.box.middle());
    const Frame frame = evaluator.frame(uv);
    const double height = frame.point.Dot(eye_);
    const bool isNearer = height > first.height + level;
    const bool facesEye = frame.normal().Dot(eye_) * geometry.sense > 0;
    const bool isBetter = height > first.height - level && (first.inGap || (facesEye && !first.facesEye));
    if (height > below - level || !(isNearer || isBetter))
      continue;
    const bool inGap = geometry.faceContact(uv, frame).clearance < -geometry.tolerance / 4;
    if (!inGap || (isNearer && geometry.partFace != nullptr &&
                   geometry.partFace->offsetBoundary().edgePointNear(uv, frame, 0)))
      first = {&geometry, uv, height, inGap, facesEye};
  }
}

Projection::Hit Projection::firstHit(const Uv& place, double below,
                                     std::optional<std::size_t> component) const {
  const Vec point =
      view_.Location().XYZ() + view_.XDirection().XYZ() * place.X() + view_.YDirection().XYZ() * place.Y();
  Hit first;
  if (!ground_.part) {
    meet(*ground_.geometry, point, below, first);
    return first;
  }
  const Part& part = *ground_.part;
  for (const std::size_t face : part.facesAlong(point, eye_))
    if (component.value_or(part.componentOf(face)) == part.componentOf(face))
      meet(part.partFace(face).geometry(), point, below, first);
  return first;
}

Image Projection::imageOf(const Hit& hit, const Uv& place) const {
  if (hit.geometry == nullptr)
    return {};
  const Site site = SurfaceEvaluator(*hit.geometry).site(hit.uv);
  const double sine = site.normal.Dot(eye_);
  if (site.isApex())
    return {hit.geometry, hit.uv, site.point};
  if (std::abs(sine) < grazing) {
    if (!clips_)
      fail(ErrorCode::NoSolution, "the sketch's point ", lift(place), " meets a silhouette at ", site.point,
           "; make it smaller, or clip it");
    Image off;
    off.grazes = true;
    return off;
  }
  // The singular values of the map from the sketch's plane to the tangent plane.
  const auto pushed = [&](const gp_Dir& axis) {
    return axis.XYZ() - eye_ * (site.normal.Dot(axis.XYZ()) / sine);
  };
  const Vec x = pushed(plane_.XDirection());
  const Vec y = pushed(plane_.YDirection());
  const double mean = (x.SquareModulus() + y.SquareModulus()) / 2;
  const double spread = std::hypot(x.SquareModulus() - mean, x.Dot(y));
  return {hit.geometry,
          hit.uv,
          site.point,
          std::sqrt(std::max(0.0, mean - spread)),
          std::sqrt(mean + spread),
          sine < 0,
          std::abs(sine) < 2 * grazing};
}

SketchMap Projection::map(std::optional<std::size_t> component) const {
  return [this, component](const Uv& place) { return imageOf(firstHit(place, infinity, component), place); };
}

SketchMap Projection::hiddenMap(std::size_t layer) const {
  const auto isTurnedAway = [this](const Hit& hit) {
    const Part& part = *ground_.part;
    return !part.hasFreeBoundary(part.componentOf(hit.geometry->partFace->index())) &&
           SurfaceEvaluator(*hit.geometry).site(hit.uv).normal.Dot(eye_) < 0;
  };
  return [this, layer, isTurnedAway](const Uv& place) {
    Hit hit = firstHit(place, infinity, std::nullopt);
    for (std::size_t passed = 0; passed < layer && hit.geometry != nullptr;) {
      hit = firstHit(place, hit.height, std::nullopt);
      passed += hit.geometry != nullptr && !isTurnedAway(hit) ? 1U : 0U;
    }
    return imageOf(hit, place);
  };
}

std::vector<TopoDS_Face> Projection::facesTurnedLike(const Image& sample) const {
  const Part& part = *ground_.part;
  const Vec eye = sample.isMirrored ? eye_ * -1 : eye_;
  std::vector<TopoDS_Face> faces;
  for (std::size_t face = 0; face < part.faceCount(); ++face) {
    const SurfaceEvaluator evaluator(part.partFace(face).geometry());
    const std::vector<FaceGeometry::GridNode>& grid = evaluator.geometry().grid();
    if (std::any_of(grid.begin(), grid.end(),
                    [&](const auto& node) { return evaluator.site(node.uv).normal.Dot(eye) > grazing; }))
      faces.push_back(part.face(face));
  }
  return faces;
}

} // namespace shapespline::detail
