#include "io/fields.hpp"

#include "io/names.hpp"

#include <Standard_CString.hxx>

#include <algorithm>
#include <array>
#include <cerrno>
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
#ifdef __cpp_lib_to_chars
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size();
#else // libc++ has it only for integers. OCCT's conversion, too, ignores the locale.
  const std::string digits(text);
  char* end = nullptr;
  errno = 0;
  value = Strtod(digits.c_str(), &end);
  return errno == 0 && !digits.empty() && end == digits.c_str() + digits.size() &&
         digits.find_first_of("xX") == none;
#endif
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
    const std::optional<double> unit = rest.empty() ? 1.0 : unitNamed(trimmed(rest));
    if (!unit || !convert(plain, field.value))
      return false;
    field.value *= *unit;
    field.hasUnit = !rest.empty();
  }
  field.value *= negative ? -1 : 1;
  return true;
}

bool looksLikeANumber(std::string_view text) {
  static constexpr std::array<std::string_view, 19> missing{
      "nan", "inf",     "infinity", "n/a",  "na",      "null",    "none",  "nil",   "tbd",  "tba",
      "tbc", "missing", "unknown",  "#n/a", "#value!", "#div/0!", "#num!", "#ref!", "#name"};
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

/// A word after a number is its unit, unless it opens a note, as in "in front".
bool isUnitAt(std::string_view word, std::string_view rest) {
  if (!unitNamed(word))
    return false;
  rest = trimmed(rest);
  return !sameWord(word, "in") || rest.empty() ||
         readField(rest.substr(0, rest.find_first_of(" \t"))).isNumber();
}

/// With `keepEmpty`, two tabs in a row have an empty field between them.
void addFields(std::string_view text, char separator, bool keepEmpty, std::vector<Field>& fields) {
  const bool blanks = isBlank(separator) && !keepEmpty;
  for (std::size_t at = 0; at <= text.size();) {
    const std::size_t start =
        std::min(text.find_first_not_of(separator == '\t' ? " " : " \t", at), text.size());
    const bool quoted = start < text.size() && isAnyOf(text[start], "\"'");
    const std::size_t close = quoted ? text.find(text[start], start + 1) : none;
    const std::size_t end = std::min(text.find(separator, close == none ? start : close), text.size());
    std::string_view part = trimmed(text.substr(start, end - start));
    part = close != none && part.back() == part.front() ? trimmed(part.substr(1, part.size() - 2)) : part;
    at = end + 1;
    if (separator == ' ' && !fields.empty() && fields.back().isNumber() && isUnitAt(part, text.substr(end))) {
      fields.back().value *= unitNamed(part).value_or(1);
      fields.back().hasUnit = true;
      continue;
    }
    const Field field = readField(part);
    if (separator == '\t' && !keepEmpty && !quoted && field.kind == Field::Kind::Garbled &&
        part.find(' ') != none)
      addFields(part, ' ', false, fields); // Tabs and spaces are mixed.
    else if (!part.empty() || !blanks || (quoted && !fields.empty()))
      fields.push_back(field);
  }
}

bool startsComment(std::string_view text) {
  if (text.empty())
    return false;
  const bool errorValue = text[0] == '#' && text.size() > 1 && !isDigit(text[1]) &&
                          readField(text.substr(0, text.find_first_of(",;\t "))).kind == Field::Kind::Garbled;
  const bool remark = text.size() > 2 && text[0] == ';' && text.find(';', 1) == none &&
                      readField(trimmed(text.substr(1))).kind == Field::Kind::Word;
  return remark || (isAnyOf(text[0], "#%!") && !errorValue) || text.substr(0, 2) == "//";
}

std::string_view withoutComment(std::string_view text) {
  for (std::size_t i = 1; i + 1 < text.size(); ++i)
    if (isBlank(text[i - 1]) && isAnyOf(text[i], "#%!/") &&
        (text[i] == '/'
             ? text[i + 1] == '/'
             : readField(text.substr(i, text.find_first_of(",;\t ", i) - i)).kind == Field::Kind::Word))
      return trimmed(text.substr(0, i));
  return text;
}

/// A row without the brackets of a list or of a printed array. A rule of dashes is an empty row.
std::string_view withoutFrame(std::string_view text) {
  constexpr std::string_view array = "array(";
  std::string_view row = trimmed(text, ", ");
  row.remove_prefix(row.substr(0, array.size()) == array ? array.size() : 0);
  if (!row.empty() && row.find_first_not_of("[]") == none)
    return {};
  if (row.size() > 2 && isAnyOf(row.front(), "([{") && isAnyOf(row.back(), ")]}"))
    if (const std::string_view inner = trimmed(row, "()[]{} \t"); inner.find_first_of("([{") == none)
      return inner;
  const bool rule =
      text.find_first_not_of("-=_*+|: \t") == none && text.find_first_of("-=_*") != none && text.size() > 7;
  return rule ? std::string_view() : text;
}

void splitAt(std::string_view text, char separator, bool keepEmpty, Line& line) {
  line.separator = separator;
  line.fields.clear();
  addFields(separator == '|' ? trimmed(text, "|") : text, separator, keepEmpty, line.fields);
  line.width = line.fields.size();
  while (!line.fields.empty() && line.fields.back().text.empty())
    line.fields.pop_back();
}

/// Says whether the text has the fields of a row.
bool splitAsKnown(std::string_view text, const RowForm& known, Line& line) {
  if (known.fields == 0 || known.separator == ' ')
    return false;
  // Tabs may also line columns up, so they leave fields empty only if there are just enough of them.
  const auto tabs = static_cast<std::size_t>(std::count(text.begin(), text.end(), '\t'));
  splitAt(text, known.separator, known.separator == '\t' && tabs + 1 >= known.fields && tabs < known.width,
          line);
  return line.width >= known.fields;
}

/// Says whether the text has two numbers in a row, at the separator that it suggests or else at another that
/// it holds.
bool splitFreely(std::string_view text, Line& line) {
  // A separator at the end says nothing of those within.
  const std::string_view inner = text.substr(0, text.find_last_not_of(",;| \t") + 1);
  const char likeliest = separatorOf(inner);
  const auto split = [&](char separator) {
    splitAt(isBlank(separator) ? inner : text, separator, false, line);
    const auto areNumbers = [](const Field& a, const Field& b) { return a.isNumber() && b.isNumber(); };
    return std::adjacent_find(line.fields.begin(), line.fields.end(), areNumbers) != line.fields.end();
  };
  if (split(likeliest))
    return true;
  // The likeliest may be in a note. Spaces are in any prose, so they need the numbers to come first.
  for (const char other : {';', '|', '\t', ',', ' '})
    if (other != likeliest && inner.find(other) != none && split(other) &&
        (other != ' ' || (line.fields[0].isNumber() && line.fields[1].isNumber())))
      return true;
  return split(likeliest);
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

std::size_t Line::count(Field::Kind kind) const {
  return static_cast<std::size_t>(
      std::count_if(fields.begin(), fields.end(), [&](const Field& f) { return f.kind == kind; }));
}

void splitLine(std::string_view text, const RowForm& known, Line& line) {
  std::string_view whole = trimmed(text);
  line.comment = startsComment(whole);
  if (line.comment)
    whole = trimmed(whole.substr(std::min(whole.find_first_not_of("#%!/;"), whole.size())));
  line.text = withoutComment(whole);
  const std::string_view row = withoutFrame(line.text);
  const bool isWhole = !line.comment && row.size() == whole.size();
  if (!line.comment && splitAsKnown(isWhole && known.separator == '\t' ? text : row, known, line))
    return;
  // What looks like a comment may be inside a label.
  const bool hasComment = !line.comment && line.text.size() < whole.size();
  if (hasComment && splitAsKnown(whole, known, line) && line.count(Field::Kind::Number) >= 2)
    return;
  if (splitFreely(row, line) || !hasComment)
    return;
  if (!splitFreely(whole, line) || !line.fields.back().isNumber())
    splitFreely(row, line);
}

void splitAsRow(std::string_view text, const RowForm& known, Line& line) {
  line.comment = false;
  line.text = trimmed(text);
  splitAt(line.text, known.separator, false, line);
}

std::string excerpt(std::string_view text, std::size_t most) {
  if (text.size() <= most)
    return std::string(text);
  while (most > 0 && (static_cast<unsigned char>(text[most]) & 0xC0U) == 0x80)
    --most;
  return std::string(text.substr(0, most)) + "...";
}

} // namespace shapespline::io
