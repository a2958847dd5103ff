/// Splits one line of a point file into fields, and reads numbers as people write them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace shapespline::io {

struct Field {
  enum class Kind {
    Number,
    Garbled, ///< Meant as a number, or in place of one: "1.O5", "NaN", "(0.3)", or nothing.
    Word
  };
  std::string_view text;
  Kind kind = Kind::Word;
  double value = 0;          ///< In millimetres, if it has a unit.
  char mark = 0;             ///< Its decimal mark, if it has one.
  bool whole = false;        ///< Digits alone.
  bool mayBeGrouped = false; ///< Its mark could be a thousands separator, as in 1,234.
  bool hasUnit = false;

  [[nodiscard]] bool isNumber() const { return kind == Kind::Number; }
};

Field readField(std::string_view text);

struct Line {
  std::string_view text; ///< Trimmed, and without a comment after it.
  bool comment = false;  ///< The whole line is one; `text` and `fields` are what follows its sign.
  char separator = ' ';
  std::vector<Field> fields; ///< Without the empty ones at the end.
  std::size_t width = 0;     ///< The number of fields, those included.

  [[nodiscard]] std::size_t count(Field::Kind kind) const;
};

/// What a header or a first row says of the rows to come.
struct RowForm {
  char separator = ' ';
  std::size_t fields = 0; ///< As in `Line`; 0 while nothing is known.
  std::size_t width = 0;

  /// Between spaces any prose may have the right number of words, so no line is known to be a row.
  [[nodiscard]] bool fits(const Line& line) const {
    return separator != ' ' && line.separator == separator && line.width >= fields && line.width <= width;
  }
};

/// A line that has the `known` form is split that way, whatever separators and comment marks its fields
/// hold. Reuses the memory of `line`.
void splitLine(std::string_view text, const RowForm& known, Line& line);

/// The same for a line that starts with a comment mark, if that is part of its first field.
void splitAsRow(std::string_view text, const RowForm& known, Line& line);

/// At most a line's worth of text for a message, cut between characters.
std::string excerpt(std::string_view text, std::size_t most = 60);

} // namespace shapespline::io
