/// A test of a few dozen operations that settles most spans of a `HatSpline` without `measureShape`.
///
/// The first hat changes the derivative from T0 to V = T0 + p, and the second from V to T1 = V + q. So
/// c' stays in the triangle T0, V, T1. Where one hat acts alone, c' x c'' has the direction of u = T0 x p
/// or of v = V x q. Where they overlap it is a quadratic, with Bernstein coefficients from u, v and p x q.
#pragma once

#include "global/hat_spline.hpp"
#include "shape/polygon.hpp"

namespace shapespline::detail {

enum class Screening { Passes, Fails, Unsure };

struct Quadratic {
  double first;
  double middle;
  double last;

  [[nodiscard]] bool staysAbove(double floor) const {
    return first >= floor && last >= floor &&
           (middle >= floor || square(middle - floor) <= (first - floor) * (last - floor));
  }

  /// Where it first falls to zero, given that it starts at or above zero and does fall.
  [[nodiscard]] double firstRoot() const {
    const double denominator = first - middle + std::sqrt(std::max(0.0, middle * middle - first * last));
    return denominator > 0 ? std::clamp(first / denominator, 0.0, 1.0) : 0;
  }

  /// The part from `x` to 1.
  [[nodiscard]] Quadratic from(double x) const {
    const double early = first + (middle - first) * x;
    const double late = middle + (last - middle) * x;
    return {early + (late - early) * x, late, last};
  }
};

/// The derivatives T0, V and T1 of a span, and the changes p and q between them.
struct Headings {
  Vec slope;
  Vec p;
  Vec q;
  Vec middle;
  Vec first;
  Vec last;
  double speed2; ///< The square of the slope.

  Headings(const Run& run, const HatSpline& spline, std::size_t span) : slope(run.slope(span)) {
    const Hats<Vec>& hats = spline.hats();
    const Vec& start = hats[2 * span].height;
    const Vec& end = hats[2 * span + 1].height;
    const double reach0 = hats.reach(2 * span);
    const double reach1 = hats.reach(2 * span + 1);
    const double half = run.width(span) / 2;
    if (hats.isPinned(span)) {
      p = (start + hats.pinOf(2 * span).bending) * (half * reach0);
      q = (end + hats.pinOf(2 * span + 1).bending) * (half * reach1);
      middle = spline.response(span).atStart(start, end) + p;
    } else {
      p = start * (half * reach0);
      q = end * (half * reach1);
      middle = slope + (p * reach0 - q * reach1) * (1.0 / 3);
    }
    first = middle - p;
    last = middle + q;
    speed2 = slope.SquareModulus();
  }

  /// The size of the turn that the first or the second hat makes alone.
  [[nodiscard]] double turn(bool second) const {
    return (unit(second ? last : first) - unit(middle)).Modulus();
  }

  /// Whether that turn is surely under an angle.
  [[nodiscard]] bool turnsLessThan(bool second, double angle) const {
    return middle.CrossSquareMagnitude(second ? q : p) <=
           square(angle) * middle.SquareModulus() * (second ? last : first).SquareModulus();
  }
};

/// Whether a span's radius of curvature is surely above `radius`: it is at least |c'|^2 / |c''|.
inline bool isWiderThan(double radius, const Hats<Vec>& hats, std::size_t span, const Headings& h) {
  const double slowest = std::min({h.first.Dot(h.slope), h.middle.Dot(h.slope), h.last.Dot(h.slope)});
  const double bending2 =
      std::max(hats[2 * span].height.SquareModulus(), hats[2 * span + 1].height.SquareModulus());
  return slowest > 0 && !hats.isPinned(span) &&
         bending2 * square(radius) < square(slowest * (slowest / h.speed2));
}

/// Bending this fast against the polygon is not worth measuring, as a multiple of the limit.
constexpr double plainlyWrong = 4;
/// Bending this slowly against it is well within the limit.
constexpr double slightlyWrong = 0.01;
/// A heading whose part along the chord is above this share of the slope surely advances.
constexpr double leastAdvance = 1e-3;

/// A heading of a straight span that could take it beyond the limit of bow.
inline bool mayBow(const Vec& heading, const Headings& h, const ShapeLimits& limits) {
  return heading.CrossSquareMagnitude(h.slope) > square(2 * limits.bow * h.speed2);
}

inline bool goesBack(const Vec& heading, const Vec& slope, const Axes& monotone) {
  for (int c = 1; c <= 3 && any(monotone); ++c)
    if (has(monotone, c) && heading.Coord(c) != 0 && heading.Coord(c) * slope.Coord(c) <= 0)
      return true;
  return false;
}

/// For a span with a pinned end, which has more hats. On each ramp c' and c' x c'' are quadratics.
inline Screening screenRamps(const Hats<Vec>& hats, std::size_t span, double width, const Headings& headings,
                             const Demand& demand, const Axes& monotone, const ShapeLimits& limits) {
  Screening result = Screening::Passes;
  bool changed = false;
  Vec first = headings.first;
  for (const auto& ramp : hats.ramps(span)) {
    const Vec from = ramp.from * (ramp.width * width);
    const Vec to = ramp.to * (ramp.width * width);
    const Vec middle = first + from * 0.5;
    const Vec last = middle + to * 0.5;
    for (const Vec& heading : {first, middle, last})
      if ((demand.straight && mayBow(heading, headings, limits)) ||
          goesBack(heading, headings.slope, monotone) ||
          heading.Dot(headings.slope) <= leastAdvance * headings.speed2)
        result = Screening::Unsure;
    const auto about = [&](const Vec& axis) {
      return Quadratic{(first ^ from).Dot(axis), (first ^ (from + to)).Dot(axis) / 2, (last ^ to).Dot(axis)};
    };
    const double slight =
        -slightlyWrong * limits.wrongTurning * std::min(first.SquareModulus(), last.SquareModulus());
    if (const Quadratic early = about(demand.startAxis); changed || !early.staysAbove(slight)) {
      const Quadratic late = about(demand.endAxis).from(changed || early.first < 0 ? 0 : early.firstRoot());
      if (!late.staysAbove(-plainlyWrong * limits.wrongTurning * headings.speed2))
        return Screening::Fails;
      result = late.staysAbove(slight) ? result : Screening::Unsure;
      changed = true;
    }
    first = last;
  }
  return result;
}

inline Screening screenSpan(const Hats<Vec>& hats, std::size_t span, double width, const Headings& headings,
                            const Demand& demand, const Axes& monotone, const ShapeLimits& limits) {
  if (hats.isPinned(span))
    return screenRamps(hats, span, width, headings, demand, monotone, limits);
  const double reach0 = hats.reach(2 * span);
  const double reach1 = hats.reach(2 * span + 1);
  const Vec& slope = headings.slope;
  const Vec& p = headings.p;
  const Vec& q = headings.q;
  const Vec& first = headings.first;
  const Vec& middle = headings.middle;
  const Vec& last = headings.last;
  const double speed2 = headings.speed2;
  const Vec& startAxis = demand.startAxis;
  const Vec& endAxis = demand.endAxis;

  if (demand.straight) {
    if (mayBow(first, headings, limits) || mayBow(middle, headings, limits) || mayBow(last, headings, limits))
      return Screening::Unsure;
  } else {
    const Vec u = middle ^ p;
    const Vec v = middle ^ q;
    const double wrong = -plainlyWrong * limits.wrongTurning * speed2;
    const double slight = -slightlyWrong * limits.wrongTurning *
                          std::min({speed2, first.SquareModulus(), last.SquareModulus()});
    const double atEnds = std::min(u.Dot(startAxis), v.Dot(endAxis));
    if (atEnds < slight)
      return atEnds < wrong ? Screening::Fails : Screening::Unsure;
    if (const double overlap = reach0 + reach1 - 1; overlap > 0) {
      const double a = square(overlap * reach1);
      const double b = square(overlap * reach0);
      const double scale = 1 / square(reach0 * reach1);
      const Vec mixed = (u * a + v * b - (p ^ q) * (a * b * scale)) * 0.5;
      const auto about = [&](const Vec& axis) {
        return Quadratic{a * scale * u.Dot(axis), scale * mixed.Dot(axis), b * scale * v.Dot(axis)};
      };
      if (const Quadratic early = about(startAxis); !early.staysAbove(slight)) {
        const Quadratic late = about(endAxis).from(early.firstRoot());
        if (!late.staysAbove(slight))
          return late.staysAbove(wrong) ? Screening::Unsure : Screening::Fails;
      }
    }
  }

  if (goesBack(first, slope, monotone) || goesBack(middle, slope, monotone) ||
      goesBack(last, slope, monotone))
    return Screening::Unsure;

  // There is no loop and no cusp if the curve always advances along the chord, or if it only comes
  // round to that direction from the side that its point turns to, and from wider than it then strays.
  const auto comesRound = [&](const Vec& heading, const Vec& axis) {
    return heading.Dot(slope) > leastAdvance * speed2 ||
           (heading ^ slope).Dot(axis) >
               leastAdvance * speed2 + heading.Modulus() * unit(middle).CrossMagnitude(slope);
  };
  return middle.Dot(slope) > 0.25 * speed2 && comesRound(first, startAxis) && comesRound(last, endAxis * -1)
             ? Screening::Passes
             : Screening::Unsure;
}

} // namespace shapespline::detail
