/// Measures one span of a curve in space against the shape criterion.
#pragma once

#include "shape/pieces.hpp"
#include "shape/polygon.hpp"

namespace shapespline::detail {

/// Fills in what the criterion is about: turning, bow, backtracking, loop, cusp and `passes`.
SpanShape measureShape(const Pieces& pieces, const SpanRule& rule, const ShapeLimits& limits);

/// The same for a span of a delivered curve.
SpanShape measureShape(const Geom_BSplineCurve& curve, const Run& run, const Polygon& polygon,
                       std::size_t span, const ShapeLimits& limits);

/// Fills in the bending energy and the curvature variation. `before` is the piece that precedes the span,
/// if any: the jump in curvature from it counts.
void measureFairness(const Pieces& pieces, const Piece* before, SpanShape& shape);

void requireValid(const ShapeLimits& limits);

} // namespace shapespline::detail
