#pragma once

#include "geodesic/connect.hpp"

namespace shapespline::detail {

/// The geodesic between two sites of a part that a shot along their chord leads to, if there is no reason to
/// think that another way is shorter. For `Search::Always`, only if it is that chord.
std::optional<Chord> directChord(const Site& from, const Site& to, Search search);

} // namespace shapespline::detail
