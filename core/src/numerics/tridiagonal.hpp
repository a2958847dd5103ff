/// The banded solver of every global method.
#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

namespace shapespline::detail {

/// lower x[i - 1] + diagonal x[i] + upper x[i + 1] = value
template <class V>
struct Row {
  double lower = 0;
  double diagonal = 1;
  double upper = 0;
  V value{};
};

/// How a quantity at a span's two ends depends on the unknowns x0 and x1 there:
///
///     at the start:  start - near0 x0 - far1 x1
///     at the end:    end + far0 x0 + near1 x1
template <class V>
struct Response {
  V start{};
  V end{};
  double near0 = 0;
  double far0 = 0;
  double near1 = 0;
  double far1 = 0;

  [[nodiscard]] V atStart(const V& x0, const V& x1) const { return start - (x0 * near0 + x1 * far1); }
  [[nodiscard]] V atEnd(const V& x0, const V& x1) const { return end + (x0 * far0 + x1 * near1); }

  /// The equations that give the quantity a value at the start or at the end.
  [[nodiscard]] Row<V> startIs(const V& value) const { return {0, near0, far1, start - value}; }
  [[nodiscard]] Row<V> endIs(const V& value) const { return {far0, near1, 0, value - end}; }

  /// The equation that makes it continuous from this span into the next.
  [[nodiscard]] Row<V> joins(const Response& next) const {
    return {far0, near1 + next.near0, next.far1, next.start - end};
  }
};

/// Solves a diagonally dominant system without pivoting, and leaves x[i] in `rows[i].value`. If it is
/// `cyclic`, with three rows or more, the first row's `lower` and the last row's `upper` wrap round.
template <class V>
void solveTridiagonal(std::vector<Row<V>>& rows, bool cyclic) {
  // In a cyclic system the last unknown is carried along as a symbol, with its coefficient in `lower`.
  const std::size_t count = rows.size() - (cyclic ? 1 : 0);
  constexpr double negligible = 1e-100; // Cut off before it decays into the denormal numbers, which are slow.
  // What one row hands to the next stays in registers: each waits for it.
  double symbol = cyclic ? -1 : 0;
  double upper = 0;
  V value{};
  for (std::size_t i = 0; i < count; ++i) {
    Row<V>& row = rows[i];
    const double inverse = 1 / (row.diagonal - row.lower * upper);
    value = (row.value - value * row.lower) * inverse;
    upper = row.upper * inverse;
    symbol = std::abs(symbol) > negligible ? -row.lower * symbol * inverse : 0;
    row.value = value;
    row.upper = upper;
    row.lower = symbol;
  }
  symbol += cyclic ? upper : 0;
  rows[count - 1].lower = symbol;
  for (std::size_t i = count - 1; i-- > 0;) {
    Row<V>& row = rows[i];
    value = row.value - value * row.upper;
    symbol = std::abs(symbol) > negligible ? row.lower - symbol * row.upper : row.lower;
    row.value = value;
    row.lower = symbol;
  }
  if (!cyclic)
    return;
  Row<V>& last = rows.back();
  const Row<V>& before = rows[count - 1];
  last.value = (last.value - before.value * last.lower - rows[0].value * last.upper) *
               (1 / (last.diagonal - before.lower * last.lower - rows[0].lower * last.upper));
  for (std::size_t i = 0; i < count; ++i)
    rows[i].value -= last.value * rows[i].lower;
}

} // namespace shapespline::detail
