/// Divides one pcurve of a cutting curve where it meets the trim curves of a face.
///
/// Only the distance to the nearest trim curve is looked at. So a crossing, a touch, a pass by a vertex and a
/// run along an edge are all one case: a stretch within the snap distance of the trim curves, between two
/// that are clear of them.
#pragma once

#include "trim/arrangement.hpp"

namespace shapespline::detail {

struct PassageEnd {
  double parameter = 0;
  std::optional<Nearest> contact; ///< None if the pcurve itself ends here, clear of the trim curves.
};

/// A stretch of the pcurve that runs inside the face, clear of its trim curves.
struct Passage {
  PassageEnd from;
  PassageEnd to;
};

/// At an end that is `loose`, the whole curve ends: it meets a
/// trim curve if it may have been picked on one.
std::vector<Passage> findPassages(const Arrangement& arrangement, const Arc& arc, std::array<bool, 2> loose);

} // namespace shapespline::detail
