#pragma once

#include <cstddef>
#include <functional>

namespace shapespline::detail {

void runBlocks(std::size_t count, std::size_t grain,
               const std::function<void(std::size_t, std::size_t)>& body);

/// Calls `body(begin, end)` for blocks of `grain` items, on OCCT's threads. The blocks do not depend on
/// the number of threads. If any throw, the exception of the first such block is thrown on.
template <class Body>
void forBlocks(std::size_t count, std::size_t grain, const Body& body) {
  if (count <= grain)
    body(std::size_t{0}, count);
  else
    runBlocks(count, grain, std::cref(body));
}

/// Points a block for loops of a few nanoseconds a point: enough to pay for waking a thread.
constexpr std::size_t pointGrain = 32768;

/// The same for the spans of a global method, which take about a hundred nanoseconds each.
constexpr std::size_t taskSpans = 1024;

} // namespace shapespline::detail
