#pragma once

#include "route/leg.hpp"

namespace shapespline::detail {

/// Pulls a route taut: until it is a geodesic, but where it rests on a vertex or along an edge. Returns the
/// place at which that has failed, if it has.
std::optional<Vec> shorten(Route& route);

} // namespace shapespline::detail
