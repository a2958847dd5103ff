#include "global/plain_spans.hpp"

#include "global/hat_screen.hpp"
#include "model/bends.hpp"
#include "model/tightening.hpp"
#include "runtime/simd.hpp"

namespace shapespline::detail {

void PlainSpans::look(const std::size_t* spans, std::size_t count) {
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t span = spans[k];
    const std::size_t next = run_.next(span);
    const auto fill = [&](Ends& ends, std::size_t end, std::size_t point) {
      ends.height.set(k, hats_[end].height);
      ends.axis.set(k, turns_.at(point).axis);
      ends.reach[k] = reachAt[hats_[end].level];
      ends.turn[k] = turns_.at(point).size;
      return hats_[end].joint == Joint::Free && !turns_.isInflection(point);
    };
    const bool starts = fill(start_, 2 * span, span);
    const bool ends = fill(end_, 2 * span + 1, next);
    chord_.set(k, run_.point(next) - run_.point(span));
    width_[k] = run_.width(span);
    plain_[k] = starts && ends && turns_.isJudged(span) ? 1 : 0;
  }
  withVectors([this, count]() SHAPESPLINE_KERNEL { judge(count); });
}

/// Each condition is a margin that must not be negative, since branches would keep the loop from vectors.
void PlainSpans::judge(std::size_t count) {
  for (std::size_t k = 0; k < count; ++k) {
    const Vec chord = chord_[k];
    const Headings h = headingsOf(chord * (1 / width_[k]), width_[k], start_.height[k], start_.reach[k],
                                  end_.height[k], end_.reach[k]);
    const Vec a = start_.axis[k];
    const Vec b = end_.axis[k];
    const Overlap overlap(h, start_.reach[k], end_.reach[k]);
    // What rounding leaves at the root of a planar S.
    const double slack = noTurn / 1000 * h.speed2;
    const Quadratic early = overlap.about(a);
    const Quadratic late = overlap.about(b).from(early.firstRoot());
    double margin = std::min(overlap.u.Dot(a), overlap.v.Dot(b));
    margin = std::min(margin, std::max(early.marginOver(-slack), late.marginOver(-slack)));

    const double slowest =
        std::min(std::min(h.first.Dot(h.slope), h.last.Dot(h.slope)), h.middle.Dot(h.slope));
    margin = std::min(margin, slowest - 0.25 * h.speed2);
    // No chord nearby allows a wider cusp than the span's own.
    const double bending2 = std::max(start_.height[k].SquareModulus(), end_.height[k].SquareModulus());
    margin =
        std::min(margin, square(square(slowest)) -
                             bending2 * square(radiusMargin * cuspRadius * h.speed2) * chord.SquareModulus());
    margin = std::min(margin, h.turnMargin(false, surelyInProportion * start_.turn[k]));
    margin = std::min(margin, h.turnMargin(true, surelyInProportion * end_.turn[k]));
    plain_[k] = margin >= 0 ? plain_[k] : 0;
  }
}

} // namespace shapespline::detail
