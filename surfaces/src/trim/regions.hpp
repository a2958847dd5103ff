/// Finds the regions that a network's walls enclose.
#pragma once

#include "trim/network.hpp"

namespace shapespline::detail {

using Loop = std::vector<Side>;

struct Region {
  std::vector<Loop> loops; ///< The outer one first, unless the face is endless.
};

/// The boundary has a region on one side, and a cut on both.
std::vector<Region> findRegions(const Network& network);

/// A loop that passes a node twice, as the simple loops that meet there. OCCT takes only those for wires.
std::vector<Loop> simpleLoops(const Network& network, const Loop& loop);

/// The region that holds a place.
std::size_t regionAt(const Network& network, const std::vector<Region>& regions, const Uv& place);

} // namespace shapespline::detail
