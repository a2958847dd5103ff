#include "chart/axis.hpp"

namespace shapespline::detail {
namespace {

long floorDivide(long a, long b) {
  return (a >= 0 ? a : a - b + 1) / b;
}

} // namespace

long Axis::cellOf(double x) const {
  if (lines.empty())
    return 0;
  const double laps = period > 0 ? std::floor((x - lines.front()) / period) : 0;
  if (!(std::abs(laps) * real(lines.size()) < 0.25 * static_cast<double>(std::numeric_limits<long>::max())))
    return 0; // A trial step that has gone wild, and will be rejected.
  return static_cast<long>(laps) * static_cast<long>(lines.size()) +
         static_cast<long>(std::upper_bound(lines.begin(), lines.end(), x - laps * period) - lines.begin());
}

double Axis::shiftOf(long cell) const {
  return period > 0 && !lines.empty()
             ? period * static_cast<double>(floorDivide(cell - 1, static_cast<long>(lines.size())))
             : 0;
}

std::size_t Axis::indexOf(long cell) const {
  const auto count = static_cast<long>(lines.size());
  return static_cast<std::size_t>(period > 0 && count > 0 ? cell - count * floorDivide(cell, count) : cell);
}

double Axis::placeIn(std::size_t index) const {
  const auto cell = static_cast<long>(index);
  const double from = std::isfinite(line(cell)) ? line(cell) : std::min(first, low);
  const double to = std::isfinite(line(cell + 1)) ? line(cell + 1) : std::max(last, high);
  return (from + to) / 2 - shiftOf(cell);
}

double Axis::line(long cell) const {
  const auto count = static_cast<long>(lines.size());
  if (count == 0 || (period == 0 && (cell < 1 || cell > count)))
    return cell < 1 ? -infinity : infinity;
  return lines[static_cast<std::size_t>(cell - 1 - count * floorDivide(cell - 1, count))] + shiftOf(cell);
}

bool Axis::isCreased(long cell) const {
  const auto count = static_cast<long>(lines.size());
  return std::isfinite(line(cell)) &&
         creased[static_cast<std::size_t>(cell - 1 - count * floorDivide(cell - 1, count))];
}

} // namespace shapespline::detail
