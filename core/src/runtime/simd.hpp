/// Vector instructions, chosen at run time.
///
/// A kernel is a plain loop, written once and compiled for each instruction set. Products and sums are
/// never fused or reordered, so every version gives the same bits.
#pragma once

#include "runtime/parallel.hpp"

#include <cstdlib>
#include <string_view>

#if defined(__GNUC__)
#define SHAPESPLINE_KERNEL __attribute__((always_inline))
#else
#define SHAPESPLINE_KERNEL
#endif

namespace shapespline::detail {

#if defined(__GNUC__) && defined(__x86_64__)

enum class InstructionSet { Portable, Avx2, Avx512 };

/// The best that the processor has, unless SHAPESPLINE_SIMD holds it to `portable` or `avx2`.
inline InstructionSet instructionSet() {
  static const InstructionSet chosen = [] {
    const char* variable = std::getenv("SHAPESPLINE_SIMD");
    const std::string_view cap = variable != nullptr ? variable : "";
    if (cap == "portable" || !__builtin_cpu_supports("avx2"))
      return InstructionSet::Portable;
    const bool wide = __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
    return wide && cap != "avx2" ? InstructionSet::Avx512 : InstructionSet::Avx2;
  }();
  return chosen;
}

template <class Kernel>
__attribute__((target("avx2"), flatten)) auto withAvx2(Kernel kernel) {
  return kernel();
}

template <class Kernel>
__attribute__((target("avx512f,avx512dq,avx512vl"), flatten)) auto withAvx512(Kernel kernel) {
  return kernel();
}

/// Calls `kernel()` as compiled for the best instructions. Mark it, and what it calls, SHAPESPLINE_KERNEL.
template <class Kernel>
auto withVectors(const Kernel& kernel) {
  const InstructionSet best = instructionSet();
  if (best == InstructionSet::Avx512)
    return withAvx512(kernel);
  return best == InstructionSet::Avx2 ? withAvx2(kernel) : kernel();
}

#else

template <class Kernel>
auto withVectors(const Kernel& kernel) {
  return kernel();
}

#endif

/// Runs `kernel(begin, end)` over the items from `first` up to `last`, vectorised, and on several
/// threads if they are many.
template <class Kernel>
void vectorised(std::size_t first, std::size_t last, const Kernel& kernel) {
  forBlocks(last - first, pointGrain, [&](std::size_t begin, std::size_t end) {
    withVectors([kernel, from = first + begin, to = first + end]() SHAPESPLINE_KERNEL { kernel(from, to); });
  });
}

} // namespace shapespline::detail
