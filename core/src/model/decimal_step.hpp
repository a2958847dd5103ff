#pragma once

#include "numerics/vec.hpp"

#include <shapespline/points.hpp>

namespace shapespline::detail {

/// The largest power of ten, from 1e-9 to 1, of which all the coordinates are multiples; or 0.
inline double decimalStep(Points points) {
  constexpr int mostDecimals = 9;
  // Where the last bits of a number come near to the step, every number looks like a multiple.
  constexpr double mostSteps = 1e12;
  double scale = 1;
  int decimals = 0;
  for (const gp_Pnt& point : points)
    for (const double x : {point.X(), point.Y(), point.Z()})
      while (std::abs(x * scale - std::round(x * scale)) > 8 * epsilon * std::abs(x * scale)) {
        scale *= 10;
        if (++decimals > mostDecimals || std::abs(x * scale) > mostSteps)
          return 0;
      }
  return 1 / scale;
}

} // namespace shapespline::detail
