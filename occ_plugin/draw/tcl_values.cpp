#include "draw/tcl_values.hpp"

#include "io/fail.hpp"
#include "io/fields.hpp"
#include "io/system.hpp"

#include <Draw.hxx>
#include <Draw_Interpretor.hxx>

#include <tcl.h>

#include <cmath>
#include <regex>

namespace shapespline::draw {
namespace {

using io::refuse;

std::vector<std::string> split(const std::string& list) {
  int count = 0;
  const char** items = nullptr;
  if (Tcl_SplitList(nullptr, list.c_str(), &count, &items) != TCL_OK)
    refuse(ErrorCode::InvalidOption, "the points are not a proper Tcl list");
  std::vector<std::string> result(items, items + count);
  Tcl_Free(reinterpret_cast<char*>(items));
  return result;
}

/// DRAW itself reads 2x as 2, 1+ as 1, and the call of an unknown function as 0.
bool isWellFormed(const std::string& expression) {
  static const std::regex term(R"(([0-9.]+(?:[eE][-+]?[0-9]+)?\w*)|(\w+)(\s*\()?)");
  for (std::sregex_iterator it(expression.begin(), expression.end(), term), end; it != end; ++it) {
    const std::smatch& match = *it;
    Tcl_CmdInfo ignored;
    if (match[1].matched && !io::readField(match[1].str()).isNumber())
      return false;
    if (match[3].matched &&
        Tcl_GetCommandInfo(Draw::GetInterpretor().Interp(), match[2].str().c_str(), &ignored) == 0)
      return false;
  }
  const auto count = [&](char c) { return std::count(expression.begin(), expression.end(), c); };
  return !expression.empty() && expression.find_last_of("+-*/(") != expression.size() - 1 &&
         count('(') == count(')');
}

/// Of a number, or of an expression in DRAW's variables.
std::optional<double> valueOf(const std::string& word) {
  if (const io::Field field = io::readField(word); field.isNumber())
    return field.mark == ',' ? std::nullopt : std::optional(field.value);
  double value = 0;
  if (isWellFormed(word) && Draw::ParseReal(word.c_str(), value) && std::isfinite(value))
    return value;
  return std::nullopt;
}

bool isList(const std::string& word) {
  std::error_code missing;
  const std::size_t start = word.find_first_not_of("{ \t\n");
  if (start == std::string::npos)
    return true;
  const std::size_t end = word.find_first_of("} \t\n", start);
  const std::string first = word.substr(start, end - start);
  const auto isListed = [&] {
    return end != std::string::npos && (start > 0 || valueOf(first) || split(word).size() > 3);
  };
  return !std::filesystem::is_regular_file(io::pathOf(word), missing) &&
         (io::readField(first).kind != io::Field::Kind::Word || isListed());
}

/// Blanks and commas divide the list, except within brackets. What has no value is left for its reader to
/// refuse.
std::string evaluated(const std::string& list) {
  std::ostringstream result;
  result.precision(17);
  std::string item;
  int depth = 0;
  for (const char c : list + ' ') {
    depth += c == '(' ? 1 : c == ')' ? -1 : 0;
    if (depth > 0 || (c != ' ' && c != ',' && c != ':')) {
      item += c;
      continue;
    }
    const std::optional<double> value = io::readField(item).isNumber() ? std::nullopt : valueOf(item);
    (value ? result << *value : result << item) << c;
    item.clear();
  }
  return depth > 0 ? list : result.str().substr(0, result.str().size() - 1);
}

} // namespace

void evaluateCoordinates(jobs::Settings& settings) {
  for (auto& [name, flag] : settings.flags)
    if (flag.hasCoordinates)
      std::transform(flag.words.begin(), flag.words.end(), flag.words.begin(), evaluated);
}

std::vector<io::PointSet> readPoints(const std::string& word, std::size_t width,
                                     const jobs::Settings& settings) {
  if (!isList(word))
    return jobs::readSets(word, settings);
  const io::ReadOptions& reading = settings.reading;
  if (!reading.columns.empty() || !reading.unit.empty() || !reading.decimal.empty() || reading.curveColumn ||
      reading.blankSplits || settings.curve)
    refuse(ErrorCode::UnsupportedOption, "--columns, --unit, --decimal, --curve, --curve-column and "
                                         "--blank-splits are options of a file of points, not of a list");

  const std::vector<std::string> items = split(word);
  const std::size_t nested = items.empty() ? 1 : split(items[0]).size();
  width = nested == 2 && width == 3 ? 2 : width;
  std::vector<double> values;
  for (const std::string& item : items) {
    const std::vector<std::string> numbers = nested > 1 ? split(item) : std::vector{item};
    if (nested > 1 && numbers.size() != width)
      refuse(ErrorCode::InvalidOption, "point ", values.size() / width + 1, " has ", numbers.size(),
             " numbers; expected ", width);
    for (const std::string& number : numbers) {
      const std::optional<double> value = valueOf(number);
      if (!value)
        refuse(ErrorCode::NotFinite, "point ", values.size() / width + 1, " has '", number,
               "' where a finite number or expression should be");
      values.push_back(*value);
    }
  }
  if (values.size() % width != 0)
    refuse(ErrorCode::InvalidOption, "there are ", values.size(), " numbers, which do not make points of ",
           width, " each");
  io::PointSet set;
  set.dimension = std::min<std::size_t>(width, 3);
  for (std::size_t i = 0; i < values.size(); i += set.dimension)
    set.points.emplace_back(values[i], values[i + 1], width == 2 ? 0 : values[i + 2]);
  return {set};
}

std::string toTcl(const jobs::Report& report) {
  if (report.is_boolean())
    return report.get<bool>() ? "1" : "0";
  if (!report.is_structured())
    return report.is_string() ? report.get<std::string>() : report.dump();
  std::vector<std::string> items;
  for (const auto& [key, value] : report.items()) {
    if (report.is_object())
      items.push_back(key);
    items.push_back(toTcl(value));
  }
  std::vector<const char*> words(items.size());
  std::transform(items.begin(), items.end(), words.begin(),
                 [](const std::string& item) { return item.c_str(); });
  char* merged = Tcl_Merge(static_cast<int>(words.size()), words.data());
  std::string list = merged;
  Tcl_Free(merged);
  return list;
}

} // namespace shapespline::draw
