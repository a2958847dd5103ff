/// Seeded and published point sets, for tests and benchmarks.
#pragma once

#include <gp.hxx>
#include <gp_Ax1.hxx>
#include <gp_Pnt.hxx>
#include <gp_Trsf.hxx>
#include <gp_Vec.hxx>

#include <cmath>
#include <random>
#include <vector>

namespace support {

constexpr double pi = 3.14159265358979323846;
using PointList = std::vector<gp_Pnt>;

inline double real(std::size_t count) {
  return static_cast<double>(count);
}

/// The same numbers with every standard library.
class Random {
public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}
  double uniform(double low, double high) { return low + (high - low) * double(engine_() >> 11U) * 0x1p-53; }
  double logUniform(double low, double high) { return std::exp(uniform(std::log(low), std::log(high))); }
  bool chance(double probability) { return uniform(0, 1) < probability; }
  std::size_t below(std::size_t count) { return engine_() % count; }

private:
  std::mt19937_64 engine_;
};

inline PointList arc(std::size_t count, double step, double radius = 1, double pitch = 0) {
  PointList points;
  for (std::size_t i = 0; i < count; ++i)
    points.emplace_back(radius * std::cos(step * real(i)), radius * std::sin(step * real(i)),
                        pitch * step * real(i));
  return points;
}

/// A helix with uneven steps, which needs no tension.
inline PointList smoothPoints(std::size_t count) {
  PointList points;
  for (std::size_t i = 0; i < count; ++i) {
    const double angle = 0.2 * real(i) + 0.05 * std::sin(real(i));
    points.emplace_back(10 * std::cos(angle), 10 * std::sin(angle), 0.3 * angle);
  }
  return points;
}

struct Roughness {
  double chordRatio = 10;
  double leastTurn = 0.02;
  double mostTurn = 1.5;
  double straightShare = 0;
  bool planar = true;
};

/// A random walk. Chords and turns are spread evenly over their orders of magnitude.
inline PointList walk(Random& random, std::size_t count, const Roughness& roughness) {
  PointList points{gp_Pnt()};
  gp_Vec heading(1, 0, 0);
  gp_Vec axis(0, 0, 1);
  while (points.size() < count) {
    points.push_back(points.back().Translated(heading * random.logUniform(1, roughness.chordRatio)));
    if (random.chance(roughness.straightShare))
      continue;
    const double size = random.logUniform(roughness.leastTurn, pi / 2);
    const bool sharp = roughness.mostTurn > pi / 2 && random.chance(0.3);
    const double turn =
        sharp ? pi - random.logUniform(pi - roughness.mostTurn, pi / 2) : std::min(size, roughness.mostTurn);
    if (!roughness.planar)
      axis.Rotate(gp_Ax1({}, heading), random.uniform(-pi, pi));
    heading.Rotate(gp_Ax1({}, axis), random.chance(0.5) ? turn : -turn);
  }
  return points;
}

/// A NACA four-digit airfoil, from the trailing edge round to it, rounded as printed tables are.
inline PointList naca(double camber, double thickness, std::size_t perSide, double resolution) {
  PointList points;
  for (std::size_t i = 0; i <= 2 * perSide; ++i) {
    const double x = (1 + std::cos(pi * real(i) / real(perSide))) / 2;
    const double half =
        5 * thickness * (0.2969 * std::sqrt(x) - x * (0.126 + x * (0.3516 - x * (0.2843 - 0.1015 * x))));
    const double line = x < 0.4 ? camber / 0.16 * (0.8 * x - x * x) : camber / 0.36 * (0.2 + 0.8 * x - x * x);
    const double y = line + (i < perSide ? half : -half);
    points.emplace_back(std::round(x / resolution) * resolution, std::round(y / resolution) * resolution, 0);
  }
  return points;
}

/// Akima, "A new method of interpolation and smooth curve fitting based on local procedures".
inline PointList akima() {
  return {{0, 10, 0},   {2, 10, 0},  {3, 10, 0},  {5, 10, 0},  {6, 10, 0}, {8, 10, 0},
          {9, 10.5, 0}, {11, 15, 0}, {12, 50, 0}, {14, 60, 0}, {15, 85, 0}};
}

/// RPN 14, from Fritsch and Carlson, "Monotone piecewise cubic interpolation".
inline PointList rpn14() {
  return {{7.99, 0, 0},       {8.09, 2.76429e-5, 0}, {8.19, 4.37498e-2, 0},
          {8.7, 0.169183, 0}, {9.2, 0.469428, 0},    {10, 0.943740, 0},
          {12, 0.998636, 0},  {15, 0.999919, 0},     {20, 0.999994, 0}};
}

/// A turn about a skew axis, a scaling and a shift.
inline gp_Trsf motion(double scale = 1) {
  gp_Trsf turn;
  turn.SetRotation(gp_Ax1({1, -2, 3}, {1, 2, -0.5}), 1.1);
  gp_Trsf scaling;
  scaling.SetScale({0.5, 0, 2}, scale);
  return turn * scaling;
}

inline PointList moved(PointList points, const gp_Trsf& by) {
  for (gp_Pnt& point : points)
    point.Transform(by);
  return points;
}

} // namespace support
