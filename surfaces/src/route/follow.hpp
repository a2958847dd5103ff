/// A border as a path, with its length as the parameter.
#pragma once

#include "geodesic/path.hpp"

namespace shapespline::detail {

/// Between two shares, in either order, to about six digits.
double lengthAlong(const Border& border, double from, double to);

struct MeasuredPath {
  Path path;
  double length = 0;
};

MeasuredPath follow(const Border& border, double from, double to);

} // namespace shapespline::detail
