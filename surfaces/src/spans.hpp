#pragma once

#include "chart/chart.hpp"
#include "runtime/fail.hpp"
#include "runtime/parallel.hpp"

#include <Message_ProgressScope.hxx>

namespace shapespline::detail {

inline void stopIfCancelled(const Message_ProgressScope& scope) {
  if (scope.UserBreak())
    fail(ErrorCode::Cancelled, "the work was cancelled");
}

/// Calls `body(chart, i)` for each of `count` spans, in parallel. Between batches, and on the calling
/// thread, it reports progress and looks for a request to cancel.
template <class Body>
void forSpans(const Atlas& atlas, std::size_t count, const Message_ProgressRange& progress,
              const Body& body) {
  constexpr std::size_t batch = 512;
  const std::size_t grain = count > 64 ? 16 : 4;
  Message_ProgressScope scope(progress, nullptr, std::max(1.0, real(count)));
  for (std::size_t first = 0; first < count; first += batch) {
    stopIfCancelled(scope);
    const std::size_t size = std::min(batch, count - first);
    forBlocks(size, grain, [&](std::size_t begin, std::size_t end) {
      const Chart chart(atlas);
      for (std::size_t i = begin; i < end; ++i)
        body(chart, first + i);
    });
    scope.Next(real(size));
  }
}

} // namespace shapespline::detail
