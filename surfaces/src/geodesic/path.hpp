#pragma once

#include "geodesic/shot.hpp"

namespace shapespline::detail {

/// A place where a curve in the chart is less smooth than elsewhere.
struct Break {
  enum class Kind {
    Soft, ///< It is still C2.
    Hard, ///< It may be less, or its curvature turns a corner: a piece of the fit must end here.
    Pole  ///< It jumps along a pole.
  };
  double place = 0;
  Kind kind = Kind::Soft;
};

/// A shot as a piecewise polynomial in the chart, over the fraction of its length. Each step is of
/// degree 8, from the jets at its ends and its middle, which is as accurate as the step itself.
class Path {
public:
  Path(const Chart& chart, const Shot& shot);

  /// The jet at `tau` of the piece that holds `inside`: at a break, that chooses the side.
  [[nodiscard]] Jet<Uv> at(double tau, double inside) const;
  [[nodiscard]] Uv at(double tau) const { return at(tau, tau).value; }

  [[nodiscard]] const std::vector<Break>& breaks() const { return breaks_; }
  [[nodiscard]] const UvBox& bounds() const { return bounds_; }
  [[nodiscard]] bool crossesPole() const;
  /// A number of steps in which to sample it.
  [[nodiscard]] int steps() const { return 6 + static_cast<int>(pieces_.size() / 2); }

private:
  struct Piece {
    double middle;
    double half;
    std::array<Uv, 9> coefficients; ///< Of powers of (tau - middle) / half.
  };

  void add(const Piece& piece);

  std::vector<Piece> pieces_;
  std::vector<Break> breaks_;
  UvBox bounds_;
};

} // namespace shapespline::detail
