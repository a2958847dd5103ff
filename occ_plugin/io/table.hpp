/// The rows of numbers of one curve, and the points that they mean.
#pragma once

#include "io/columns.hpp"
#include "io/point_file.hpp"

namespace shapespline::io {

struct Table {
  std::string title;
  std::optional<Columns> columns; ///< If they are known, each row holds just x, y and z.
  std::size_t width = 0;          ///< The numbers kept of each row; a label is not.
  std::vector<double> values;
  std::vector<std::uint32_t> lines;
  bool firstIsWhole = true; ///< The first number of every row is written as digits alone.
  bool othersAreWhole = true;

  [[nodiscard]] std::size_t rows() const { return lines.size(); }
  [[nodiscard]] double at(std::size_t row, std::size_t column) const { return values[row * width + column]; }
};

/// Chooses the columns if they are not known, and puts a Lednicer airfoil in order.
PointSet interpret(Table table, const ReadOptions& options);

} // namespace shapespline::io
