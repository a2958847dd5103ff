#include "io/system.hpp"

#include <fcntl.h>

#ifdef _WIN32
#include <io.h>
#include <sys/stat.h>
#include <windows.h>

#include <shellapi.h>
#else
#include <unistd.h>
#endif

#include <cerrno>

namespace shapespline::io {
namespace {

constexpr int standardOutput = 1;

#ifdef _WIN32
constexpr const char* nowhere = "NUL";

int openToWrite(const std::filesystem::path& path, int flags) {
  return _wopen(path.c_str(), O_WRONLY | flags, S_IREAD | S_IWRITE);
}

int fsync(int descriptor) {
  return _commit(descriptor);
}

long writeSome(int descriptor, std::string_view text) {
  return _write(descriptor, text.data(), static_cast<unsigned>(text.substr(0, INT_MAX).size()));
}
#else
constexpr const char* nowhere = "/dev/null";

int openToWrite(const std::filesystem::path& path, int flags) {
  return open(path.c_str(), O_WRONLY | flags, 0666);
}

long writeSome(int descriptor, std::string_view text) {
  return write(descriptor, text.data(), text.size());
}
#endif

} // namespace

#ifdef _WIN32
std::vector<std::string> argumentsOf(int count, const char* const* /*arguments*/) {
  wchar_t** wide = CommandLineToArgvW(GetCommandLineW(), &count);
  std::vector<std::string> words;
  for (int i = 0; wide != nullptr && i < count; ++i)
    words.push_back(std::filesystem::path(wide[i]).u8string());
  LocalFree(wide);
  return words;
}

bool isWritable(const std::filesystem::path& path) {
  constexpr int forWriting = 2;
  return _waccess(path.c_str(), forWriting) == 0;
}

void removeFile(const wchar_t* path) {
  _wunlink(path);
}
#else
std::vector<std::string> argumentsOf(int count, const char* const* arguments) {
  return {arguments, arguments + count};
}

bool isWritable(const std::filesystem::path& path) {
  return access(path.c_str(), W_OK) == 0;
}

void removeFile(const char* path) {
  unlink(path);
}
#endif

bool createNew(const std::filesystem::path& path) {
  const int file = openToWrite(path, O_CREAT | O_EXCL);
  return file >= 0 && close(file) == 0;
}

bool flushToDisk(const std::filesystem::path& path) {
  const int file = openToWrite(path, 0);
  if (file < 0)
    return false;
  const bool flushed = fsync(file) == 0;
  const int reason = errno;
  close(file);
  errno = reason;
  return flushed;
}

bool writeAll(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const long written = writeSome(descriptor, text);
    if (written < 0)
      return false;
    text.remove_prefix(static_cast<std::size_t>(written));
  }
  return true;
}

bool isTerminal(int descriptor) {
  return isatty(descriptor) != 0;
}

int divertStandardOutput() {
  const int before = dup(standardOutput);
  if (const int sink = openToWrite(nowhere, 0); sink >= 0) {
    dup2(sink, standardOutput);
    close(sink);
  }
  return before;
}

} // namespace shapespline::io
