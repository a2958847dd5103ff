#include "fit/fair_curve.hpp"

#include "fit/first_curve.hpp"
#include "fit/knots.hpp"
#include "fit/pins.hpp"
#include "fit/step.hpp"
#include "runtime/watch.hpp"

namespace shapespline::detail::fitting {
namespace {

/// How a curve is worked out.
struct Attempt {
  Closeness closeness;
  int fairSteps = 0; ///< After the knots near a span have changed, so many go all the way to the fairest.
};

/// The steps are Newton's, and can lose their way in a tangle. The later attempts then start from nearer,
/// with more knots, and venture less.
constexpr std::array<Attempt, 3> attempts{{{{2.5, 0.01}, 4}, {{1.5, 0.005}, 2}, {{2, 0.02}, 0}}};

/// Most fits take 5 to 20.
constexpr int mostSteps = 200;

/// A span that has been stuck so often gives up its signs.
constexpr int failuresForRelease = 50;

/// In a finished curve no pole turns by more, which keeps the control polygon from doubling back.
constexpr double sharpestPoleTurn = 2;

/// A smaller turn against its sign is rounding.
constexpr double noWrongTurn = 2e-10;

struct SpanState {
  Need miss;
  bool misbent = false;
  bool unpinned = false;
  bool straight = false;
  bool rests = false;
  double shortfall = 0;    ///< That the last step expected.
  double scale = infinity; ///< As in `Tuning`.
  int settled = 0;         ///< The steps at full scale since the knots near it changed.
  int age = 0;             ///< Rises with each step after which it fails, and falls with the others.
  int failures = 0;        ///< The steps that could not mend it, or the spans that it comes from.

  [[nodiscard]] bool isFar() const { return !(miss.size <= finalRadius); }
  [[nodiscard]] bool fails() const { return isFar() || misbent || unpinned; }
};

class Fairing {
public:
  Fairing(const FitProblem& problem, std::vector<BendPlan> plans, const Attempt& attempt)
      : problem_(problem), plans_(std::move(plans)), attempt_(attempt), footPoints_(problem, plans_),
        cubic_(firstCurve(problem, plans_, footPoints_, attempt.closeness)), watched_(problem.size()),
        states_(cubic_.spans().size()) {}

  Faired run() {
    const std::size_t mostSpans = 500 + 4 * (states_.size() + problem_.size());
    survey();
    for (int steps = 0, calm = 0; steps < mostSteps && states_.size() < mostSpans; ++steps) {
      stopIfCancelled();
      step();
      survey();
      const bool fails =
          std::any_of(states_.begin(), states_.end(), [](const SpanState& s) { return s.fails(); });
      if (++calm >= attempt_.fairSteps && !fails)
        break;
      if (fails && refine())
        calm = 0;
    }
    meetPins(problem_, cubic_, footPoints_);
    const std::optional<std::size_t> unmet = unmetPoint(problem_, cubic_, footPoints_);
    const bool misses =
        unmet || std::any_of(states_.begin(), states_.end(), [](const SpanState& s) { return s.unpinned; }) ||
        footPoints_.farthest() > finalRadius;
    return {std::move(cubic_), footPoints_.parameters(), !misses, unmet};
  }

private:
  /// Finds where the curve fails.
  void survey() {
    footPoints_.follow(cubic_, easyRadius);
    batches_ = footPoints_.batches(cubic_);
    strays_ = footPoints_.strays(cubic_);
    const std::vector<Need> misses = footPoints_.misses(cubic_, batches_, strays_);
    for (std::size_t k = 0; k < states_.size(); ++k) {
      states_[k].miss = misses[k];
      states_[k].misbent = states_[k].unpinned = states_[k].straight = false;
    }
    for (const std::size_t k : unpinnedSpans(problem_, cubic_, footPoints_))
      states_[k].unpinned = true;
    poleTurns_ = poleTurnsOf(cubic_, problem_.planar);
    for (const BendPlan& plan : plans_) {
      for (auto [k, end] = footPoints_.spansOf(cubic_, plan.section); plan.mayBeStraight && k < end; ++k)
        states_[k % states_.size()].straight = true;
      if (problem_.planar)
        giveSigns(plan, footPoints_, poleTurns_);
    }
    for (ControlPolygonTurn& poleTurn : poleTurns_) {
      SpanState& state = states_[poleTurn.span];
      const double angle = std::abs(poleTurn.angle);
      if (state.straight || state.failures > failuresForRelease)
        poleTurn.sign = 0;
      if (angle > (state.straight ? noWrongTurn : sharpestPoleTurn) ||
          poleTurn.sign * poleTurn.angle < -noWrongTurn)
        state.misbent = true;
    }
  }

  /// Calls `body` with the states of the spans from `before` before one to `after` after it.
  template <class Body>
  void forAround(std::size_t k, std::size_t before, std::size_t after, const Body& body) {
    const std::size_t count = states_.size();
    for (std::size_t j = k; j <= k + before + after; ++j)
      if (problem_.closed || (j >= before && j - before < count))
        body(states_[(j + before * (count - 1)) % count]);
  }

  /// The worst of a span and those that share most of its poles.
  SpanState worstAround(std::size_t k) {
    SpanState worst;
    forAround(k, 2, 2, [&](const SpanState& state) {
      worst.miss.size = std::max(worst.miss.size, state.miss.size);
      worst.shortfall = std::max(worst.shortfall, state.shortfall);
      worst.age = std::max(worst.age, state.age);
    });
    return worst;
  }

  /// The spans that are far from any that fails or is still being faired.
  std::vector<char> findResting() {
    constexpr std::size_t margin = 16;
    for (SpanState& state : states_)
      state.rests = true;
    for (std::size_t k = 0; k < states_.size(); ++k)
      if (states_[k].fails() || states_[k].settled < attempt_.fairSteps)
        forAround(k, margin, margin, [](SpanState& state) { state.rests = false; });
    std::vector<char> resting(states_.size());
    std::transform(states_.begin(), states_.end(), resting.begin(),
                   [](const SpanState& state) { return state.rests; });
    return resting;
  }

  void step() {
    const std::vector<char> resting = findResting();
    if (std::find(resting.begin(), resting.end(), 0) == resting.end())
      return;
    FitStep step(problem_, cubic_, footPoints_, resting);
    const std::vector<double> gauges = gaugesOf(cubic_);
    for (std::size_t k = 0; k < states_.size(); ++k) {
      SpanState& state = states_[k];
      if (state.rests)
        continue;
      const SpanState worst = worstAround(k);
      // A span that is far off comes nearer by stages.
      state.scale = std::max(1.0, std::min(worst.miss.size / 4, state.scale / 2));
      state.settled = state.scale > 1 ? 0 : state.settled + 1;
      const double drive = std::min(1.0, std::pow(0.3, state.settled - attempt_.fairSteps));
      step.add(k, batches_[k], {state.scale, gauges[k], drive, std::pow(5.0, std::min(worst.age, 6))},
               watched_);
      if (state.straight)
        step.straighten(k);
    }
    for (const Stray& stray : strays_)
      if (!states_[stray.span].rests)
        step.add(stray, states_[stray.span].scale);
    for (const ControlPolygonTurn& poleTurn : poleTurns_)
      if (!states_[poleTurn.span].rests)
        step.add(poleTurn, states_[poleTurn.span].scale);
    const FitStep::Solution solution = step.solve();
    cubic_.move(solution.moves);
    for (std::size_t k = 0; k < states_.size(); ++k)
      states_[k].shortfall = solution.shortfalls[k];
  }

  /// A span needs a knot if the program cannot mend it, or if steps that try nothing else do not.
  std::vector<Need> findNeeds() {
    std::vector<Need> needs(states_.size());
    for (std::size_t k = 0; k < states_.size(); ++k) {
      SpanState& state = states_[k];
      state.age = state.fails() ? state.age + 1 : std::max(0, state.age - 1);
      const bool isStuck =
          (state.isFar() ? worstAround(k).shortfall : state.shortfall) > 0.7 * (1 - curveRadius);
      if (!state.fails() || (!isStuck && state.settled < attempt_.fairSteps + 4))
        continue;
      ++state.failures;
      if (state.age >= (isStuck ? 2 : 6))
        needs[k] = {std::max({state.miss.size - curveRadius, state.shortfall, 1e-3}),
                    state.isFar() ? state.miss.x : 0.5};
    }
    return needs;
  }

  /// A section that fails as a line may bend.
  void revise(std::vector<Need>& needs) {
    for (BendPlan& plan : plans_)
      for (auto [k, end] = footPoints_.spansOf(cubic_, plan.section); plan.mayBeStraight && k < end; ++k)
        if (std::exchange(needs[k % needs.size()], {}).size > 0) {
          plan.mayBeStraight = false;
          states_[k % needs.size()] = {};
        }
  }

  /// Returns whether it has added knots.
  bool refine() {
    std::vector<Need> needs = findNeeds();
    revise(needs);
    const std::vector<Knot> knots = moreKnots(cubic_, needs);
    std::vector<SpanState> states(knots.size() - 1);
    std::vector<std::size_t> fresh;
    for (std::size_t j = 0, k = 0; j < states.size(); ++j) {
      k = cubic_.spanAt(knots[j].place, k);
      states[j] = states_[k];
      if (knots[j].place != cubic_.knots()[k].place)
        fresh.push_back(j);
    }
    states_ = std::move(states);
    for (const std::size_t j : fresh)
      forAround(j, 3, 2, [](SpanState& state) { state.age = state.settled = 0; });
    if (!fresh.empty())
      cubic_ = cubic_.on(knots);
    survey();
    return !fresh.empty();
  }

  const FitProblem& problem_;
  std::vector<BendPlan> plans_;
  Attempt attempt_;
  FootPoints footPoints_;
  Cubic cubic_;
  std::vector<char> watched_;
  std::vector<SpanState> states_;
  std::vector<Batch> batches_;
  std::vector<Stray> strays_;
  std::vector<ControlPolygonTurn> poleTurns_;
};

} // namespace

Faired fairCurve(const FitProblem& problem, const std::vector<BendPlan>& plans) {
  const auto excess = [&](const Faired& faired) {
    const std::size_t count = problem.planar ? faired.cubic.inflections().size() : 0;
    return !faired.isWithin ? infinity : std::max(0.0, real(count) - real(inflectionsOf(plans)));
  };
  Faired best = Fairing(problem, plans, attempts[0]).run();
  for (std::size_t k = 1; k < attempts.size() && excess(best) > 0; ++k)
    if (Faired other = Fairing(problem, plans, attempts[k]).run(); excess(other) < excess(best))
      best = std::move(other);
  return best;
}

} // namespace shapespline::detail::fitting
