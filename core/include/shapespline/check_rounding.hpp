/// Says whether the rounding of the points' numbers decides how they turn. A curve through such points
/// follows every one of those turns, and bends far harder than the shape that they were taken from.
#pragma once

#include <shapespline/error.hpp>
#include <shapespline/points.hpp>

namespace shapespline {

struct RoundingOptions {
  bool closed = false;
  /// The step that the coordinates were rounded to. By default it is the largest power of ten, from 1e-9
  /// to 1, of which they are all multiples.
  std::optional<double> step;
};

struct RoundingReport {
  double step = 0; ///< 0 if the coordinates show no rounding.
  /// Points whose turn could be the rounding's alone. Those of straight runs are left out: it does no
  /// harm there.
  std::vector<std::size_t> doubtfulPoints;
  bool matters = false; ///< They are a quarter of the points, and at least 12.
  double angle = 0;     ///< The most that rounding can turn the median such point by, in radians.
};

SHAPESPLINE_API RoundingReport checkRounding(Points points, const RoundingOptions& options = {});
SHAPESPLINE_API RoundingReport checkRounding(Points2d points, const RoundingOptions& options = {});

} // namespace shapespline
