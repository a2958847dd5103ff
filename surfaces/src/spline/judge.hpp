#pragma once

#include "spline/measure.hpp"

namespace shapespline::detail {

enum class Sampling {
  Close,
  AsNeeded ///< Closely only where a first look leaves the verdict in doubt.
};

/// Judges each span of a trail that passes the polygon's points at the parameters `t`. Distances are
/// left to the caller.
std::vector<SpanShape> judgeSpans(const GeodesicPolygon& polygon, const Trail& trail,
                                  const std::vector<double>& t, const SurfaceLimits& limits,
                                  Sampling sampling);

} // namespace shapespline::detail
