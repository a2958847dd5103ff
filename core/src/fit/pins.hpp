/// The exact points and the tangents of a fit.
#pragma once

#include "fit/passage.hpp"
#include "fit/programme.hpp"

namespace shapespline::detail::fitting {

/// As aims that overrule all others.
void addPins(const Cloud& cloud, const Cubic& cubic, const Passage& passage, Programme& programme);

/// Those in which one is missed by more than `meetPins` can take up unseen.
std::vector<std::size_t> unpinnedSpans(const Cloud& cloud, const Cubic& cubic, const Passage& passage);

/// Takes up what the weights have left of the misses.
void meetPins(const Cloud& cloud, Cubic& cubic, Passage& passage);

/// The first exact point, or end with a tangent, that the curve misses.
std::optional<std::size_t> unmetPoint(const Cloud& cloud, const Cubic& cubic, const Passage& passage);

/// Points in a row that are one place, and the one of them that the curve is made to meet. On a closed curve
/// they may be counted on past the last.
struct Repeat {
  std::size_t first = 0;
  std::size_t last = 0;
  std::size_t pin = 0;
};

/// A curve cannot meet a place twice in a row, so only one point of each repeat stays exact.
std::vector<Repeat> mergeRepeatedPins(Cloud& cloud);

} // namespace shapespline::detail::fitting
