/// Closes the gaps that exports leave between the edges of a sketch, and finds those that are too wide.
#pragma once

#include "wrap/outline.hpp"

#include <optional>

namespace shapespline::detail {

/// Joins open chains whose ends nearly meet, and makes all the edges of each loop meet exactly.
void closeGaps(std::vector<Chain>& chains);

/// The middle of a gap in open chains that look like a loop but for it.
std::optional<Uv> findWideGap(const std::vector<Chain>& chains);

} // namespace shapespline::detail
