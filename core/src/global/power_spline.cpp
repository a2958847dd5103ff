#include "global/power_spline.hpp"

#include "runtime/parallel.hpp"

namespace shapespline::detail {
namespace {

/// The knots, and with them the places of the poles. Each point has one pole, or two if the curve is only C1
/// there. Between those of two points come the span's Bezier poles but for two at each end.
class Assembly {
public:
  Assembly(const Run& run, const CorrectedSpline& model, int degree)
      : run_(run), model_(model), degree_(static_cast<std::size_t>(degree)),
        powers_((degree_ + 1) * (degree_ + 1)) {
    for (std::size_t k = 3; k <= degree_; ++k)
      for (std::size_t j = k; j <= degree_; ++j)
        powers_[k * (degree_ + 1) + j] = binomial(j, k) / (binomial(degree_, k) * real(k));
  }

  /// Writes the poles of a span's start and of its inside.
  void addSpan(std::size_t span, gp_Pnt* pole) const {
    const Velocity velocity = model_.velocity(span);
    const auto k = static_cast<std::size_t>(model_.degree(span));
    const Vec& point = run_.point(span);
    const double width = run_.width(span);
    const double before = run_.isEnd(span) ? 0 : run_.width(run_.previous(span));
    const Vec leg = (velocity.middle - velocity.p) * (1 / real(degree_));
    if (!run_.isEnd(span) && model_.continuity(span) == 1) {
      *pole++ = point - leg * before;
      *pole++ = point + leg * width;
    } else {
      *pole++ = point + (leg * (width - before) -
                         velocity.p * (before * real(k - 1) / real(degree_ * (degree_ - 1))));
    }
    const double* power = &powers_[k * (degree_ + 1)];
    const Vec step = velocity.middle * (width / real(degree_));
    const Vec p = velocity.p * width;
    const Vec q = velocity.q * width;
    for (std::size_t j = 2; j + 2 <= degree_; ++j)
      *pole++ = point + (step * real(j) + p * (power[degree_ - j] - power[degree_]) + q * power[j]);
  }

private:
  const Run& run_;
  const CorrectedSpline& model_;
  std::size_t degree_;
  std::vector<double> powers_; ///< The Bezier coefficients of tau^k / k, a row for each k.
};

} // namespace

Spline toSpline(const Run& run, const CorrectedSpline& model, int degree) {
  Spline spline{degree, run.closed(), {}, {run.t, run.t + run.spans() + 1}, Buffer<int>(run.spans() + 1)};
  // An open curve starts with its first point. A closed one that is C2 there starts with its last pole.
  const bool leads = !run.closed() || model.continuity(0) == 2;
  std::vector<std::size_t> starts{leads ? 1U : 0U};
  starts.reserve(run.spans() + 1);
  for (std::size_t span = 0; span < run.spans(); ++span) {
    spline.multiplicities[span] = degree - (run.isEnd(span) ? 2 : model.continuity(span));
    starts.push_back(starts.back() + static_cast<std::size_t>(spline.multiplicities[span]));
  }
  spline.poles.resize(starts.back() + (run.closed() ? 0 : 2));
  const Assembly assembly(run, model, degree);
  forBlocks(run.spans(), pointGrain / 4, [&](std::size_t begin, std::size_t end) {
    for (std::size_t span = begin; span < end; ++span)
      assembly.addSpan(span, &spline.poles[starts[span]]);
  });
  if (run.closed()) {
    spline.multiplicities.back() = spline.multiplicities.front();
    if (leads) {
      spline.poles.front() = spline.poles.back();
      spline.poles.pop_back();
    }
    return spline;
  }
  const std::size_t last = run.spans() - 1;
  const Velocity velocity = model.velocity(last);
  spline.poles.front() = run.point(0);
  spline.poles[starts.back()] =
      run.point(last + 1) - (velocity.middle + velocity.q) * (run.width(last) / degree);
  spline.poles.back() = run.point(last + 1);
  spline.multiplicities.front() = spline.multiplicities.back() = degree + 1;
  return spline;
}

} // namespace shapespline::detail
