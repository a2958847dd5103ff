#include "part/locate_on_part.hpp"

#include "model/layout.hpp"
#include "part/star.hpp"
#include "runtime/fail.hpp"

#include <set>

namespace shapespline::detail {
namespace {

std::size_t componentOf(const Landing& landing) {
  const Sheet& sheet = *landing.atlas->sheet;
  return sheet.part().componentOf(sheet.index());
}

/// The lap of the chart that the face's borders enclose. A seam need not be straight.
Uv ontoLap(const Atlas& atlas, const Uv& given) {
  const Uv uv = atlas.imageNear(given, atlas.box.middle());
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const Uv other =
        uv + with({}, axis, std::copysign(atlas.axes[axis].period, at(atlas.box.middle() - uv, axis)));
    if (atlas.axes[axis].wraps && !atlas.boundary.encloses(uv) && atlas.boundary.encloses(other))
      return other;
  }
  return uv;
}

double allowedMove(const Part& part, const Atlas& atlas) {
  return std::max({usualMove * part.size(), atlas.tolerance, atlas.looseness + atlas.pickRounding()});
}

/// Where solids touch, a point is on both. Takes the one that has all the points.
void gather(const Part& part, Points points, std::vector<Landing>& landings) {
  std::set<std::size_t> components;
  for (const Landing& landing : landings)
    components.insert(componentOf(landing));
  if (components.size() < 2)
    return;
  for (const std::size_t component : components) {
    std::vector<Landing> moved;
    for (const Landing& landing : landings) {
      const Landing other = componentOf(landing) == component
                                ? landing
                                : landingOf(part, points[moved.size()].XYZ(), nullptr, component);
      if (other.distance > landing.distance + landing.atlas->looseness + landing.atlas->pickRounding())
        break;
      moved.push_back(other);
    }
    if (moved.size() == landings.size()) {
      landings = std::move(moved);
      return;
    }
  }
  std::size_t stray = 1;
  while (componentOf(landings[stray]) == componentOf(landings[0]))
    ++stray;
  const auto [code, reason] =
      part.whyApart(landings[stray].atlas->sheet->index(), landings[stray - 1].atlas->sheet->index());
  fail(code, "point ", Index{stray}, " ", points[stray].XYZ(), " and point ", Index{stray - 1}, " ", reason);
}

} // namespace

Landing landingOf(const Part& part, const Vec& point, const Atlas* likely,
                  std::optional<std::size_t> component) {
  Landing best;
  Effort effort = Effort::Quick;
  const auto tryFace = [&](std::size_t face) {
    if (component.value_or(part.componentOf(face)) == part.componentOf(face)) {
      const Chart chart(part.sheet(face).atlas());
      const Uv uv = intoFace(chart, footOf(chart, point, effort));
      if (const double distance = (chart.point(uv) - point).Modulus(); distance < best.distance)
        best = {&chart.atlas(), ontoLap(chart.atlas(), uv), distance};
    }
    return best.distance <= part.tolerance() ? 0 : best.distance;
  };
  if (likely == nullptr || !likely->isElementary() || tryFace(likely->sheet->index()) > 0)
    part.visitFacesNear(point, tryFace);
  if (best.distance > usualMove * part.size()) {
    effort = Effort::Thorough;
    part.visitFacesNear(point, tryFace);
  }
  if (best.atlas == nullptr)
    fail(ErrorCode::InvalidGeometry, "no face of the shape has a surface");
  return best;
}

Site siteNear(const Atlas& atlas, const Uv& uv, double distance) {
  const Chart chart(atlas);
  const Site site = chart.site(uv);
  if (site.pole != nullptr)
    for (const Border& border : atlas.sheet->borders())
      if (chart.site(border.place(0)).pole == site.pole)
        return siteAt({&border, 0});
  const std::optional<Mark> mark = atlas.sheet->fence().markNear(uv, chart.frame(uv), distance);
  return mark ? siteAt(mark->snapped()) : site;
}

Located locate(const Part& part, Points points, std::optional<double> maxDistance) {
  requireAtMost(points.size(), maxSurfacePoints);
  if (maxDistance)
    requirePositive(*maxDistance, "the greatest distance");
  std::vector<Landing> landings;
  for (std::size_t i = 0; i < points.size(); ++i) {
    stopIfCancelled();
    requireFinite(points[i].XYZ(), i);
    const Landing landing = landingOf(part, points[i].XYZ(), i > 0 ? landings.back().atlas : nullptr);
    if (const double allowed = maxDistance.value_or(allowedMove(part, *landing.atlas));
        !(landing.distance <= allowed))
      fail(ErrorCode::PointOffFace, "point ", Index{i}, " ", points[i].XYZ(), " is ", landing.distance,
           " from the nearest face, and at most ", allowed,
           " is allowed; check the faces and the units, or allow a greater distance");
    landings.push_back(landing);
  }
  gather(part, points, landings);
  Located result;
  for (std::size_t i = 0; i < points.size(); ++i)
    result.add(siteNear(*landings[i].atlas, landings[i].uv, std::max(part.tolerance(), shortestEdge)),
               points[i].XYZ());
  return result;
}

} // namespace shapespline::detail
