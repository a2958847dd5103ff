/// Splits one line of a point file into fields, and reads numbers as people write them.
#pragma once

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

  [[nodiscard]] bool isNumber() const { return kind == Kind::Number; }
};

Field readField(std::string_view text);

struct Line {
  std::string_view text; ///< Trimmed, and without a comment after it.
  bool comment = false;  ///< The whole line is one; `text` and `fields` are what follows its sign.
  char separator = ' ';
  std::vector<Field> fields; ///< Without the empty ones at the end.
};

/// Reuses the memory of `line`.
void splitLine(std::string_view text, Line& line);

} // namespace shapespline::io
