#include "chart/chart.hpp"

#include "numerics/solvers.hpp"

namespace shapespline::detail {

Chart::Chart(const Atlas& atlas)
    : atlas_(atlas), adaptor_(atlas.surface), located_(!atlas.location.IsIdentity()),
      turn_(atlas.location.Transformation().VectorialPart()),
      offset_(atlas.location.Transformation().TranslationPart()) {}

Frame Chart::frame(const Uv& uv, const Cell& cell) const {
  if (cell[0] != cell_[0] || cell[1] != cell_[1]) {
    cell_ = cell;
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const Axis& a = atlas_.axes[axis];
      // On a knot line OCCT would choose the side.
      const double inset = a.lines.empty() ? 0
                                           : 1e-13 * (std::abs(a.lines.front()) + std::abs(a.lines.back()) +
                                                      a.period + atlas_.box.width(axis));
      inner_.low = with(inner_.low, axis, a.line(cell[axis]) + inset);
      inner_.high = with(inner_.high, axis, std::max(a.line(cell[axis] + 1) - inset, at(inner_.low, axis)));
      shift_ = with(shift_, axis, a.shiftOf(cell[axis]));
    }
  }
  const Uv base = inner_.nearest(uv);
  gp_Pnt p;
  std::array<gp_Vec, 5> d;
  adaptor_.D2(base.X() - shift_.X(), base.Y() - shift_.Y(), p, d[0], d[1], d[2], d[3], d[4]);
  Frame result{p.XYZ(), d[0].XYZ(), d[1].XYZ(), d[2].XYZ(), d[4].XYZ(), d[3].XYZ()};
  if (atlas_.type == GeomAbs_SurfaceOfRevolution &&
      result.du.SquareModulus() == 0) // OCCT's, beside the axis.
    result.du = result.duu ^ adaptor_.AxeOfRevolution().Direction().XYZ();
  if (located_)
    result = {turn_ * result.point + offset_,
              turn_ * result.du,
              turn_ * result.dv,
              turn_ * result.duu,
              turn_ * result.duv,
              turn_ * result.dvv};
  if (const Uv beyond = uv - base; beyond.X() != 0 || beyond.Y() != 0) {
    result.point += result.push(beyond) + result.bend(beyond) / 2;
    result.du += result.duu * beyond.X() + result.duv * beyond.Y();
    result.dv += result.duv * beyond.X() + result.dvv * beyond.Y();
  }
  return result;
}

Frame Chart::slopes(const Uv& uv) const {
  const Cell cell = cellOf(uv);
  gp_Pnt p;
  gp_Vec du;
  gp_Vec dv;
  adaptor_.D1(uv.X() - atlas_.axes[0].shiftOf(cell[0]), uv.Y() - atlas_.axes[1].shiftOf(cell[1]), p, du, dv);
  if (located_)
    return {turn_ * p.XYZ() + offset_, turn_ * du.XYZ(), turn_ * dv.XYZ(), {}, {}, {}};
  return {p.XYZ(), du.XYZ(), dv.XYZ(), {}, {}, {}};
}

Vec Chart::point(const Uv& uv) const {
  const Cell cell = cellOf(uv);
  const gp_Pnt p =
      adaptor_.Value(uv.X() - atlas_.axes[0].shiftOf(cell[0]), uv.Y() - atlas_.axes[1].shiftOf(cell[1]));
  return located_ ? turn_ * p.XYZ() + offset_ : p.XYZ();
}

Site Chart::site(const Uv& uv) const {
  const Vec place = point(uv);
  for (const Pole& pole : atlas_.poles)
    if ((place - pole.point).Modulus() <= atlas_.tolerance / 4 + 100 * atlas_.rounding + 2 * pole.gap &&
        std::abs(at(uv, pole.axis) - pole.value) < 0.1 * atlas_.box.width(pole.axis)) {
      const Frame beside =
          frame(with(uv, pole.axis, pole.value + 1e-6 * pole.side * atlas_.box.width(pole.axis)));
      const Vec normal = pole.smooth ? pole.normal : beside.normal();
      const Uv on = with(uv, pole.axis, pole.value);
      return {on, point(on), normal, unit(across(beside.along(pole.axis), normal)), &pole};
    }
  const Frame here = frame(uv);
  const Axis& u = atlas_.axes[0];
  const double reach = 1e-7 * atlas_.box.width(0);
  const bool onULine =
      u.cellOf(uv.X() - reach) != u.cellOf(uv.X() + reach) &&
      (frame(uv, cellOf(uv - Uv(reach, 0))).normal() - frame(uv, cellOf(uv + Uv(reach, 0))).normal())
              .Modulus() > 1e-9;
  return {uv, place, here.normal(), unit(onULine ? here.dv : here.du), nullptr};
}

Uv Chart::nearPole(const Pole& pole, double around, double side, double distance) const {
  const Uv on = with(with({}, pole.axis, pole.value), 1 - pole.axis, around);
  const Vec origin = point(on);
  double offset = 1e-5 * side * atlas_.box.width(pole.axis);
  for (int iteration = 0; iteration < 3; ++iteration)
    offset *= std::min(1e3, distance / (point(with(on, pole.axis, pole.value + offset)) - origin).Modulus());
  return with(on, pole.axis, pole.value + offset);
}

double Chart::aroundPole(const Pole& pole, const Vec& offset) const {
  constexpr int steps = 8;
  const Axis& axis = atlas_.axes[1 - pole.axis];
  const auto angle = [&](double around) {
    return signedAngle(offset, point(nearPole(pole, around, pole.side, offset.Modulus())) - pole.point,
                       pole.normal);
  };
  double before = angle(axis.seam);
  for (int k = 1; k <= steps; ++k) {
    const double around = axis.seam + axis.period * k / steps;
    const double after = angle(around);
    if (before * after <= 0 && std::abs(before - after) < pi)
      return findRoot(angle, around - axis.period / steps, around, before, after);
    before = after;
  }
  return axis.seam;
}

} // namespace shapespline::detail
