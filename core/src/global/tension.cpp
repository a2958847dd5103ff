#include "global/tension.hpp"

#include "common/parallel.hpp"
#include "common/tightening.hpp"
#include "global/hat_spline.hpp"
#include "global/span_screen.hpp"
#include "shape/measure.hpp"

namespace shapespline::detail {
namespace {

/// Points on each side of a change that are solved again. A change at least halves from point to point,
/// so the narrow halo is a guide and the wide one is exact.
constexpr long narrowHalo = 2;
constexpr long wideHalo = 52;

constexpr std::size_t taskSpans = 1024; ///< Enough work to be worth a thread.

/// From point `first` on, the points to solve for and the spans to examine.
struct Window {
  std::size_t first;
  std::size_t points;
  std::size_t spans;
};

class TensionLoop {
public:
  TensionLoop(const Run& run, const Polygon& polygon, const Axes& monotone, const ShapeLimits& limits)
      : run_(run), polygon_(polygon), monotone_(monotone), limits_(limits), spline_(run),
        hats_(spline_.hats()), states_(run.spans()) {}

  Drawn draw() {
    for (const auto& [i, direction] : run_.section.tangents) {
      pin(i, direction.XYZ());
      if (i < run_.spans() && polygon_.contradicts(i, false, direction.XYZ()))
        states_[i].excused = true;
      if ((i > 0 || run_.closed()) && polygon_.contradicts(run_.previous(i), true, direction.XYZ()))
        states_[run_.previous(i)].excused = true;
    }
    markNoisySpans();
    spline_.solve();
    if (!classicalPasses()) {
      if (pinRunsAndPeaks())
        spline_.solve();
      tighten();
    }

    Drawn drawn{spline_.toSpline(), {}, {}};
    for (std::size_t span = 0; span < run_.spans(); ++span) {
      if (hats_.isTightened(span) || states_[span].pinned)
        drawn.tightened.push_back(span);
      if (states_[span].excused || states_[span].noisy || states_[span].failed)
        drawn.doubtful.push_back(span);
    }
    return drawn;
  }

private:
  struct State {
    std::uint8_t tries = 0;
    bool excused = false; ///< A given tangent contradicts its shape.
    bool noisy = false;   ///< The rounding of its poles comes near the limits.
    bool pinned = false;
    bool failed = false;
  };

  /// The curvature at a pinned point is the smaller of what the parabolas on its two sides would have,
  /// or zero if they bend different ways.
  void pin(std::size_t i, const Vec& direction) {
    const std::size_t before = run_.spanBefore(i);
    const std::size_t after = run_.spanAfter(i);
    const Vec left = across(run_.slope(before), direction) * (-2 / run_.width(before));
    const Vec right = across(run_.slope(after), direction) * (2 / run_.width(after));
    Vec bending = left.Dot(right) <= 0 ? Vec() : left.SquareModulus() < right.SquareModulus() ? left : right;
    for (int c = 1; c <= 3; ++c)
      if (has(monotone_, c) && run_.chord(before).Coord(c) * run_.chord(after).Coord(c) == 0)
        bending.SetCoord(c, 0);
    hats_.pin(i, direction * run_.speed(i), bending);
  }

  /// Straight runs are exactly straight, and peaks exactly level, with their tangents given.
  bool pinRunsAndPeaks() {
    bool pinned = false;
    for (std::size_t i = 0; i < run_.spans(); ++i) {
      std::optional<Vec> direction = polygon_.runTangent(i);
      if (polygon_.mustBeLevel(i))
        direction = direction ? unit(polygon_.levelled(i, *direction)) : polygon_.levelTangent(i);
      if (direction && hats_[2 * i].joint == Joint::Free) {
        pin(i, *direction);
        pinned = states_[i].pinned = states_[run_.previous(i)].pinned = true;
      }
    }
    return pinned;
  }

  /// Rounding the poles and knots turns the legs of the control polygon, which are at least about a
  /// third of a chord long. Where that matters, the delivered curve has the last word.
  void markNoisySpans() {
    const double allowed = 0.05 * std::min(limits_.wrongTurning, limits_.bow) / (16 * epsilon);
    for (std::size_t span = 0; span < run_.spans(); ++span)
      if (run_.point(span).SquareModulus() > allowed * allowed * run_.chord(span).SquareModulus() ||
          std::abs(run_.t[span]) > allowed * run_.width(span))
        states_[span].noisy = states_[run_.spanBefore(span)].noisy =
            states_[run_.spanAfter(run_.next(span))].noisy = true;
  }

  /// The model is held to a little less than the limits, to leave room for rounding.
  [[nodiscard]] ShapeLimits limitsAt(std::size_t span) const {
    if (states_[span].excused)
      return {infinity, infinity};
    const double share = states_[span].noisy ? 0.25 : 0.95;
    return {share * limits_.wrongTurning, share * limits_.bow};
  }

  [[nodiscard]] Screening screen(std::size_t span) const {
    return screenSpan(run_, polygon_, spline_, span, monotone_, limitsAt(span));
  }

  [[nodiscard]] bool passesExactly(std::size_t span) const {
    SpanRule rule = polygon_.rule(span);
    rule.rounding = 0;
    if (states_[span].excused)
      rule.monotone = {};
    return measureShape(spline_.pieces(span), rule, limitsAt(span)).passes;
  }

  [[nodiscard]] bool classicalPasses() const {
    for (std::size_t span = 0; span < run_.spans(); ++span)
      if (screen(span) != Screening::Passes && !passesExactly(span))
        return false;
    return true;
  }

  /// If the curve bends against the polygon at one end of a span, has the hats that cause it weakened.
  void relieve(std::size_t end, Tightening<Vec>& tightening) const {
    const std::size_t span = end / 2;
    const Vec axis = polygon_.axis(span + end % 2) * (end % 2 == 0 ? 1 : -1);
    if (hats_[end].joint == Joint::Loose)
      return;
    // As if the curve left the point along this span: `out` is its slope and `in` the heading before.
    const auto push = [&](std::size_t near) {
      return hats_[near ^ 1].height *
             (hats_.farEffect(near ^ 1) * run_.width(near / 2) * (end % 2 == 0 ? 1 : -1));
    };
    const bool free = hats_[end].joint == Joint::Free;
    const Vec out = run_.slope(span);
    const Vec in = free ? run_.slope(hats_.twin(end) / 2) : hats_.pinOf(end).heading;
    const Vec own = push(end);
    const Vec other = free ? push(hats_.twin(end)) : Vec();
    if (free ? ((in + other) ^ (out - own)).Dot(axis) >= 0
             : (in ^ hats_[end].height).Dot(axis) * (end % 2 == 0 ? 1 : -1) >= 0)
      return;
    const double slack =
        0.2 * limitsAt(span).wrongTurning * std::sqrt(in.SquareModulus() * out.SquareModulus());
    tightening.relieve(end, std::max(neighbourShare * (in ^ out).Dot(axis), slack),
                       ((in + other) ^ own).Dot(axis), ((out - own) ^ other).Dot(axis),
                       [&](std::size_t j) { return run_.width(j); });
  }

  /// Asks for tension if the span fails, and says whether it does.
  bool examine(std::size_t span, Tightening<Vec>& tightening) {
    State& state = states_[span];
    const Screening screening = screen(span);
    state.failed = screening == Screening::Fails || (screening == Screening::Unsure && !passesExactly(span));
    if (!state.failed)
      return false;
    const std::size_t requests = tightening.count();
    if (!state.excused) {
      relieve(2 * span, tightening);
      relieve(2 * span + 1, tightening);
    }
    tightening.escalate(span, requests, state.tries);
    state.tries = static_cast<std::uint8_t>(std::min(state.tries + 1, 255));
    return true;
  }

  /// The windows of `margin` points on each side of the failed spans, which are in order.
  [[nodiscard]] std::vector<Window> windowsAround(const std::vector<std::size_t>& failed, long margin) const {
    const auto spans = static_cast<long>(run_.spans());
    std::vector<std::pair<long, long>> ranges; // first and last point
    for (const std::size_t span : failed) {
      const long first = static_cast<long>(span) - margin;
      if (ranges.empty() || first > ranges.back().second + 1)
        ranges.emplace_back(first, 0);
      ranges.back().second = first + 2 * margin + 1;
    }
    if (run_.closed() && ranges.size() > 1 && ranges.back().second + 1 - spans >= ranges.front().first) {
      ranges.front().first = ranges.back().first - spans;
      ranges.pop_back();
    }
    std::vector<Window> windows;
    windows.reserve(ranges.size());
    for (auto [first, last] : ranges) {
      if (run_.closed() && last - first + 1 >= spans)
        return {{0, run_.count(), run_.spans()}};
      first = run_.closed() ? first : std::max(first, 0L);
      last = run_.closed() ? last : std::min(last, spans);
      const auto count = static_cast<std::size_t>(last - first + 1);
      windows.push_back({static_cast<std::size_t>(first < 0 ? first + spans : first), count, count - 1});
    }
    return windows;
  }

  /// Solves for the windows' points, examines their spans and tightens those that fail. Windows do not
  /// touch, so they run in parallel. Returns the failed spans, or none if nothing could be tightened.
  std::vector<std::size_t> round(const std::vector<Window>& windows) {
    std::size_t spans = 0;
    for (const Window& window : windows)
      spans += window.spans;
    const std::size_t grain = std::max<std::size_t>(1, windows.size() * taskSpans / spans);
    const std::size_t tasks = (windows.size() + grain - 1) / grain;
    std::vector<Tightening<Vec>> tightenings(tasks, Tightening<Vec>(hats_));
    std::vector<std::vector<std::size_t>> lists(tasks);
    forBlocks(windows.size(), grain, [&](std::size_t begin, std::size_t end) {
      std::vector<Row<Vec>> scratch;
      Tightening<Vec> tightening(hats_);
      std::vector<std::size_t> failed;
      for (std::size_t k = begin; k < end; ++k) {
        if (windows[k].points > 0)
          spline_.solve(windows[k].first, windows[k].points, scratch);
        for (std::size_t j = windows[k].first; j < windows[k].first + windows[k].spans; ++j)
          if (const std::size_t span = j < run_.spans() ? j : j - run_.spans(); examine(span, tightening))
            failed.push_back(span);
      }
      tightenings[begin / grain] = std::move(tightening);
      lists[begin / grain] = std::move(failed);
    });
    bool changed = false;
    std::vector<std::size_t> failed;
    for (std::size_t task = 0; task < tasks; ++task) {
      changed = tightenings[task].apply() || changed;
      failed.insert(failed.end(), lists[task].begin(), lists[task].end());
    }
    if (!std::is_sorted(failed.begin(), failed.end()))
      std::sort(failed.begin(), failed.end());
    return changed ? failed : std::vector<std::size_t>();
  }

  /// Examines every span, and then those around each change, until none fails or none can be tightened
  /// further. Each round raises a level, and there are finitely many.
  void settle(long halo) {
    std::vector<Window> all;
    for (std::size_t first = 0; first < run_.spans(); first += taskSpans)
      all.push_back({first, 0, std::min(taskSpans, run_.spans() - first)});
    for (std::vector<std::size_t> failed = round(all); !failed.empty();)
      failed = round(windowsAround(failed, halo));
  }

  void tighten() {
    for (std::size_t span = 0; span < run_.spans(); ++span) {
      const double finest =
          1e-11 * std::max(std::abs(run_.t[span]), std::abs(run_.t[span + 1])) / run_.width(span);
      hats_[2 * span].lastLevel = hats_[2 * span + 1].lastLevel = lastLevelAbove(finest);
    }
    settle(narrowHalo);
    spline_.solve();
    settle(wideHalo);
  }

  const Run& run_;
  const Polygon& polygon_;
  Axes monotone_;
  ShapeLimits limits_;
  HatSpline spline_;
  Hats<Vec>& hats_;
  std::vector<State> states_;
};

} // namespace

Drawn drawTension(const Run& run, const Polygon& polygon, const Axes& monotone, const ShapeLimits& limits) {
  return TensionLoop(run, polygon, monotone, limits).draw();
}

} // namespace shapespline::detail
