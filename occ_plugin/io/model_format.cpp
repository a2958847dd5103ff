#include "io/model_format.hpp"

#include "io/fail.hpp"
#include "io/files.hpp"

#include <algorithm>
#include <cctype>

namespace shapespline::io {
namespace {

constexpr std::streamoff window = 65536;

/// The start or the end of a file.
std::string excerptOf(const std::string& path, bool end) {
  std::ifstream input = openForReading(path);
  const std::streamoff size = std::max<std::streamoff>(input.seekg(0, std::ios::end).tellg(), 0);
  std::string text(static_cast<std::size_t>(std::min(size, window)), '\0');
  input.seekg(end ? size - std::min(size, window) : 0).read(text.data(), std::min(size, window));
  return text;
}

bool holds(const std::string& text, const char* words) {
  return text.find(words) != std::string::npos;
}

/// Whether some line has the letter of an IGES section in column 73, and 1 as its number.
bool opensSection(const std::string& text, char letter) {
  for (std::size_t at = text.find(letter, 72); at != std::string::npos; at = text.find(letter, at + 1))
    if (const std::size_t digit = text.find_first_not_of(" 0", at + 1); digit == at + 7 && text[digit] == '1')
      return true;
  return false;
}

/// A BREP file announces its shapes, ends each with a star, and then names the root and its location.
bool endsAsBrep(const std::string& path) {
  std::ifstream input = openForReading(path);
  std::string word;
  for (std::string line; word != "TShapes" && std::getline(input, line);) {
    word = line.substr(0, 7);
    if (word == "TShapes")
      input.seekg(-static_cast<std::streamoff>(line.size() - 6), std::ios::cur);
  }
  long shapes = 0;
  input >> shapes;
  while (shapes > 0 && input >> word)
    shapes -= word == "*" ? 1 : 0;
  return static_cast<bool>(input >> word >> shapes);
}

} // namespace

std::optional<ModelFormat> formatNamedBy(const std::string& path) {
  std::string extension = pathOf(path).extension().u8string();
  std::transform(extension.begin(), extension.end(), extension.begin(),
                 [](unsigned char c) { return std::tolower(c); });
  if (extension == ".brep")
    return ModelFormat::Brep;
  if (extension == ".step" || extension == ".stp")
    return ModelFormat::Step;
  if (extension == ".iges" || extension == ".igs")
    return ModelFormat::Iges;
  return std::nullopt;
}

ModelFormat formatOf(const std::string& path) {
  if (const std::optional<ModelFormat> format = formatNamedBy(path))
    return *format;
  refuse(ErrorCode::File, path, ": a model's name must end in .brep, .step, .stp, .iges or .igs");
}

bool isBinaryBrep(const std::string& path) {
  return holds(excerptOf(path, false).substr(0, 100), "Open CASCADE Topology V");
}

void requireComplete(const std::string& path, ModelFormat format) {
  const std::string head = excerptOf(path, false);
  const auto require = [](bool starts, const char* name, const auto& ends) {
    if (!starts)
      refuse(ErrorCode::File, "it is not ", name, " file");
    if (!ends())
      refuse(ErrorCode::File, "it is cut short: the end of ", name, " file is missing");
  };
  if (format == ModelFormat::Step)
    require(holds(head, "ISO-10303-21"), "a STEP",
            [&] { return holds(excerptOf(path, true), "END-ISO-10303-21"); });
  else if (format == ModelFormat::Iges)
    require(opensSection(head, 'S') || opensSection(head, 'G'), "an IGES",
            [&] { return opensSection(excerptOf(path, true), 'T'); });
  else if (!isBinaryBrep(path))
    require(holds(head.substr(0, 200), "CASCADE Topology V"), "a BREP", [&] { return endsAsBrep(path); });
}

} // namespace shapespline::io
