/// The rows of numbers between two titles, and the points that they mean.
#pragma once

#include "io/columns.hpp"
#include "io/point_file.hpp"

namespace shapespline::io {

/// A column that holds no coordinate, and whose text comes in blocks of rows.
struct Blocks {
  std::size_t column = 0;
  std::vector<std::size_t> starts; ///< The first row of each block,
  std::vector<std::string> texts;  ///< and what the column holds there.
};

struct Table {
  std::string title;
  std::vector<std::string> names; ///< Of the file's columns, if a header has them.
  std::optional<Columns> columns; ///< If they are known, each row holds just x, y and z.
  std::size_t width = 0;          ///< The numbers kept of each row; a label is not.
  std::size_t firstColumn = 0;    ///< The file's column of the first of those, without `columns`.
  std::vector<double> values;
  std::vector<std::uint32_t> lines;
  std::vector<Blocks> blocks;
  std::vector<std::size_t> afterBlanks; ///< The rows that follow an empty line.
  bool firstIsWhole = true;             ///< The first number of every row is written as digits alone.
  bool othersAreWhole = true;

  /// Its first row is 0, 1, 2, which is also how pandas heads columns that have no names.
  bool startsWithCounting = false;
  bool laterWhole = false;         ///< A later row has a number written as digits alone,
  bool laterWholeWithMark = false; ///< or one like 10.0.

  [[nodiscard]] std::size_t rows() const { return lines.size(); }
  [[nodiscard]] double at(std::size_t row, std::size_t column) const { return values[row * width + column]; }

  /// Follows the `blocks` through a line that is about to be added as a row. `kept` is never given up.
  void followBlocks(const Line& line, std::optional<std::size_t> kept);
};

/// Throws if rows of `width` numbers, from the given line on, cannot be read without `--columns`.
void requireReadableWidth(std::size_t width, std::size_t line, const ReadOptions& options);

/// Chooses the columns if they are not known, divides the rows into curves, and puts a Lednicer airfoil in
/// order. `unit` is in millimetres.
std::vector<PointSet> interpret(Table table, const ReadOptions& options, double unit);

} // namespace shapespline::io
