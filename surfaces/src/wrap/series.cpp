#include "wrap/series.hpp"

namespace shapespline::detail {
namespace {

constexpr std::size_t degree = Series::degree;

/// Of k times half a turn over the degree.
double cosineOf(std::size_t k) {
  static const auto table = [] {
    std::array<double, 2 * degree> cosines{};
    for (std::size_t i = 0; i < cosines.size(); ++i)
      cosines[i] = std::cos(pi * real(i) / degree);
    return cosines;
  }();
  return table[k % table.size()];
}

double weightOf(std::size_t k) {
  return k % degree == 0 ? 0.5 : 1;
}

} // namespace

double Series::node(std::size_t k) {
  return 2 * k == degree ? 0.5 : (1 - cosineOf(k)) / 2;
}

/// The polynomials' variable falls from 1 to -1 over the range.
Series::Series(double first, double last, const Values& values) : first_(first), last_(last) {
  const Uv& middle = values[degree / 2];
  for (std::size_t n = 0; n <= degree; ++n)
    for (std::size_t k = 0; k <= degree; ++k)
      terms_[n] += (values[k] - middle) * (2 * weightOf(n) * weightOf(k) * cosineOf(n * k) / degree);
  terms_[0] += middle;
}

Jet<Uv> Series::at(double t) const {
  const double rate = -2 / (last_ - first_);
  const double x = 1 + (t - first_) * rate;
  Jet<double> before{x, 1, 0};
  Jet<double> own{1, 0, 0};
  Jet<Uv> sum{terms_[0], {}, {}};
  for (std::size_t n = 1; n <= degree; ++n) {
    const Jet<double> next{2 * x * own.value - before.value, 2 * (own.value + x * own.d1) - before.d1,
                           2 * (2 * own.d1 + x * own.d2) - before.d2};
    before = std::exchange(own, next);
    sum = {sum.value + terms_[n] * own.value, sum.d1 + terms_[n] * own.d1, sum.d2 + terms_[n] * own.d2};
  }
  return rescaled(sum, rate);
}

Uv Series::error() const {
  Uv sum;
  for (std::size_t n = degree - 3; n <= degree; ++n)
    sum += Uv(std::abs(terms_[n].X()), std::abs(terms_[n].Y()));
  return sum;
}

/// It makes the last term vanish.
Uv Series::implied(const Values& values, bool atEnd) {
  Uv sum;
  for (std::size_t k = atEnd ? 0 : 1; k <= (atEnd ? degree - 1 : degree); ++k)
    sum += values[k] * (weightOf(k) * cosineOf(degree * k));
  return sum * -2;
}

} // namespace shapespline::detail
