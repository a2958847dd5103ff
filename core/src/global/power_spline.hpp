#pragma once

#include "model/corrected_spline.hpp"
#include "run.hpp"

namespace shapespline::detail {

/// The B-spline of a corrected spline over a run's chords. `degree` is the highest of its spans'.
Spline toSpline(const Run& run, const CorrectedSpline& model, int degree);

} // namespace shapespline::detail
