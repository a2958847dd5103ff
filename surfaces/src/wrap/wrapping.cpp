#include "geodesic/aiming.hpp"
#include "geodesic/connect.hpp"
#include "geodesic/travel.hpp"
#include "part/locate_on_part.hpp"
#include "part/star.hpp"
#include "runtime/fail.hpp"
#include "wrap/placing.hpp"

namespace shapespline::detail {
namespace {

/// A sketch that is squeezed to this share is as good as folded.
constexpr double leastStretch = 1e-3;

bool endsOnSupport(const Shot& shot) {
  const Atlas& atlas = *shot.atlas;
  if (!shot.complete() || (atlas.sheet != nullptr && !shot.leftPart))
    return shot.complete();
  const Uv& uv = shot.end().uv.value;
  return atlas.faceContact(uv, Chart(atlas).frame(uv)).clearance >= -atlas.tolerance / 4;
}

/// A shot may end beyond an edge, but short of the fence that would have stopped it.
Landing overEdge(const Atlas& atlas, const Uv& uv) {
  const Frame frame = Chart(atlas).frame(uv);
  const std::optional<Mark> mark =
      atlas.sheet->fence().markNear(uv, frame, 2 * std::min(atlas.looseness, mostReach * atlas.size));
  if (!mark || mark->corner() != nullptr || mark->border->twin() == nullptr)
    return {&atlas, uv, 0};
  const Course here = courseAt(*mark);
  const double beyond = (here.point - frame.point).Dot(here.inwards());
  if (beyond <= atlas.tolerance / 4)
    return {&atlas, uv, 0};
  const Mark other = mark->opposite();
  const Chart chart(other.border->sheet->atlas());
  return {&chart.atlas(), other.place() + chart.frame(other.place()).pull(courseAt(other).inwards() * beyond),
          0};
}

/// A shot that ends just beside a pole knows that place only in space.
Landing endOf(const Shot& shot) {
  const Atlas& atlas = *shot.atlas;
  const Node& end = shot.end();
  if (end.step != Node::Step::Jump || atlas.poles.empty())
    return atlas.sheet != nullptr ? overEdge(atlas, end.uv.value) : Landing{&atlas, end.uv.value, 0};
  if (atlas.sheet != nullptr)
    return landingOf(atlas.sheet->part(), end.point, &atlas);
  return {&atlas, footOf(Chart(atlas), end.point, Effort::Quick), 0};
}

/// Faces that meet at a pole each have an apex there, though together they are flat.
bool isWholeTurn(const Site& site) {
  constexpr double leastDefect = 1e-6;
  return site.star && site.star->closed && std::abs(site.star->angle - 2 * pi) < leastDefect;
}

Start turnedAtOrigin(const Start& origin, double angle) {
  const Site& site = origin.site;
  if (!site.isSharp())
    return turned(Chart(*site.atlas), origin, angle);
  const std::size_t k = site.star->find(*site.atlas, site.uv).value_or(0);
  return startIn(*site.star,
                 site.star->startOf(k) + site.star->wedges[k].angleOf(origin.heading, site.uv) + angle);
}

Start originOf(const Ground& ground, const gp_Pnt& at, const WrapOptions& options) {
  Site site;
  try {
    site = ground.locate(Points{at}, options.maxDistance).sites.front();
  } catch (const Error& error) {
    throw error.within("the sketch's origin");
  }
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

Placing wrapping(const Ground& ground, const WrapOptions& options) {
  if (!options.at)
    fail(ErrorCode::InvalidOption,
         "give the place that the sketch's origin goes to, or a direction to project along");
  const Start origin = originOf(ground, *options.at, options);
  return [origin](const Vec& place) -> Image {
    const Atlas& atlas = *origin.site.atlas;
    const double distance = drop(place).Modulus();
    if (distance <= 16 * atlas.rounding)
      return {&atlas, origin.site.uv, origin.site.point};
    const Start start = turnedAtOrigin(origin, std::atan2(place.Y(), place.X()));
    const Shot shot = travel(start, distance, {Stretch()}, {fineAccuracy(atlas, distance)});
    if (!endsOnSupport(shot))
      return {};
    // Along the geodesic nothing is stretched, and across it the Jacobi field says how much.
    const double stretch = shot.by.heading.left / distance;
    if (stretch < leastStretch)
      fail(ErrorCode::NoSolution, "the sketch folds at its point ", place, ", which goes to ",
           shot.end().point,
           ": the paths from its origin have met before that; make it smaller, or project it");
    const Landing end = endOf(shot);
    return {end.atlas, end.uv, Chart(*end.atlas).point(end.uv), std::min(1.0, stretch),
            std::max(1.0, stretch)};
  };
}

} // namespace shapespline::detail
