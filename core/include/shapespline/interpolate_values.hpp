/// The local L1 spline for plain numbers in any dimension: y over x, or a robot's joints over time.
#pragma once

#include <shapespline/error.hpp>

#include <vector>

namespace shapespline {

struct ValueOptions {
  std::size_t dimension = 1; ///< Numbers in a row of values.
  int continuity = 1;        ///< k, from 1 to 12: the spline is C^k and of degree 2k + 1.
  bool closed = false;       ///< Periodic. One more parameter gives the return to the first row.
};

struct ValueResult {
  std::size_t dimension = 1;
  bool closed = false;
  std::vector<double> parameters;
  /// `derivatives[r]` holds the r-th derivative at each parameter, row after row; r = 0 is the values.
  std::vector<std::vector<double>> derivatives;

  /// The spline's row at `parameter`, or its derivative of the given order.
  /// Throws outside the parameters' range, unless the spline is closed.
  [[nodiscard]] SHAPESPLINE_API std::vector<double> evaluate(double parameter, int order = 0) const;
};

/// `values` holds one row for each of the rising `parameters`. Equal rows are kept: they are a pause.
SHAPESPLINE_API ValueResult interpolateValues(const std::vector<double>& parameters,
                                              const std::vector<double>& values,
                                              const ValueOptions& options = {});

} // namespace shapespline
