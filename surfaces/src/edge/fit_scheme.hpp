/// How one piece of a fit follows from samples of the curve, as tables that are made once.
#pragma once

#include "numerics/bernstein.hpp"

#include <array>
#include <vector>

namespace shapespline::detail {

constexpr std::size_t fitDegree = 9;

/// The Bernstein polynomials at one place.
struct FitPlace {
  double place = 0;
  std::array<double, fitDegree + 1> weights{};

  explicit FitPlace(double x);

  template <class V>
  [[nodiscard]] V valueOf(const std::array<V, fitDegree + 1>& poles) const {
    V sum;
    for (std::size_t i = 0; i <= fitDegree; ++i)
      sum += poles[i] * weights[i];
    return sum;
  }
};

/// Interpolation with two derivatives at each end, except at a pole, where the chart has not even a value.
/// The other poles come from values at inner nodes.
class FitScheme {
public:
  static const FitScheme& of(bool freeStart, bool freeEnd);

  [[nodiscard]] const std::vector<FitPlace>& nodes() const { return nodes_; }
  /// Where the error is measured.
  [[nodiscard]] const std::vector<FitPlace>& checks() const { return checks_; }

  /// The poles, as offsets from the start, which keeps rounding small. `values` are those at the nodes.
  template <class V>
  [[nodiscard]] std::array<V, fitDegree + 1> solve(const Jet<V>& start, const Jet<V>& end, double width,
                                                   std::array<V, fitDegree + 1> values) const {
    const Bernstein<V> ends =
        withEnds<V>({{}, start.d1, start.d2}, {end.value - start.value, end.d1, end.d2}, width, fitDegree);
    std::array<V, fitDegree + 1> poles;
    std::copy(ends.begin(), ends.end(), poles.begin());
    const std::size_t count = nodes_.size();
    std::fill_n(&poles[first_], count, V());
    for (std::size_t i = 0; i < count; ++i)
      values[i] = values[i] - start.value - nodes_[i].valueOf(poles);
    for (std::size_t i = 0; i < count; ++i)
      for (std::size_t j = 0; j < count; ++j)
        poles[first_ + i] += values[j] * inverse_[i * count + j];
    return poles;
  }

private:
  FitScheme(bool freeStart, bool freeEnd);

  std::size_t first_; ///< The first of the unknown poles.
  std::vector<FitPlace> nodes_;
  std::vector<FitPlace> checks_;
  std::vector<double> inverse_; ///< Row by row.
};

} // namespace shapespline::detail
