/// A distance for a fit, where its caller gives none.
#pragma once

#include <shapespline/fit.hpp>

namespace shapespline::detail::fitting {

/// Fills in the report's distance and its source. The curve that the points were taken from is within 0.9 of
/// an estimate, if their errors are independent.
void chooseWithin(Points points, std::optional<double> given, FitReport& report);

} // namespace shapespline::detail::fitting
