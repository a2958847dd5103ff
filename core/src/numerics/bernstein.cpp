#include "numerics/bernstein.hpp"

#include "numerics/solvers.hpp"

#include <array>

namespace shapespline::detail {
namespace {

int signChanges(const Bernstein<double>& p) {
  int changes = 0;
  double previous = 0;
  for (const double coefficient : p) {
    if (coefficient == 0)
      continue;
    changes += previous * signOf(coefficient) < 0 ? 1 : 0;
    previous = signOf(coefficient);
  }
  return changes;
}

/// By Descartes' rule a polynomial has no more roots than its coefficients have changes of sign.
void isolate(Bernstein<double> p, double from, double width, Roots& roots) {
  const int changes = signChanges(p);
  if (changes == 0)
    return;
  if (changes == 1 && p.front() != 0 && p.back() != 0) {
    const auto value = [&](double x) { return evaluate(p, x); };
    roots.push_back(from + width * findRoot(value, 0, 1, p.front(), p.back()));
    return;
  }
  if (width < 1e-12) { // A cluster this narrow is one root for every use that is made of it.
    roots.push_back(from + width / 2);
    return;
  }
  Bernstein<double> left;
  Bernstein<double> right(p.size());
  for (; !p.empty(); contract(p, 0.5)) {
    left.push_back(p.front());
    right[p.size() - 1] = p.back();
  }
  isolate(left, from, width / 2, roots);
  if (left.back() == 0)
    roots.push_back(from + width / 2);
  isolate(right, from + width / 2, width / 2, roots);
}

} // namespace

double binomial(std::size_t n, std::size_t k) {
  static const auto triangle = [] {
    std::array<std::array<double, 128>, 128> rows{};
    for (std::size_t row = 0; row < rows.size(); ++row) {
      rows[row][0] = 1;
      for (std::size_t i = 1; i <= row; ++i)
        rows[row][i] = rows[row - 1][i - 1] + rows[row - 1][i];
    }
    return rows;
  }();
  return triangle[n][k];
}

void addRoots(const Bernstein<double>& p, Roots& roots) {
  isolate(p, 0, 1, roots);
}

} // namespace shapespline::detail
