/// Times our work and its peers' turn about within one benchmark, so that their ratio is fair.
#pragma once

#include "benchmarks/timing.hpp"

#include <benchmark/benchmark.h>

#include <malloc.h>

#include <fstream>
#include <string>

namespace support {

/// The benchmark's time is ours. A counter `time/NAME` gives the median of our time over that peer's.
inline void compare(benchmark::State& state, const Work& ours,
                    const std::vector<std::pair<std::string, Work>>& peers) {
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

inline double statusBytes(const std::string& field) {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != field) {
  }
  double kibibytes = 0;
  status >> kibibytes;
  return 1024 * kibibytes;
}

/// By how many bytes the resident set grows during a call, at its peak.
inline double peakGrowth(const Work& work) {
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << "5";
  const double before = statusBytes("VmRSS:");
  work();
  return statusBytes("VmHWM:") - before;
}

inline void turnAbout(benchmark::internal::Benchmark* benchmark) {
  benchmark->UseManualTime()->Iterations(21)->Unit(benchmark::kMicrosecond);
}

} // namespace support
