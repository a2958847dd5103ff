/// What differs between POSIX systems and Windows. Text is UTF-8 on both. A call that fails sets `errno`.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace shapespline::io {

inline std::filesystem::path pathOf(const std::string& name) {
  return std::filesystem::u8path(name);
}

/// The arguments of `main`.
std::vector<std::string> argumentsOf(int count, const char* const* arguments);

bool isWritable(const std::filesystem::path& path);
/// Makes an empty file, unless there is one.
bool createNew(const std::filesystem::path& path);
bool flushToDisk(const std::filesystem::path& path);

/// These two may be called from a signal handler.
void removeFile(const std::filesystem::path::value_type* path);
bool writeAll(int descriptor, std::string_view text);

constexpr int standardError = 2;
bool isTerminal(int descriptor);
/// Sends standard output nowhere, and returns a descriptor for where it went before.
int divertStandardOutput();

} // namespace shapespline::io
