#include "io/remarks.hpp"

#include "io/fail.hpp"
#include "io/names.hpp"

#include <algorithm>

namespace shapespline::io {

Remarks::Remarks(const std::string& unit) : unitIsGiven_(!unit.empty()) {
  const std::optional<double> size = unitIsGiven_ ? unitNamed(unit) : 1;
  if (!size)
    refuse(ErrorCode::InvalidOption, "--unit takes mm, cm, m, km, um, in or ft, not '", unit, "'");
  unit_ = *size;
}

void Remarks::readHeading(const Line& line, std::size_t number) {
  constexpr std::size_t mostHeadings = 16;
  if (line.comment && headings_.size() < mostHeadings)
    headings_.emplace_back(line.text);
  if (degreesLine_ == 0 && namesDegrees(line))
    degreesLine_ = number;
  if (const std::optional<std::string> named = unitLine_ == 0 ? unitNamedIn(line) : std::nullopt) {
    unitLine_ = number;
    otherUnit_ = unitNamed(*named) != unit_ ? *named : "";
  }
}

void Remarks::readComment(const Line& line, std::size_t number) {
  const auto isLike = [&](const std::string& heading) { return areSiblings(heading, line.text); };
  if (std::any_of(headings_.begin(), headings_.end(), isLike))
    repeatedHeading_ = number;
}

void Remarks::noteSkippedRow(std::size_t number) {
  skippedLine_ = skippedLine_ > 0 ? skippedLine_ : number;
}

void Remarks::noteSkippedReference(std::size_t number) {
  referenceLine_ = number;
}

void Remarks::noteRow(bool plain) {
  hasPlainNumbers_ = hasPlainNumbers_ || plain;
  joinedAt_ = joinedAt_ > 0 ? joinedAt_ : repeatedHeading_;
}

std::vector<std::string> Remarks::warnings(bool namesAxes, bool lengths) const {
  std::vector<std::string> all;
  const auto add = [&](std::size_t line, const std::string& text) {
    if (line > 0)
      all.push_back("line " + std::to_string(line) + " " + text);
  };
  if (!otherUnit_.empty() && hasPlainNumbers_ && lengths)
    add(unitLine_,
        "names the unit " + otherUnit_ + ", but the numbers were taken " +
            (unitIsGiven_ ? "as --unit says" : "as millimetres; convert them with --unit " + otherUnit_));
  if (!namesAxes && lengths)
    add(degreesLine_,
        "names latitude and longitude, but the degrees were taken as lengths; project the points "
        "onto a map first, and give that map's unit with --unit");
  add(skippedLine_, "was skipped as a comment; if it is a point, put its label in quotes");
  add(referenceLine_, "is a reference point, and was left out");
  add(joinedAt_,
      "reads like the title of another curve, but the rows were joined; to part them, take away its "
      "comment mark");
  return all;
}

} // namespace shapespline::io
