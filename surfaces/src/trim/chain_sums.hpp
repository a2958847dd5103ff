/// Tells a loop that lies on a sheet from one that goes round a tube.
#pragma once

#include "chart/surface_evaluator.hpp"

#include <functional>

namespace shapespline::detail {

/// A chain lies on a sheet if the surface's mean normal along it has at least this component along its axis.
/// It has 1 on a plane, 0 round a cylinder, and 0.5 round a cone of 60 degrees.
constexpr double leastFlatness = 0.5;

/// Sums along curves on faces, each of which runs with its face on the left.
class ChainSums {
public:
  /// `placeAt` takes the fraction of the curve.
  void add(const SurfaceEvaluator& evaluator, const std::function<Uv(double)>& placeAt) {
    constexpr int steps = 12; // Only directions are needed.
    for (int k = 0; k < steps; ++k) {
      const Vec from = evaluator.point(placeAt(double(k) / steps));
      const Vec to = evaluator.point(placeAt(double(k + 1) / steps));
      area_ += from ^ to;
      normal_ += evaluator.site(placeAt((k + 0.5) / steps)).normal * (to - from).Modulus();
      length_ += (to - from).Modulus();
    }
  }

  [[nodiscard]] Vec meanNormal() const { return normal_ / std::max(length_, tiny); }

  /// For closed chains: near 1 if the faces lie within them, near -1 if round them, and near 0 on a tube.
  [[nodiscard]] double flatness() const { return meanNormal().Dot(area_) / std::max(area_.Modulus(), tiny); }

private:
  Vec area_; ///< Twice the vector area.
  Vec normal_;
  double length_ = 0;
};

} // namespace shapespline::detail
