#include "edge/fit_scheme.hpp"

#include <Eigen/LU>

namespace shapespline::detail {

FitPlace::FitPlace(double x) : place(x) {
  for (std::size_t i = 0; i <= fitDegree; ++i)
    weights[i] = binomial(fitDegree, i) * std::pow(x, real(i)) * std::pow(1 - x, real(fitDegree - i));
}

FitScheme::FitScheme(bool freeStart, bool freeEnd) : first_(freeStart ? 0 : 3) {
  // The inner ones of Chebyshev's nodes, as the conditions at the ends stand for the outer ones.
  const double startShift = freeStart ? 0.8 : -0.45;
  const double endShift = freeEnd ? 0.8 : -0.45;
  for (std::size_t i = first_; i <= fitDegree - (freeEnd ? 0 : 3); ++i)
    nodes_.emplace_back((1 - std::cos(pi * (real(i) + startShift) / (fitDegree + startShift + endShift))) /
                        2);
  const auto count = static_cast<Eigen::Index>(nodes_.size());
  Eigen::Matrix<double, fitDegree + 1, fitDegree + 1> basis;
  basis.setIdentity();
  for (Eigen::Index i = 0; i < count; ++i)
    for (Eigen::Index j = 0; j < count; ++j)
      basis(i, j) = nodes_[static_cast<std::size_t>(i)].weights[first_ + static_cast<std::size_t>(j)];
  basis = basis.inverse().eval();
  for (Eigen::Index i = 0; i < count * count; ++i)
    inverse_.push_back(basis(i / count, i % count));
  constexpr std::size_t checks = 9;
  for (std::size_t k = 0; k < checks; ++k)
    checks_.emplace_back((real(k) + 0.75) / (checks + 0.5));
}

const FitScheme& FitScheme::of(bool freeStart, bool freeEnd) {
  static const std::array<FitScheme, 4> all{{{false, false}, {false, true}, {true, false}, {true, true}}};
  return all[(freeStart ? 2U : 0U) + (freeEnd ? 1U : 0U)];
}

} // namespace shapespline::detail
