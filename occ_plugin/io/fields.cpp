#include "io/fields.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <string>

namespace shapespline::io {
namespace {

constexpr auto none = std::string_view::npos;

bool isDigit(char c) {
  return c >= '0' && c <= '9';
}

bool isBlank(char c) {
  return c == ' ' || c == '\t';
}

bool isAnyOf(char c, std::string_view set) {
  return set.find(c) != none;
}

std::string_view trimmed(std::string_view text, std::string_view blanks = " \t") {
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

bool sameWord(std::string_view text, std::string_view lower) {
  return std::equal(text.begin(), text.end(), lower.begin(), lower.end(),
                    [](char a, char b) { return (a >= 'A' && a <= 'Z' ? a + 32 : a) == b; });
}

/// Millimetres in a unit.
std::optional<double> unitOf(std::string_view text) {
  static constexpr std::array<std::pair<std::string_view, double>, 10> units{{{"mm", 1},
                                                                              {"cm", 10},
                                                                              {"m", 1000},
                                                                              {"um", 1e-3},
                                                                              {"\u00b5m", 1e-3},
                                                                              {"\u03bcm", 1e-3},
                                                                              {"in", 25.4},
                                                                              {"inch", 25.4},
                                                                              {"\"", 25.4},
                                                                              {"ft", 304.8}}};
  const auto* found =
      std::find_if(units.begin(), units.end(), [&](const auto& unit) { return sameWord(text, unit.first); });
  return found == units.end() ? std::nullopt : std::optional(found->second);
}

/// Takes the thousands separators out of the digits before the decimal mark, if they are properly placed.
bool ungroup(std::string& digits) {
  const std::size_t first = digits.find_first_not_of("0123456789");
  if (first == std::string::npos)
    return true;
  const char separator = digits[first];
  if (first == 0 || first > 3 || digits[0] == '0' || (digits.size() - first) % 4 != 0)
    return false;
  for (std::size_t i = first; i < digits.size(); ++i)
    if ((i - first) % 4 == 0 ? digits[i] != separator : !isDigit(digits[i]))
      return false;
  digits.erase(std::remove(digits.begin(), digits.end(), separator), digits.end());
  return true;
}

bool convert(std::string_view text, double& value) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size();
}

bool readNumber(std::string_view text, Field& field) {
  const bool negative = text.front() == '-';
  text.remove_prefix(negative || text.front() == '+' ? 1 : 0);
  if (text.empty() || !(isDigit(text[0]) || text[0] == '.' || text[0] == ','))
    return false;
  const std::string_view mantissa = trimmed(text.substr(0, text.find_first_not_of("0123456789.,' ")));
  std::size_t mark = mantissa.find_last_of(".,");
  mark = mark != none && mantissa.find(mantissa[mark]) != mark && mantissa.size() > 8 &&
                 mantissa.size() - mark == 4
             ? none
             : mark; // 1,234,567
  field.mark = mark == none ? '\0' : mantissa[mark];
  field.whole = mark == none && mantissa.size() == text.size();
  field.mayBeGrouped =
      mark != none && mark >= 1 && mark <= 3 && mantissa.size() == mark + 4 && mantissa[0] != '0';
  if (!convert(text, field.value)) {
    std::string plain(mantissa.substr(0, mark));
    if (!ungroup(plain))
      return false;
    plain += mark == none ? "" : "." + std::string(mantissa.substr(mark + 1));
    std::string_view rest = text.substr(mantissa.size());
    if (rest.size() > 1 && isAnyOf(rest[0], "eEdD")) {
      const std::size_t end =
          std::min(rest.find_first_not_of("0123456789", isAnyOf(rest[1], "+-") ? 2 : 1), rest.size());
      plain += "e" + std::string(rest.substr(1, end - 1));
      rest.remove_prefix(end);
    }
    const std::optional<double> unit = rest.empty() ? 1.0 : unitOf(trimmed(rest));
    if (!unit || !convert(plain, field.value))
      return false;
    field.value *= *unit;
  }
  field.value *= negative ? -1 : 1;
  return true;
}

bool looksLikeANumber(std::string_view text) {
  static constexpr std::array<std::string_view, 12> missing{
      "nan", "inf", "infinity", "n/a", "na", "null", "none", "nil", "#n/a", "#value!", "#div/0!", "#num!"};
  const std::string_view bare = trimmed(text, "+-.?*_ ");
  if (bare.empty() || std::any_of(missing.begin(), missing.end(),
                                  [&](std::string_view word) { return sameWord(bare, word); }))
    return true;
  const auto digits = static_cast<std::size_t>(std::count_if(text.begin(), text.end(), isDigit));
  const bool decimal = text.find_first_of(".,") != none;
  return digits > 0 && (isDigit(text[0]) || isAnyOf(text[0], "+-.([") || decimal) &&
         2 * (digits + (decimal ? 1 : 0)) >= text.size() && text.back() != '%';
}

/// Semicolons and bars outrank tabs, and tabs commas. Commas separate unless blanks do and each comma
/// could be a decimal mark, as in "1,5 2,25".
char separatorOf(std::string_view text) {
  std::array<bool, 256> seen{};
  bool quoted = false;
  bool decimalCommas = true;
  bool inNumber = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    quoted = quoted != (text[i] == '"' && (quoted || i == 0 || !isDigit(text[i - 1])));
    if (quoted)
      continue;
    seen[static_cast<unsigned char>(text[i])] = true;
    if (text[i] == ',')
      decimalCommas = decimalCommas && !inNumber && i + 1 < text.size() && isDigit(text[i + 1]) && i > 0 &&
                      (isDigit(text[i - 1]) || text[i - 1] == '-');
    inNumber = !isBlank(text[i]) && (inNumber || text[i] == ',' || text[i] == '.');
  }
  if (seen[';'] || seen['|'])
    return seen[';'] ? ';' : '|';
  const bool blanksBesideCommas = text.find(",\t") != none || text.find(", ") != none;
  if (seen[','] && (seen['\t'] ? blanksBesideCommas : !(seen[' '] && decimalCommas)))
    return ',';
  return seen['\t'] ? '\t' : ' ';
}

void addFields(std::string_view text, char separator, std::vector<Field>& fields) {
  const bool blanks = isBlank(separator);
  for (std::size_t at = 0; at <= text.size();) {
    const std::size_t start =
        std::min(text.find_first_not_of(separator == '\t' ? " " : " \t", at), text.size());
    const bool quoted = start < text.size() && isAnyOf(text[start], "\"'");
    const std::size_t close = quoted ? text.find(text[start], start + 1) : none;
    const std::size_t end = std::min(text.find(separator, close == none ? start : close), text.size());
    std::string_view part = trimmed(text.substr(start, end - start));
    part = close != none && part.back() == part.front() ? trimmed(part.substr(1, part.size() - 2)) : part;
    at = end + 1;
    if (separator == ' ' && !fields.empty() && fields.back().isNumber() && unitOf(part)) {
      fields.back().value *= unitOf(part).value_or(1);
      continue;
    }
    const Field field = readField(part);
    if (separator == '\t' && !quoted && field.kind == Field::Kind::Garbled && part.find(' ') != none)
      addFields(part, ' ', fields); // Tabs and spaces are mixed.
    else if (!part.empty() || !blanks || (quoted && !fields.empty()))
      fields.push_back(field);
  }
}

} // namespace

Field readField(std::string_view text) {
  Field field{text};
  if (!text.empty() && readNumber(text, field)) {
    field.kind = Field::Kind::Number;
    return field;
  }
  return {text, looksLikeANumber(text) ? Field::Kind::Garbled : Field::Kind::Word};
}

void splitLine(std::string_view text, Line& line) {
  text = trimmed(text);
  const bool errorValue = !text.empty() && text[0] == '#' &&
                          readField(text.substr(0, text.find_first_of(",;\t "))).kind == Field::Kind::Garbled;
  const bool remark = text.size() > 2 && text[0] == ';' && text.find(';', 1) == none &&
                      readField(trimmed(text.substr(1))).kind == Field::Kind::Word;
  line.comment =
      !text.empty() && (remark || (isAnyOf(text[0], "#%!") && !errorValue) || text.substr(0, 2) == "//");
  if (line.comment)
    text = trimmed(text.substr(std::min(text.find_first_not_of("#%!/;"), text.size())));
  for (std::size_t i = 1; i + 1 < text.size(); ++i)
    if (isBlank(text[i - 1]) && isAnyOf(text[i], "#%!/") &&
        (text[i] == '/'
             ? text[i + 1] == '/'
             : readField(text.substr(i, text.find_first_of(",;\t ", i) - i)).kind == Field::Kind::Word))
      text = trimmed(text.substr(0, i));
  line.text = text;
  if (const std::string_view row = trimmed(text, ", "); row.size() > 2 && isAnyOf(row.front(), "([{") &&
                                                        isAnyOf(row.back(), ")]}") &&
                                                        row.find_first_of("([{", 1) == none)
    text = row.substr(1, row.size() - 2);
  if (text.find_first_not_of("-=_*+|: \t") == none && text.find_first_of("-=_*") != none &&
      text.size() > 7) // a rule
    text = {};
  // A separator at the end says nothing of those within.
  text = text.substr(0, text.find_last_not_of(",;| \t") + 1);
  line.separator = separatorOf(text);
  line.fields.clear();
  addFields(line.separator == '|' ? trimmed(text, "|") : text, line.separator, line.fields);
  while (!line.fields.empty() && line.fields.back().text.empty())
    line.fields.pop_back();
}

} // namespace shapespline::io
