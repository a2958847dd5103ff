#pragma once

#include <cstdint>
#include <istream>
#include <optional>
#include <string>
#include <string_view>

namespace shapespline::io {

constexpr std::uintmax_t maxPointFileBytes = std::uintmax_t{1} << 30U;
constexpr std::size_t maxLineBytes = std::size_t{64} << 10U;

/// Reads text line by line, as UTF-8, whatever its encoding and line ends. The encoding is UTF-16 or
/// UTF-32 if a mark or the zero bytes say so; otherwise UTF-8, with each invalid byte taken from
/// Windows-1252. Typographic minus signs, quotes and spaces become plain ones.
class LineReader {
public:
  explicit LineReader(std::istream& input);

  /// Says whether there was another line.
  bool next(std::string& line);

  /// That of the last line read, from 1.
  [[nodiscard]] std::size_t number() const { return number_; }

  /// The first bytes, until a line is read.
  [[nodiscard]] std::string_view head() const { return buffer_; }

private:
  bool has(std::size_t count);
  [[nodiscard]] char32_t byte(std::size_t offset) const {
    return static_cast<unsigned char>(buffer_[position_ + offset]);
  }
  char32_t takeUnit();
  char32_t takeUtf8();
  std::optional<char32_t> take();

  std::istream& input_;
  std::string buffer_;
  std::size_t position_ = 0;
  std::uintmax_t total_ = 0;
  std::size_t width_ = 1; ///< Bytes in a code unit.
  bool bigEndian_ = false;
  bool afterReturn_ = false;
  std::size_t number_ = 0;
};

} // namespace shapespline::io
