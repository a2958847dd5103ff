#pragma once

#include "io/fields.hpp"

#include <array>
#include <optional>
#include <string>

namespace shapespline::io {

/// Watches the coordinates of a file for what marks their decimals: 1,500 may be one and a half.
class DecimalMarks {
public:
  /// `given` is the mark that the user has named, or 0.
  explicit DecimalMarks(char given) : given_(given) {}

  /// The value of a number in the given column of coordinates. Throws if its mark is not the file's.
  double take(const Field& field, std::size_t column, char separator, std::size_t line);

  /// Throws if the marks could as well separate thousands. Returns a warning if that is only possible.
  [[nodiscard]] std::optional<std::string> finish() const;

private:
  struct Column {
    bool hasHundreds = false; ///< A whole number that would fit among grouped thousands.
    bool hasMark = false;
  };

  char given_;
  char mark_ = 0;
  std::size_t firstLine_ = 0; ///< With a mark,
  std::string firstText_;     ///< and the number there.
  char separator_ = 0;
  bool proven_ = false; ///< Some mark cannot be a thousands separator.
  bool hasWhole_ = false;
  std::array<Column, 10> columns_{};
};

} // namespace shapespline::io
