#pragma once

#include <algorithm>
#include <chrono>
#include <functional>
#include <vector>

namespace support {

using Work = std::function<void()>;

/// Seconds a call, over `repeats` calls.
inline double timeOf(const Work& work, int repeats = 1) {
  const auto start = std::chrono::steady_clock::now();
  for (int i = 0; i < repeats; ++i)
    work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() / repeats;
}

inline double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values.empty() ? 0 : values[values.size() / 2];
}

/// The better of two calls, of which the first warms the caches.
inline double bestTimeOf(const Work& work) {
  return std::min(timeOf(work), timeOf(work));
}

} // namespace support
