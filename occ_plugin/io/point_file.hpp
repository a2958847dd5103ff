/// Reads files of points as people save them. docs/tool.md has the rules.
#pragma once

#include <gp_Pnt.hxx>

#include <cstdint>
#include <istream>
#include <optional>
#include <string>
#include <vector>

namespace shapespline::io {

/// The points of one curve.
struct PointSet {
  std::string title;
  std::vector<gp_Pnt> points;
  std::size_t dimension = 3;         ///< If it is 2, z is 0.
  bool uv = false;                   ///< The header or the columns call them u and v.
  std::vector<std::uint32_t> lines;  ///< The line of each point; empty if they are not from a file.
  double unit = 1;                   ///< What the file's numbers were multiplied by.
  std::vector<std::string> warnings; ///< What may have been misread.
};

struct ReadOptions {
  std::string columns;      ///< As `parseColumns` takes them. Empty: from the header, or by their number.
  bool uv = false;          ///< Pairs are expected.
  bool blankSplits = false; ///< An empty line starts a new curve, as a title does.
  std::size_t triples = 1;  ///< Above 1, each row is this many points side by side.
  std::string unit{};       ///< Of the numbers that have none of their own. Empty: millimetres.
  std::string decimal{};    ///< "point" or "comma". Empty: as the numbers show.
  std::optional<long> curveColumn{}; ///< From 1: a new curve starts where this column changes.
};

/// At least one set, each with at least one point. Errors name the line. The file's `extension` only
/// helps to say what a binary file is.
std::vector<PointSet> readPoints(std::istream& input, const ReadOptions& options,
                                 const std::string& extension = "");

/// The path "-" is standard input. Errors name the file too.
std::vector<PointSet> readPointFile(const std::string& path, const ReadOptions& options);

} // namespace shapespline::io
