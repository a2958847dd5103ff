// g1: tangents bisect the chords, and the parameters are chosen to make the cubic C1.
#include "local/derivatives.hpp"
#include "methods/method.hpp"
#include "runtime/fail.hpp"

namespace shapespline::detail {
namespace {

/// How far a unit direction at a point leads along the spans before and after it, for each unit of parameter.
std::pair<double, double> progress(const Run& run, std::size_t i, const Vec& direction) {
  return {direction.Dot(run.slope(run.spanBefore(i))), direction.Dot(run.slope(run.spanAfter(i)))};
}

/// Stretches the chord-length parameters of the whole curve beyond each given tangent, so that the
/// derivatives that the method wants on its two sides agree. Throws for a tangent that it cannot take.
void fitParameters(const Run& whole, std::vector<double>& t) {
  if (whole.section.tangents.empty())
    return;
  std::vector<double> stretch(whole.spans(), 0.0); // The logarithm of the change at each span's start.
  double total = 0;
  for (const auto& [i, direction] : whole.section.tangents) {
    const auto [before, after] = progress(whole, i, direction.XYZ());
    if (std::min(before, after) < 1e-9)
      fail(ErrorCode::InvalidOption, "the tangent at point ", Index{whole.input(i)},
           " must make an acute angle with the chords beside it for the g1 method");
    if (!whole.isEnd(i))
      total += stretch[i] = std::log(after / before);
  }
  // A closed curve must come back to the pace that it started with.
  for (const Tangent& tangent : whole.section.tangents)
    if (whole.closed())
      stretch[tangent.index] -= total / real(whole.section.tangents.size());
  double pace = 0;
  for (std::size_t span = 0; span < whole.spans(); ++span) {
    pace += stretch[span];
    t[span + 1] = t[span] + whole.chord(span).Modulus() * std::exp(pace);
  }
  whole.layout.requireRising(t);
}

Spline drawG1(const Run& run, const Axes& monotone) {
  HermiteSpline derivatives = meanSlopes(run);
  for (const auto& [i, direction] : run.section.tangents) {
    const auto [before, after] = progress(run, i, direction.XYZ());
    derivatives[i] = direction.XYZ() * std::sqrt(before * after);
  }
  for (std::size_t i = run.closed() ? 0 : 1; i < run.spans(); ++i)
    if (derivatives[i].SquareModulus() < 1e-18 && run.section.tangentAt(i) == nullptr &&
        angleBetween(run.chord(run.previous(i)), run.chord(i)) > pi / 2)
      fail(ErrorCode::InvalidOption, "the polygon doubles back at point ", Index{run.input(i)},
           ", where the g1 method has no tangent; make it a corner");
  // A free end mirrors its neighbour's derivative in the chord, as a circular arc does.
  finishEnds(run, derivatives, [&](std::size_t /*i*/, std::size_t span, const Vec& neighbour) {
    return neighbour - across(neighbour, unit(run.chord(span))) * 2;
  });
  keepMonotone(run, monotone, derivatives);
  return derivatives.assemble();
}

class G1Method : public Method {
public:
  explicit G1Method(const CurveOptions& options) : monotone_(options.monotone) {
    const bool chordLength = options.parametrisation == Parametrisation::Default ||
                             options.parametrisation == Parametrisation::ChordLength;
    if (!chordLength || !options.parameters.empty())
      fail(ErrorCode::UnsupportedOption, "the g1 method cannot take ",
           chordLength ? "parameters" : "another parametrisation",
           ": it chooses its own, and its shape does not depend on them");
  }

  [[nodiscard]] bool isBounded() const override { return true; }
  void start(const Run& whole, std::vector<double>& t) override { fitParameters(whole, t); }
  Drawn draw(const Run& run, const Message_ProgressRange& /*progress*/) override {
    return {drawG1(run, monotone_)};
  }
  [[nodiscard]] CurveMethod settings() const override { return G1{}; }

private:
  Axes monotone_;
};

} // namespace

std::unique_ptr<Method> methodOf(const G1& /*settings*/, const CurveOptions& options) {
  return std::make_unique<G1Method>(options);
}

} // namespace shapespline::detail
