#pragma once

#include "part/part.hpp"

namespace shapespline::detail {

/// The faces of a part that an edge runs over, with that of its middle first. `likely` is tried first. Throws
/// unless the edge lies on the surface of each.
std::vector<const FaceGeometry*> carriersOf(const Part& part, const TopoDS_Edge& edge,
                                            const FaceGeometry* likely);

/// Whether a point of a face's surface lies within one of its inner wires, or on one.
bool isOverHole(const FaceGeometry& geometry, const Vec& point);

} // namespace shapespline::detail
