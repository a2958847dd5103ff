#pragma once

#include "model/corrected_spline.hpp"
#include "run.hpp"

namespace shapespline::detail {

/// The variable-degree spline or the nu-spline over straight chords, as an exact B-spline.
Drawn drawCorrectedChords(const Run& run, Tensions& settings, const ShapeLimits& limits);

} // namespace shapespline::detail
