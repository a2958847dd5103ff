/// The shortest geodesic between two sites.
#pragma once

#include "geodesic/aiming.hpp"
#include "geodesic/path.hpp"

#include <memory>

namespace shapespline::detail {

/// Lengths that differ by less than this fraction are equal, to the accuracy of a shot.
constexpr double sameLength = 1e-10;

/// One side of a geodesic polygon.
struct Chord {
  Start start;
  Node end;
  double length = 0;
  std::shared_ptr<const Path> path;
  double depth = 0;        ///< How far it runs outside the face; at most zero if it does not.
  bool leavesFace = false; ///< By more than the tolerance of the boundary.
  bool rests = false;      ///< It bends round a vertex or along an edge, and so is no geodesic.
};

enum class Search {
  WhenInDoubt, ///< A geodesic that hardly bends, over hardly curved ground, is taken to be the shortest.
  Always,
  Never ///< Only the geodesic that the straight way leads to will do.
};

/// About that of a quarter of a great circle. A second geodesic needs half of one.
constexpr double mostPlainLoad = 2.5;

/// Whether a geodesic is over ground so flat that no other is near it.
bool isHardlyBent(const Shot& shot);

/// Those that are found on one surface, the shortest first.
std::vector<Geodesic> geodesicsBetween(const SurfaceEvaluator& evaluator, const Site& from,
                                       const Target& target, Search search);

struct Connecting {
  std::optional<Chord> chord;
  bool runsOff = false; ///< There is none, since the geodesics run off the edge of the surface.
};

/// The shortest that stays on one surface.
Connecting connect(const SurfaceEvaluator& evaluator, const Site& from, const Target& target, Search search);

/// The start from a site along a direction in space. Throws if that has no part in the surface.
Start startAlong(const Site& site, const Vec& direction, std::size_t index);

} // namespace shapespline::detail
