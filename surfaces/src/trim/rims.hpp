/// Parts the two sides of a loop that goes round through holes.
///
/// Such a loop does not divide the surface of a solid, since each bore joins its inside to its outside. What
/// the user means is the region between the loop and the holes' rims. So:
///
/// 1. The pieces are joined into regions, but not over any rim. A rim is an inner wire of a face. If a hole
///    crosses a seam or several faces it has no such wire, and its rim is then where the faces that look the
///    same way as the loop end.
/// 2. The regions are joined over the rims after all, wherever that does not join the two sides of a curve.
///    The rims of the largest regions come first. So a bore goes with the outside, and a blind hole or a boss
///    within the loop goes with the inside.
///
/// A loop round a handle is the same to a topologist, but it lies on the tube itself, and not on the sheet
/// that the tube leaves. That is how it is told apart, and it remains a conflict.
#pragma once

#include "trim/piece_graph.hpp"

namespace shapespline::detail {

struct RegionsWithinRims {
  PartRegions regions;
  std::map<std::size_t, const Divider*> conflicts; ///< The curves that still divide nothing.
};

/// `open` says over which links pieces may be joined at all.
RegionsWithinRims regionsWithinRims(const Part& part, const occt::ShapeImages& images,
                                    const PieceGraph& graph, std::vector<bool> open);

} // namespace shapespline::detail
