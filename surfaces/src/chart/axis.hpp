#pragma once

#include "numerics/vec.hpp"

#include <vector>

namespace shapespline::detail {

/// One of the two directions of a chart. Its knot lines divide it into cells, within which the surface
/// is smooth. Cells are numbered on without end if the direction is closed.
struct Axis {
  double low = -infinity; ///< The domain, which is endless if the direction is closed.
  double high = infinity;
  double first = 0; ///< The range of the whole surface.
  double last = 0;
  double margin = 0;         ///< How far beyond it the surface's polynomials can be trusted.
  double period = 0;         ///< Zero unless the surface is closed this way.
  bool periodic = false;     ///< OCCT can evaluate it beyond one period.
  bool wraps = false;        ///< The face goes all the way round.
  double seam = 0;           ///< Where the face's own period starts.
  std::vector<double> lines; ///< The inner knots; on a closed direction, those of one period.
  std::vector<bool> creased; ///< Whether the surface may be less than C2 across each.

  [[nodiscard]] long cellOf(double x) const;
  /// The line that starts a cell; infinite where there is none.
  [[nodiscard]] double line(long cell) const;
  [[nodiscard]] bool isCreased(long cell) const;
  /// The whole periods between a cell and the one that OCCT knows.
  [[nodiscard]] double shiftOf(long cell) const;
  /// The number, at most that of the lines, which the cell shares with those whole periods away.
  [[nodiscard]] std::size_t indexOf(long cell) const;
  /// A place well inside the cells with that number, on the lap that OCCT knows. The direction must be
  /// bounded.
  [[nodiscard]] double placeIn(std::size_t index) const;
  /// The multiple of the period that is nearest to `x`.
  [[nodiscard]] double wholePeriods(double x) const {
    return period > 0 ? period * std::round(x / period) : 0;
  }
};

} // namespace shapespline::detail
