/// Completes the boundary of a projected sketch that is clipped at silhouettes and steps.
///
/// The images of its outline then end in the middle of faces, or on edges, and bound nothing. The rest of the
/// decal's boundary is where the part turns away from the eye. So:
///
/// 1. A scratch copy of the part is cut along those images, along the images on the faces that are hidden
///    behind them, and along the silhouettes. An image that ends just short of a silhouette is carried on
///    over it by a short geodesic.
/// 2. Each piece is then within the sketch or outside it as a whole. It belongs to the decal if it is within,
///    and some of it can be seen. So the decal goes on under an overhang, for as long as its piece does.
/// 3. The edges between those pieces and the others are the boundary.
#pragma once

#include "wrap/lay_out.hpp"
#include "wrap/projection.hpp"

namespace shapespline::detail {

/// Loops with the decal on their left.
std::vector<TopoDS_Shape> closedBoundaryOf(const Support& support, const Ground& ground, const Sketch& sketch,
                                           const Projection& projection, const WrapOptions& options);

} // namespace shapespline::detail
