/// Moves points that were picked on a face's edges and vertices exactly onto them. A pick is rounded, and
/// lies on the edge's curve in space, which is only near the face.
#pragma once

#include "chart/locate.hpp"

namespace shapespline::detail {

/// `sites` are those of the points. Both return the longest move.
double movePicks(const std::vector<Site>& sites, std::optional<double> maxDistance,
                 std::vector<gp_Pnt>& points);
double movePicks(const std::vector<Site>& sites, std::optional<double> maxDistance,
                 std::vector<gp_Pnt2d>& pairs);

} // namespace shapespline::detail
