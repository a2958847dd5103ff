/// Puts input points on the support.
#pragma once

#include "chart/chart.hpp"

#include <shapespline/points.hpp>

#include <optional>

namespace shapespline::detail {

/// By default a point may be this share of the support's size from it, as one picked on its mesh is.
constexpr double usualMove = 1e-3;

struct Located {
  std::vector<Site> sites;
  bool wound = false; ///< The (u, v) pairs say how the curve winds.
  double largestMove = 0;

  /// Adds the site of the next point. Throws if the surface has no tangent plane there.
  void add(const Site& site, const Vec& point);

  /// Whether one site repeats another. A whole turn round a cylinder lies between two different sites.
  [[nodiscard]] bool repeats(std::size_t a, std::size_t b) const {
    const Atlas& atlas = *sites[a].atlas;
    const bool sameLap = !wound || sites[b].pole != nullptr ||
                         (atlas.imageNear(sites[b].uv, sites[a].uv) - sites[b].uv).SquareModulus() == 0;
    return sameLap && (sites[a].point - sites[b].point).Modulus() < atlas.tolerance;
  }
};

/// The nearest place on the surface to each point, in the face where there is a choice.
std::vector<Uv> feetOf(const Chart& chart, Points points);

enum class Effort {
  Quick,   ///< For a face that the point is probably not on.
  Thorough ///< OCCT searches too, if no place near the point is found.
};

Uv footOf(const Chart& chart, const Vec& point, Effort effort);

/// The nearest place in the face, from a place on the surface.
Uv intoFace(const Chart& chart, Uv uv);

/// A point that is off the surface or outside the face is moved to it, by at most `maxDistance`.
Located locate(const Atlas& atlas, Points points, std::optional<double> maxDistance);
Located locate(const Atlas& atlas, Points2d pairs, std::optional<double> maxDistance);

} // namespace shapespline::detail
