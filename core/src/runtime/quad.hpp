#pragma once

#include "runtime/simd.hpp"

#include <array>

namespace shapespline::detail {

/// Four numbers that are added and scaled as one, in a kernel.
#if defined(__GNUC__)
using Lanes = double __attribute__((vector_size(32), aligned(8)));

struct Quad {
  Lanes lanes;

  SHAPESPLINE_KERNEL Quad operator+(const Quad& other) const { return {lanes + other.lanes}; }
  SHAPESPLINE_KERNEL Quad operator-(const Quad& other) const { return {lanes - other.lanes}; }
  SHAPESPLINE_KERNEL Quad operator*(double factor) const { return {lanes * factor}; }
  SHAPESPLINE_KERNEL double operator[](std::size_t k) const { return lanes[k]; }
};
#else
using Lanes = std::array<double, 4>;

struct Quad {
  Lanes lanes;

  Quad operator+(const Quad& b) const {
    return {{lanes[0] + b[0], lanes[1] + b[1], lanes[2] + b[2], lanes[3] + b[3]}};
  }
  Quad operator-(const Quad& other) const { return *this + other * -1; }
  Quad operator*(double x) const { return {{lanes[0] * x, lanes[1] * x, lanes[2] * x, lanes[3] * x}}; }
  double operator[](std::size_t k) const { return lanes[k]; }
};
#endif

} // namespace shapespline::detail
