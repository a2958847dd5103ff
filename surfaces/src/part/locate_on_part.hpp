/// Puts input points on a part.
#pragma once

#include "chart/locate.hpp"
#include "part/part.hpp"

namespace shapespline::detail {

/// The nearest place of a part to a point.
struct Landing {
  const FaceGeometry* geometry = nullptr;
  Uv uv;
  double distance = infinity;
};

/// On one of its faces.
Landing landingOn(const FaceGeometry& geometry, const Vec& point, Effort effort);

/// `likely` is tried first. With a `component`, only its faces count.
Landing landingOf(const Part& part, const Vec& point, const FaceGeometry* likely = nullptr,
                  std::optional<std::size_t> component = std::nullopt);

/// The site at a place of a face. Within `distance` of a coedge, or within the coedge's snap distance, it is
/// moved there.
Site siteNear(const FaceGeometry& geometry, const Uv& uv, double distance);

/// Throws unless all the points are near the part, and a path can join them. Points that are up to `noise`
/// off their places may be put on faces that are not their nearest, so that they keep to one side of one
/// solid.
Located locate(const Part& part, Points points, std::optional<double> maxDistance, double noise = 0);

} // namespace shapespline::detail
