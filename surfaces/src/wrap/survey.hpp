/// Follows the image of a sketch's edge, from face to face.
#pragma once

#include "wrap/placing.hpp"
#include "wrap/series.hpp"

#include <TopoDS_Edge.hxx>

namespace shapespline::detail {

/// A stretch of the image that is smooth and lies on one face, or off the support.
struct Reach {
  Image start;
  Image end;
  Vec firstInSketch;
  std::vector<Series> pieces{}; ///< By a parameter that is about the length in the sketch. None if it is off.
  double length = 0;            ///< Roughly.
  double leastStretch = infinity;
  double greatestStretch = 0;
};

/// In the edge's direction. One need not start where the one before it ends.
std::vector<Reach> survey(const TopoDS_Edge& edge, const Placing& placing);

} // namespace shapespline::detail
