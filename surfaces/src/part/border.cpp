#include "part/border.hpp"

#include "chart/chart.hpp"
#include "part/part.hpp"

namespace shapespline::detail {

Jet<Uv> Border::jet(double share) const {
  const double width = end - start;
  gp_Pnt2d value;
  gp_Vec2d d1;
  gp_Vec2d d2;
  pcurve->D2(start + share * width, value, d1, d2);
  return {value.XY(), d1.XY() * width, d2.XY() * square(width)};
}

const Border* Border::twin() const {
  return sheet->part().twinOf(*this);
}

Mark Mark::snapped() const {
  const Mark end{border, share < 0.5 ? 0.0 : 1.0};
  if (!(share > 0 && share < 1))
    return end;
  constexpr double mostUneven = 1000; // No pcurve is so much slower at its end than on the whole.
  const double reach = std::max(border->reach(), (share < 0.5 ? border->previous : border->next)->reach());
  if (std::abs(share - end.share) * border->length > mostUneven * reach)
    return *this;
  const Chart chart(border->sheet->atlas());
  return (chart.point(place()) - chart.point(end.place())).Modulus() <= reach ? end : *this;
}

Course courseAt(const Mark& mark) {
  const Border& border = *mark.border;
  const Atlas& atlas = border.sheet->atlas();
  const Chart chart(atlas);
  const auto at = [&](double share) {
    const Jet<Uv> q = border.jet(share);
    const Frame frame = chart.frame(q.value);
    const Jet<Vec> c = frame.image(q);
    const double speed = c.d1.Modulus();
    return Course{c.value, unit(c.d1), frame.normal() * atlas.sense, speed,
                  atlas.sense * frame.turningRate(c) / std::max(speed, tiny)};
  };
  const Course course = at(mark.share);
  const auto isHere = [&](const Pole& pole) {
    return (pole.point - course.point).Modulus() < besidePole * border.length + 2 * pole.gap;
  };
  if (course.speed > besidePole * border.length &&
      std::none_of(atlas.poles.begin(), atlas.poles.end(), isHere))
    return course;
  // The pcurve is at rest, or the surface has no normal.
  Course beside = at(mark.share + (mark.share < 0.5 ? besidePole : -besidePole));
  beside.point = course.point;
  return beside;
}

bool foldsBack(const Vec& normal, const Vec& other) {
  constexpr double leastCosine = -0.999; // Beyond it the normals no longer tell the hinge.
  return normal.Dot(other) <= leastCosine;
}

Vec unfolded(const Vec& tangent, const Vec& fromNormal, const Vec& toNormal, const Vec& along) {
  const double cosine = fromNormal.Dot(toNormal);
  if (!foldsBack(fromNormal, toNormal))
    return unit(tangent - (fromNormal + toNormal) * (tangent.Dot(toNormal) / (1 + cosine)));
  return rotated(unit(across(along, toNormal)), toNormal, signedAngle(along, tangent, fromNormal));
}

} // namespace shapespline::detail
