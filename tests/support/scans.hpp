/// Noisy samples of curves whose inflections are known, and what a fit of them is measured by.
#pragma once

#include "support/samples.hpp"

#include <GeomAPI_PointsToBSpline.hxx>
#include <Geom_BSplineCurve.hxx>

#include <algorithm>
#include <functional>
#include <string>
#include <utility>

namespace support {

/// About 100 across, over [0, 1].
struct Figure {
  std::string name;
  bool closed = false;
  std::size_t inflections = 0;
  std::function<gp_Pnt(double)> at;
};

/// Three lines and two quarter circles.
inline gp_Pnt bracketAt(double t) {
  const double s = t * (100 + 10 * pi);
  const double first = std::clamp(s - 30, 0.0, 5 * pi) / 10;
  const double second = std::clamp(s - 70 - 5 * pi, 0.0, 5 * pi) / 10;
  return {10 - 10 * std::cos(first) + std::clamp(s - 30 - 5 * pi, 0.0, 40.0) + 10 * std::sin(second),
          50 - std::min(s, 30.0) - 10 * std::sin(first) - 10 * std::cos(second) +
              std::max(s - 70 - 10 * pi, 0.0),
          0};
}

inline gp_Pnt squareAt(double t) {
  const double s = std::fmod(4 * t + 0.3, 4);
  const auto along = [&](double side) { return 50 * std::clamp(s - side, 0.0, 1.0); };
  return {along(0) - along(2), along(1) - along(3), 0};
}

/// NACA 0012, from its sharp trailing edge.
inline gp_Pnt foilAt(double t) {
  const double x = (1 + std::cos(2 * pi * t)) / 2;
  const double half = 60 * (0.2969 * std::sqrt(x) - x * (0.126 + x * (0.3516 - x * (0.2843 - 0.1036 * x))));
  return {100 * x, t < 0.5 ? half : -half, 0};
}

inline std::vector<Figure> figures() {
  const auto polar = [](double angle, double radius) {
    return gp_Pnt(radius * std::cos(angle), radius * std::sin(angle), 0);
  };
  const auto fourth = [](double x) { return x * x * x * x; };
  return {{"ellipse", true, 0,
           [](double t) { return gp_Pnt(50 * std::cos(2 * pi * t), 30 * std::sin(2 * pi * t), 0); }},
          {"squircle", true, 0,
           [=](double t) {
             return polar(2 * pi * t,
                          40 / std::pow(fourth(std::cos(2 * pi * t)) + fourth(std::sin(2 * pi * t)), 0.25));
           }},
          {"flower", true, 10, [=](double t) { return polar(2 * pi * t, 40 + 8 * std::cos(10 * pi * t)); }},
          {"sine", false, 3, [](double t) { return gp_Pnt(100 * t, 10 * std::sin(4 * pi * t), 0); }},
          {"step", false, 1, [](double t) { return gp_Pnt(100 * t, 10 * std::tanh(20 * t - 10), 0); }},
          {"bump", false, 2,
           [](double t) { return gp_Pnt(100 * t, 25 * std::exp(-std::pow(8 * t - 3.6, 2)), 0); }},
          {"spiral", false, 0, [=](double t) { return polar(12 * t, 5 + 36 * t); }},
          {"bracket", false, 0, bracketAt}};
}

/// Evenly spread over a disc about z, or over a ball.
inline gp_XYZ seededError(Random& random, double radius, bool inSpace = false) {
  for (;;)
    if (const gp_XYZ error{random.uniform(-1, 1), random.uniform(-1, 1), inSpace ? random.uniform(-1, 1) : 0};
        error.Modulus() <= 1)
      return error * radius;
}

inline PointList scanOf(const Figure& figure, std::size_t count, double noise, Random& random,
                        bool inSpace = false) {
  PointList points(count);
  for (std::size_t i = 0; i < count; ++i)
    points[i] = figure.at(real(i) / real(figure.closed ? count : count - 1)).XYZ() +
                seededError(random, noise, inSpace);
  return points;
}

struct Comb {
  std::size_t inflections = 0;
  double variation = 0;
  double leastRadius = HUGE_VAL;
};

/// From 40 samples of each span, by OCCT's evaluation. Signs are about `normal`, and start anew at a corner.
inline Comb combOf(const Handle(Geom_BSplineCurve)& curve, const gp_Vec& normal = gp::DZ()) {
  constexpr int steps = 40;
  Comb comb;
  gp_Vec before;
  bool starts = true;
  double sign = 0;
  for (int lap = curve->IsPeriodic() ? 0 : 1; lap < 2; ++lap) {
    comb = {};
    for (int k = 1; k < curve->NbKnots(); ++k) {
      if (curve->Multiplicity(k) >= curve->Degree()) {
        starts = true;
        sign = 0;
      }
      for (int j = 0; j <= steps; ++j) {
        gp_Pnt point;
        gp_Vec d1;
        gp_Vec d2;
        const double x = std::clamp(double(j) / steps, 1e-9, 1 - 1e-9);
        curve->D2(curve->Knot(k) + (curve->Knot(k + 1) - curve->Knot(k)) * x, point, d1, d2);
        const gp_Vec bending = (d1 ^ d2) / std::pow(d1.Magnitude(), 3);
        comb.variation += std::exchange(starts, false) ? 0 : (bending - before).Magnitude();
        comb.leastRadius = std::min(comb.leastRadius, 1 / bending.Magnitude());
        before = bending;
        if (const double curvature = bending.Dot(normal); std::abs(curvature) > 1e-11)
          comb.inflections += std::exchange(sign, curvature) * curvature < 0 ? 1U : 0U;
      }
    }
  }
  return comb;
}

/// As `GeomAPI_PointsToBSpline` makes it by default, but for the distance. It has no closed curves.
inline Handle(Geom_BSplineCurve) occtFit(PointList points, bool closed, double within) {
  if (closed)
    points.push_back(points.front());
  const NCollection_Array1<gp_Pnt> array(points.front(), 1, static_cast<int>(points.size()));
  return GeomAPI_PointsToBSpline(array, 3, 8, GeomAbs_C2, within).Curve();
}

} // namespace support
