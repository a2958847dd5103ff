#pragma once

#include <gp_XY.hxx>

#include <algorithm>
#include <functional>
#include <vector>

namespace shapespline::detail {

struct Rectangle {
  gp_XY low;
  gp_XY high;

  static Rectangle around(const gp_XY& a, const gp_XY& b, double margin = 0) {
    return {{std::min(a.X(), b.X()) - margin, std::min(a.Y(), b.Y()) - margin},
            {std::max(a.X(), b.X()) + margin, std::max(a.Y(), b.Y()) + margin}};
  }
  [[nodiscard]] bool overlaps(const Rectangle& other) const {
    return low.X() <= other.high.X() && other.low.X() <= high.X() && low.Y() <= other.high.Y() &&
           other.low.Y() <= high.Y();
  }
};

/// Calls `visit` with the indices of each two rectangles that overlap, until it returns false. This is quick
/// if neighbours in the list are neighbours in the plane, as the parts of a curve are.
void forOverlaps(const std::vector<Rectangle>& rectangles,
                 const std::function<bool(std::size_t, std::size_t)>& visit);

} // namespace shapespline::detail
