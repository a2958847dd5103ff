/// Measures one span of a curve in space against the shape criterion.
#pragma once

#include "shape/pieces.hpp"
#include "shape/polygon.hpp"

#include <shapespline/check_shape.hpp>

namespace shapespline::detail {

/// Fills in what the criterion is about: turning, bow, backtracking, loop, cusp and `passes`.
SpanShape measureShape(const Pieces& pieces, const SpanRule& rule, const ShapeLimits& limits);

struct Sharpest {
  double radius = infinity;
  double place = 0; ///< The fraction of the span.
};

/// The least radius of curvature of a span. Pieces that cannot have one under `below` are passed over.
Sharpest findSharpest(const Pieces& pieces, double below = infinity);

/// Fills in the bending energy, the curvature variation and the least radius. `before` is the piece that
/// precedes the span, if any: the jump in curvature from it counts.
void measureFairness(const Pieces& pieces, const Piece* before, SpanShape& shape);

void requireValid(const ShapeLimits& limits);

} // namespace shapespline::detail
