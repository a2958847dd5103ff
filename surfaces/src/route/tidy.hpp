#pragma once

#include "route/leg.hpp"

namespace shapespline::detail {

/// Moves joints into the corners that they have reached, and removes legs without length and joints without
/// purpose. Says whether it has changed the route.
bool tidy(Route& route);

} // namespace shapespline::detail
