/// The shape of a polygon in space: what the criterion and the monotone axes ask of a curve through it.
#pragma once

#include "common/criterion.hpp"
#include "run.hpp"

namespace shapespline::detail {

/// What one span is held to. An axis is a unit vector, or zero where the polygon does not turn.
struct SpanRule {
  Vec chord;
  Vec startAxis;
  Vec endAxis;
  bool straight = false;
  Axes monotone;
  double rounding = 0; ///< The size of the last digits of the coordinates.
};

inline bool any(const Axes& axes) {
  return axes.x || axes.y || axes.z;
}

/// `coordinate` counts from 1, as in OCCT.
inline bool has(const Axes& axes, int coordinate) {
  return coordinate == 1 ? axes.x : coordinate == 2 ? axes.y : axes.z;
}

class Polygon {
public:
  Polygon(const Run& run, const Axes& monotone);

  [[nodiscard]] const Turns& turns() const { return turns_; }
  [[nodiscard]] const Vec& axis(std::size_t point) const { return axes_[point]; }
  [[nodiscard]] SpanRule rule(std::size_t span) const;

  /// Whether a heading at the start or the end of a span makes the span's rule impossible to meet.
  [[nodiscard]] bool contradicts(std::size_t span, bool atEnd, const Vec& heading) const;

  /// Whether a monotone coordinate peaks or levels off at an inner point, so that its tangent is level.
  [[nodiscard]] bool mustBeLevel(std::size_t point) const;

  /// The level unit tangent there, between the two chords, or nothing if the point must be a corner.
  [[nodiscard]] std::optional<Vec> levelTangent(std::size_t point) const;

  /// The unit tangent at an inner point where just one of its spans must be straight.
  [[nodiscard]] std::optional<Vec> runTangent(std::size_t point) const;

  /// `v` without the monotone coordinates that must be level at the point.
  [[nodiscard]] Vec levelled(std::size_t point, Vec v) const;

private:
  const Run& run_;
  Axes monotone_;
  std::vector<Vec> axes_; ///< One more than the spans.
  Turns turns_;
};

} // namespace shapespline::detail
