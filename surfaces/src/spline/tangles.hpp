#pragma once

#include "spline/surface_run.hpp"

namespace shapespline::detail {

/// The pairs of spans that cross where their chords do not. Such a curve would be no use for cutting.
std::vector<std::array<std::size_t, 2>> findTangles(const GeodesicPolygon& polygon,
                                                    const std::vector<DrawnSpan>& spans);

} // namespace shapespline::detail
