#include "spline/touch.hpp"

namespace shapespline::detail {

std::optional<Touch> touchAt(const Chart& chart, const GeodesicPolygon& polygon, std::size_t point) {
  const double tolerance = chart.atlas().tolerance;
  const Site& site = polygon.site(point);
  const Chord& in = polygon.chord(point + polygon.layout().spans() - 1);
  const Chord& out = polygon.chord(point);
  if (site.pole != nullptr || in.leavesFace || out.leavesFace)
    return std::nullopt;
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
    touch.corner = touch.corner || depth > 0.02 * reach + contact.tolerance;
    touch.curvature = std::max(touch.curvature, 2 * (depth - tolerance / 100) / square(reach));
  }
  return touch;
}

} // namespace shapespline::detail
