/// What the shape criterion asks of each span, from the way the polygon turns. It is the same in the
/// plane, in space and on surfaces.
#pragma once

#include "common/vec.hpp"

#include <shapespline/check_shape.hpp>

#include <cstdint>

namespace shapespline::detail {

enum class Turn : std::uint8_t {
  None,   ///< Under `noTurn`.
  Slight, ///< Under 5 degrees.
  Sharp,
  Reversal ///< So close to half a turn that it has no axis.
};

constexpr double noTurn = 1e-9;

/// Classifies a turn by its squared sine, and by any number with the sign of its cosine.
inline Turn classifyTurn(double sineSquared, double cosine, double least = noTurn) {
  constexpr double fiveDegrees = 0.007596123493895 * (1 - 1e-9); // squared sine, with room for rounding
  if (cosine > 0)
    return sineSquared < least * least ? Turn::None : sineSquared < fiveDegrees ? Turn::Slight : Turn::Sharp;
  return sineSquared < 1e-16 ? Turn::Reversal : Turn::Sharp;
}

/// The turns at the points of a polygon. The entries for the ends of an open one are not read.
class Turns {
public:
  Turns(std::vector<Turn> turns, bool closed) : turns_(std::move(turns)), closed_(closed) {}

  /// The point whose turn holds at `point`: an open end takes its neighbour's.
  [[nodiscard]] std::size_t source(std::size_t point) const {
    if (closed_)
      return point == turns_.size() ? 0 : point;
    return point == 0 ? 1 : std::min(point, turns_.size() - 2);
  }

  [[nodiscard]] Turn at(std::size_t point) const {
    return turns_.size() < 3 ? Turn::None : turns_[source(point)];
  }
  [[nodiscard]] bool hasAxis(std::size_t point) const {
    return at(point) == Turn::Slight || at(point) == Turn::Sharp;
  }

  /// The criterion has a corner here: straight runs meet sharply, or the polygon doubles back.
  [[nodiscard]] bool isCorner(std::size_t point) const {
    return isInner(point) && (at(point) == Turn::Reversal || (at(point) == Turn::Sharp && runsMeet(point)));
  }

  /// The span must follow its chord. Where runs meet at a slight turn, the two spans there may bow.
  [[nodiscard]] bool isStraight(std::size_t span) const {
    return (at(span) == Turn::None || at(span + 1) == Turn::None) && !isRounded(span) && !isRounded(span + 1);
  }

  [[nodiscard]] bool isRounded(std::size_t point) const {
    return isInner(point) && at(point) == Turn::Slight && runsMeet(source(point));
  }

private:
  [[nodiscard]] bool isInner(std::size_t point) const {
    return closed_ || (point > 0 && point + 1 < turns_.size());
  }
  [[nodiscard]] bool runsMeet(std::size_t point) const {
    return at(point + 1) == Turn::None && at(point > 0 ? point - 1 : turns_.size() - 1) == Turn::None;
  }

  std::vector<Turn> turns_;
  bool closed_;
};

/// Adds up a span's wrong-way turning, stretch by stretch, with the best place for its one change
/// from the start point's way of turning to the end point's.
class WrongTurning {
public:
  /// The next stretch, which turns by these angles about the start point's axis and the end point's.
  void add(double aboutStart, double aboutEnd) {
    unchanged_ += std::max(0.0, -aboutStart);
    best_ = std::min(unchanged_, best_ + std::max(0.0, -aboutEnd));
  }

  /// The same for a stretch of a curve in a surface, whose rate of turning goes linearly from `from`
  /// to `to` over `length`. The two signs are those of the points' turns.
  void addLinear(double from, double to, double length, double startSign, double endSign) {
    const auto addAngle = [&](double angle) { add(angle * startSign, angle * endSign); };
    if (from * to >= 0)
      return addAngle((from + to) / 2 * length);
    addAngle(from / 2 * length * from / (from - to));
    addAngle(to / 2 * length * to / (to - from));
  }

  [[nodiscard]] double total() const { return best_; }

private:
  double unchanged_ = 0;
  double best_ = 0;
};

inline ShapeReport summarise(std::vector<SpanShape> spans) {
  ShapeReport report;
  for (const SpanShape& span : spans) {
    if (!span.passes)
      report.failingSpans.push_back(span.index);
    report.distance = std::max(report.distance, span.distance);
    report.wrongTurning = std::max(report.wrongTurning, span.wrongTurning);
    report.bendingEnergy += span.bendingEnergy;
    report.curvatureVariation += span.curvatureVariation;
  }
  report.spans = std::move(spans);
  return report;
}

} // namespace shapespline::detail
