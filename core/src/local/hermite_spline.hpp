/// The assembler of the local methods: from derivatives at the points to a B-spline.
#pragma once

#include "run.hpp"

namespace shapespline::detail {

/// One derivative at each point of a run.
using Derivatives = Buffer<Vec>;

/// The C^k spline of degree 2k + 1 with the run's points and `derivatives[0]` to `derivatives[k - 1]`.
Spline hermiteSpline(const Run& run, const Derivatives* derivatives, std::size_t k);

/// The weight of each derivative, from the 0th to the k-th, in the blossom of a polynomial of degree
/// 2k + 1 at k + 1 copies of a knot, `left` copies of the knot `before` earlier, and k - `left` copies
/// of the knot `after` later. Those blossoms are the knot's k + 1 poles.
Bernstein<double> poleWeights(std::size_t k, std::size_t left, double before, double after);

} // namespace shapespline::detail
