/// The routes near a taut one that may become shorter than it.
#pragma once

#include "route/leg.hpp"

namespace shapespline::detail {

/// Each goes through a vertex beside the route, whose other side promises to be shorter.
std::vector<Route> detoursPastVertices(const Route& route);

/// Each goes the other way round a closed face, on which the route crosses the seam.
std::vector<Route> detoursClearOfSeams(const Route& route);

/// Each crosses one strongly curved face by another geodesic, which a search in all directions has found.
std::vector<Route> detoursPastBumps(const Route& route);

} // namespace shapespline::detail
