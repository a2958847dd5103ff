#pragma once

#include "shape/polygon.hpp"

namespace shapespline::detail {

/// The default method in space: a C2 cubic, tightened until it meets the shape criterion.
/// The run must hold none of the criterion's corners.
Drawn drawTension(const Run& run, const Polygon& polygon, const Axes& monotone, const ShapeLimits& limits);

} // namespace shapespline::detail
