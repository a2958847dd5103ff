#include "jobs/flags.hpp"

#include "io/fail.hpp"
#include "io/fields.hpp"

#include <algorithm>
#include <cmath>

namespace shapespline::jobs {
namespace {

using io::refuse;

std::string withDashes(std::string name) {
  std::replace(name.begin(), name.end(), '_', '-');
  return name;
}

/// In each of these, `flag` is the option as it is written, for errors.
std::vector<std::string> wordsOf(std::string list, const std::string& flag) {
  std::replace(list.begin(), list.end(), ',', ' ');
  std::istringstream stream(list);
  std::vector<std::string> words;
  for (std::string word; stream >> word;)
    words.push_back(word);
  if (words.empty())
    refuse(ErrorCode::InvalidOption, flag, " has no numbers");
  return words;
}

double readNumber(const std::string& word, const std::string& flag) {
  const io::Field field = io::readField(word);
  if (!field.isNumber())
    refuse(ErrorCode::InvalidOption, flag, " has '", word, "' where a number should be");
  return field.value;
}

int readCount(const std::string& word, const std::string& flag) {
  const double value = readNumber(word, flag);
  if (value < 1 || value > 1e9 || value != std::floor(value))
    refuse(ErrorCode::InvalidOption, flag, " takes whole numbers from 1, not ", value);
  return static_cast<int>(value);
}

/// The index of a point that is given by its number, or as first or last.
std::size_t readPoint(const std::string& word, const std::string& flag, std::size_t count) {
  return word == "first"  ? 0
         : word == "last" ? count - 1
                          : static_cast<std::size_t>(readCount(word, flag) - 1);
}

template <class Read>
auto readList(const std::optional<std::string>& list, const std::string& flag, const Read& read) {
  std::optional<std::vector<decltype(read(flag, flag))>> values;
  if (!list)
    return values;
  auto& all = values.emplace();
  for (const std::string& word : wordsOf(*list, flag))
    all.push_back(read(word, flag));
  return values;
}

gp_XYZ readVector(const std::string& list, const std::string& flag) {
  const std::vector<double> values = readList(list, flag, readNumber).value_or(std::vector<double>());
  if (values.size() != 2 && values.size() != 3)
    refuse(ErrorCode::InvalidOption, flag, " takes two or three numbers; got ", values.size());
  return {values[0], values[1], values.size() == 3 ? values[2] : 0};
}

} // namespace

const Flag* FlagSource::find(const std::string& name) const {
  const auto found = flags_.find(withDashes(name));
  return found != flags_.end() ? &found->second : nullptr;
}

std::string FlagSource::spelled(const char* name) const {
  return "--" + withDashes(name);
}

std::optional<bool> FlagSource::flag(const char* name) {
  if (find(std::string("no-") + name) != nullptr)
    return false;
  return find(name) != nullptr ? std::optional(true) : std::nullopt;
}

std::optional<double> FlagSource::number(const char* name) {
  const Flag* given = find(name);
  return given != nullptr ? std::optional(given->number) : std::nullopt;
}

std::optional<double> FlagSource::angle(const char* name) {
  const std::optional<double> degrees = number(name);
  return degrees ? std::optional(*degrees / 180 * M_PI) : std::nullopt;
}

std::optional<int> FlagSource::wholeNumber(const char* name) {
  const std::optional<double> value = number(name);
  return value ? std::optional(static_cast<int>(*value)) : std::nullopt;
}

std::optional<std::string> FlagSource::text(const char* name) {
  const Flag* given = find(name);
  return given != nullptr ? std::optional(given->words.back()) : std::nullopt;
}

std::optional<gp_XYZ> FlagSource::vector(const char* name) {
  const std::optional<std::string> list = text(name);
  return list ? std::optional(readVector(*list, spelled(name))) : std::nullopt;
}

std::optional<std::vector<double>> FlagSource::numbers(const char* name) {
  return readList(text(name), spelled(name), readNumber);
}

std::optional<std::vector<int>> FlagSource::wholeNumbers(const char* name) {
  return readList(text(name), spelled(name), readCount);
}

std::optional<std::vector<std::size_t>> FlagSource::pointIndices(const char* name) {
  return readList(text(name), spelled(name), [&](const std::string& word, const std::string& flag) {
    return readPoint(word, flag, count_);
  });
}

std::optional<std::vector<Tangent>> FlagSource::tangents() {
  const Flag* given = find("tangent");
  if (given == nullptr)
    return std::nullopt;
  std::vector<Tangent> all;
  for (const std::string& word : given->words) {
    const std::size_t colon = word.find(':');
    if (colon == std::string::npos)
      refuse(ErrorCode::InvalidOption,
             "--tangent takes a point and a direction, as in 3:1,0,0 or last:0,1; got '", word, "'");
    all.push_back({readPoint(wordsOf(word.substr(0, colon), "--tangent").front(), "--tangent", count_),
                   readVector(word.substr(colon + 1), "--tangent")});
  }
  return all;
}

} // namespace shapespline::jobs
