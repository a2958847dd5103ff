#pragma once

#include "part/part.hpp"

namespace shapespline::detail {

/// The faces of a part that an edge runs over, with that of its middle first. `likely` is tried first. Throws
/// unless the edge lies on the surface of each.
std::vector<const FaceGeometry*> carriersOf(const Part& part, const TopoDS_Edge& edge,
                                            const FaceGeometry* likely,
                                            std::optional<std::size_t> component = std::nullopt);

/// Where solids touch, an edge may lie on both. This is the first component that all the edges of some shapes
/// lie on, if there is one.
std::optional<std::size_t> componentHolding(const Part& part, const std::vector<TopoDS_Shape>& shapes);

/// The face over one of whose holes a point lies, within `allowed` of the face's surface; null if there is
/// none.
const FaceGeometry* faceRoundHoleAt(const Part& part, const Vec& point, double allowed,
                                    std::optional<std::size_t> component = std::nullopt);

/// Whether a point of a face's surface lies within one of its inner wires, or on one.
bool isOverHole(const FaceGeometry& geometry, const Vec& point);

} // namespace shapespline::detail
