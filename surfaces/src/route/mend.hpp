/// The changes to a route's legs that its edges call for. Each says whether it has changed the route.
#pragma once

#include "route/leg.hpp"

namespace shapespline::detail {

/// Moves joints into the corners that they have reached, and removes legs without length and joints without
/// purpose.
bool tidy(Route& route);

/// Where a solved geodesic leaves its face, has the route run along the face's borders until it returns.
bool mendGeodesics(Route& route);

/// Where a face is convex along a solved run, has the route cut across that face.
bool mendRuns(Route& route);

/// Replaces a leg by runs along its face's borders, if its ends are on one wire.
bool goRound(Route& route, std::size_t leg);

} // namespace shapespline::detail
