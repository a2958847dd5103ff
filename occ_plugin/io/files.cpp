#include "io/files.hpp"

#include "io/fail.hpp"

#include <array>
#include <atomic>
#include <cerrno>
#include <cstring>
#include <random>

namespace shapespline::io {
namespace {

namespace fs = std::filesystem;

using Name = const fs::path::value_type*;

std::array<std::atomic<Name>, 4> temporaries{};

void replaceEntry(Name from, Name to) {
  for (auto& entry : temporaries)
    if (Name expected = from; entry.compare_exchange_strong(expected, to))
      return;
}

[[noreturn]] void refuseWriting(const std::string& path, const std::string& reason) {
  refuse(ErrorCode::File, "cannot write ", path, ": ", reason);
}

} // namespace

std::ifstream openForReading(const std::string& path) {
  std::error_code ignored;
  if (fs::is_directory(pathOf(path), ignored))
    refuse(ErrorCode::File, "it is a folder, not a file");
  std::ifstream input(pathOf(path), std::ios::binary);
  if (!input)
    refuse(ErrorCode::File, "cannot open it: ", std::strerror(errno));
  return input;
}

OutputFile::OutputFile(const std::string& path) : path_(path) {
  std::error_code error;
  target_ = fs::weakly_canonical(fs::absolute(pathOf(path)), error); // A link keeps pointing at its file.
  if (error)
    refuseWriting(path, error.message());
  if (fs::exists(target_, error) && !fs::is_regular_file(target_, error))
    refuseWriting(path, "it is not a regular file");
  if (fs::exists(target_, error) && !isWritable(target_))
    refuseWriting(path, std::strerror(errno));
  temporary_ = target_.parent_path() / (".shapespline-" + std::to_string(std::random_device()()) + ".part");
  replaceEntry(nullptr, temporary_.c_str());
  if (!createNew(temporary_)) {
    replaceEntry(temporary_.c_str(), nullptr);
    refuseWriting(path, std::strerror(errno));
  }
}

OutputFile::~OutputFile() {
  removeFile(temporary_.c_str());
  replaceEntry(temporary_.c_str(), nullptr);
}

void OutputFile::write(const std::function<void(std::ostream&)>& fill) const {
  std::ofstream output(temporary_, std::ios::binary);
  try {
    fill(output);
    output.close();
  } catch (const std::bad_cast&) { // What a file stream throws if its locale is set after a failed write.
    output.setstate(std::ios::badbit);
  }
  if (!output)
    refuseWriting(path_, std::strerror(errno));
}

void OutputFile::write(const std::string& text) const {
  write([&](std::ostream& output) { output << text; });
}

void OutputFile::commit() {
  if (!flushToDisk(temporary_))
    refuseWriting(path_, std::strerror(errno));
  std::error_code error;
  if (const fs::file_status older = fs::status(target_, error); fs::exists(older))
    fs::permissions(temporary_, older.permissions(), error);
  fs::rename(temporary_, target_, error);
  if (error)
    refuseWriting(path_, error.message());
}

void OutputFile::discardAll() {
  for (const auto& entry : temporaries)
    if (const Name path = entry.load())
      removeFile(path);
}

} // namespace shapespline::io
