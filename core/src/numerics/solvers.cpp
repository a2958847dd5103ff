#include "numerics/solvers.hpp"

#include "numerics/vec.hpp"

#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>

namespace shapespline::detail {

double findRoot(const Function& f, double a, double b, double atA, double atB) {
  if (!(a < b) || !(signOf(atA) * signOf(atB) < 0))
    return std::abs(atA) <= std::abs(atB) ? a : b;
  const double resolution = 2 * epsilon * std::max(std::abs(a), std::abs(b));
  boost::uintmax_t steps = 80;
  const auto bracket = boost::math::tools::toms748_solve(
      std::cref(f), a, b, atA, atB, [&](double low, double high) { return high - low <= resolution; }, steps);
  return (bracket.first + bracket.second) / 2;
}

std::pair<double, double> findMinimum(const Function& f, double a, double b) {
  boost::uintmax_t steps = 60;
  const auto [x, value] = boost::math::tools::brent_find_minima([&](double s) { return f(a + s * (b - a)); },
                                                                0.0, 1.0, 26, steps);
  return {a + x * (b - a), value};
}

double integrate(const Function& f, double a, double b, double noise) {
  using Rule = boost::math::quadrature::gauss_kronrod<double, 15>;
  constexpr unsigned mostHalvings = 12;
  constexpr double accuracy = 1e-4;
  const double half = (b - a) / 2;
  const auto onUnitInterval = [&](double x) { return f(a + (1 + x) * half); };
  double error = 0;
  double size = 0;
  const double first = Rule::integrate(onUnitInterval, -1.0, 1.0, 0, accuracy, &error, &size);
  if (error <= accuracy * std::abs(first) || size <= 2 * noise)
    return half * first;
  return half * Rule::integrate(onUnitInterval, -1.0, 1.0, mostHalvings, accuracy);
}

} // namespace shapespline::detail
