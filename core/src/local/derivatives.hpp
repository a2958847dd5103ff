/// What the local methods share in choosing the derivatives at the points.
#pragma once

#include "local/hermite_spline.hpp"

namespace shapespline::detail {

/// The mean of the two slopes at each point. The ends of an open run are left unset.
HermiteSpline meanSlopes(const Run& run);

/// The slope of the parabola through an inner point and its neighbours, and `scale` times that at each.
Vec parabolicSlope(const Run& run, std::size_t i);
HermiteSpline parabolicSlopes(const Run& run, double scale);

void imposeTangents(const Run& run, HermiteSpline& derivatives);

/// Sets the ends of an open run that have no given tangent to `rule(point, span, derivative across it)`.
template <class Rule>
void finishEnds(const Run& run, HermiteSpline& derivatives, const Rule& rule) {
  if (run.closed())
    return;
  if (run.spans() == 1 && run.section.tangentAt(1) == nullptr)
    derivatives[1] = run.slope(0);
  for (const std::size_t i : {std::size_t{0}, run.spans()})
    if (run.section.tangentAt(i) == nullptr)
      derivatives[i] = rule(i, run.spanAfter(i), derivatives[i == 0 ? 1 : i - 1]);
}

/// A cubic is monotone if its end derivatives have the sign of its slope and at most three times its
/// size (Fritsch and Carlson, "Monotone piecewise cubic interpolation").
void keepMonotone(const Run& run, const Axes& monotone, HermiteSpline& derivatives);

} // namespace shapespline::detail
