#pragma once

#include "io/system.hpp"

#include <fstream>
#include <functional>
#include <string>

namespace shapespline::io {

/// Throws with the system's reason if it cannot be opened.
std::ifstream openForReading(const std::string& path);

/// A file that is written whole or not at all. It is written under a temporary name beside its place,
/// and takes that place in one step. Until then an older file stays as it was.
class OutputFile {
public:
  /// Throws at once if the place cannot be written, so that no work is wasted.
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] std::string temporary() const { return temporary_.u8string(); }

  /// Throws with the system's reason if the stream fails.
  void write(const std::function<void(std::ostream&)>& fill) const;
  void write(const std::string& text) const;
  void commit();

  /// Removes the temporary files. It may be called from a signal handler.
  static void discardAll();

private:
  std::string path_;
  std::filesystem::path target_;
  std::filesystem::path temporary_;
};

} // namespace shapespline::io
