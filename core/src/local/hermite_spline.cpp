#include "local/hermite_spline.hpp"

#include "runtime/simd.hpp"

namespace shapespline::detail {
namespace {

/// The two poles at each inner point of a cubic: `poleWeights` for k = 1, written out.
SHAPESPLINE_KERNEL inline void cubicPoles(const double* __restrict points, const double* __restrict t,
                                          double* __restrict slots, std::size_t begin, std::size_t end) {
  for (std::size_t i = begin; i < end; ++i) {
    const double before = (t[i - 1] - t[i]) * (1.0 / 3);
    const double after = (t[i + 1] - t[i]) * (1.0 / 3);
    const double* p = points + 3 * i;
    double* slot = slots + 6 * i;
    const std::array<double, 3> slope{slot[0], slot[1], slot[2]};
    // Six like statements, which the compiler packs into vectors.
    for (std::size_t d = 0; d < 6; ++d)
      slot[d] = p[d % 3] + (d < 3 ? before : after) * slope[d % 3];
  }
}

} // namespace

PoleWeights poleWeights(std::size_t k, std::size_t left, double before, double after) {
  // The elementary symmetric polynomials of the offsets, over the falling factorials of the degree.
  PoleWeights weights{1};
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

void HermiteSpline::placePoles(std::size_t i) {
  const double before = i > 0 || run_.closed() ? run_.width(run_.previous(i)) : 0;
  const double after = i < run_.spans() ? run_.width(i) : 0;
  gp_Pnt* slots = &slots_[(k_ + 1) * i];
  const Bernstein<gp_Pnt> derivatives(slots, slots + k_);
  for (std::size_t j = 0; j <= k_; ++j) {
    const PoleWeights weights = poleWeights(k_, k_ - j, before, after);
    Vec offset;
    for (std::size_t r = k_; r > 0; --r)
      offset += derivatives[r - 1].XYZ() * weights[r];
    slots[j] = run_.point(i) + offset;
  }
}

Spline HermiteSpline::assemble() {
  if (k_ > 1) {
    forBlocks(run_.count(), pointGrain / 16, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i)
        placePoles(i);
    });
  } else {
    vectorised(1, run_.count() - 1,
               [points = coordinates(run_.points), t = run_.t, slots = coordinatesOf(1)](std::size_t begin,
                                                                                         std::size_t end)
                   SHAPESPLINE_KERNEL { cubicPoles(points, t, slots, begin, end); });
    placePoles(0);
    placePoles(run_.count() - 1);
  }
  Spline spline{static_cast<int>(2 * k_ + 1), run_.closed(), std::move(slots_), {}, {}};
  spline.knots.resize(run_.spans() + 1);
  std::copy_n(run_.t, run_.spans() + 1, spline.knots.data());
  spline.multiplicities.resize(run_.spans() + 1);
  std::fill(spline.multiplicities.begin(), spline.multiplicities.end(), static_cast<int>(k_ + 1));
  if (!run_.closed())
    spline.multiplicities.front() = spline.multiplicities.back() = spline.degree + 1;
  return spline;
}

} // namespace shapespline::detail
