/// Boost.Math's one-dimensional solvers, compiled once.
#pragma once

#include <functional>
#include <utility>

namespace shapespline::detail {

using Function = std::function<double(double)>;

/// A root of `f` in [a, b] to rounding, given its values at the ends. Without a change of sign, the
/// end where it is smaller.
double findRoot(const Function& f, double a, double b, double atA, double atB);

/// The place and the value of a local minimum of `f` in [a, b]; the place to 1e-7 of the interval.
std::pair<double, double> findMinimum(const Function& f, double a, double b);

/// The integral of `f` over [a, b], to about 1e-4 of its value or better. Values under `noise` are not
/// worth resolving: an integrand of rounding errors would be subdivided without end.
double integrate(const Function& f, double a, double b, double noise = 0);

} // namespace shapespline::detail
