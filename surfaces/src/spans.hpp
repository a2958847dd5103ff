#pragma once

#include "numerics/vec.hpp"
#include "runtime/parallel.hpp"
#include "runtime/watch.hpp"

#include <Message_ProgressScope.hxx>

#include <chrono>

namespace shapespline::detail {

/// Calls `body(i)` for each of `count` spans. It goes on in parallel once the first have shown that
/// the rest are worth it. Between batches, and on the calling thread, it reports progress.
template <class Body>
void forSpans(std::size_t count, const Message_ProgressRange& progress, const Body& body) {
  using Clock = std::chrono::steady_clock;
  // Waking the threads, and waiting for the last, costs a good part of this.
  constexpr std::chrono::microseconds worthThreads(150);
  constexpr std::size_t batch = 512;
  Message_ProgressScope scope(progress, nullptr, std::max(1.0, real(count)));
  stopIfCancelled();
  const Clock::time_point start = Clock::now();
  std::size_t done = 0;
  while (done < count) {
    body(done++);
    if ((Clock::now() - start) * (count - done) > worthThreads * done)
      break;
  }
  scope.Next(real(done));
  for (; done < count; done += batch) {
    stopIfCancelled();
    const std::size_t size = std::min(batch, count - done);
    forBlocks(size, 1 + size / 32, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i)
        body(done + i);
    });
    scope.Next(real(size));
  }
}

} // namespace shapespline::detail
