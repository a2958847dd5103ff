#pragma once

#include "model/layout.hpp"

#include <functional>
#include <vector>

namespace shapespline::detail {

/// A curve as `findParameters` sees it.
struct Track {
  std::vector<double> breaks; ///< Rising; the curve is smooth and simple between them.
  bool closed = false;
  std::function<Jet<Vec>(double)> at; ///< The point and the first derivative.
};

/// The parameters at which a curve passes the points, in their order: rising, or falling if the curve
/// runs against them. On a closed track they may run on beyond its range, by up to a period.
/// If the points are `closed`, one more parameter gives the return to the first.
std::vector<double> findParameters(const Track& track, const std::vector<Vec>& points, bool closed,
                                   double tolerance);

/// The same from the parameters that a result lists, for a curve with the range from `first` to `last`.
std::vector<double> givenParameters(const Layout& layout, std::vector<double> given, double first,
                                    double last, bool curveIsClosed);

} // namespace shapespline::detail
