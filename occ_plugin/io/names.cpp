#include "io/names.hpp"

#include <algorithm>
#include <array>
#include <cctype>

namespace shapespline::io {
namespace {

using Words = std::vector<std::string>;

/// The runs of letters, in lower case. Bytes of other scripts count as letters.
Words wordsOf(std::string_view text) {
  Words words;
  bool inWord = false;
  for (const char c : lowered(text)) {
    const bool letter = (c >= 'a' && c <= 'z') || static_cast<unsigned char>(c) >= 0x80;
    if (letter && !inWord)
      words.emplace_back();
    if (letter)
      words.back() += c;
    inWord = letter;
  }
  return words;
}

bool isAmong(std::string_view word, std::initializer_list<std::string_view> list) {
  return std::find(list.begin(), list.end(), word) != list.end();
}

bool meansNumber(std::string_view word) {
  return isAmong(word, {"no", "nr", "n", "num", "number", "nummer", "id", "i", "idx", "index"});
}

} // namespace

std::string lowered(std::string_view text) {
  std::string result(text);
  for (char& c : result)
    c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return result;
}

std::optional<double> unitNamed(std::string_view word) {
  constexpr std::size_t longestName = 11;
  if (word.empty() || word.size() > longestName || std::isdigit(static_cast<unsigned char>(word.back())) != 0)
    return std::nullopt;
  const std::string name = lowered(word);
  if (isAmong(name, {"mm", "millimetre", "millimetres", "millimeter", "millimeters"}))
    return 1;
  if (isAmong(name, {"cm", "centimetre", "centimetres", "centimeter", "centimeters"}))
    return 10;
  if (isAmong(name, {"m", "metre", "metres", "meter", "meters"}))
    return 1000;
  if (isAmong(name, {"um", "\u00b5m", "\u03bcm", "micron", "microns"}))
    return 1e-3;
  if (isAmong(name, {"in", "inch", "inches", "\""}))
    return 25.4;
  if (isAmong(name, {"ft", "foot", "feet"}))
    return 304.8;
  return name == "km" ? std::optional(1e6) : std::nullopt;
}

bool namesRunningNumber(std::string_view name) {
  const Words words = wordsOf(name);
  return std::all_of(words.begin(), words.end(), [](const std::string& word) {
    return meansNumber(word) ||
           isAmong(word, {"point", "points", "pointid", "pt", "pnt", "p", "punkt", "node", "vertex", "row",
                          "seq", "lfd", "item", "sample", "name", "label", "unnamed"});
  });
}

bool namesCurves(std::string_view name) {
  const Words words = wordsOf(name);
  return !words.empty() &&
         isAmong(words[0], {"curve", "curveid", "group", "section", "series", "contour", "path", "loop",
                            "track", "ring", "profile", "polyline", "spline", "stroke", "kurve"}) &&
         (words.size() == 1 || (words.size() == 2 && (meansNumber(words[1]) || words[1] == "name")));
}

bool namesSummary(std::string_view label) {
  const Words words = wordsOf(label);
  return !words.empty() && words.size() <= 2 && label.find_first_of("0123456789") == std::string_view::npos &&
         std::any_of(words.begin(), words.end(), [](const std::string& word) {
           return isAmong(word,
                          {"total", "totals", "subtotal", "sum", "average", "avg", "mean", "median", "std",
                           "stdev", "stddev", "count", "summe", "gesamt", "mittelwert", "moyenne"});
         });
}

bool areSiblings(std::string_view a, std::string_view b) {
  const std::size_t digit = a.find_first_of("0123456789");
  return digit != std::string_view::npos && digit > 0 && digit == b.find_first_of("0123456789") &&
         a.substr(0, digit) == b.substr(0, digit);
}

std::optional<std::string> unitNamedIn(const Line& line) {
  const Words all = wordsOf(line.text);
  const auto isUnit = [](const std::string& word) { return unitNamed(word).has_value(); };
  if (!all.empty() && std::all_of(all.begin(), all.end(), isUnit))
    return all.back();
  // "Units: in", "coordinates in metres"
  const bool aboutUnits = std::any_of(all.begin(), all.end(), [](const std::string& word) {
    return isAmong(word, {"unit", "units", "dimensions", "coordinates", "einheit"});
  });
  for (std::size_t i = 1; i < all.size(); ++i) {
    const bool preposition = all[i] == "in" && i + 1 < all.size();
    if (isUnit(all[i]) && !preposition && (aboutUnits || (all[i - 1] == "in" && all[i].size() > 1)))
      return all[i];
  }
  // "X (in)", "y_m", "z/mm", and between blanks "[ft]"
  for (const Field& field : line.fields) {
    const Words words = wordsOf(field.text);
    const bool bracketed = field.text.find_first_of("([") != std::string_view::npos;
    const bool afterAxis = words.size() > 1 && isAmong(words[words.size() - 2], {"x", "y", "z"});
    const bool rate = field.text.find('/') != std::string_view::npos && !afterAxis;
    if (!words.empty() && isUnit(words.back()) && (bracketed || afterAxis) && !rate)
      return words.back();
  }
  return std::nullopt;
}

bool namesDegrees(const Line& line) {
  const Words words = wordsOf(line.text);
  const auto has = [&](std::initializer_list<std::string_view> names) {
    return std::any_of(words.begin(), words.end(),
                       [&](const std::string& word) { return isAmong(word, names); });
  };
  return has({"lat", "latitude"}) && has({"lon", "lng", "long", "longitude"});
}

} // namespace shapespline::io
