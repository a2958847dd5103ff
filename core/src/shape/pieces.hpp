/// The polynomial pieces of a B-spline between two parameters.
#pragma once

#include "numerics/bernstein.hpp"

#include <Geom_BSplineCurve.hxx>

#include <vector>

namespace shapespline::detail {

/// Over [0, 1], a piece is position / weight and its derivative is velocity / weight^2.
struct Piece {
  double width = 0;         ///< In the curve's own parameter.
  Bernstein<Vec> position;  ///< From the point that the span starts at.
  Bernstein<double> weight; ///< The constant 1, unless the curve is rational.
  Bernstein<Vec> velocity;  ///< In the curve's own parameter.
};

using Pieces = boost::container::small_vector<Piece, 3>;

/// The pieces from `first` to `last`, with positions measured from `origin`. On a closed curve the
/// parameters may lie beyond its range.
Pieces piecesBetween(const Geom_BSplineCurve& curve, double first, double last, const Vec& origin);

} // namespace shapespline::detail
