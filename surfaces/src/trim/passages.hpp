/// Divides one pcurve of a cutting curve where it meets the walls of a face.
///
/// Only the distance to the nearest wall is looked at. So a crossing, a touch, a pass by a vertex and a run
/// along an edge are all one case: a stretch within reach of the walls, between two that are clear of them.
#pragma once

#include "trim/network.hpp"

namespace shapespline::detail {

struct PassageEnd {
  double parameter = 0;
  std::optional<Nearest> contact; ///< None if the pcurve itself ends here, clear of the walls.
};

/// A stretch of the pcurve that runs inside the face, clear of its walls.
struct Passage {
  PassageEnd from;
  PassageEnd to;
};

/// Only the first `walls` are looked at. At an end that is `loose`, the whole curve ends: it meets a wall
/// if it may have been picked on one.
std::vector<Passage> findPassages(const Network& network, std::size_t walls, const Arc& arc,
                                  std::array<bool, 2> loose);

} // namespace shapespline::detail
