/// Shortens a solved route by sliding its joints along their edges. It stays solved.
#pragma once

#include "route/leg.hpp"

#include <functional>

namespace shapespline::detail {

/// Slides each joint of a geodesic and a run until the geodesic is tangent there, or the run or the edge
/// ends. Says whether one has moved.
bool slideToTangents(Route& route);

/// The largest angle by which the route turns at a joint that slides, before a step; that joint; and whether
/// a step was found that helps.
struct Sliding {
  double kink = 0;
  std::size_t joint = 0;
  bool moved = false;
};

/// One step of Newton's method on all the crossings of edges and the inner joints. No joint passes the end of
/// its edge. The step is only tried if `admits` says so for the route's largest kink.
Sliding slideCrossings(Route& route, const std::function<bool(double kink)>& admits);

} // namespace shapespline::detail
