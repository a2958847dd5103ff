#pragma once

#include "common/paper_spline.hpp"
#include "spline/surface_run.hpp"

namespace shapespline::detail {

/// The variable-degree spline or the nu-spline over the geodesics' pre-images. `widths` holds the
/// parameter interval of each span of the whole curve.
DrawnRun drawPaperSpline(const SurfaceRun& run, const std::vector<double>& widths, PaperSettings& settings);

} // namespace shapespline::detail
