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

inline Screening screenSpan(const Run& run, const Polygon& polygon, const HatSpline& spline, std::size_t span,
                            const Axes& monotone, const ShapeLimits& limits) {
  const Hats<Vec>& hats = spline.hats();
  const auto& start = hats[2 * span];
  const auto& end = hats[2 * span + 1];
  if (start.joint == Joint::Pinned || end.joint == Joint::Pinned)
    return Screening::Unsure;
  const double width = run.width(span);
  const double reach0 = hats.reach(2 * span);
  const double reach1 = hats.reach(2 * span + 1);
  const Vec slope = run.slope(span);
  const Vec p = start.height * (width * reach0 / 2);
  const Vec q = end.height * (width * reach1 / 2);
  const Vec middle = slope + (p * reach0 - q * reach1) * (1.0 / 3);
  const Vec first = middle - p;
  const Vec last = middle + q;
  const double speed2 = slope.SquareModulus();
  const Vec& startAxis = polygon.axis(span);
  const Vec& endAxis = polygon.axis(span + 1);

  if (polygon.turns().isStraight(span)) {
    const double widest = std::max({first.CrossSquareMagnitude(slope), middle.CrossSquareMagnitude(slope),
                                    last.CrossSquareMagnitude(slope)});
    if (widest > square(2 * limits.bow * speed2))
      return Screening::Unsure;
  } else {
    const Vec u = middle ^ p;
    const Vec v = middle ^ q;
    // Bending this fast against the polygon is not worth measuring, and this slowly is well within the limit.
    const double wrong = -4 * limits.wrongTurning * speed2;
    const double slight =
        -0.01 * limits.wrongTurning * std::min({speed2, first.SquareModulus(), last.SquareModulus()});
    const double atEnds = std::min(u.Dot(startAxis), v.Dot(endAxis));
    if (atEnds < slight)
      return atEnds < wrong && !polygon.turns().isRounded(span) && !polygon.turns().isRounded(span + 1)
                 ? Screening::Fails
                 : Screening::Unsure;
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

  for (int c = 1; c <= 3 && any(monotone); ++c)
    for (const Vec* corner : {&first, &middle, &last})
      if (has(monotone, c) && corner->Coord(c) != 0 && corner->Coord(c) * slope.Coord(c) <= 0)
        return Screening::Unsure;

  // There is no loop and no cusp if the curve always advances along the chord, or if it only comes
  // round to that direction from the side that its point turns to, and from wider than it then strays.
  const auto comesRound = [&](const Vec& heading, const Vec& axis) {
    return heading.Dot(slope) > 1e-3 * speed2 ||
           (heading ^ slope).Dot(axis) >
               1e-3 * speed2 + heading.Modulus() * unit(middle).CrossMagnitude(slope);
  };
  return middle.Dot(slope) > 0.25 * speed2 && comesRound(first, startAxis) && comesRound(last, endAxis * -1)
             ? Screening::Passes
             : Screening::Unsure;
}

} // namespace shapespline::detail
