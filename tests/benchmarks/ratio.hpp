/// Times our work and its peers' turn about within one benchmark, so that their ratio is fair.
#pragma once

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <functional>
#include <string>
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

/// The benchmark's time is ours. A counter `time/NAME` gives the median of our time over that peer's.
inline void compare(benchmark::State& state, const Work& ours, const std::vector<std::pair<std::string, Work>>& peers) {
  ours();
  const int repeats = static_cast<int>(std::clamp(2e-3 / timeOf(ours), 1.0, 1000.0));
  std::vector<std::vector<double>> ratios(peers.size());
  while (state.KeepRunning()) {
    const double own = timeOf(ours, repeats);
    state.SetIterationTime(own);
    for (std::size_t i = 0; i < peers.size(); ++i)
      ratios[i].push_back(own / timeOf(peers[i].second, repeats));
  }
  for (std::size_t i = 0; i < peers.size(); ++i)
    state.counters["time/" + peers[i].first] = median(ratios[i]);
}

inline void turnAbout(benchmark::internal::Benchmark* benchmark) {
  benchmark->UseManualTime()->Iterations(21)->Unit(benchmark::kMicrosecond);
}

} // namespace support
