#pragma once

#include "chart/atlas.hpp"
#include "part/fence.hpp"

namespace shapespline::detail {

class Part;

/// One face of a part, ready to be walked over. A seam is a border like any other, whose twin is on the same
/// sheet, so a path on a sheet stays on one lap of its chart.
class Sheet {
public:
  /// `face` is oriented as its neighbours are.
  Sheet(const Part& part, std::size_t index, const TopoDS_Face& face);
  Sheet(const Sheet&) = delete;
  Sheet& operator=(const Sheet&) = delete;

  [[nodiscard]] const Part& part() const { return part_; }
  [[nodiscard]] std::size_t index() const { return index_; }
  [[nodiscard]] const Atlas& atlas() const { return atlas_; }
  [[nodiscard]] const std::vector<Border>& borders() const { return borders_; }
  [[nodiscard]] const Fence& fence() const { return *fence_; }

private:
  const Part& part_;
  std::size_t index_;
  Atlas atlas_;
  std::vector<Border> borders_;
  std::unique_ptr<const Fence> fence_;
};

/// At any of a face's edges and vertices: as measured, or as stated if that is credible.
double widestGapOf(const Atlas& atlas);

/// The angle that a face fills at a pole between two of the pole's lines, by their places in the chart.
double angleRoundPole(const Atlas& atlas, const Pole& pole, const Uv& from, const Uv& to);

} // namespace shapespline::detail
