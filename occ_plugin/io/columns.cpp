#include "io/columns.hpp"

#include "io/fail.hpp"

#include <algorithm>
#include <cctype>
#include <tuple>

namespace shapespline::io {
namespace {

constexpr std::string_view axisLetters = "xyzuv";

struct Name {
  std::size_t axis = axisLetters.size();
  std::size_t words = 0;
};

/// Finds the axis in names such as "X", "x_m", "Y (mm)", "z/c", "PosX" and "x-coordinate".
Name readName(std::string_view text) {
  Name name;
  std::size_t axes = 0;
  text = text.substr(0, text.find_first_of("([", 1));
  const auto isLetter = [&](std::size_t i) {
    return i < text.size() && std::isalpha(static_cast<unsigned char>(text[i])) != 0;
  };
  const auto isUpper = [&](std::size_t i) { return std::isupper(static_cast<unsigned char>(text[i])) != 0; };
  for (std::size_t i = 0; i < text.size();) {
    std::size_t end = i;
    while (isLetter(end) &&
           (end == i || !isUpper(end) || (isUpper(end - 1) && !(isLetter(end + 1) && !isUpper(end + 1)))))
      ++end;
    name.words += end > i ? 1 : 0;
    if (const std::size_t axis =
            axisLetters.find(static_cast<char>(std::tolower(static_cast<unsigned char>(text[i]))));
        end == i + 1 && axis != std::string_view::npos) {
      name.axis = axis;
      ++axes;
    }
    i = std::max(end, i + 1);
  }
  return axes == 1 && name.words <= 3 ? name : Name();
}

} // namespace

Columns parseColumns(const std::string& list) {
  Columns columns;
  std::string spaced = list;
  std::replace(spaced.begin(), spaced.end(), ',', ' ');
  if (list.find_first_not_of("xyzuvXYZUV-_") == std::string::npos) { // "xyz" for "x,y,z"
    spaced.clear();
    for (const char letter : list)
      spaced += {letter, ' '};
  }
  std::istringstream entries(spaced);
  bool valid = true;
  bool space = false;
  for (std::string entry; entries >> entry; ++columns.count) {
    const Field field = readField(entry);
    const std::size_t axis = field.isNumber() ? columns.count : readName(entry).axis;
    if (axis == axisLetters.size() && !field.isNumber())
      continue;
    valid = valid &&
            (!field.isNumber() || (field.whole && field.value >= 1 && field.value <= 1e4 && axis < 3)) &&
            columns.of[axis % 3] < 0;
    if (!valid)
      break;
    columns.of[axis % 3] =
        field.isNumber() ? static_cast<int>(field.value) - 1 : static_cast<int>(columns.count);
    (axis >= 3 ? columns.uv : space) = true;
  }
  if (!valid || (space && columns.uv) || std::count(columns.of.begin(), columns.of.end(), -1) > 1)
    refuse(ErrorCode::InvalidOption, "cannot read the columns '", list,
           "'; give two or three numbers, as in 2,3,4, or a name for each column, as in n,x,y");
  return columns;
}

std::optional<Columns> readHeader(const Line& line, bool preferUv) {
  std::array<int, 5> places{-1, -1, -1, -1, -1};
  std::array<std::size_t, 5> words{};
  std::array<bool, 5> twice{};
  int column = 0;
  for (const Field& field : line.fields) {
    if (field.isNumber())
      return std::nullopt;
    if (line.separator == ' ' && field.text.find_first_of("([") == 0) // the unit of the name before it
      continue;
    if (const Name name = readName(field.text); name.axis < places.size()) {
      const bool better = places[name.axis] < 0 || name.words < words[name.axis];
      twice[name.axis] = !better && (twice[name.axis] || name.words == words[name.axis]);
      if (better) {
        places[name.axis] = column;
        words[name.axis] = name.words;
      }
    }
    ++column;
  }
  const bool hasSpace = std::count(places.begin(), places.begin() + 3, -1) <= 1;
  const bool uv = places[3] >= 0 && places[4] >= 0 && (preferUv || !hasSpace);
  if ((!uv && !hasSpace) || (uv ? twice[3] || twice[4] : twice[0] || twice[1] || twice[2]))
    return std::nullopt;
  return Columns{
      {places[uv ? 3 : 0], places[uv ? 4 : 1], uv ? -1 : places[2]}, uv, static_cast<std::size_t>(column)};
}

} // namespace shapespline::io
