#pragma once

#include "common/paper_spline.hpp"
#include "run.hpp"

namespace shapespline::detail {

/// The variable-degree spline or the nu-spline over straight chords, as an exact B-spline.
Drawn drawPaperSpline(const Run& run, PaperSettings& settings, const ShapeLimits& limits);

} // namespace shapespline::detail
