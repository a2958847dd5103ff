/// The shape of a polygon in space: what the criterion and the monotone axes ask of a curve through it.
#pragma once

#include "model/turns.hpp"
#include "run.hpp"

namespace shapespline::detail {

/// What one span is held to.
struct SpanRule : Demand {
  Vec chord;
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

Turns turnsOf(const Run& run);

SpanRule ruleOf(const Run& run, std::size_t span, const Demand& demand, const Axes& monotone);

class Polygon {
public:
  Polygon(const Run& run, const Axes& monotone);

  [[nodiscard]] const Turns& turns() const { return turns_; }
  [[nodiscard]] Turns& turns() { return turns_; }
  [[nodiscard]] const Axes& monotone() const { return monotone_; }

  /// Whether a tangent is given at the start or the end of a span that makes its rule impossible to meet.
  [[nodiscard]] bool isContradicted(std::size_t span, bool atEnd) const;

  [[nodiscard]] std::vector<Contradiction> contradictions() const;

  /// Whether a tangent that is given at an end of the span points against a monotone axis.
  [[nodiscard]] bool breaksMonotony(std::size_t span) const;

  /// Whether a monotone coordinate peaks or levels off at an inner point, so that its tangent is level.
  [[nodiscard]] bool mustBeLevel(std::size_t point) const;

  /// The level unit tangent there, between the two chords, or nothing if the point must be a corner.
  [[nodiscard]] std::optional<Vec> levelTangent(std::size_t point) const;

  /// Whether a curve that meets the criterion can be level there. One that ends a straight run can only be
  /// if the run is.
  [[nodiscard]] bool canBeLevel(std::size_t point) const;

  /// Whether just one of the spans at an inner point must be straight.
  [[nodiscard]] bool endsStraightRun(std::size_t point) const;

  /// The unit tangent that `Turns::guide` gives a point.
  [[nodiscard]] std::optional<Vec> guideTangent(std::size_t point) const;

  /// `v` without the monotone coordinates that must be level at the point.
  [[nodiscard]] Vec levelled(std::size_t point, Vec v) const;

private:
  [[nodiscard]] bool opposesAxes(std::size_t span, const Vec* tangent) const;

  const Run& run_;
  Axes monotone_;
  Turns turns_;
};

} // namespace shapespline::detail
