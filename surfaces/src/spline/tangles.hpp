#pragma once

#include "edge/chart_curve.hpp"
#include "geodesic/polygon.hpp"

namespace shapespline::detail {

/// The pairs of spans that cross where their chords do not. Such a curve would be no use for cutting.
std::vector<std::array<std::size_t, 2>> findTangles(const Atlas& atlas, const GeodesicPolygon& polygon,
                                                    const std::vector<SpanCurve>& spans);

} // namespace shapespline::detail
