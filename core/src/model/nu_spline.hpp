/// The nu-spline. Its tension is each point's nu, and its unknown is q'.
///
///     q = g(3 tau^2 - 2 tau^3) + h q'_0 tau (1 - tau)^2 - h q'_1 tau^2 (1 - tau)
#pragma once

#include "model/corrected_spline.hpp"

namespace shapespline::detail {

/// From the input's points to the kept ones, and back.
Tensions tensionsOf(const Nu& settings, const Layout& layout);
Nu nusOf(const Tensions& tensions, const Layout& layout);

class NuSpline final : public CorrectedSpline {
public:
  explicit NuSpline(BaseCurve base);

  [[nodiscard]] Jet<double> warp(double tau) const override;
  [[nodiscard]] double unwarp(double place) const override;
  [[nodiscard]] Jet<Vec> correction(std::size_t span, double tau) const override;
  [[nodiscard]] Vec reach(std::size_t span) const override;
  [[nodiscard]] Velocity velocity(std::size_t span) const override;
  [[nodiscard]] int degree(std::size_t /*span*/) const override { return 3; }
  [[nodiscard]] int continuity(std::size_t span) const override { return tension(span) > 0 ? 1 : 2; }
  [[nodiscard]] bool isTightened(std::size_t span) const override {
    return isAutomatic() && !isBase_ && tension(span) + tension(next(span)) > 0;
  }
  [[nodiscard]] bool isSqueezed(std::size_t /*span*/) const override { return true; }

private:
  [[nodiscard]] Response<Vec> response(std::size_t span) const override;
  [[nodiscard]] Row<Vec> endRow(bool last) const override;
  [[nodiscard]] double raised(std::size_t i) const override;

  bool isBase_; ///< A lone span with free ends is the base curve itself, which the formula cannot give.
};

} // namespace shapespline::detail
