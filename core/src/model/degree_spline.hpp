/// The variable-degree spline. Its tension is each span's degree k, and its unknown is q''.
///
///     q = g(tau) + h^2 (q''_0 - g''(0)) F(1 - tau) + h^2 (q''_1 - g''(1)) F(tau)
///     F = (tau^k - tau) / (k (k - 1))
#pragma once

#include "model/corrected_spline.hpp"

namespace shapespline::detail {

/// From the input's spans to the kept ones, and back.
Tensions tensionsOf(const VariableDegree& settings, const Layout& layout, int mostDegree);
VariableDegree degreesOf(const Tensions& tensions, const Layout& layout);

class DegreeSpline final : public CorrectedSpline {
public:
  DegreeSpline(BaseCurve base, int mostDegree);

  [[nodiscard]] Jet<double> warp(double tau) const override { return {tau, 1, 0}; }
  [[nodiscard]] double unwarp(double place) const override { return place; }
  [[nodiscard]] Jet<Vec> correction(std::size_t span, double tau) const override;
  [[nodiscard]] Vec reach(std::size_t span) const override;
  [[nodiscard]] Velocity velocity(std::size_t span) const override;
  [[nodiscard]] int degree(std::size_t span) const override { return static_cast<int>(tension(span)); }
  [[nodiscard]] int continuity(std::size_t /*span*/) const override { return 2; }
  [[nodiscard]] bool isTightened(std::size_t span) const override {
    return isAutomatic() && tension(span) > 3;
  }
  [[nodiscard]] bool isSqueezed(std::size_t span) const override { return tension(span) > 40; }

private:
  [[nodiscard]] Response<Vec> response(std::size_t span) const override;
  [[nodiscard]] Row<Vec> endRow(bool last) const override;
  [[nodiscard]] double raised(std::size_t i) const override;
  [[nodiscard]] Vec startOf(std::size_t span) const { return unknown(span) - base(span).startD2; }
  [[nodiscard]] Vec endOf(std::size_t span) const { return unknown(next(span)) - base(span).endD2; }

  int mostDegree_;
};

} // namespace shapespline::detail
