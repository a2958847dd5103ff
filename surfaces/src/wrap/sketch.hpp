/// A sketch as a region and some open lines, in the coordinates of its plane.
#pragma once

#include "trim/box_tree.hpp"
#include "wrap/outline.hpp"

#include <optional>

namespace shapespline::detail {

class Sketch {
public:
  /// `flat` has no solids. It is seen along the normal of `plane`.
  Sketch(const TopoDS_Shape& flat, const gp_Ax3& plane);

  [[nodiscard]] const gp_Ax3& plane() const { return plane_; }
  /// Its loops do not meet, and have the region on their left.
  [[nodiscard]] const std::vector<Chain>& chains() const { return chains_; }
  /// A place in space at which open chains all but close.
  [[nodiscard]] const std::optional<Vec>& gap() const { return gap_; }

  [[nodiscard]] double area() const;
  /// Round its loops.
  [[nodiscard]] const UvBox& box() const { return box_; }
  /// Whether a place is in the region. Threads may not share this.
  [[nodiscard]] bool holds(const Uv& place) const;

  [[nodiscard]] Uv placeOf(const Vec& point) const;
  [[nodiscard]] Vec pointAt(const Uv& place) const;

private:
  gp_Ax3 plane_;
  std::vector<Chain> chains_;
  std::optional<Vec> gap_;
  std::vector<Outline> outlines_;
  UvBox box_;
  BoxTree boxes_{{}};
};

} // namespace shapespline::detail
