#include "model/windows.hpp"

namespace shapespline::detail {

std::vector<Window> windowsAround(const Section& section, const std::vector<std::size_t>& changed,
                                  long margin) {
  const auto spans = static_cast<long>(section.spans);
  struct Range {
    long first;
    long last;
  };
  std::vector<Range> ranges; // of points
  for (const std::size_t span : changed) {
    const long first = static_cast<long>(span) - margin;
    if (ranges.empty() || first > ranges.back().last + 1)
      ranges.push_back({first, 0});
    ranges.back().last = first + 2 * margin + 1;
  }
  if (section.closed && ranges.size() > 1 && ranges.back().last + 1 - spans >= ranges.front().first) {
    ranges.front().first = ranges.back().first - spans;
    ranges.pop_back();
  }
  std::vector<Window> windows;
  windows.reserve(ranges.size());
  for (auto [first, last] : ranges) {
    if (section.closed && last - first + 1 >= spans)
      return {{0, section.count(), section.spans}};
    first = section.closed ? first : std::max(first, 0L);
    last = section.closed ? last : std::min(last, spans);
    const auto count = static_cast<std::size_t>(last - first + 1);
    windows.push_back({static_cast<std::size_t>(first < 0 ? first + spans : first), count, count - 1});
  }
  return windows;
}

} // namespace shapespline::detail
