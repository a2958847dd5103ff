/// The model that `Tension` and `Intrinsic` share: the bending along a curve is a sum of hats.
///
/// The bending V is the second derivative for `Tension` and the geodesic curvature for `Intrinsic`. Its
/// integral, the heading, is the first derivative or an angle. Each end of a span has a hat, which
/// reaches some way into the span. With full reach everywhere the curve is the classical spline; as
/// reaches shrink it tends to the polygon, and each point bends only the way the polygon turns there.
///
/// Span j has the ends 2j and 2j + 1.
#pragma once

#include "common/tridiagonal.hpp"
#include "common/vec.hpp"

#include <boost/container/static_vector.hpp>

#include <array>
#include <cstdint>

namespace shapespline::detail {

/// Reaches are fractions 0.8^level of the span. On such a ladder rounding cannot change the result, and
/// the knots of two hats in a span never come accidentally close.
constexpr int maxLevel = 120;
inline constexpr auto reachAt = [] {
  std::array<double, maxLevel + 1> ladder{1};
  for (std::size_t level = 1; level < ladder.size(); ++level)
    ladder[level] = 0.8 * ladder[level - 1];
  return ladder;
}();

/// The highest level whose reach is at least `fraction`, or a little lower.
inline std::uint8_t lastLevelAbove(double fraction) {
  const int halvings = -std::ilogb(std::max(fraction, 1e-300)) - 1; // 0.8^3 is just over a half
  return static_cast<std::uint8_t>(std::clamp(3 * halvings, 0, maxLevel));
}

enum class Joint : std::uint8_t {
  Free,    ///< One hat with its peak at the point spreads over both spans.
  Loose,   ///< A free end of an open curve, which carries a share of its neighbour's bending on.
  Clamped, ///< An end of an open curve with a given heading.
  Pinned   ///< An inner point with a given heading. Each side has a hat of its own, a third of the way
           ///< into its reach, on top of a shared hat of known height.
};

template <class V>
class Hats {
public:
  struct End {
    V height{};
    std::uint32_t pin = 0;
    Joint joint = Joint::Free;
    std::uint8_t level = 0;
    std::uint8_t lastLevel = maxLevel; ///< The highest level that the knots can resolve.
  };

  struct Pin {
    V heading{};
    V bending{};
  };

  /// The places in a span, as fractions, between which the bending is linear.
  using Breaks = boost::container::static_vector<double, 6>;

  Hats(std::size_t spans, bool closed) : ends_(2 * spans), pins_(1), closed_(closed) {
    if (!closed)
      ends_.front().joint = ends_.back().joint = Joint::Loose;
  }

  [[nodiscard]] std::size_t spans() const { return ends_.size() / 2; }
  [[nodiscard]] End& operator[](std::size_t end) { return ends_[end]; }
  [[nodiscard]] const End& operator[](std::size_t end) const { return ends_[end]; }
  [[nodiscard]] const Pin& pinOf(std::size_t end) const { return pins_[ends_[end].pin]; }

  /// The end of the neighbouring span at the same point; at an open end, the end itself.
  [[nodiscard]] std::size_t twin(std::size_t end) const {
    if (end == 0 || end + 1 == ends_.size())
      return closed_ ? ends_.size() - 1 - end : end;
    return end % 2 == 0 ? end - 1 : end + 1;
  }

  /// Gives a point its heading, and at an inner point its bending.
  void pin(std::size_t point, const V& heading, const V& bending) {
    const std::size_t end = std::min(2 * point, ends_.size() - 1);
    const bool inner = twin(end) != end;
    for (const std::size_t side : {end, twin(end)}) {
      ends_[side].joint = inner ? Joint::Pinned : Joint::Clamped;
      ends_[side].pin = static_cast<std::uint32_t>(pins_.size());
    }
    pins_.push_back({heading, inner ? bending : V{}});
  }

  [[nodiscard]] double reach(std::size_t end) const {
    return ends_[end].joint == Joint::Loose ? 1 : reachAt[ends_[end].level];
  }
  [[nodiscard]] double peak(std::size_t end) const { return ends_[end].joint == Joint::Pinned ? reach(end) / 3 : 0; }

  /// The change of heading that a hat of height 1 makes at the far end of a span of length 1.
  [[nodiscard]] double farEffect(std::size_t end) const { return reach(end) * (reach(end) + peak(end)) * (third / 2); }

  /// The height at `x`, the fraction of the span from the hat's end, of a hat whose peak is 1.
  [[nodiscard]] double shape(std::size_t end, double x) const {
    return x < peak(end) ? x / peak(end) : std::max(0.0, (reach(end) - x) / (reach(end) - peak(end)));
  }

  [[nodiscard]] V bending(std::size_t span, double tau) const { return share(2 * span, tau) + share(2 * span + 1, 1 - tau); }

  [[nodiscard]] Breaks breaks(std::size_t span) const {
    Breaks places{0.0};
    for (const double place : {peak(2 * span), reach(2 * span), 1 - reach(2 * span + 1), 1 - peak(2 * span + 1)})
      if (place > 0 && place < 1)
        places.insert(std::upper_bound(places.begin(), places.end(), place), place);
    places.push_back(1);
    return places;
  }

  [[nodiscard]] bool isTightened(std::size_t span) const { return ends_[2 * span].level + ends_[2 * span + 1].level > 0; }

  /// The bending is linear over the whole span.
  [[nodiscard]] bool isPlain(std::size_t span) const {
    return !isTightened(span) && ends_[2 * span].pin + ends_[2 * span + 1].pin == 0;
  }

  /// How a span's end headings depend on its hats, if its mean heading over `length` is `mean`.
  [[nodiscard]] Response<V> response(std::size_t span, double length, const V& mean) const {
    const std::size_t a = 2 * span;
    const std::size_t b = a + 1;
    const double mass0 = length * reach(a) / 2;
    const double mass1 = length * reach(b) / 2;
    const double far0 = length * farEffect(a);
    const double far1 = length * farEffect(b);
    Response<V> result{mean, mean, mass0 - far0, far0, mass1 - far1, far1};
    if (ends_[a].pin + ends_[b].pin > 0) {
      const V shared0 = pinOf(a).bending * mass0;
      const V shared1 = pinOf(b).bending * mass1;
      const V far = shared0 * (reach(a) * third) - shared1 * (reach(b) * third);
      result.start += far - shared0;
      result.end += far + shared1;
    }
    return result;
  }

  /// Finds the heights at `count` points from `first` on, with the others held. `responseOf(span)`
  /// gives a `Response`. On a closed curve the points may wrap round, or be all.
  template <class ResponseOf>
  void solve(std::size_t first, std::size_t count, const ResponseOf& responseOf) {
    const bool cyclic = closed_ && count == spans();
    rows_.clear();
    rows_.reserve(count + pins_.size());
    Response<V> before = responseOf(twin(endAt(first)) / 2);
    for (std::size_t point = first; point < first + count; ++point) {
      const std::size_t end = endAt(point);
      const Response<V> after = responseOf(end / 2);
      if (ends_[end].joint == Joint::Free)
        rows_.push_back(before.joins(after));
      else
        addRows(end, before, after);
      before = after;
    }
    if (!cyclic) {
      rows_.front().value -= ends_[twin(endAt(first)) ^ 1].height * rows_.front().lower;
      rows_.back().value -= ends_[endAt(first + count - 1) ^ 1].height * rows_.back().upper;
    }
    solveTridiagonal(rows_, cyclic);
    auto row = rows_.begin();
    for (std::size_t point = first; point < first + count; ++point) {
      const std::size_t end = endAt(point);
      ends_[twin(end)].height = row->value;
      row += ends_[end].joint == Joint::Pinned ? 1 : 0;
      ends_[end].height = (row++)->value;
    }
  }

  /// Asks for a hat's reach to shrink by some levels. Requests take effect together, in `apply`, so
  /// that the result does not depend on the order of the spans.
  void shorten(std::size_t end, int levels) { requests_.emplace_back(end, ends_[end].level + levels); }

  /// Asks for the reach that scales a hat's effect on the far end of its span by `factor`, below 1.
  /// `otherSide` is the hat's reach into the neighbouring span, over this span's length.
  void weaken(std::size_t end, double factor, double otherSide) {
    const double other = ends_[end].joint == Joint::Free ? otherSide : 0;
    const auto effect = [&](int level) {
      const double fraction = reachAt[static_cast<std::size_t>(level)];
      return fraction * fraction / (fraction + other);
    };
    const double wanted = factor * effect(ends_[end].level);
    int level = ends_[end].level + 1;
    while (level < maxLevel && effect(level) > wanted)
      ++level;
    requests_.emplace_back(end, level);
  }

  /// The bending at the point of `end` has the wrong sign: the neighbours' hats push the headings
  /// further than the polygon turns. `own` is the push from within the span and `other` that from
  /// the neighbouring span. Weakens the stronger one, or both, until they leave `room`.
  template <class LengthOf>
  void relieve(std::size_t end, double room, double own, double other, const LengthOf& lengthOf) {
    const double cap = std::max(room / 2, room - std::max(0.0, std::min(own, other)));
    const auto cut = [&](std::size_t pusher, double push) {
      if (push > cap && ends_[pusher].joint != Joint::Loose)
        weaken(pusher, cap / push, reach(twin(pusher)) * lengthOf(twin(pusher) / 2) / lengthOf(pusher / 2));
    };
    cut(end ^ 1, own);
    cut(twin(end) ^ 1, other);
    if (ends_[end].joint == Joint::Pinned)
      flattened_.push_back(ends_[end].pin);
  }

  /// Tightens a span without knowing why it fails. If `widely`, the hats that reach towards it from
  /// its neighbours shrink too. Repeated, that always ends: the span tends to its chord.
  void tighten(std::size_t span, int levels, bool widely) {
    for (const std::size_t end : {2 * span, 2 * span + 1}) {
      shorten(end, levels);
      if (widely && ends_[end].joint == Joint::Free)
        shorten(twin(end) ^ 1, levels);
    }
  }

  [[nodiscard]] std::size_t requestCount() const { return requests_.size(); }

  /// Carries out the requests, and says whether anything changed.
  bool apply() {
    bool changed = false;
    for (const auto& [index, level] : requests_) {
      End& end = ends_[index];
      const auto allowed = static_cast<std::uint8_t>(std::min<int>(level, end.lastLevel));
      changed = changed || allowed > end.level;
      end.level = std::max(end.level, allowed);
    }
    for (const std::uint32_t pin : flattened_)
      pins_[pin].bending *= changed ? 0.25 : 1;
    requests_.clear();
    flattened_.clear();
    return changed;
  }

  /// Frees the solver's memory.
  void shrink() { rows_ = std::vector<Row<V>>(); }

private:
  static constexpr double third = 1.0 / 3;

  /// The start of the span from `point`; for the last point of an open curve, the end before it.
  [[nodiscard]] std::size_t endAt(std::size_t point) const {
    return point < spans() ? 2 * point : closed_ ? 2 * (point - spans()) : ends_.size() - 1;
  }

  [[nodiscard]] V share(std::size_t end, double x) const {
    const V own = ends_[end].height * shape(end, x);
    return ends_[end].pin == 0 ? own : own + pinOf(end).bending * std::max(0.0, 1 - x / reach(end));
  }

  void addRows(std::size_t end, const Response<V>& before, const Response<V>& after) {
    const bool last = end % 2 == 1;
    if (ends_[end].joint == Joint::Loose) {
      const double carried = ends_[end ^ 1].joint == Joint::Loose ? 0 : reachAt[ends_[end].level];
      rows_.push_back({last ? -carried : 0, 1, last ? 0 : -carried, pinOf(end ^ 1).bending * carried});
      return;
    }
    if (last || ends_[end].joint == Joint::Pinned)
      rows_.push_back(before.endIs(pinOf(end).heading));
    if (!last)
      rows_.push_back(after.startIs(pinOf(end).heading));
  }

  std::vector<End> ends_;
  std::vector<Pin> pins_; ///< Pin 0 is zero, for the ends that have none.
  bool closed_;
  std::vector<Row<V>> rows_;
  std::vector<std::pair<std::size_t, int>> requests_;
  std::vector<std::uint32_t> flattened_;
};

} // namespace shapespline::detail
