#pragma once

#include <gp_XY.hxx>

#include <array>
#include <cmath>

namespace shapespline::detail {

/// The cosine and the sine of an angle, to two units of the last place of 1, in a third of the time of the
/// standard functions. Paths on elementary surfaces spend much of their time here.
inline gp_XY directionAt(double angle) {
  constexpr int steps = 16; // a radian
  constexpr int reach = 16 * steps;
  static const auto table = [] {
    std::array<gp_XY, 2 * reach + 1> values;
    for (std::size_t k = 0; k < values.size(); ++k) {
      const double known = (static_cast<double>(k) - reach) / steps;
      values[k] = {std::cos(known), std::sin(known)};
    }
    return values;
  }();
  if (!(std::abs(angle) < double{reach} / steps))
    return {std::cos(angle), std::sin(angle)};
  const int nearest = static_cast<int>(angle * steps + (reach + 0.5));
  const gp_XY& known = table[static_cast<std::size_t>(nearest)];
  const double x = angle - (nearest - reach) * (1.0 / steps);
  const double x2 = x * x;
  const double sine = x + x * x2 * (-1.0 / 6 + x2 * (1.0 / 120 - x2 * (1.0 / 5040)));
  const double drop = x2 * (0.5 - x2 * (1.0 / 24 - x2 * (1.0 / 720))); // 1 - cos x
  return {known.X() - (known.X() * drop + known.Y() * sine),
          known.Y() + (known.X() * sine - known.Y() * drop)};
}

} // namespace shapespline::detail
