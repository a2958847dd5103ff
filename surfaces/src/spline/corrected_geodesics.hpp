#pragma once

#include "model/corrected_spline.hpp"
#include "spline/surface_run.hpp"

namespace shapespline::detail {

/// The variable-degree spline or the nu-spline over the geodesics' pre-images. `t` holds the
/// parameters of the whole curve.
DrawnRun drawCorrectedGeodesics(const SurfaceRun& run, const std::vector<double>& t, Tensions& settings);

} // namespace shapespline::detail
