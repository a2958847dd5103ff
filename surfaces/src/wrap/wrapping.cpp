#include "wrap/wrapping.hpp"

#include "geodesic/aiming.hpp"
#include "geodesic/connect.hpp"
#include "geodesic/travel.hpp"
#include "part/carriers.hpp"
#include "part/locate_on_part.hpp"
#include "part/star.hpp"
#include "runtime/fail.hpp"

namespace shapespline::detail {
namespace {

/// A sketch that is squeezed to this fraction is as good as folded.
constexpr double leastStretch = 1e-3;

using Passes = std::function<bool(const Coedge&)>;

bool endsOnSupport(const Shot& shot) {
  const FaceGeometry& geometry = *shot.geometry;
  if (!shot.complete() || (geometry.partFace != nullptr && !shot.leftPart))
    return shot.complete();
  const Uv& uv = shot.end().uv.value;
  return geometry.faceContact(uv, SurfaceEvaluator(geometry).frame(uv)).clearance >= -geometry.tolerance / 4;
}

/// Whether a shot has stopped at an apex that its face goes right round. The paths that pass on its two sides
/// then cross behind it.
bool endsInTip(const Shot& shot) {
  const FaceGeometry& geometry = *shot.geometry;
  if (shot.complete() || shot.leftPart || geometry.poles.empty())
    return false;
  const Pole& pole = geometry.poleNearest(shot.end().point);
  return !pole.smooth && geometry.axes[1 - pole.axis].wraps &&
         (pole.point - shot.end().point).Modulus() < besidePole * geometry.size;
}

/// A shot may end beyond an edge, but short of the offset boundary that would have stopped it.
Landing overEdge(const FaceGeometry& geometry, const Uv& uv, const Passes& passes) {
  const Frame frame = SurfaceEvaluator(geometry).frame(uv);
  const std::optional<EdgePoint> edgePoint = geometry.partFace->offsetBoundary().edgePointNear(
      uv, frame, 2 * std::min(geometry.looseness, mostReach * geometry.size));
  if (!edgePoint || edgePoint->corner() != nullptr || edgePoint->coedge->twin() == nullptr ||
      passes(*edgePoint->coedge))
    return {&geometry, uv, 0};
  const DarbouxFrame here = darbouxFrameAt(*edgePoint);
  const double beyond = (here.point - frame.point).Dot(here.inwards());
  if (beyond <= geometry.tolerance / 4)
    return {&geometry, uv, 0};
  const EdgePoint other = edgePoint->opposite();
  const SurfaceEvaluator evaluator(other.coedge->partFace->geometry());
  return {&evaluator.geometry(),
          other.place() + evaluator.frame(other.place()).pull(darbouxFrameAt(other).inwards() * beyond), 0};
}

/// A shot that ends just beside a pole knows that place only in space.
Landing endOf(const Shot& shot, const Passes& passes) {
  const FaceGeometry& geometry = *shot.geometry;
  const Node& end = shot.end();
  if (end.step != Node::Step::Jump || geometry.poles.empty())
    return geometry.partFace != nullptr ? overEdge(geometry, end.uv.value, passes)
                                        : Landing{&geometry, end.uv.value, 0};
  if (geometry.partFace != nullptr)
    return landingOf(geometry.partFace->part(), end.point, &geometry);
  return {&geometry, footOf(SurfaceEvaluator(geometry), end.point, Effort::Quick), 0};
}

/// A shot that has left its face over a free boundary may end on another face of the same surface.
std::optional<Landing> returnOf(const Shot& shot) {
  if (!shot.complete() || !shot.leftPart || shot.geometry->partFace->part().faceCount() == 1)
    return std::nullopt;
  const Landing landing = landingOf(shot.geometry->partFace->part(), shot.end().point);
  const bool returns = landing.geometry != shot.geometry && landing.distance <= shot.geometry->tolerance;
  return returns ? std::optional(landing) : std::nullopt;
}

/// Faces that meet at a pole each have an apex there, though together they are flat.
bool isWholeTurn(const Site& site) {
  constexpr double leastDefect = 1e-6;
  return site.star && site.star->closed && std::abs(site.star->angle - 2 * pi) < leastDefect;
}

Start turnedAtOrigin(const Start& origin, double angle) {
  const Site& site = origin.site;
  if (!site.isSharp())
    return turned(SurfaceEvaluator(*site.geometry), origin, angle);
  const std::size_t k = site.star->find(*site.geometry, site.uv).value_or(0);
  return startIn(*site.star,
                 site.star->startOf(k) + site.star->wedges[k].angleOf(origin.heading, site.uv) + angle);
}

/// The sites at a point: one on each solid that is as near as any.
std::vector<Site> sitesAt(const Ground& ground, const gp_Pnt& at, const WrapOptions& options) {
  const Located located = ground.locate(Points{at}, options.maxDistance);
  std::vector<Site> sites = located.sites;
  if (!ground.part)
    return sites;
  const Part& part = *ground.part;
  const FaceGeometry& nearest = *sites.front().geometry;
  const double allowed = located.largestMove + nearest.looseness + nearest.pickRounding();
  const std::vector<std::size_t> components = part.componentsNear(at.XYZ(), allowed);
  if (components.size() < 2)
    return sites;
  sites.clear();
  for (const std::size_t component : components)
    if (const Landing landing = landingOf(part, at.XYZ(), nullptr, component); landing.distance <= allowed)
      sites.push_back(siteNear(*landing.geometry, landing.uv, std::max(part.tolerance(), shortestEdge)));
  return sites;
}

/// The site on a face's surface, if a point is over one of its holes.
std::optional<Site> siteOverHole(const Ground& ground, const gp_Pnt& at, const WrapOptions& options) {
  if (!ground.part)
    return std::nullopt;
  const double allowed = options.maxDistance.value_or(usualMove * ground.part->size());
  const FaceGeometry* geometry = faceRoundHoleAt(*ground.part, at.XYZ(), allowed);
  if (geometry == nullptr)
    return std::nullopt;
  const SurfaceEvaluator evaluator(*geometry);
  return evaluator.site(
      geometry->imageNear(footOf(evaluator, at.XYZ(), Effort::Quick), geometry->box.middle()));
}

Start originAt(const Site& site, const WrapOptions& options) {
  if (site.isSharp() && !isWholeTurn(site))
    fail(ErrorCode::InvalidOption, "the sketch's origin ", site.point,
         " is an apex or a sharp vertex, where it cannot lie flat");
  try {
    return startAlong(site, options.towards.XYZ(), 0);
  } catch (const Error&) {
    fail(ErrorCode::InvalidOption, "the sketch's x axis ", options.towards.XYZ(),
         " is zero or normal to the surface at its origin; give a direction along it");
  }
}

} // namespace

Wrapping::Wrapping(const Ground& ground, const WrapOptions& options, const std::vector<Uv>& probes)
    : clips_(options.clip) {
  if (!options.at)
    fail(ErrorCode::InvalidOption,
         "give the place that the sketch's origin goes to, or a direction to project along");
  std::vector<Site> sites;
  try {
    sites = sitesAt(ground, *options.at, options);
  } catch (const Error& error) {
    const std::optional<Site> site =
        error.code() == ErrorCode::PointOffFace ? siteOverHole(ground, *options.at, options) : std::nullopt;
    if (!site)
      throw error.within("the sketch's origin");
    sites = {*site};
    startsOverHole_ = true;
  }
  std::ptrdiff_t mostKept = -1;
  for (const Site& site : sites) {
    const Start origin = originAt(site, options);
    const auto keepsToFace = [&](const Uv& place) {
      return place.Modulus() <= shortestEdge ||
             shotTo(origin, place, PassedHoles::Sharp).geometry == site.geometry;
    };
    if (const auto kept = sites.size() > 1 ? std::count_if(probes.begin(), probes.end(), keepsToFace) : 0;
        kept > mostKept) {
      origin_ = origin;
      mostKept = kept;
    }
  }
}

SketchMap Wrapping::map(PassedHoles passed) const {
  return [this, passed](const Uv& place) { return imageOf(place, passed); };
}

Shot Wrapping::shotTo(const Start& origin, const Uv& place, PassedHoles passed) const {
  const Passes passes = [&](const Coedge& coedge) { return holes_.passes(passed, coedge); };
  Aim aim{fineAccuracy(*origin.site.geometry, place.Modulus())};
  aim.passes = passed != PassedHoles::None ? &passes : nullptr;
  return travel(turnedAtOrigin(origin, std::atan2(place.Y(), place.X())), place.Modulus(), {Stretch()}, aim);
}

/// Notes whether a shot has gone in over a rim, and whether its point lies beyond that hole.
void Wrapping::watchHoles(const Shot& shot, const Uv& place, PassedHoles passed) const {
  const auto entry = std::find_if(shot.earlier.begin(), shot.earlier.end(), [](const Shot& leg) {
    return leg.exit && leg.exit->coedge->hole && leg.exit->coedge->twin() != nullptr;
  });
  if (entry == shot.earlier.end())
    return;
  holes_.isEntered = true;
  if (passed != PassedHoles::None || holes_.isGoneBehind ||
      !holes_.passes(PassedHoles::Sharp, *entry->exit.value_or(EdgePoint()).coedge))
    return;
  const Shot over = shotTo(origin_, place, PassedHoles::Sharp);
  if (over.geometry != entry->geometry || !isOverHole(*over.geometry, over.end().point))
    holes_.isGoneBehind = true;
}

Image Wrapping::imageOf(const Uv& place, PassedHoles passed) const {
  const FaceGeometry& geometry = *origin_.site.geometry;
  const double distance = place.Modulus();
  if (distance <= 16 * geometry.rounding)
    return {&geometry, origin_.site.uv, origin_.site.point};
  const Shot shot = shotTo(origin_, place, passed);
  watchHoles(shot, place, passed);
  const std::optional<Landing> end =
      endsOnSupport(shot) ? endOf(shot, [&](const Coedge& coedge) { return holes_.passes(passed, coedge); })
                          : returnOf(shot);
  if (!end) {
    if (endsInTip(shot))
      fail(ErrorCode::NoSolution, "the sketch lies on itself at its point ", lift(place),
           ", behind the apex at ", shot.end().point, "; move it, or make it smaller");
    // A hole with nothing beyond its rim is in the way too, unless what is over it is to be clipped.
    if (!clips_ && shot.leftPart && isOverHole(*shot.geometry, shot.end().point))
      holes_.isEntered = true;
    return {};
  }
  // Along the geodesic nothing is stretched, and across it the Jacobi field says how much.
  const double stretch = shot.by.heading.left / distance;
  if (stretch < leastStretch)
    fail(ErrorCode::NoSolution, "the sketch folds at its point ", lift(place), ", which goes to ",
         shot.end().point,
         ": the paths from its origin have met before that; make it smaller, or project it");
  return {end->geometry, end->uv, SurfaceEvaluator(*end->geometry).point(end->uv), std::min(1.0, stretch),
          std::max(1.0, stretch)};
}

} // namespace shapespline::detail
