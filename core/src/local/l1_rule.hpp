/// The rule of the local L1 spline (Nyiri, Gibaru and Auquiert, "Fast L1-Ck polynomial spline
/// interpolation algorithm with shape-preserving properties"), in closed form and without a frame.
#pragma once

#include <cstddef>

namespace shapespline::detail {

/// `count` rows of `dimension` numbers, over the parameters `t`, of which a closed set has one more.
struct Samples {
  const double* values;
  const double* t;
  std::size_t count;
  std::size_t dimension;
  bool closed;
  std::size_t stride;    ///< The step from one row of values to the next.
  std::size_t outStride; ///< The same for the derivatives.
};

/// Writes the derivative at each row to `out`: the middle one of the cubic spline through the five
/// rows around it that has the least L1 norm of the second derivative.
void l1Derivatives(const Samples& samples, double* out);

/// Throws unless a curve of degree 2 * continuity + 1 is within OCCT's highest degree.
void requireValidContinuity(int continuity);

} // namespace shapespline::detail
