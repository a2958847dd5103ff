/// The local methods. Each is a rule for the derivatives at the points.
#pragma once

#include "run.hpp"

#include <shapespline/interpolate.hpp>

namespace shapespline::detail {

Spline drawL1(const Run& run, const L1& method, const Axes& monotone);

/// Stretches the chord-length parameters of the whole curve beyond each given tangent, so that the
/// derivatives that the method wants on its two sides agree. Throws for a tangent that it cannot take.
void fitG1Parameters(const Run& whole, std::vector<double>& t);
Spline drawG1(const Run& run, const Axes& monotone);

/// The method with its alpha and, for an open curve, its auxiliary points filled in.
Cardinal completeCardinal(const std::vector<Run>& runs, Cardinal method);
Spline drawCardinal(const Run& run, const Cardinal& method, const Axes& monotone);

} // namespace shapespline::detail
