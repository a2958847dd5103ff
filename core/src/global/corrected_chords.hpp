/// vd and nu in space: a corrected spline over the straight chords, as an exact B-spline.
#pragma once

#include "model/corrected_spline.hpp"
#include "run.hpp"

namespace shapespline::detail {

BaseCurve chordsOf(const Run& run);

Drawn drawCorrectedChords(const Run& run, CorrectedSpline& spline, Tensions& tensions,
                          const ShapeLimits& limits, const Message_ProgressRange& progress);

} // namespace shapespline::detail
