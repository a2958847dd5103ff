#pragma once

#include "spline/surface_run.hpp"

namespace shapespline::detail {

/// The default method on surfaces. Each span comes with the fraction of its length as `tau`.
/// `leastLevels` holds the tension to start from, for each span of the whole curve.
DrawnRun drawIntrinsic(SurfaceRun run, const std::vector<Levels>& leastLevels);

} // namespace shapespline::detail
