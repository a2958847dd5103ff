/// Outlines as people give them: polygons with points along their sides, waves, lines with arcs, and cams.
#pragma once

#include "support/samples.hpp"

namespace support {

/// The corners of polygons, convex and not, about 40 units across.
inline std::vector<PointList> polygons() {
  PointList star;
  for (int i = 0; i < 10; ++i)
    star.push_back(arc(10, pi / 5, i % 2 == 0 ? 25 : 11)[static_cast<std::size_t>(i)]);
  return {
      {{0, 0, 0}, {40, 0, 0}, {40, 20, 0}, {0, 20, 0}},
      {{0, 0, 0}, {40, 0, 0}, {6, 14, 0}},
      {{0, 0, 0}, {40, 0, 0}, {40, 12, 0}, {15, 12, 0}, {15, 30, 0}, {0, 30, 0}},
      {{0, 0, 0}, {40, 0, 0}, {40, 30, 0}, {28, 30, 0}, {28, 10, 0}, {12, 10, 0}, {12, 30, 0}, {0, 30, 0}},
      {{0, 0, 0},
       {40, 0, 0},
       {40, 10, 0},
       {30, 10, 0},
       {30, 20, 0},
       {20, 20, 0},
       {20, 30, 0},
       {10, 30, 0},
       {10, 40, 0},
       {0, 40, 0}},
      arc(6, pi / 3, 20),
      arc(24, pi / 12, 20),
      star};
}

/// The corners, with each side divided into `spans`: evenly, or as `random` likes.
inline PointList alongSides(const PointList& corners, std::size_t spans, bool closed,
                            Random* random = nullptr) {
  PointList points;
  for (std::size_t i = 0; i + (closed ? 0 : 1) < corners.size(); ++i)
    for (std::size_t k = 0; k < spans; ++k) {
      const double share =
          (real(k) + (k > 0 && random != nullptr ? random->uniform(-0.3, 0.3) : 0)) / real(spans);
      points.emplace_back(corners[i].XYZ() * (1 - share) + corners[(i + 1) % corners.size()].XYZ() * share);
    }
  if (!closed)
    points.push_back(corners.back());
  return points;
}

/// A sine of period 40 that starts and ends at inflections.
inline PointList wave(double amplitude, std::size_t perPeriod, std::size_t halfPeriods) {
  PointList points;
  for (std::size_t i = 0; i <= perPeriod * halfPeriods / 2; ++i)
    points.emplace_back(40 * real(i) / real(perPeriod),
                        amplitude * std::sin(2 * pi * real(i) / real(perPeriod)), 0);
  return points;
}

/// Lays out points along lines and arcs that follow on smoothly, from the origin along x.
class Turtle {
public:
  Turtle& line(double length, std::size_t spans) {
    for (std::size_t k = 0; k < spans; ++k)
      points_.push_back(points_.back().Translated(heading_ * (length / real(spans))));
    return *this;
  }

  /// To the left, or for a negative angle to the right.
  Turtle& bend(double radius, double angle, std::size_t spans) {
    const gp_Ax1 axis(points_.back().Translated(up_.Crossed(heading_) * std::copysign(radius, angle)), up_);
    for (std::size_t k = 0; k < spans; ++k)
      points_.push_back(points_.back().Rotated(axis, angle / real(spans)));
    heading_.Rotate(axis, angle);
    return *this;
  }

  /// Tilts the plane of the next bends.
  Turtle& roll(double angle) {
    up_.Rotate(gp_Ax1({}, heading_), angle);
    return *this;
  }

  [[nodiscard]] PointList open() const { return points_; }
  /// Without the last point, which has come back to the first.
  [[nodiscard]] PointList closed() const { return {points_.begin(), points_.end() - 1}; }

private:
  PointList points_{gp_Pnt()};
  gp_Vec heading_{1, 0, 0};
  gp_Vec up_{0, 0, 1};
};

inline PointList slot(double length, double radius, std::size_t lineSpans, std::size_t arcSpans) {
  return Turtle()
      .line(length, lineSpans)
      .bend(radius, pi, arcSpans)
      .line(length, lineSpans)
      .bend(radius, pi, arcSpans)
      .closed();
}

/// A base circle of radius 40, with a smooth rise and fall.
inline PointList cam(double lift, std::size_t count) {
  PointList points = arc(count, 2 * pi / real(count));
  for (std::size_t i = 0; i < count; ++i) {
    const double rise = 2 * i > count ? 0 : std::pow(std::sin(2 * pi * real(i) / real(count)), 4);
    points[i].Scale({}, 40 + lift * rise);
  }
  return points;
}

/// As a file with so many decimals holds them.
inline PointList rounded(PointList points, int decimals) {
  const double scale = std::pow(10.0, decimals);
  for (gp_Pnt& p : points)
    p.SetCoord(std::round(p.X() * scale) / scale, std::round(p.Y() * scale) / scale,
               std::round(p.Z() * scale) / scale);
  return points;
}

/// A turn in the xy plane, and a scaling.
inline gp_Trsf turnInPlane(double angle, double scale = 1) {
  gp_Trsf turn;
  turn.SetRotation(gp::OZ(), angle);
  gp_Trsf scaling;
  scaling.SetScale({}, scale);
  return turn * scaling;
}

} // namespace support
