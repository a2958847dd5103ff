// nu: a C1 spline in the chart, whose points take tension where they miss the shape criterion.
#include "methods/chart_method.hpp"
#include "model/nu_spline.hpp"

namespace shapespline::detail {
namespace {

class NuMethod : public ChartMethod {
public:
  NuMethod(const Nu& settings, const Canvas& canvas)
      : ChartMethod("nu", canvas), tensions_(tensionsOf(settings, canvas.polygon.layout())) {}

  DrawnRun draw(const SurfaceRun& run) override {
    return drawCorrectedGeodesics(run, std::make_shared<NuSpline>(geodesicsOf(run, canvas().t)), tensions_);
  }

  [[nodiscard]] SurfaceMethod settings() const override {
    return nusOf(tensions_, canvas().polygon.layout());
  }

private:
  Tensions tensions_;
};

} // namespace

std::unique_ptr<MethodOnSurface> methodOf(const Nu& settings, const Canvas& canvas) {
  return std::make_unique<NuMethod>(settings, canvas);
}

} // namespace shapespline::detail
