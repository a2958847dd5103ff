/// The shortest path between two sites, on any support.
#pragma once

#include "geodesic/connect.hpp"

namespace shapespline::detail {

/// On a face that stands alone it is a geodesic of the surface, unless each of those runs off it. Then, and
/// on a part, it keeps to the faces, and rests on their edges and vertices where it must. Errors name the
/// span from input point `index` to `nextIndex`.
Chord join(const Site& from, const Target& target, Search search, std::size_t index, std::size_t nextIndex);

} // namespace shapespline::detail
