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

} // namespace shapespline::detail::fitting
