#include "draw/tcl_values.hpp"

#include "io/fail.hpp"
#include "io/fields.hpp"

#include <tcl.h>

#include <filesystem>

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

} // namespace

std::vector<io::PointSet> readPoints(const std::string& word, std::size_t width,
                                     const jobs::Settings& settings) {
  std::error_code missing;
  const std::size_t start = word.find_first_not_of("{ \t\n");
  const bool numeric = start == std::string::npos ||
                       io::readField(word.substr(start, word.find_first_of("} \t\n", start) - start)).kind !=
                           io::Field::Kind::Word;
  if (!numeric || std::filesystem::is_regular_file(word, missing))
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
      const io::Field field = io::readField(number);
      if (!field.isNumber() || field.mark == ',')
        refuse(ErrorCode::NotFinite, "point ", values.size() / width + 1, " has '", number,
               "' where a finite number should be");
      values.push_back(field.value);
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
