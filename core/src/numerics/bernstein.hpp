/// Polynomials over [0, 1] in Bernstein form, with numbers or vectors as coefficients.
#pragma once

#include "numerics/small_vector.hpp"
#include "numerics/vec.hpp"

namespace shapespline::detail {

template <class V>
using Bernstein = boost::container::small_vector<V, 10>;

using Roots = boost::container::small_vector<double, 16>;

/// n over k, for n up to 127.
double binomial(std::size_t n, std::size_t k);

/// Adds the places in (0, 1) where `p` changes sign to `roots`, in rising order.
void addRoots(const Bernstein<double>& p, Roots& roots);

/// One step of de Casteljau's algorithm: fixes one argument of the blossom and lowers the degree.
template <class V>
void contract(Bernstein<V>& p, double x) {
  for (std::size_t i = 0; i + 1 < p.size(); ++i)
    p[i] += (p[i + 1] - p[i]) * x;
  p.pop_back();
}

/// The value at `x`, in linear time by Horner's rule.
template <class V>
V evaluate(const Bernstein<V>& p, double x) {
  const std::size_t degree = p.size() - 1;
  V sum = p[0];
  double weight = 1;
  for (std::size_t i = 1; i <= degree; ++i) {
    weight *= x * (real(degree - i + 1) / real(i));
    sum = sum * (1 - x) + p[i] * weight;
  }
  return sum;
}

template <class V>
Bernstein<V> derivative(const Bernstein<V>& p) {
  Bernstein<V> result(std::max<std::size_t>(p.size() - 1, 1));
  for (std::size_t i = 0; i + 1 < p.size(); ++i)
    result[i] = (p[i + 1] - p[i]) * real(p.size() - 1);
  return result;
}

/// The polynomial that starts at `start` and has the derivative `p` times `scale`.
template <class V>
Bernstein<V> integral(const Bernstein<V>& p, const V& start, double scale) {
  Bernstein<V> result{start};
  for (const V& coefficient : p)
    result.push_back(result.back() + coefficient * (scale / real(p.size())));
  return result;
}

/// The product of two polynomials, whose coefficients `times` multiplies.
template <class A, class B, class Times>
auto product(const Bernstein<A>& a, const Bernstein<B>& b, const Times& times) {
  const std::size_t m = a.size() - 1;
  const std::size_t n = b.size() - 1;
  Bernstein<decltype(times(a[0], b[0]))> result(m + n + 1);
  for (std::size_t i = 0; i <= m; ++i)
    for (std::size_t j = 0; j <= n; ++j)
      result[i + j] += times(a[i], b[j]) * (binomial(m, i) * binomial(n, j) / binomial(m + n, i + j));
  return result;
}

template <class V>
Bernstein<V> scaled(const Bernstein<V>& p, const Bernstein<double>& factor) {
  return product(p, factor, [](const V& v, double s) { return v * s; });
}

inline Bernstein<double> component(const Bernstein<Vec>& p, const Vec& direction) {
  Bernstein<double> result;
  for (const Vec& coefficient : p)
    result.push_back(coefficient.Dot(direction));
  return result;
}

/// The polynomial of the given degree, 5 or more, with the given jets at the ends of an interval of
/// length `width`. Coefficients that the jets do not determine are zero.
template <class V>
Bernstein<V> withEnds(const Jet<V>& start, const Jet<V>& end, double width, std::size_t degree = 5) {
  const double first = width / real(degree);
  const double second = first * width / real(degree - 1);
  Bernstein<V> p(degree + 1);
  p[0] = start.value;
  p[1] = start.value + start.d1 * first;
  p[2] = start.value + (start.d1 * (2 * first) + start.d2 * second);
  p[degree - 2] = end.value - (end.d1 * (2 * first) - end.d2 * second);
  p[degree - 1] = end.value - end.d1 * first;
  p[degree] = end.value;
  return p;
}

/// The value and two derivatives at `x` of a polynomial of degree 2 or more.
template <class V>
Jet<V> jetAt(Bernstein<V> p, double x) {
  const double degree = real(p.size() - 1);
  while (p.size() > 3)
    contract(p, x);
  const V before = p[1] - p[0];
  const V after = p[2] - p[1];
  const V middle = before + (after - before) * x;
  return {p[0] + (before + middle) * x, middle * degree, (after - before) * (degree * (degree - 1))};
}

} // namespace shapespline::detail
