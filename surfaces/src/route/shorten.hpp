#pragma once

#include "route/leg.hpp"

namespace shapespline::detail {

/// Why a route could not be made taut.
struct Flaw {
  Vec place;
  std::optional<double> length; ///< The route's, when all its legs were last solved.
};

/// Pulls a route taut, so that it is locally shortest. `shorten.cpp` has the rule by which that ends.
std::optional<Flaw> shorten(Route& route);

} // namespace shapespline::detail
