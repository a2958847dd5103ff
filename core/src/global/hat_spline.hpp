/// The cubic spline whose second derivative is a sum of hats: its pieces, and its B-spline form.
#pragma once

#include "model/hats.hpp"
#include "run.hpp"
#include "shape/pieces.hpp"

namespace shapespline::detail {

class HatSpline {
public:
  explicit HatSpline(const Run& run) : run_(run), hats_(run.spans(), run.closed()) {}

  [[nodiscard]] Hats<Vec>& hats() { return hats_; }
  [[nodiscard]] const Hats<Vec>& hats() const { return hats_; }

  [[nodiscard]] Response<Vec> response(std::size_t span) const {
    return hats_.response(span, run_.width(span), run_.slope(span));
  }

  /// Solves for `count` points from `first` on, with the others held.
  void solve(std::size_t first, std::size_t count, std::vector<Row<Vec>>& scratch) {
    hats_.solve(
        first, count, [this](std::size_t span) { return response(span); }, scratch);
  }

  void solve() {
    std::vector<Row<Vec>> scratch;
    solve(0, run_.count(), scratch);
  }

  [[nodiscard]] Pieces pieces(std::size_t span) const;
  [[nodiscard]] Spline toSpline() const;

private:
  const Run& run_;
  Hats<Vec> hats_;
};

} // namespace shapespline::detail
