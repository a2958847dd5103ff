/// Where paths cross the borders of a face.
///
/// The fence stands a border's slack outside it, and has no gaps. So a path that starts on a border, runs
/// along one or grazes a corner is clearly inside, and each that leaves the face crosses the fence.
#pragma once

#include "chart/atlas.hpp"
#include "numerics/small_vector.hpp"
#include "part/border.hpp"

#include <memory>

namespace shapespline::detail {

struct FenceCrossing {
  double fraction = 0; ///< Of the step.
  Mark mark;
  bool outwards = false;
};

using FenceCrossings = boost::container::small_vector<FenceCrossing, 4>;

class Fence {
public:
  Fence(const Atlas& atlas, const std::vector<Border>& borders);
  ~Fence();

  /// Those of a step of this length between two jets, in their order along it.
  [[nodiscard]] FenceCrossings crossingsOf(const Jet<Uv>& from, const Jet<Uv>& to, double length) const;

  /// A coarse test, by the fence's polygon: whether the straight way in the chart between two places of the
  /// face leaves it. Each has a mark if it is on a border.
  [[nodiscard]] bool blocks(const Uv& from, const Mark& fromMark, const Uv& to, const Mark& toMark) const;

  /// The nearest place on a border, if there is one within `distance` or the border's reach. A corner comes
  /// before an edge.
  [[nodiscard]] std::optional<Mark> markNear(const Uv& uv, const Frame& frame, double distance) const;

  /// A corner of its polygon, in the even chart.
  struct Post {
    double share = 0;
    Uv place;
    Uv velocity; ///< By the share.
    Uv offset;   ///< From the border to the post.
  };

  /// The fence between two posts. One that closes a corner is straight, and both its shares are 0.
  struct Panel {
    const Border* border;
    Post from;
    Post to;
    double bulge; ///< It is no farther from its chord.
  };

private:
  class Tree;

  /// In the chart that is scaled so that both coordinates are about lengths.
  [[nodiscard]] Uv even(const Uv& uv) const { return uv.Multiplied(scale_); }

  const Atlas& atlas_;
  Uv scale_;
  double widestReach_ = 0;
  std::vector<Panel> panels_;
  std::unique_ptr<const Tree> tree_;
};

} // namespace shapespline::detail
