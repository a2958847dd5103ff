// tension: a C2 cubic, tightened until it meets the shape criterion. It honours every option.
#include "global/tension_loop.hpp"
#include "methods/method.hpp"

namespace shapespline::detail {
namespace {

class TensionMethod : public Method {
public:
  explicit TensionMethod(const CurveOptions& options) : options_(options) {}

  [[nodiscard]] bool findsConflicts() const override { return true; }
  [[nodiscard]] bool drawsInParallel() const override { return true; }
  Drawn draw(const Run& run, const Message_ProgressRange& progress) override {
    return drawTension(run, options_, progress);
  }
  [[nodiscard]] CurveMethod settings() const override { return Tension{}; }

private:
  const CurveOptions& options_;
};

} // namespace

std::unique_ptr<Method> methodOf(const Tension& /*settings*/, const CurveOptions& options) {
  return std::make_unique<TensionMethod>(options);
}

} // namespace shapespline::detail
