#pragma once

#include <gp_XY.hxx>

#include <array>
#include <vector>

namespace shapespline::detail {

using Polyline = std::vector<gp_XY>;

struct LinePlace {
  std::size_t polyline;
  double place; ///< The index of a vertex, plus the fraction of the segment after it.
};

using Crossing = std::array<LinePlace, 2>;

/// Up to `most` places where the polylines cross themselves or each other. Segments that follow on from
/// each other do not cross.
std::vector<Crossing> findCrossings(const std::vector<Polyline>& polylines, std::size_t most);

} // namespace shapespline::detail
