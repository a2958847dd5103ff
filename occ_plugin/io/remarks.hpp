#pragma once

#include "io/fields.hpp"

#include <optional>
#include <string>
#include <vector>

namespace shapespline::io {

/// Gathers the warnings that come from the text round a file's rows. Each kind is given once.
class Remarks {
public:
  /// `unit` is the one that the numbers are taken to be in, as the user named it.
  explicit Remarks(const std::string& unit);

  /// In millimetres.
  [[nodiscard]] double unit() const { return unit_; }

  /// A title, a header or a comment before rows.
  void readHeading(const Line& line, std::size_t number);
  /// A comment between rows.
  void readComment(const Line& line, std::size_t number);
  /// A comment that could as well be a row whose label starts with a comment mark.
  void noteSkippedRow(std::size_t number);
  void noteSkippedReference(std::size_t number);
  /// A row, of which some coordinate is `plain`: it has no unit of its own.
  void noteRow(bool plain);

  /// `namesAxes`: a header chose the columns. `lengths`: the numbers are not (u, v) pairs.
  [[nodiscard]] std::vector<std::string> warnings(bool namesAxes, bool lengths) const;

private:
  double unit_ = 1;
  bool unitIsGiven_;
  bool hasPlainNumbers_ = false;
  std::string otherUnit_; ///< The first that the file names, if it is not `unit_`.
  std::size_t unitLine_ = 0;
  std::size_t degreesLine_ = 0;
  std::size_t skippedLine_ = 0;
  std::size_t referenceLine_ = 0;
  std::vector<std::string> headings_; ///< The first few comments before the rows.
  std::size_t repeatedHeading_ = 0;   ///< The line of a comment like one of them, with no row after it yet,
  std::size_t joinedAt_ = 0;          ///< and with one.
};

} // namespace shapespline::io
