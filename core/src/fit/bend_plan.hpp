/// What the taut string says of a section: which way a curve must bend where.
#pragma once

#include "fit/kinks.hpp"

namespace shapespline::detail::fitting {

/// The points over which the string bends one way. The next bend may start anywhere after them.
struct Bend {
  double sign = 0;
  std::size_t first = 0;
  std::size_t last = 0;
};

struct BendPlan {
  FitSection section;
  TautString string;
  std::vector<Kink> kinks;
  /// For planar points, the fewest. There are none if the string is straight. On a closed section the last is
  /// the first again, one lap on.
  std::vector<Bend> bends;
  bool mayBeStraight = false; ///< It is tried as a line first.

  [[nodiscard]] std::size_t inflections() const { return std::max<std::size_t>(bends.size(), 1) - 1; }
};

/// One for each section.
std::vector<BendPlan> findBendPlans(const FitProblem& problem);

std::size_t inflectionsOf(const std::vector<BendPlan>& plans);

std::size_t pegOf(const BendPlan& plan, std::size_t point);

/// The place on a string at `distance` from one of its pegs, forwards or backwards; none past an end.
std::optional<Vec> placeFrom(const FitProblem& problem, const BendPlan& plan, std::size_t peg, bool forwards,
                             double distance);

} // namespace shapespline::detail::fitting
