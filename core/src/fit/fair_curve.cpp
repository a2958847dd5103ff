#include "fit/fair_curve.hpp"

#include "fit/knots.hpp"
#include "fit/pins.hpp"
#include "fit/sketch.hpp"
#include "fit/step.hpp"
#include "runtime/watch.hpp"

namespace shapespline::detail::fitting {
namespace {

/// How a curve is worked out.
struct Manner {
  Closeness closeness;
  int fairSteps = 0; ///< After the knots near a span have changed, so many go all the way to the fairest.
};

/// The steps are Newton's, and can lose their way in a tangle. The later manners then start from nearer, with
/// more knots, and venture less.
constexpr std::array<Manner, 3> manners{{{{2.5, 0.01}, 4}, {{1.5, 0.005}, 2}, {{2, 0.02}, 0}}};

/// Most fits take 5 to 20.
constexpr int mostSteps = 200;

/// A span that has been stuck so often gets the bends that were in doubt, and at last gives up its signs.
constexpr int failuresForDoubt = 12;
constexpr int failuresForRelease = 50;

/// In a finished curve, two hinges in a row turn by less than half a turn, and neither by most of that.
constexpr double sharpestPair = 3;
constexpr double sharpestHinge = 2;

/// A smaller turn against its sign is rounding.
constexpr double noWrongTurn = 2e-10;

struct State {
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

  [[nodiscard]] bool isFar() const { return !(miss.size <= finalReach); }
  [[nodiscard]] bool fails() const { return isFar() || misbent || unpinned; }
};

class Fairing {
public:
  Fairing(const Cloud& cloud, std::vector<Course> courses, const Manner& manner)
      : cloud_(cloud), courses_(std::move(courses)), manner_(manner), passage_(cloud, courses_),
        cubic_(sketch(cloud, courses_, passage_, manner.closeness)), watched_(cloud.size()),
        states_(cubic_.spans().size()) {}

  Faired run() {
    const std::size_t mostSpans = 500 + 4 * (states_.size() + cloud_.size());
    survey();
    for (int steps = 0, calm = 0; steps < mostSteps && states_.size() < mostSpans; ++steps) {
      stopIfCancelled();
      step();
      survey();
      const bool fails =
          std::any_of(states_.begin(), states_.end(), [](const State& s) { return s.fails(); });
      if (++calm >= manner_.fairSteps && !fails)
        break;
      if (fails && refine())
        calm = 0;
    }
    meetPins(cloud_, cubic_, passage_);
    const std::optional<std::size_t> unmet = unmetPoint(cloud_, cubic_, passage_);
    const bool misses =
        unmet || std::any_of(states_.begin(), states_.end(), [](const State& s) { return s.unpinned; }) ||
        passage_.farthest() > finalReach;
    return {std::move(cubic_), passage_.parameters(), inflectionsOf(courses_), !misses, unmet};
  }

private:
  /// Finds where the curve fails.
  void survey() {
    passage_.follow(cubic_, easyReach);
    batches_ = passage_.batches(cubic_);
    strays_ = passage_.strays(cubic_);
    const std::vector<Need> misses = passage_.misses(cubic_, batches_, strays_);
    for (std::size_t k = 0; k < states_.size(); ++k) {
      states_[k].miss = misses[k];
      states_[k].misbent = states_[k].unpinned = states_[k].straight = false;
    }
    for (const std::size_t k : unpinnedSpans(cloud_, cubic_, passage_))
      states_[k].unpinned = true;
    hinges_ = hingesOf(cubic_, cloud_.planar);
    for (const Course& course : courses_) {
      for (auto [k, end] = passage_.spansOf(cubic_, course.stage); course.mayBeStraight && k < end; ++k)
        states_[k % states_.size()].straight = true;
      if (cloud_.planar)
        giveSigns(course, passage_, hinges_);
    }
    double before = std::abs(hinges_.back().angle);
    for (Hinge& hinge : hinges_) {
      State& state = states_[hinge.span];
      const double angle = std::abs(hinge.angle);
      const bool isFirst = !hinge.atEnd && cubic_.knots()[hinge.span].sharp;
      if (state.straight || state.failures > failuresForRelease)
        hinge.sign = 0;
      if (angle > (state.straight ? noWrongTurn : sharpestHinge) ||
          (!isFirst && before + angle > sharpestPair) || hinge.sign * hinge.angle < -noWrongTurn)
        state.misbent = true;
      before = angle;
    }
  }

  /// Calls `body` with the states of the spans from `before` before one to `after` after it.
  template <class Body>
  void forAround(std::size_t k, std::size_t before, std::size_t after, const Body& body) {
    const std::size_t count = states_.size();
    for (std::size_t j = k; j <= k + before + after; ++j)
      if (cloud_.closed || (j >= before && j - before < count))
        body(states_[(j + before * (count - 1)) % count]);
  }

  /// The worst of a span and those that share most of its poles.
  State worstAround(std::size_t k) {
    State worst;
    forAround(k, 2, 2, [&](const State& state) {
      worst.miss.size = std::max(worst.miss.size, state.miss.size);
      worst.shortfall = std::max(worst.shortfall, state.shortfall);
      worst.age = std::max(worst.age, state.age);
    });
    return worst;
  }

  /// The spans that are far from any that fails or is still being faired.
  std::vector<char> findResting() {
    constexpr std::size_t margin = 16;
    for (State& state : states_)
      state.rests = true;
    for (std::size_t k = 0; k < states_.size(); ++k)
      if (states_[k].fails() || states_[k].settled < manner_.fairSteps)
        forAround(k, margin, margin, [](State& state) { state.rests = false; });
    std::vector<char> resting(states_.size());
    std::transform(states_.begin(), states_.end(), resting.begin(),
                   [](const State& state) { return state.rests; });
    return resting;
  }

  void step() {
    const std::vector<char> resting = findResting();
    if (std::find(resting.begin(), resting.end(), 0) == resting.end())
      return;
    Step step(cloud_, cubic_, passage_, resting);
    const std::vector<double> gauges = gaugesOf(cubic_);
    for (std::size_t k = 0; k < states_.size(); ++k) {
      State& state = states_[k];
      if (state.rests)
        continue;
      const State worst = worstAround(k);
      // A span that is far off comes nearer by stages.
      state.scale = std::max(1.0, std::min(worst.miss.size / 4, state.scale / 2));
      state.settled = state.scale > 1 ? 0 : state.settled + 1;
      const double drive = std::min(1.0, std::pow(0.3, state.settled - manner_.fairSteps));
      step.add(k, batches_[k], {state.scale, gauges[k], drive, std::pow(5.0, std::min(worst.age, 6))},
               watched_);
      if (state.straight)
        step.straighten(k);
    }
    for (const Stray& stray : strays_)
      if (!states_[stray.span].rests)
        step.add(stray, states_[stray.span].scale);
    for (const Hinge& hinge : hinges_)
      if (!states_[hinge.span].rests)
        step.add(hinge, states_[hinge.span].scale);
    const Step::Solution solution = step.solve();
    cubic_.move(solution.moves);
    for (std::size_t k = 0; k < states_.size(); ++k)
      states_[k].shortfall = solution.shortfalls[k];
  }

  /// A span needs a knot if the programme cannot mend it, or if steps that try nothing else do not.
  std::vector<Need> findNeeds() {
    std::vector<Need> needs(states_.size());
    for (std::size_t k = 0; k < states_.size(); ++k) {
      State& state = states_[k];
      state.age = state.fails() ? state.age + 1 : std::max(0, state.age - 1);
      const bool isStuck =
          (state.isFar() ? worstAround(k).shortfall : state.shortfall) > 0.7 * (1 - curveReach);
      if (!state.fails() || (!isStuck && state.settled < manner_.fairSteps + 4))
        continue;
      ++state.failures;
      if (state.age >= (isStuck ? 2 : 6))
        needs[k] = {std::max({state.miss.size - curveReach, state.shortfall, 1e-3}),
                    state.isFar() ? state.miss.x : 0.5};
    }
    return needs;
  }

  /// A stage that fails as a line may bend, and a bend that was in doubt is made where it proves to be
  /// needed.
  void revise(std::vector<Need>& needs) {
    std::vector<char> troubled;
    for (std::size_t k = 0; k < states_.size(); ++k)
      if (states_[k].fails() && states_[k].failures >= failuresForDoubt) {
        troubled.resize(cloud_.size());
        for (std::size_t i = batches_[k].first + cloud_.size() - 1; i <= batches_[k].end + cloud_.size(); ++i)
          troubled[i % cloud_.size()] = 1;
      }
    for (Course& course : courses_) {
      for (auto [k, end] = passage_.spansOf(cubic_, course.stage); course.mayBeStraight && k < end; ++k)
        if (std::exchange(needs[k % needs.size()], {}).size > 0) {
          course.mayBeStraight = false;
          states_[k % needs.size()] = {};
        }
      if (!troubled.empty())
        admitBends(cloud_, troubled, course);
    }
  }

  /// Returns whether it has added knots.
  bool refine() {
    std::vector<Need> needs = findNeeds();
    revise(needs);
    const std::vector<Knot> knots = moreKnots(cubic_, needs);
    std::vector<State> states(knots.size() - 1);
    std::vector<std::size_t> fresh;
    for (std::size_t j = 0, k = 0; j < states.size(); ++j) {
      k = cubic_.spanAt(knots[j].place, k);
      states[j] = states_[k];
      if (knots[j].place != cubic_.knots()[k].place)
        fresh.push_back(j);
    }
    states_ = std::move(states);
    for (const std::size_t j : fresh)
      forAround(j, 3, 2, [](State& state) { state.age = state.settled = 0; });
    if (!fresh.empty())
      cubic_ = cubic_.on(knots);
    survey();
    return !fresh.empty();
  }

  const Cloud& cloud_;
  std::vector<Course> courses_;
  Manner manner_;
  Passage passage_;
  Cubic cubic_;
  std::vector<char> watched_;
  std::vector<State> states_;
  std::vector<Batch> batches_;
  std::vector<Stray> strays_;
  std::vector<Hinge> hinges_;
};

} // namespace

Faired fairCurve(const Cloud& cloud, const std::vector<Course>& courses) {
  const auto excess = [&](const Faired& faired) {
    const std::size_t count = cloud.planar ? faired.cubic.inflections().size() : 0;
    return !faired.isWithin ? infinity : std::max(0.0, real(count) - real(faired.plannedInflections));
  };
  Faired best = Fairing(cloud, courses, manners[0]).run();
  for (std::size_t k = 1; k < manners.size() && excess(best) > 0; ++k)
    if (Faired other = Fairing(cloud, courses, manners[k]).run(); excess(other) < excess(best))
      best = std::move(other);
  return best;
}

} // namespace shapespline::detail::fitting
