#include "trim/box_tree.hpp"

#include "numerics/small_vector.hpp"
#include "tolerances.hpp"

namespace shapespline::detail {
namespace {

/// A cell passes boxes on to its children once it has so many, since a short list is quicker than a tree.
constexpr std::size_t mostEntries = 8;

} // namespace

void BoxTree::add(const UvBox& box, std::size_t number) {
  const Uv middle = box.middle();
  const double size = std::max(
      {box.width(0) / (extent_.width(0) + tiny), box.width(1) / (extent_.width(1) + tiny), sideStep});
  UvBox area = extent_;
  std::size_t cell = 0;
  for (double cellSize = 1;; cellSize /= 2) {
    cells_[cell].bounds.add(box.low);
    cells_[cell].bounds.add(box.high);
    if (cells_[cell].entries.size() < mostEntries || !(size <= cellSize / 2))
      break;
    const Uv centre = area.middle();
    const bool isRight = middle.X() > centre.X();
    const bool isAbove = middle.Y() > centre.Y();
    (isRight ? area.low : area.high).SetX(centre.X());
    (isAbove ? area.low : area.high).SetY(centre.Y());
    const std::size_t quadrant = (isRight ? 1U : 0U) + (isAbove ? 2U : 0U);
    if (cells_[cell].children[quadrant] == 0) {
      cells_[cell].children[quadrant] = cells_.size();
      cells_.emplace_back();
    }
    cell = cells_[cell].children[quadrant];
  }
  cells_[cell].entries.push_back({box, number});
}

void BoxTree::visitOverlapping(const UvBox& box, const std::function<void(std::size_t)>& visit) const {
  for (boost::container::small_vector<std::size_t, 64> pending{0}; !pending.empty();) {
    const TreeCell& cell = cells_[pending.back()];
    pending.pop_back();
    for (const Entry& entry : cell.entries)
      if (entry.box.overlaps(box))
        visit(entry.number);
    for (const std::size_t child : cell.children)
      if (child != 0 && cells_[child].bounds.overlaps(box))
        pending.push_back(child);
  }
}

void BoxTree::visitNear(const Uv& place, const Metric& metric, double within,
                        const std::function<double(std::size_t)>& visit) const {
  struct Pending {
    double distance;
    std::size_t index;
    bool isCell;

    bool operator<(const Pending& other) const { return distance > other.distance; }
  };
  boost::container::small_vector<Pending, 64> heap{{0, 0, true}};
  const auto push = [&](const UvBox& box, std::size_t index, bool isCell) {
    if (const double distance = metric.atLeast(box.nearest(place) - place); distance <= within) {
      heap.push_back({distance, index, isCell});
      std::push_heap(heap.begin(), heap.end());
    }
  };
  while (!heap.empty() && heap.front().distance <= within) {
    std::pop_heap(heap.begin(), heap.end());
    const Pending next = heap.back();
    heap.pop_back();
    if (!next.isCell) {
      within = visit(next.index);
      continue;
    }
    for (const Entry& entry : cells_[next.index].entries)
      push(entry.box, entry.number, false);
    for (const std::size_t child : cells_[next.index].children)
      if (child != 0)
        push(cells_[child].bounds, child, true);
  }
}

} // namespace shapespline::detail
