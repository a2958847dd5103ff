/// Reads files of points as people save them. docs/tool.md has the rules.
#pragma once

#include <gp_Pnt.hxx>

#include <cstdint>
#include <istream>
#include <string>
#include <vector>

namespace shapespline::io {

/// The points of one curve.
struct PointSet {
  std::string title;
  std::vector<gp_Pnt> points;
  std::size_t dimension = 3;        ///< If it is 2, z is 0.
  bool uv = false;                  ///< The header or the columns call them u and v.
  std::vector<std::uint32_t> lines; ///< The line of each point; empty if they are not from a file.
};

struct ReadOptions {
  std::string columns;      ///< As `parseColumns` takes them. Empty: from the header, or by their number.
  bool uv = false;          ///< Pairs are expected.
  bool blankSplits = false; ///< An empty line starts a new curve, as a title does.
  std::size_t triples = 1;  ///< Above 1, each row is this many points side by side.
};

/// At least one set, each with at least one point. Errors name the line.
std::vector<PointSet> readPoints(std::istream& input, const ReadOptions& options);

/// The path "-" is standard input. Errors name the file too.
std::vector<PointSet> readPointFile(const std::string& path, const ReadOptions& options);

} // namespace shapespline::io
