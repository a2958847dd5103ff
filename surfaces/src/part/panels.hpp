#pragma once

#include "part/fence.hpp"

namespace shapespline::detail {

/// The panels of the fence round a face, in the chart that is stretched by `scale`.
std::vector<Fence::Panel> panelsRound(const Atlas& atlas, const std::vector<Border>& borders,
                                      const Uv& scale);

} // namespace shapespline::detail
