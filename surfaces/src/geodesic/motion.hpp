/// The differential equations of a steered path on a surface, and of its variations.
#pragma once

#include "geodesic/shot.hpp"

#include <tuple>

namespace shapespline::detail {

/// u, v, the heading, and three numbers for each of the four variations.
using State = std::array<double, 17>;
constexpr std::size_t firstVariation = 5;

template <class X>
Uv uvOf(const X& x) {
  return {x[0], x[1]};
}

template <class X>
Vec headingOf(const X& x) {
  return {x[2], x[3], x[4]};
}

template <class X>
void place(X& x, const Uv& uv, const Vec& heading) {
  std::tie(x[0], x[1], x[2], x[3], x[4]) = std::tuple(uv.X(), uv.Y(), heading.X(), heading.Y(), heading.Z());
}

inline double gaussianCurvature(const Frame& frame, const Vec& normal) {
  return (frame.duu.Dot(normal) * frame.dvv.Dot(normal) - square(frame.duv.Dot(normal))) /
         std::max(frame.du.CrossSquareMagnitude(frame.dv), 1e-300);
}

/// The equations within one cell and one stretch, by the fraction of the length.
struct Motion {
  const Chart& chart;
  double length;
  Cell cell;
  Stretch stretch;

  [[nodiscard]] double steering(std::size_t k, double tau) const {
    return stretch.from[k] +
           (stretch.to[k] - stretch.from[k]) * ((tau - stretch.first) * (1 / (stretch.last - stretch.first)));
  }

  template <class X>
  void operator()(const X& x, X& rate, double tau) const {
    rates(chart.frame(uvOf(x), cell), x, rate, tau);
  }

  template <class X>
  void rates(const Frame& frame, const X& x, X& rate, double tau) const {
    // The heading stays a unit tangent by itself within a step, and is put right after each. Leaving it
    // and the normal as they are keeps square roots off the path from one stage to the next.
    const Vec area = frame.du ^ frame.dv;
    const double inverse = 1 / std::max(area.SquareModulus(), 1e-300);
    const Vec left = area ^ headingOf(x);
    const Uv step = Uv(left.Dot(frame.dv), -left.Dot(frame.du)) * inverse;
    const double e = frame.duu.Dot(area);
    const double f = frame.duv.Dot(area);
    const double g = frame.dvv.Dot(area);
    const double curvature = steering(0, tau);
    const double sag = (e * square(step.X()) + 2 * f * step.X() * step.Y() + g * square(step.Y())) * inverse;
    place(rate, step * length, area * (sag * length) + left * (curvature * length * std::sqrt(inverse)));
    if constexpr (std::is_same_v<X, State>)
      vary(x, rate, tau, curvature, (e * g - f * f) * inverse * inverse);
  }

  /// Jacobi's equation with a steering term.
  void vary(const State& x, State& rate, double tau, double curvature, double gaussian) const {
    for (std::size_t i = firstVariation; i < x.size(); i += 3) {
      rate[i] = length * curvature * x[i + 1];
      rate[i + 1] = length * (x[i + 2] - curvature * x[i]);
      rate[i + 2] = -length * gaussian * x[i + 1];
    }
    rate[firstVariation + 5] += length * steering(1, tau);
    rate[firstVariation + 8] += length * steering(2, tau);
    rate[firstVariation + 9] += 1;
    rate[firstVariation + 11] += curvature;
  }

  template <class X>
  [[nodiscard]] Node node(const Frame& frame, const X& x, double tau) const {
    const Vec normal = frame.normal();
    const Vec heading = unit(across(headingOf(x), normal));
    const Uv step = frame.pull(heading);
    const Uv bend = frame.pull((normal ^ heading) * steering(0, tau) - frame.bend(step));
    return {tau, {uvOf(x), step, bend}, cell, frame.point, heading, normal, 0, Node::Step::Ordinary};
  }
};

} // namespace shapespline::detail
