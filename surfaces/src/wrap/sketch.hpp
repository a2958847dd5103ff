/// A sketch as chains of edges.
#pragma once

#include "numerics/vec.hpp"

#include <TopoDS_Edge.hxx>

#include <optional>
#include <vector>

namespace shapespline::detail {

struct Chain {
  std::vector<TopoDS_Edge> edges; ///< Oriented along it.
  bool closed = false;
};

struct Sketch {
  std::vector<Chain> chains;
  std::optional<Vec> overlap; ///< A place near which two loops cross.
};

/// Throws unless the edges lie in the xy plane.
void requireFlat(const TopoDS_Shape& shape);

/// Seen against `up`, each loop has its inside on the left, by the parity of the loops round it.
Sketch sketchOf(const TopoDS_Shape& shape, const Vec& up);

} // namespace shapespline::detail
