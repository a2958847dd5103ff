// With the slopes h1 to h4 of a window and w = h3 - h2, the derivative is h2 + lambda w. Lambda depends
// only on a = (h1 - h2).w / w.w and c = (h3 - h4).w / w.w; docs/mathematics.md derives it.
#include "local/l1_rule.hpp"

#include "numerics/vec.hpp"
#include "runtime/fail.hpp"
#include "runtime/simd.hpp"

#include <array>
#include <vector>

namespace shapespline::detail {
namespace {

constexpr double sqrt10 = 3.16227766016837933200;
constexpr double freeEnd = (5 - sqrt10) / 5;   ///< A free end's derivative is h - freeEnd (T - h).
constexpr double knee = (sqrt10 + 1) / 3;      ///< Where psi stops being constant, for D > 0.
constexpr double besideEnd = (5 + sqrt10) / 3; ///< Where psi has the slope of a side with one span.

SHAPESPLINE_KERNEL inline double larger(double a, double b) {
  return a > b ? a : b;
}

SHAPESPLINE_KERNEL inline double smaller(double a, double b) {
  return a < b ? a : b;
}

/// Solves psi(lambda, a) = psi(1 - lambda, c). Each side's x at the common value of psi is a multiple of
/// the negative part of its D plus a multiple of the positive part; the two x add up to 1. Where psi is
/// flat the multiples are ranges, and the solution nearest 1/2 is taken.
SHAPESPLINE_KERNEL inline double solveWindow(double a, double c) {
  const double aUnder = larger(-a, 0);
  const double cUnder = larger(-c, 0);
  const double aOver = larger(a, 0);
  const double cOver = larger(c, 0);
  const double under = aUnder + cUnder;
  const double over = aOver + cOver;

  const bool bottom = freeEnd * under >= 1;
  const bool plateau = std::abs(under - 1.25) <= 0.75;
  const bool top = (knee + 2) * under + knee * over < 1;
  const bool step =
      !top & ((knee + 2) * under < 1); // NOLINT(readability-implicit-bool-conversion): no branch
  const double shared = (top ? 1 + 2 * over : 1) / larger(top ? under + over : under, tiny);

  double low = step ? knee + 2 : shared;
  double high = low;
  low = plateau ? 0.5 : low;
  high = plateau ? 2 : high;
  low = bottom ? 0 : low;
  high = bottom ? freeEnd : high;
  const double overLow = top ? shared - 2 : 0;
  const double overHigh = step ? knee : overLow;

  const double from = larger(low * aUnder + overLow * aOver, 1 - (high * cUnder + overHigh * cOver));
  const double to = smaller(high * aUnder + overHigh * aOver, 1 - (low * cUnder + overLow * cOver));
  return under + over > 0 ? larger(from, smaller(0.5, to)) : 0.5;
}

double slopeOf(const Samples& s, std::size_t span, std::size_t d) {
  const std::size_t next = span + 1 == s.count ? 0 : span + 1;
  return (s.values[next * s.stride + d] - s.values[span * s.stride + d]) * (1 / (s.t[span + 1] - s.t[span]));
}

constexpr std::size_t block = 256; ///< Rows at a time: their slopes stay in the first-level cache.
using Lane = std::array<double, block + 3>;

/// The derivatives at `size` rows from `first` on. `slopes` has a lane for each coordinate. A
/// `Dimension` or `Stride` of 0 stands for the one in `s`; a fixed one lets the compiler unroll.
template <std::size_t Dimension, std::size_t Stride>
SHAPESPLINE_KERNEL inline void solveBlock(const Samples s, std::size_t first, std::size_t size,
                                          Lane* __restrict slopes, double* __restrict out) {
  const std::size_t dimension = Dimension > 0 ? Dimension : s.dimension;
  const std::size_t stride = Stride > 0 ? Stride : s.stride;
  // Place k of a lane is span first + k - 2. Those that wrap round or do not exist are filled apart.
  const std::size_t from = first < 2 ? 2 - first : 0;
  const std::size_t to = std::min(size + 3, s.count + 1 - first);
  for (std::size_t k = from; k < to; ++k) {
    const std::size_t span = first + k - 2;
    const double inverse = 1 / (s.t[span + 1] - s.t[span]);
    for (std::size_t d = 0; d < dimension; ++d)
      slopes[d][k] = (s.values[(span + 1) * stride + d] - s.values[span * stride + d]) * inverse;
  }
  for (std::size_t k = from > 0 ? 0 : to; k < size + 3; k = k + 1 == from ? to : k + 1)
    for (std::size_t d = 0; d < dimension; ++d)
      slopes[d][k] = s.closed ? slopeOf(s, (first + k + s.count - 2) % s.count, d) : 0;

  // Short loops, each with one division, let the processor overlap their iterations.
  Lane lambda;
  Lane a;
  Lane c;
  for (std::size_t k = 0; k < size; ++k) {
    double ww = 0;
    double aw = 0;
    double cw = 0;
    double hh = 0;
    for (std::size_t d = 0; d < dimension; ++d) {
      const double* h = &slopes[d][k];
      const double w = h[2] - h[1];
      ww += w * w;
      aw += (h[0] - h[1]) * w;
      cw += (h[2] - h[3]) * w;
      hh += h[1] * h[1] + h[2] * h[2];
    }
    // Where two straight runs meet, a and c are zero and any lambda is a minimiser. Rounding must
    // not choose among them, so turns under 1e-9 count as none.
    const double spread = std::abs(aw) + std::abs(cw);
    const double inverse = 1 / larger(ww, tiny);
    const double scale = spread * spread <= 1e-18 * hh * ww ? 0 : inverse;
    a[k] = aw * scale;
    c[k] = cw * scale;
  }
  for (std::size_t k = 0; k < size; ++k)
    lambda[k] = solveWindow(a[k], c[k]);
  for (std::size_t d = 0; d < dimension; ++d)
    for (std::size_t k = 0; k < size; ++k)
      slopes[d][k] = slopes[d][k + 1] + lambda[k] * (slopes[d][k + 2] - slopes[d][k + 1]);
  for (std::size_t k = 0; k < size; ++k)
    for (std::size_t d = 0; d < dimension; ++d)
      out[(first + k) * s.outStride + d] = slopes[d][k];
}

/// The end row and its neighbour, whose window has only one span on the outer side.
void solveEnd(const Samples& s, bool last, double* out) {
  const auto row = [&](std::size_t k) { return out + (last ? s.count - 1 - k : k) * s.outStride; };
  const auto slope = [&](std::size_t k, std::size_t d) { return slopeOf(s, last ? s.count - 2 - k : k, d); };
  double ww = 0;
  double cw = 0;
  for (std::size_t d = 0; d < s.dimension; ++d) {
    ww += square(slope(1, d) - slope(0, d));
    cw += (slope(1, d) - slope(2, d)) * (slope(1, d) - slope(0, d));
  }
  const double lambda = ww > 0 ? 1 - std::clamp(-besideEnd * cw / ww, 0.0, 1.0) : 0;
  for (std::size_t d = 0; d < s.dimension; ++d) {
    row(1)[d] = slope(0, d) + lambda * (slope(1, d) - slope(0, d));
    row(0)[d] = slope(0, d) - freeEnd * (row(1)[d] - slope(0, d));
  }
}

/// Two rows give the line and three the parabola. The L1 minimum for three would bend back at both ends.
void solveShort(const Samples& s, double* out) {
  for (std::size_t d = 0; d < s.dimension; ++d) {
    const double bend = (slopeOf(s, s.count - 2, d) - slopeOf(s, 0, d)) / (s.t[s.count - 1] - s.t[0]);
    for (std::size_t i = 0; i < s.count; ++i)
      out[i * s.outStride + d] = slopeOf(s, 0, d) + bend * ((s.t[i] - s.t[0]) + (s.t[i] - s.t[1]));
  }
}

} // namespace

void l1Derivatives(const Samples& samples, double* out) {
  if (!samples.closed && samples.count < 4)
    return solveShort(samples, out);
  vectorised(0, samples.count, [samples, out](std::size_t begin, std::size_t end) SHAPESPLINE_KERNEL {
    std::array<Lane, 3> fixed;
    std::vector<Lane> lanes(samples.dimension == 3 ? 0 : samples.dimension);
    for (std::size_t first = begin; first < end; first += block)
      if (samples.dimension == 3 && samples.stride == 3)
        solveBlock<3, 3>(samples, first, std::min(block, end - first), fixed.data(), out);
      else if (samples.dimension == 3)
        solveBlock<3, 0>(samples, first, std::min(block, end - first), fixed.data(), out);
      else
        solveBlock<0, 0>(samples, first, std::min(block, end - first), lanes.data(), out);
  });
  if (!samples.closed) {
    solveEnd(samples, false, out);
    solveEnd(samples, true, out);
  }
}

void requireValidContinuity(int continuity) {
  if (continuity < 1 || continuity > 12)
    fail(ErrorCode::InvalidOption, "the continuity must be from 1 to 12, not ", continuity);
}

} // namespace shapespline::detail
