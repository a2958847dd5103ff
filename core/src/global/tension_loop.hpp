#pragma once

#include "run.hpp"

#include <shapespline/interpolate.hpp>

namespace shapespline::detail {

/// The default method in space: a C2 cubic, tightened until it meets the shape criterion.
Drawn drawTension(const Run& run, const CurveOptions& options, const Message_ProgressRange& progress);

} // namespace shapespline::detail
