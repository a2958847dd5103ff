// vd: a C2 spline whose spans rise in degree where they miss the shape criterion.
#include "global/corrected_chords.hpp"
#include "methods/method.hpp"
#include "model/degree_spline.hpp"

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
    layout_ = &whole.layout;
    tensions_ = tensionsOf(settings_, whole.layout, Geom_BSplineCurve::MaxDegree());
  }

  Drawn draw(const Run& run, const Message_ProgressRange& progress) override {
    DegreeSpline spline(chordsOf(run), Geom_BSplineCurve::MaxDegree());
    return drawCorrectedChords(run, spline, tensions_, limits_, progress);
  }

  [[nodiscard]] CurveMethod settings() const override { return degreesOf(tensions_, *layout_); }

private:
  VariableDegree settings_;
  ShapeLimits limits_;
  const Layout* layout_ = nullptr;
  Tensions tensions_;
};

} // namespace

std::unique_ptr<Method> methodOf(const VariableDegree& settings, const CurveOptions& options) {
  return std::make_unique<VariableDegreeMethod>(settings, options);
}

} // namespace shapespline::detail
