#include "global/hat_spline.hpp"

namespace shapespline::detail {
namespace {

/// The jet one piece further on, where the second derivative has gone linearly to `bending`.
Jet<Vec> advance(const Jet<Vec>& jet, double width, const Vec& bending) {
  return {jet.value + (jet.d1 + (jet.d2 * 2 + bending) * (width * (1.0 / 6))) * width,
          jet.d1 + (jet.d2 + bending) * (width / 2), bending};
}

/// The pole of a simple knot with intervals `before` and `after` beside it: the blossom at the three knots.
Vec poleAt(const Vec& origin, const Jet<Vec>& jet, double before, double after) {
  return origin +
         (jet.value + jet.d1 * ((after - before) * (1.0 / 3)) - jet.d2 * (before * after * (1.0 / 6)));
}

} // namespace

Pieces HatSpline::pieces(std::size_t span) const {
  Jet<Vec> jet{{}, response(span).atStart(hats_[2 * span].height, hats_[2 * span + 1].height), {}};
  Pieces result;
  for (const auto& ramp : hats_.ramps(span)) {
    const double width = ramp.width * run_.width(span);
    jet.d2 = ramp.from;
    const Jet<Vec> next = advance(jet, width, ramp.to);
    const Bernstein<Vec> velocity{jet.d1, jet.d1 + jet.d2 * (width / 2), next.d1};
    result.push_back({width, integral(velocity, jet.value, width), {1.0}, velocity});
    jet = next;
  }
  return result;
}

Spline HatSpline::toSpline() const {
  std::size_t count = 0;
  for (std::size_t span = 0; span < run_.spans(); ++span)
    count += hats_.rampCount(span);
  Spline spline{3, run_.closed(), {}, {}, {}};
  spline.knots.resize(count + 1);
  spline.poles.resize(run_.closed() ? count + 1 : count + 3);
  spline.multiplicities.resize(count + 1);
  std::fill(spline.multiplicities.begin(), spline.multiplicities.end(), 1);

  // Pole k + 1 belongs to knot k.
  double* knot = spline.knots.data();
  gp_Pnt* pole = spline.poles.data() + 1;
  const std::size_t last = run_.spans() - 1;
  double before = 0;
  for (const auto& ramp : hats_.ramps(last))
    before = run_.closed() ? ramp.width * run_.width(last) : 0;
  for (std::size_t span = 0; span <= last; ++span) {
    const double width = run_.width(span);
    const Vec& start = hats_[2 * span].height;
    Jet<Vec> jet{{}, response(span).atStart(start, hats_[2 * span + 1].height), start};
    if (hats_.isPlain(span)) {
      *knot++ = run_.t[span];
      *pole++ = poleAt(run_.point(span), jet, std::exchange(before, width), width);
      continue;
    }
    for (const auto& ramp : hats_.ramps(span)) {
      const double after = ramp.width * width;
      jet.d2 = ramp.from;
      *knot++ = run_.t[span] + ramp.place * width;
      *pole++ = poleAt(run_.point(span), jet, std::exchange(before, after), after);
      jet = advance(jet, after, ramp.to);
    }
  }
  *knot = run_.t[last + 1];
  if (run_.closed()) {
    spline.poles.front() = spline.poles.back();
    spline.poles.pop_back();
    return spline;
  }
  const Vec heading = response(last).atEnd(hats_[2 * last].height, hats_[2 * last + 1].height);
  *pole = poleAt(run_.point(last + 1), {{}, heading, {}}, before, 0);
  spline.poles.front() = run_.point(0);
  spline.poles.back() = run_.point(last + 1);
  spline.multiplicities.front() = spline.multiplicities.back() = 4;
  return spline;
}

} // namespace shapespline::detail
