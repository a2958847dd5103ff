/// Finds which of many boxes in a chart are near a place. Boxes can be added at any time.
///
/// It is a loose quadtree. A box is kept in the smallest cell that holds its middle and is at least as large
/// as it, and each cell knows the box round all that is in it and below it.
#pragma once

#include "trim/arc.hpp"

#include <functional>

namespace shapespline::detail {

class BoxTree {
public:
  /// Boxes outside `extent` are found too, but more slowly.
  explicit BoxTree(const UvBox& extent) : extent_(extent), cells_(1) {}

  void add(const UvBox& box, std::size_t number);

  /// Calls `visit` for each box that may be within a distance of the place, roughly the nearest first. That
  /// distance is `within` at first, and then what `visit` last returned.
  void visitNear(const Uv& place, const Metric& metric, double within,
                 const std::function<double(std::size_t number)>& visit) const;

  void visitOverlapping(const UvBox& box, const std::function<void(std::size_t number)>& visit) const;

private:
  struct Entry {
    UvBox box;
    std::size_t number;
  };
  struct TreeCell {
    UvBox bounds;
    std::vector<Entry> entries;
    std::array<std::size_t, 4> children{}; ///< 0 for none.
  };

  UvBox extent_;
  std::vector<TreeCell> cells_;
};

} // namespace shapespline::detail
