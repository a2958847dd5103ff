#pragma once

#include "model/corrected_spline.hpp"
#include "spline/surface_run.hpp"

namespace shapespline::detail {

/// The geodesics' pre-images in the chart. `t` holds the parameters of the whole curve.
BaseCurve geodesicsOf(const SurfaceRun& run, const std::vector<double>& t);

/// vd and nu on a surface: a corrected spline over those.
DrawnRun drawCorrectedGeodesics(const SurfaceRun& run, const std::shared_ptr<CorrectedSpline>& spline,
                                Tensions& tensions);

} // namespace shapespline::detail
