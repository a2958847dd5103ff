#pragma once

#include "numerics/vec.hpp"

#include <gp_XY.hxx>

namespace shapespline::detail {

/// A rectangle in a plane or a chart.
struct UvBox {
  gp_XY low{infinity, infinity};
  gp_XY high{-infinity, -infinity};

  static UvBox around(const gp_XY& a, const gp_XY& b, double margin = 0) {
    return {{std::min(a.X(), b.X()) - margin, std::min(a.Y(), b.Y()) - margin},
            {std::max(a.X(), b.X()) + margin, std::max(a.Y(), b.Y()) + margin}};
  }
  static UvBox endless() { return {{-infinity, -infinity}, {infinity, infinity}}; }

  void add(const gp_XY& uv) {
    low.SetCoord(std::min(low.X(), uv.X()), std::min(low.Y(), uv.Y()));
    high.SetCoord(std::max(high.X(), uv.X()), std::max(high.Y(), uv.Y()));
  }
  [[nodiscard]] gp_XY nearest(const gp_XY& uv) const {
    return {std::clamp(uv.X(), low.X(), high.X()), std::clamp(uv.Y(), low.Y(), high.Y())};
  }
  [[nodiscard]] bool holds(const gp_XY& uv) const {
    return uv.X() >= low.X() && uv.X() <= high.X() && uv.Y() >= low.Y() && uv.Y() <= high.Y();
  }
  [[nodiscard]] bool overlaps(const UvBox& other) const {
    return low.X() <= other.high.X() && other.low.X() <= high.X() && low.Y() <= other.high.Y() &&
           other.low.Y() <= high.Y();
  }
  [[nodiscard]] gp_XY middle() const { return (low + high) / 2; }
  [[nodiscard]] double width(std::size_t axis) const {
    return axis == 0 ? high.X() - low.X() : high.Y() - low.Y();
  }
};

} // namespace shapespline::detail
