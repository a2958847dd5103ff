/// Finds the regions that an arrangement's trim curves enclose.
#pragma once

#include "trim/arrangement.hpp"

namespace shapespline::detail {

using Loop = std::vector<HalfEdge>;

struct Region {
  std::vector<Loop> loops; ///< The outer one first, unless the face is endless.
  /// One of each two half-edges that both have this region on their left. They are left out of the loops, so
  /// a loop may jump from one node to another, and back.
  std::vector<HalfEdge> internals{};
};

/// The boundary has a region on one side, and a cut or an internal edge on both.
std::vector<Region> findRegions(const Arrangement& arrangement);

/// A loop that passes a node twice, as the simple loops that meet there. OCCT takes only those for wires.
std::vector<Loop> simpleLoops(const Arrangement& arrangement, const Loop& loop);

struct InnerPlace {
  Uv place;
  double clearance; ///< Roughly, from the region's boundary.
};

/// Up to `count` places that are surely in a region, each as far in from a place of its boundary as can be.
std::vector<InnerPlace> placesWithin(const Arrangement& arrangement, const Region& region, std::size_t count);

/// The region that holds a place.
std::size_t regionAt(const Arrangement& arrangement, const std::vector<Region>& regions, const Uv& place);

} // namespace shapespline::detail
