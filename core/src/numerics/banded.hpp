#pragma once

#include <cstddef>
#include <memory>
#include <vector>

namespace shapespline::detail {

/// A symmetric, positive definite system with a band that may wrap round, solved by Eigen's LDLT.
class BandedSystem {
public:
  /// Each unknown is coupled to the `width - 1` after it. A cyclic system has at least `width` unknowns.
  BandedSystem(std::size_t size, std::size_t width, bool cyclic);
  ~BandedSystem();

  /// Element `i * width + k` of `band` is the matrix's at (i, i + k). Rows past the last are those from the
  /// first again. False if the matrix is singular.
  bool factor(const std::vector<double>& band);

  /// In place. Elements past the last are added to those from the first, and then repeat them.
  void solve(std::vector<double>& values) const;

private:
  struct Solver;
  std::unique_ptr<Solver> solver_;
};

} // namespace shapespline::detail
