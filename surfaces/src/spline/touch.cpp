#include "spline/touch.hpp"

#include "part/star.hpp"

namespace shapespline::detail {
namespace {

/// Where the boundary turns by a smaller angle, it has no corner.
constexpr double leastCorner = 0.02;

/// On the free boundary of a part.
std::optional<Touch> touchInStar(const Site& site, const Vec& way) {
  const Star& star = *site.star;
  if (star.closed || star.angle > pi + leastCorner)
    return std::nullopt;
  const Wedge& last = star.wedges.back();
  const Course after = courseAt(star.wedges.front().mark);
  const Course before = courseAt({&last.lastBorder(), last.mark.share == 0 ? 1 : last.mark.share});
  return Touch{after.tangent * (after.tangent.Dot(way) < 0 ? -1 : 1),
               std::max({0.0, after.curvature, before.curvature}), star.angle < pi - leastCorner};
}

} // namespace

std::optional<Touch> touchAt(const GeodesicPolygon& polygon, std::size_t point) {
  const Site& site = polygon.site(point);
  const Chord& in = polygon.chord(point + polygon.layout().spans() - 1);
  const Chord& out = polygon.chord(point);
  if (site.pole != nullptr || in.leavesFace || out.leavesFace)
    return std::nullopt;
  if (site.atlas->sheet != nullptr)
    return site.star ? touchInStar(site, in.end.heading + out.start.heading) : std::nullopt;
  const Chart chart(*site.atlas);
  const double tolerance = chart.atlas().tolerance;
  const Frame frame = chart.frame(site.uv);
  const Contact contact = chart.atlas().faceContact(site.uv, frame);
  constexpr double probe = 1e-3; // The boundary is a circle over this share of a chord.
  const double reach = probe * std::min(in.length, out.length);
  if (contact.clearance > tolerance + probe * reach)
    return std::nullopt;
  Touch touch{unit(frame.push(contact.direction))};
  touch.heading *= touch.heading.Dot(in.end.heading + out.start.heading) < 0 ? -1 : 1;
  for (const double way : {-1.0, 1.0}) {
    const Uv uv = shoot(chart, {site, touch.heading * way, 1}, reach, {Stretch()}, {}).end().uv.value;
    const double depth = contact.clearance - chart.atlas().faceContact(uv, chart.frame(uv)).clearance;
    touch.corner = touch.corner || depth > leastCorner * reach + contact.tolerance;
    touch.curvature = std::max(touch.curvature, 2 * (depth - tolerance / 100) / square(reach));
  }
  return touch;
}

} // namespace shapespline::detail
