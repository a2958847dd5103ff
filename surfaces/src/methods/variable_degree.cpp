// vd: a C2 spline in the chart, whose spans rise in degree where they miss the shape criterion.
#include "methods/chart_method.hpp"
#include "model/degree_spline.hpp"

namespace shapespline::detail {
namespace {

/// Beyond this a span differs from its geodesic by less than it can be fitted.
constexpr int mostDegree = 200;

class VariableDegreeMethod : public ChartMethod {
public:
  VariableDegreeMethod(const VariableDegree& settings, const Canvas& canvas)
      : ChartMethod("vd", canvas), tensions_(tensionsOf(settings, canvas.polygon.layout(), mostDegree)) {}

  DrawnRun draw(const SurfaceRun& run) override {
    return drawCorrectedGeodesics(
        run, std::make_shared<DegreeSpline>(geodesicsOf(run, canvas().t), mostDegree), tensions_);
  }

  [[nodiscard]] SurfaceMethod settings() const override {
    return degreesOf(tensions_, canvas().polygon.layout());
  }

private:
  Tensions tensions_;
};

} // namespace

std::unique_ptr<MethodOnSurface> methodOf(const VariableDegree& settings, const Canvas& canvas) {
  return std::make_unique<VariableDegreeMethod>(settings, canvas);
}

} // namespace shapespline::detail
