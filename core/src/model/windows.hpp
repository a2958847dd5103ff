/// The stretches of a long curve that a tension loop solves again after a change.
#pragma once

#include "model/layout.hpp"

namespace shapespline::detail {

/// Points on each side of a change that are solved again. A change at least halves from point to point,
/// so the narrow halo is a guide and the wide one is exact.
constexpr long narrowHalo = 2;
constexpr long wideHalo = 52;

/// From point `first` on, the points to solve for and the spans to examine.
struct Window {
  std::size_t first;
  std::size_t points;
  std::size_t spans;
};

/// The windows of `margin` points on each side of some spans, which are in order. They do not touch, and on
/// a closed curve they may run on past its last point.
std::vector<Window> windowsAround(const Section& section, const std::vector<std::size_t>& changed,
                                  long margin);

} // namespace shapespline::detail
