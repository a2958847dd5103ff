/// Says which faces of a cut part lie to the left of its curves, and which to the right.
#pragma once

#include "trim/dividers.hpp"

namespace shapespline::detail {

struct Sides {
  std::vector<TopoDS_Face> left;
  std::vector<TopoDS_Face> right;
};

struct SideRules {
  std::vector<bool> areLoops; ///< Whether each curve is closed.
  bool seamsDivide = false;   ///< Pieces are not joined over a seam.
  bool imprint = false;       ///< A curve that divides nothing is passed over, and not refused.
  bool mustAgree = false;     ///< A region must lie on the same side of all the curves that border it.
};

/// A region takes its side from the first curve that borders it.
Sides findSides(const Part& part, const occt::ShapeImages& images, const Dividers& dividers,
                const SideRules& rules);

/// For the boundary of a region that covers a place twice.
[[noreturn]] void refuseLap(const Vec& place);

} // namespace shapespline::detail
