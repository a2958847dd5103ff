#include "io/table.hpp"

#include "io/fail.hpp"
#include "io/names.hpp"

#include <algorithm>
#include <cmath>

namespace shapespline::io {
namespace {

template <class Test>
bool holdsFromRowToRow(const Table& table, std::size_t column, const Test& test) {
  for (std::size_t row = 1; row < table.rows(); ++row)
    if (!test(table.at(row, column) - table.at(row - 1, column)))
      return false;
  return true;
}

using Warnings = std::vector<std::string>;

std::string lineOf(const Table& table, std::size_t row) {
  return "line " + std::to_string(table.lines[row]);
}

std::size_t mostNumbers(const ReadOptions& options) {
  return options.uv ? 2 : 3 * options.triples;
}

[[noreturn]] void refuseWidth(std::size_t width, std::size_t line, const ReadOptions& options) {
  refuse(ErrorCode::File, "line ", line, " has ", width, " numbers, ",
         options.triples > 1 ? "but 9 are needed: a point, a tangent and a curvature vector"
                             : "and no header says which are the coordinates; choose them with --columns, "
                               "as in --columns 1,2");
}

/// A first row of 0, 1, 2 is a header if the rows after it are all written in another way.
void dropCountingHeader(Table& table, Warnings& warnings) {
  if (!table.startsWithCounting || table.rows() < 3 || (table.laterWhole && table.width < 3))
    return;
  if (table.laterWhole || (table.width < 3 && !table.laterWholeWithMark)) {
    warnings.push_back(lineOf(table, 0) + " was read as a point; if it numbers the columns, put # before it");
    return;
  }
  warnings.push_back(lineOf(table, 0) +
                     " was taken to number the columns; if it is a point, write it with decimals");
  table.values.erase(table.values.begin(), table.values.begin() + static_cast<long>(table.width));
  table.lines.erase(table.lines.begin());
  table.blocks.clear();
  for (std::size_t& row : table.afterBlanks)
    --row;
}

/// The first column of the coordinates, which run on to the last.
std::size_t firstCoordinate(const Table& table, const ReadOptions& options, Warnings& warnings) {
  const std::size_t most = mostNumbers(options);
  const bool numbered =
      table.firstIsWhole && holdsFromRowToRow(table, 0, [](double step) { return step > 0; });
  const bool named =
      table.firstColumn < table.names.size() && namesRunningNumber(table.names[table.firstColumn]);
  if ((table.width == most + 1 && numbered) ||
      (table.firstIsWhole && named && options.triples == 1 && table.width >= 3 && table.width <= most + 1))
    return 1;
  if (table.width > most || (options.triples > 1 && table.width != most))
    refuseWidth(table.width, table.lines[0], options);
  const bool counts = numbered && std::abs(table.at(0, 0) - 0.5) < 1 && table.rows() > 3 &&
                      holdsFromRowToRow(table, 0, [](double step) { return step == 1; });
  if (table.width != 3 || !counts || holdsFromRowToRow(table, 2, [](double step) { return step == 0; }))
    return 0;
  const std::string doubt =
      "from " + lineOf(table, 0) + " the first of three columns counts up and could be x or a point's number";
  if (table.at(0, 0) == 1 && !table.othersAreWhole)
    refuse(ErrorCode::File, doubt, "; say which with --columns x,y,z or --columns n,x,y");
  warnings.push_back(doubt + "; it was read as x, and --columns n,x,y leaves it out");
  return 0;
}

/// The column that divides the rows into curves, if there is one.
const Blocks* curveBlocks(const Table& table, const ReadOptions& options, Warnings& warnings) {
  const Blocks* unnamed = nullptr;
  for (const Blocks& blocks : table.blocks) {
    if (options.curveColumn && static_cast<long>(blocks.column) + 1 == *options.curveColumn)
      return &blocks;
    if (options.curveColumn || blocks.starts.size() < 2 || blocks.starts.back() + 1 == table.rows())
      continue;
    if (blocks.column < table.names.size() && namesCurves(table.names[blocks.column]))
      return &blocks;
    unnamed = unnamed != nullptr ? unnamed : &blocks;
  }
  if (options.curveColumn)
    refuse(ErrorCode::InvalidOption, "--curve-column names column ", *options.curveColumn, ", but on ",
           lineOf(table, 0), " that is a coordinate or is missing");
  if (unnamed != nullptr) {
    const std::string column = std::to_string(unnamed->column + 1);
    warnings.push_back("column " + column + " changes at " + lineOf(table, unnamed->starts[1]) +
                       ", but the rows were joined; if it tells curves apart, use --curve-column " + column);
  }
  return nullptr;
}

/// Warns of an empty line within a curve, unless most of its rows have one.
void warnOfBlanks(const Table& table, std::size_t first, std::size_t last, Warnings& warnings) {
  const auto from = std::upper_bound(table.afterBlanks.begin(), table.afterBlanks.end(), first);
  const auto to = std::lower_bound(from, table.afterBlanks.end(), last);
  if (from != to && 2 * static_cast<std::size_t>(to - from) < last - first)
    warnings.push_back("the rows before and after the gap above " + lineOf(table, *from) +
                       " were joined; if they are separate curves, use --blank-splits");
}

/// Lednicer's layout is a row of two counts, and then each side from the leading edge to the trailing edge.
/// The result runs from the trailing edge round to it, as in Selig's. Says whether it was that.
bool unfoldLednicer(PointSet& set) {
  std::vector<gp_Pnt>& points = set.points;
  const gp_Pnt counts = points[0];
  const auto isCount = [](double x) { return x >= 2 && x == std::floor(x); };
  if (set.dimension != 2 || points.size() < 5 || !isCount(counts.X()) || !isCount(counts.Y()))
    return false;
  const auto byX = [](const gp_Pnt& a, const gp_Pnt& b) { return a.X() < b.X(); };
  // The counts are sometimes swapped, so the sides are told apart by where x starts again.
  const auto second =
      std::adjacent_find(points.begin() + 1, points.end(),
                         [&, middle = (points[1].X() + points.back().X()) / 2](
                             const gp_Pnt& a, const gp_Pnt& b) { return a.X() > middle && b.X() < middle; });
  if (second == points.end() || !byX(points[1], points.back()))
    return false;
  const double chord = points.back().X() - points[1].X();
  if ((second + 1)->Distance(points[1]) > 0.02 * chord ||
      std::abs(second->X() - points.back().X()) > 0.05 * chord)
    return false;
  if (counts.X() + counts.Y() != static_cast<double>(points.size() - 1))
    refuse(ErrorCode::File, "line ", set.lines[0], " announces ", counts.X(), " and ", counts.Y(),
           " points, but ", points.size() - 1, " follow");
  const auto split = second + 1 - points.begin();
  const long repeat = (second + 1)->Distance(points[1]) == 0 ? 1 : 0;
  const auto unfold = [&](auto& list) {
    list.erase(list.begin() + split, list.begin() + split + repeat);
    std::reverse(list.begin() + 1, list.begin() + split);
    list.erase(list.begin());
  };
  unfold(points);
  unfold(set.lines);
  return true;
}

/// The rows from `first` up to `last`, with coordinates from `column` on.
PointSet pointsOf(const Table& table, std::size_t first, std::size_t last, std::size_t column) {
  const bool flat = table.columns ? table.columns->of[2] < 0 : table.width - column == 2;
  PointSet set;
  set.title = table.title;
  set.dimension = flat ? 2 : 3;
  set.uv = table.columns && table.columns->uv;
  set.points.reserve((last - first) * ((table.width - column + 2) / 3));
  for (std::size_t row = first; row < last; ++row)
    for (std::size_t at = column; at < table.width; at += 3)
      set.points.emplace_back(table.at(row, at), table.at(row, at + 1), flat ? 0 : table.at(row, at + 2));
  set.lines.assign(table.lines.begin() + static_cast<long>(first),
                   table.lines.begin() + static_cast<long>(last));
  return set;
}

/// Of a point, a tangent and a curvature vector, the last is one over a length.
void applyUnit(PointSet& set, double unit, std::size_t triples) {
  set.unit = unit;
  for (std::size_t i = 0; i < set.points.size(); ++i)
    set.points[i].ChangeCoord() *= i % triples == 2 ? 1 / unit : unit;
}

} // namespace

void Table::followBlocks(const Line& line, std::optional<std::size_t> kept) {
  for (auto it = blocks.begin(); it != blocks.end();) {
    const std::string_view text =
        it->column < line.fields.size() ? line.fields[it->column].text : std::string_view();
    // An empty cell repeats the one above it.
    const bool changes = it->texts.empty() || (!text.empty() && text != it->texts.back());
    if (changes && !it->starts.empty() && it->starts.back() + 1 == rows() && it->column != kept) {
      it = blocks.erase(it);
      continue;
    }
    if (changes) {
      it->starts.push_back(rows());
      it->texts.emplace_back(text);
    }
    ++it;
  }
}

void requireReadableWidth(std::size_t width, std::size_t line, const ReadOptions& options) {
  if (width > 3 * options.triples + 1)
    refuseWidth(width, line, options);
}

std::vector<PointSet> interpret(Table table, const ReadOptions& options, double unit) {
  Warnings warnings;
  dropCountingHeader(table, warnings);
  const std::size_t column = table.columns ? 0 : firstCoordinate(table, options, warnings);
  const Blocks* blocks = curveBlocks(table, options, warnings);
  std::vector<std::size_t> starts = blocks != nullptr ? blocks->starts : std::vector<std::size_t>{0};
  starts.push_back(table.rows());
  std::vector<PointSet> sets;
  for (std::size_t k = 0; k + 1 < starts.size(); ++k) {
    PointSet& set = sets.emplace_back(pointsOf(table, starts[k], starts[k + 1], column));
    if (blocks != nullptr)
      set.title = excerpt(blocks->texts[k]);
    set.warnings = warnings;
    const bool uv = set.uv || options.uv;
    if (uv && !options.unit.empty())
      refuse(ErrorCode::UnsupportedOption, "--unit is for lengths, but the points are (u, v) pairs");
    if (uv || !unfoldLednicer(set))
      warnOfBlanks(table, starts[k], starts[k + 1], set.warnings);
    applyUnit(set, unit, options.triples);
  }
  return sets;
}

} // namespace shapespline::io
