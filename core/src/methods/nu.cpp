// nu: a C1 cubic whose points take tension where they miss the shape criterion.
#include "global/corrected_chords.hpp"
#include "methods/method.hpp"
#include "model/nu_spline.hpp"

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
    layout_ = &whole.layout;
    tensions_ = tensionsOf(settings_, whole.layout);
  }

  Drawn draw(const Run& run, const Message_ProgressRange& progress) override {
    NuSpline spline(chordsOf(run));
    return drawCorrectedChords(run, spline, tensions_, limits_, progress);
  }

  [[nodiscard]] CurveMethod settings() const override { return nusOf(tensions_, *layout_); }

private:
  Nu settings_;
  ShapeLimits limits_;
  const Layout* layout_ = nullptr;
  Tensions tensions_;
};

} // namespace

std::unique_ptr<Method> methodOf(const Nu& settings, const CurveOptions& options) {
  return std::make_unique<NuMethod>(settings, options);
}

} // namespace shapespline::detail
