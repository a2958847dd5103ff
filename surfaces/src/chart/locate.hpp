/// Puts input points on the support.
#pragma once

#include "chart/chart.hpp"

#include <shapespline/points.hpp>

#include <optional>

namespace shapespline::detail {

struct Located {
  std::vector<Site> sites;
  bool wound = false; ///< The (u, v) pairs say how the curve winds.
  double largestMove = 0;

  /// Whether one site repeats another. A whole turn round a cylinder lies between two different sites.
  [[nodiscard]] bool repeats(const Atlas& atlas, std::size_t a, std::size_t b) const {
    const bool sameLap = !wound || sites[b].pole != nullptr ||
                         (atlas.imageNear(sites[b].uv, sites[a].uv) - sites[b].uv).SquareModulus() == 0;
    return sameLap && (sites[a].point - sites[b].point).Modulus() < atlas.tolerance;
  }
};

/// The nearest place on the surface to each point, in the face where there is a choice.
std::vector<Uv> feetOf(const Chart& chart, Points points);

/// The nearest place in the face, from a place on the surface.
Uv intoFace(const Chart& chart, Uv uv);

/// A point that is off the surface or outside the face is moved to it, by at most `maxDistance`.
Located locate(const Atlas& atlas, Points points, std::optional<double> maxDistance);
Located locate(const Atlas& atlas, Points2d pairs, std::optional<double> maxDistance);

} // namespace shapespline::detail
