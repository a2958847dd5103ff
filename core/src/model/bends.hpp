/// What the two default methods do with a bend that cannot be both smooth and true to the points.
#pragma once

#include "model/layout.hpp"
#include "model/turns.hpp"

namespace shapespline::detail {

/// A model is held to a little more than the least radius, to leave room for rounding and fitting.
constexpr double radiusMargin = 1.1;

/// A bend at one end of a span that is too tight to be called smooth.
struct Collapse {
  std::size_t span = 0;
  bool atEnd = false;
  bool cusp = false; ///< It is so tight that it fails the criterion.
};

/// Makes such a bend a corner. Where it may not be one, the spans beside it are released from the
/// criterion instead: the curve is then smooth and fair, and is reported as failing there.
class BendPolicy {
public:
  BendPolicy(Turns& turns, const Section& section, bool automaticCorners)
      : turns_(turns), section_(section), automaticCorners_(automaticCorners) {}

  [[nodiscard]] const std::vector<std::size_t>& corners() const { return corners_; }
  /// The points whose given tangents had a span released.
  [[nodiscard]] const std::vector<std::size_t>& contraryTangents() const { return contrary_; }

  /// A corner that no option can do without, but for a tangent.
  void force(std::size_t point) {
    if (section_.tangentAt(point) == nullptr)
      corners_.push_back(point);
  }

  /// A given tangent wins.
  void overrule(const Contradiction& contradiction) {
    contrary_.push_back(contradiction.point);
    release(contradiction.span);
  }

  /// Deals with the corners that the turns alone show.
  void foresee() {
    for (std::size_t point = 0; point < turns_.spans(); ++point)
      if (turns_.isCorner(point) && turns_.at(point).isReversal())
        force(point);
      else if (turns_.isCorner(point) && section_.tangentAt(point) == nullptr)
        resolve(point);
  }

  /// Deals with the bends that have collapsed in a drawn curve. Says whether that curve may stand.
  bool accepts(const std::vector<Collapse>& collapses) {
    const std::size_t before = released_;
    for (const Collapse& collapse : collapses) {
      const std::size_t own = collapse.atEnd ? turns_.next(collapse.span) : collapse.span;
      const std::size_t other = collapse.atEnd ? collapse.span : turns_.next(collapse.span);
      // A free end has no bend of its own.
      const std::size_t point = turns_.isInner(own) || section_.tangentAt(own) != nullptr ? own : other;
      if (section_.tangentAt(point) == nullptr && turns_.isInner(point))
        resolve(point);
      else if (collapse.cusp && !turns_.isFree(collapse.span) && section_.tangentAt(point) != nullptr)
        overrule({point, collapse.span});
    }
    return corners_.empty() && released_ == before;
  }

private:
  void resolve(std::size_t point) {
    if (automaticCorners_)
      return corners_.push_back(point);
    release(turns_.previous(point));
    release(point);
  }

  void release(std::size_t span) {
    if (!turns_.isFree(span))
      ++released_;
    turns_.release(span);
  }

  Turns& turns_;
  const Section& section_;
  bool automaticCorners_;
  std::vector<std::size_t> corners_;
  std::size_t released_ = 0;
  std::vector<std::size_t> contrary_;
};

} // namespace shapespline::detail
