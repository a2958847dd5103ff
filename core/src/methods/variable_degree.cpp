// vd: a C2 spline whose spans rise in degree where they miss the shape criterion.
#include "global/corrected_chords.hpp"
#include "methods/method.hpp"

namespace shapespline::detail {
namespace {

class VariableDegreeMethod : public Method {
public:
  VariableDegreeMethod(VariableDegree settings, const CurveOptions& options)
      : settings_(std::move(settings)), limits_(options.limits) {
    refuseMonotone(options, "the vd method");
  }

  void start(const Run& whole, std::vector<double>& /*t*/) override {
    refuseInnerTangents(whole.layout, whole.section.tangents, "vd");
    tensions_.emplace(settings_, whole.layout, Geom_BSplineCurve::MaxDegree());
  }

  Drawn draw(const Run& run) override { return drawCorrectedChords(run, *tensions_, limits_); }

  [[nodiscard]] CurveMethod settings() const override {
    VariableDegree chosen;
    tensions_->report(chosen);
    return chosen;
  }

private:
  VariableDegree settings_;
  ShapeLimits limits_;
  std::optional<Tensions> tensions_;
};

} // namespace

std::unique_ptr<Method> methodOf(const VariableDegree& settings, const CurveOptions& options) {
  return std::make_unique<VariableDegreeMethod>(settings, options);
}

} // namespace shapespline::detail
