#include "io/table.hpp"

#include "io/fail.hpp"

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

/// The first column of the coordinates, which run on to the last.
std::size_t firstCoordinate(const Table& table, const ReadOptions& options) {
  const std::size_t most = options.uv ? 2 : 3 * options.triples;
  const bool numbered =
      table.firstIsWhole && holdsFromRowToRow(table, 0, [](double step) { return step > 0; });
  if (table.width == most + 1 && numbered)
    return 1;
  if (table.width > most || (options.triples > 1 && table.width != most))
    refuse(ErrorCode::File, "line ", table.lines[0], " has ", table.width, " numbers, ",
           options.triples > 1 ? "but 9 are needed: a point, a tangent and a curvature vector"
                               : "and no header says which are the coordinates; choose them with --columns, "
                                 "as in --columns 1,2");
  const bool counts =
      numbered && table.at(0, 0) == 1 && holdsFromRowToRow(table, 0, [](double step) { return step == 1; });
  if (table.width == 3 && counts && table.rows() > 3 && !table.othersAreWhole &&
      !holdsFromRowToRow(table, 2, [](double step) { return step == 0; }))
    refuse(ErrorCode::File, "from line ", table.lines[0],
           " the first of three columns counts 1, 2, 3 and could be x or a point's number; ",
           "say which with --columns x,y,z or --columns n,x,y");
  return 0;
}

/// Lednicer's layout is a row of two counts, and then each side from the leading edge to the trailing edge.
/// The result runs from the trailing edge round to it, as in Selig's.
void unfoldLednicer(PointSet& set) {
  std::vector<gp_Pnt>& points = set.points;
  const gp_Pnt counts = points[0];
  const auto isCount = [](double x) { return x >= 2 && x == std::floor(x); };
  if (set.dimension != 2 || points.size() < 5 || !isCount(counts.X()) || !isCount(counts.Y()))
    return;
  const auto byX = [](const gp_Pnt& a, const gp_Pnt& b) { return a.X() < b.X(); };
  // The counts are sometimes swapped, so the sides are told apart by where x starts again.
  const auto second =
      std::adjacent_find(points.begin() + 1, points.end(),
                         [&, middle = (points[1].X() + points.back().X()) / 2](
                             const gp_Pnt& a, const gp_Pnt& b) { return a.X() > middle && b.X() < middle; });
  if (second == points.end() || !byX(points[1], points.back()))
    return;
  const double chord = points.back().X() - points[1].X();
  if ((second + 1)->Distance(points[1]) > 0.02 * chord ||
      std::abs(second->X() - points.back().X()) > 0.05 * chord)
    return;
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
}

} // namespace

PointSet interpret(Table table, const ReadOptions& options) {
  const std::size_t first = table.columns ? 0 : firstCoordinate(table, options);
  const bool flat = table.columns ? table.columns->of[2] < 0 : table.width - first == 2;
  PointSet set{std::move(table.title), {}, flat ? 2U : 3U, table.columns && table.columns->uv, {}};
  set.points.reserve(table.rows() * options.triples);
  for (std::size_t row = 0; row < table.rows(); ++row)
    for (std::size_t at = first; at < table.width; at += 3)
      set.points.emplace_back(table.at(row, at), table.at(row, at + 1), flat ? 0 : table.at(row, at + 2));
  set.lines = std::move(table.lines);
  if (!set.uv && !options.uv)
    unfoldLednicer(set);
  return set;
}

} // namespace shapespline::io
