// l1: each order of derivatives comes from the one below it, by the five-point rule of the L1 spline.
#include "local/derivatives.hpp"
#include "local/l1_rule.hpp"
#include "methods/method.hpp"

namespace shapespline::detail {
namespace {

class L1Method : public Method {
public:
  L1Method(const L1& settings, const CurveOptions& options) : settings_(settings), options_(options) {
    requireValidContinuity(settings.continuity);
    if (settings.continuity > 1)
      refuseMonotone(options, "the l1 method with a continuity above 1");
  }

  [[nodiscard]] bool isBounded() const override {
    return settings_.continuity == 1 && options_.parameters.empty();
  }

  Drawn draw(const Run& run, const Message_ProgressRange& /*progress*/) override {
    const auto k = static_cast<std::size_t>(settings_.continuity);
    HermiteSpline derivatives(run, k);
    Samples samples{coordinates(run.points), run.t, run.count(), 3, run.closed(), 3, derivatives.stride()};
    l1Derivatives(samples, derivatives.coordinatesOf(1));
    imposeTangents(run, derivatives);
    keepMonotone(run, options_.monotone, derivatives);
    samples.stride = derivatives.stride();
    for (std::size_t order = 2; order <= k; ++order) {
      samples.values = derivatives.coordinatesOf(order - 1);
      l1Derivatives(samples, derivatives.coordinatesOf(order));
    }
    return {derivatives.assemble()};
  }

  [[nodiscard]] CurveMethod settings() const override { return settings_; }

private:
  L1 settings_;
  const CurveOptions& options_;
};

} // namespace

std::unique_ptr<Method> methodOf(const L1& settings, const CurveOptions& options) {
  return std::make_unique<L1Method>(settings, options);
}

} // namespace shapespline::detail
