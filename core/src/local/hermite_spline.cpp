#include "local/hermite_spline.hpp"

#include "common/simd.hpp"

namespace shapespline::detail {
namespace {

/// The two poles at each inner point of a cubic: `poleWeights` for k = 1, written out.
SHAPESPLINE_KERNEL inline void cubicPoles(const double* __restrict points, const double* __restrict slopes,
                                          const double* __restrict t, double* __restrict poles, std::size_t begin,
                                          std::size_t end) {
  for (std::size_t i = begin; i < end; ++i) {
    const double before = (t[i] - t[i - 1]) * (1.0 / 3);
    const double after = (t[i + 1] - t[i]) * (1.0 / 3);
    for (std::size_t d = 0; d < 3; ++d)
      poles[6 * i + d] = points[3 * i + d] - before * slopes[3 * i + d];
    for (std::size_t d = 0; d < 3; ++d)
      poles[6 * i + 3 + d] = points[3 * i + d] + after * slopes[3 * i + d];
  }
}

void polesAt(const Run& run, const Derivatives* derivatives, std::size_t k, std::size_t i, gp_Pnt* poles) {
  const double before = i > 0 || run.closed() ? run.width(run.previous(i)) : 0;
  const double after = i < run.spans() ? run.width(i) : 0;
  for (std::size_t j = 0; j <= k; ++j) {
    const Bernstein<double> weights = poleWeights(k, k - j, before, after);
    Vec offset;
    for (std::size_t r = k; r > 0; --r)
      offset += derivatives[r - 1][i] * weights[r];
    poles[(k + 1) * i + j] = run.point(i) + offset;
  }
}

} // namespace

Bernstein<double> poleWeights(std::size_t k, std::size_t left, double before, double after) {
  // The elementary symmetric polynomials of the offsets, over the falling factorials of the degree.
  Bernstein<double> weights(k + 1, 0.0);
  weights[0] = 1;
  for (std::size_t j = 0; j < k; ++j)
    for (std::size_t r = j + 1; r > 0; --r)
      weights[r] += weights[r - 1] * (j < left ? -before : after);
  double factorial = 1;
  for (std::size_t r = 1; r <= k; ++r) {
    factorial *= real(2 * k + 2 - r);
    weights[r] /= factorial;
  }
  return weights;
}

Spline hermiteSpline(const Run& run, const Derivatives* derivatives, std::size_t k) {
  Spline spline{static_cast<int>(2 * k + 1), run.closed(), {}, {}, {}};
  spline.knots.resize(run.spans() + 1);
  std::copy_n(run.t, run.spans() + 1, spline.knots.data());
  spline.multiplicities.resize(run.spans() + 1);
  std::fill(spline.multiplicities.begin(), spline.multiplicities.end(), static_cast<int>(k + 1));
  if (!run.closed())
    spline.multiplicities.front() = spline.multiplicities.back() = spline.degree + 1;

  spline.poles.resize((k + 1) * run.count());
  gp_Pnt* poles = spline.poles.data();
  if (k > 1) {
    forBlocks(run.count(), pointGrain / 16, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i)
        polesAt(run, derivatives, k, i, poles);
    });
    return spline;
  }
  vectorised(1, run.count() - 1,
             [points = coordinates(run.points), slopes = coordinates(derivatives->data()), t = run.t,
              out = coordinates(poles)](std::size_t begin, std::size_t end) SHAPESPLINE_KERNEL {
               cubicPoles(points, slopes, t, out, begin, end);
             });
  polesAt(run, derivatives, k, 0, poles);
  polesAt(run, derivatives, k, run.count() - 1, poles);
  return spline;
}

} // namespace shapespline::detail
