// nu: a C1 cubic whose points take tension where they miss the shape criterion.
#include "global/corrected_chords.hpp"
#include "methods/method.hpp"

namespace shapespline::detail {
namespace {

class NuMethod : public Method {
public:
  NuMethod(Nu settings, const CurveOptions& options)
      : settings_(std::move(settings)), limits_(options.limits) {
    refuseMonotone(options, "the nu method");
  }

  void start(const Run& whole, std::vector<double>& /*t*/) override {
    refuseInnerTangents(whole.layout, whole.section.tangents, "nu");
    tensions_.emplace(settings_, whole.layout);
  }

  Drawn draw(const Run& run) override { return drawCorrectedChords(run, *tensions_, limits_); }

  [[nodiscard]] CurveMethod settings() const override {
    Nu chosen;
    tensions_->report(chosen);
    return chosen;
  }

private:
  Nu settings_;
  ShapeLimits limits_;
  std::optional<Tensions> tensions_;
};

} // namespace

std::unique_ptr<Method> methodOf(const Nu& settings, const CurveOptions& options) {
  return std::make_unique<NuMethod>(settings, options);
}

} // namespace shapespline::detail
