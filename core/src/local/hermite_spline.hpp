/// The assembler of the local methods: from derivatives at the points to a B-spline.
#pragma once

#include "run.hpp"

#include <array>

namespace shapespline::detail {

/// The derivatives of orders 1 to k at each point of a run. They are kept where the point's k + 1 poles
/// will be, since on long curves fresh memory costs more than all the arithmetic.
class HermiteSpline {
public:
  HermiteSpline(const Run& run, std::size_t k) : run_(run), k_(k), slots_((k + 1) * run.count()) {}

  /// The first derivative at a point.
  Vec& operator[](std::size_t i) { return slots_[(k_ + 1) * i].ChangeCoord(); }

  /// The coordinates of the first point's derivative of some order, and the step to the next point's.
  double* coordinatesOf(std::size_t order) { return coordinates(&slots_[order - 1]); }
  [[nodiscard]] std::size_t stride() const { return 3 * (k_ + 1); }

  /// The C^k spline of degree 2k + 1 with these derivatives, which it uses up.
  Spline assemble();

private:
  void placePoles(std::size_t i);

  const Run& run_;
  std::size_t k_;
  Buffer<gp_Pnt> slots_;
};

/// The weight of each derivative, from the 0th to the k-th, in the blossom of a polynomial of degree
/// 2k + 1 at k + 1 copies of a knot, `left` copies of the knot `before` earlier, and k - `left` copies
/// of the knot `after` later. Those blossoms are the knot's k + 1 poles.
using PoleWeights = std::array<double, 13>;
PoleWeights poleWeights(std::size_t k, std::size_t left, double before, double after);

} // namespace shapespline::detail
