#pragma once

#include <gp_XY.hxx>

#include <array>
#include <optional>
#include <vector>

namespace shapespline::detail {

using Polyline = std::vector<gp_XY>;

struct LinePlace {
  std::size_t polyline;
  double place; ///< The index of a vertex, plus the fraction of the segment after it.
};

using Crossing = std::array<LinePlace, 2>;

/// A place where the polylines cross themselves or each other. Segments that share an end do not cross.
std::optional<Crossing> findCrossing(const std::vector<Polyline>& polylines);

} // namespace shapespline::detail
