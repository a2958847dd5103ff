#include "io/decimal_marks.hpp"

#include "io/fail.hpp"

#include <algorithm>
#include <cmath>

namespace shapespline::io {

double DecimalMarks::take(const Field& field, std::size_t column, char separator, std::size_t line) {
  if (!std::isfinite(field.value))
    refuse(ErrorCode::NotFinite, "line ", line, " has '", excerpt(field.text), "', which is too large");
  Column& seen = columns_[std::min(column, columns_.size() - 1)];
  if (field.mark == 0) {
    hasWhole_ = hasWhole_ || field.whole;
    seen.hasHundreds =
        seen.hasHundreds || (field.whole && std::abs(field.value) >= 100 && std::abs(field.value) < 1000);
    return field.value;
  }
  if (given_ != 0 && field.mark != given_) {
    if (!field.mayBeGrouped)
      refuse(ErrorCode::File, "line ", line, " has '", excerpt(field.text), "', but --decimal names '",
             given_, "'");
    return field.hasUnit ? 1000 * field.value : std::round(1000 * field.value);
  }
  if (mark_ == 0) {
    mark_ = field.mark;
    firstLine_ = line;
    firstText_ = excerpt(field.text);
    separator_ = separator;
  }
  if (field.mark != mark_)
    refuse(ErrorCode::File, "line ", line, " has '", excerpt(field.text), "', but line ", firstLine_,
           " marks decimals with '", mark_, "'; use one decimal mark, or name it with --decimal");
  proven_ = proven_ || !field.mayBeGrouped;
  seen.hasMark = true;
  return field.value;
}

std::optional<std::string> DecimalMarks::finish() const {
  if (mark_ == 0 || proven_ || given_ != 0)
    return std::nullopt;
  const bool amongHundreds = std::any_of(columns_.begin(), columns_.end(),
                                         [](const Column& c) { return c.hasHundreds && c.hasMark; });
  // Semicolons go with decimal commas, and commas and spaces with decimal points.
  const bool usual = mark_ == ',' ? separator_ == ';' : separator_ == ',' || separator_ == ' ';
  const bool doubtful = mark_ == ',' ? hasWhole_ || separator_ == ',' : amongHundreds;
  if (usual && !(mark_ == ',' && amongHundreds))
    return std::nullopt;
  const std::string doubt = "line " + std::to_string(firstLine_) + " has '" + firstText_ + "', whose " +
                            (mark_ == ',' ? "comma" : "point") + " could mark decimals or thousands";
  if (doubtful)
    refuse(ErrorCode::File, doubt, "; name the decimal mark with --decimal point or --decimal comma");
  if (mark_ == '.')
    return std::nullopt;
  return doubt + "; it was taken for decimals, and --decimal point takes it for thousands";
}

} // namespace shapespline::io
