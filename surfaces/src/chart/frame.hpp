/// The differential geometry of a surface at one point.
#pragma once

#include "numerics/vec.hpp"
#include "tolerances.hpp"

#include <gp_XY.hxx>

namespace shapespline::detail {

using Uv = gp_XY;

/// Axis 0 is u and axis 1 is v.
inline double at(const Uv& uv, std::size_t axis) {
  return axis == 0 ? uv.X() : uv.Y();
}

inline Uv with(const Uv& uv, std::size_t axis, double value) {
  return axis == 0 ? Uv(value, uv.Y()) : Uv(uv.X(), value);
}

inline Vec lift(const Uv& uv) {
  return {uv.X(), uv.Y(), 0};
}

inline Uv drop(const Vec& v) {
  return {v.X(), v.Y()};
}

/// The angle from `from` to `to`, anticlockwise about `normal`.
inline double signedAngle(const Vec& from, const Vec& to, const Vec& normal) {
  return std::atan2((from ^ to).Dot(normal), from.Dot(to));
}

inline Vec rotated(const Vec& v, const Vec& normal, double angle) {
  return v * std::cos(angle) + (normal ^ v) * std::sin(angle);
}

/// The jet at `x` of a polynomial in powers, by a parameter that x grows with at `rate`.
template <class V>
Jet<V> jetOfPowers(const V* coefficients, std::size_t degree, double x, double rate) {
  Jet<V> sum{coefficients[degree]};
  for (std::size_t k = degree; k-- > 0;) {
    sum.d2 = sum.d2 * x + sum.d1;
    sum.d1 = sum.d1 * x + sum.value;
    sum.value = sum.value * x + coefficients[k];
  }
  return {sum.value, sum.d1 * rate, sum.d2 * (2 * square(rate))};
}

/// The jet by another parameter, which the jet's own grows with at `rate`.
inline Jet<Uv> rescaled(const Jet<Uv>& q, double rate) {
  return {q.value, q.d1 * rate, q.d2 * square(rate)};
}

struct Frame {
  Vec point;
  Vec du;
  Vec dv;
  Vec duu;
  Vec duv;
  Vec dvv;

  [[nodiscard]] const Vec& along(std::size_t axis) const { return axis == 0 ? du : dv; }
  [[nodiscard]] Vec normal() const { return unit(du ^ dv); }

  /// The vector in space for a step in the chart, and the second derivative along that step.
  [[nodiscard]] Vec push(const Uv& step) const { return du * step.X() + dv * step.Y(); }
  [[nodiscard]] Vec bend(const Uv& step) const {
    return duu * square(step.X()) + duv * (2 * step.X() * step.Y()) + dvv * square(step.Y());
  }

  /// The step in the chart for the tangential part of a vector in space.
  [[nodiscard]] Uv pull(const Vec& v) const {
    const Vec area = du ^ dv;
    const Vec turned = (v ^ area) * (1 / std::max(area.SquareModulus(), tiny));
    return {-turned.Dot(dv), turned.Dot(du)};
  }

  /// The curve in space, from its pre-image.
  [[nodiscard]] Jet<Vec> image(const Jet<Uv>& q) const {
    return {point, push(q.d1), push(q.d2) + bend(q.d1)};
  }

  /// Geodesic curvature times speed: the rate at which a curve turns within the surface.
  [[nodiscard]] double turningRate(const Jet<Vec>& c) const {
    return (c.d1 ^ c.d2).Dot(normal()) / std::max(c.d1.SquareModulus(), tiny);
  }
};

} // namespace shapespline::detail
