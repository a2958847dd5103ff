/// From the strings to a cubic: step by step nearer and fairer, with more knots where it cannot keep its
/// limits.
#pragma once

#include "fit/foot_points.hpp"

namespace shapespline::detail::fitting {

struct Faired {
  Cubic cubic;
  std::vector<double> parameters;
  bool isWithin = false;
  std::optional<std::size_t> unmetPoint; ///< An exact one, or an end with its tangent, that it misses.
};

/// Where no curve with the bend plans' bends is found, it bends as it must.
Faired fairCurve(const FitProblem& problem, const std::vector<BendPlan>& plans);

} // namespace shapespline::detail::fitting
