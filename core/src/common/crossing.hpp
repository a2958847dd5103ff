#pragma once

#include <gp_XY.hxx>

#include <optional>
#include <vector>

namespace shapespline::detail {

using Polyline = std::vector<gp_XY>;

struct Crossing {
  std::size_t polyline;
  double place; ///< The index of a vertex, plus the fraction of the segment after it.
};

/// A place where the polylines cross themselves or each other. Segments that share an end do not cross.
std::optional<Crossing> findCrossing(const std::vector<Polyline>& polylines);

} // namespace shapespline::detail
