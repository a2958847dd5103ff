/// Where a face turns away from the eye.
#pragma once

#include "chart/face_geometry.hpp"

#include <TopoDS_Edge.hxx>

namespace shapespline::detail {

/// The curves on which the surface's normal is square to `eye`, over all the face's box in the chart. Each
/// edge has only a pcurve. It lies on the surface exactly, and on the silhouette to about 1e-4 of the face's
/// size.
std::vector<TopoDS_Edge> silhouettesOf(const FaceGeometry& geometry, const Vec& eye);

} // namespace shapespline::detail
