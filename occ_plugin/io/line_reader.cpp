#include "io/line_reader.hpp"

#include "io/fail.hpp"

#include <algorithm>
#include <array>
#include <string_view>

namespace shapespline::io {
namespace {

constexpr char32_t replacement = 0xFFFD;
constexpr char32_t dropped = 0xFEFF;

/// The plain character that does the same job in a table of numbers.
char32_t plain(char32_t c) {
  if (c == 0x2212 || (c >= 0x2010 && c <= 0x2014))
    return '-';
  if (c == 0xA0 || (c >= 0x2000 && c <= 0x200A) || c == 0x202F || c == 0x3000)
    return ' ';
  if (c == 0x2018 || c == 0x2019 || c == 0x201C || c == 0x201D)
    return c < 0x201C ? '\'' : '"';
  if (c >= 0xFF01 && c <= 0xFF5E) // full width
    return c - 0xFEE0;
  if (c == 0x85 || c == 0x2028 || c == 0x2029 || c == '\f' || c == '\v')
    return '\n';
  if ((c >= 0x200B && c <= 0x200F) || c == 0x2060 || c == 0x1A) // invisible, or DOS's end of file
    return dropped;
  return (c < ' ' && c != '\t' && c != '\n' && c != '\r' && c != 0) || (c >= 0x7F && c < 0xA0) ||
                 (c >= 0xD800 && c < 0xE000) || c > 0x10FFFF || c == 0xFFFE || c == 0xFFFF
             ? replacement
             : c;
}

void appendUtf8(char32_t c, std::string& text) {
  constexpr std::array<unsigned, 4> lead{0, 0xC0, 0xE0, 0xF0};
  const unsigned tail = c < 0x80 ? 0 : c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;
  text += static_cast<char>(lead[tail] | (c >> (6 * tail)));
  for (unsigned i = tail; i-- > 0;)
    text += static_cast<char>(0x80U | ((c >> (6 * i)) & 0x3FU));
}

} // namespace

LineReader::LineReader(std::istream& input) : input_(input) {
  using namespace std::string_view_literals;
  has(4);
  const std::string_view head = std::string_view(buffer_).substr(0, 512);
  const auto startsWith = [&](std::string_view mark) { return head.substr(0, mark.size()) == mark; };
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < head.size(); ++i)
    zeros[i % 2] += head[i] == 0 ? 1U : 0U;
  if (startsWith("\xFF\xFE\0\0"sv) || startsWith("\0\0\xFE\xFF"sv))
    width_ = 4;
  else if (startsWith("\xFF\xFE") || startsWith("\xFE\xFF") || std::max(zeros[0], zeros[1]) > head.size() / 4)
    width_ = 2;
  bigEndian_ = !startsWith("\xFF\xFE") && (width_ == 4 || startsWith("\xFE\xFF") || zeros[0] > zeros[1]);
}

bool LineReader::has(std::size_t count) {
  constexpr std::size_t chunk = 1U << 16U;
  if (buffer_.size() - position_ >= count || !input_)
    return buffer_.size() - position_ >= count;
  buffer_.erase(0, position_);
  position_ = 0;
  const std::size_t kept = buffer_.size();
  buffer_.resize(kept + chunk);
  input_.read(&buffer_[kept], chunk);
  if (input_.bad())
    refuse(ErrorCode::File, "reading failed after line ", number_);
  buffer_.resize(kept + static_cast<std::size_t>(input_.gcount()));
  total_ += buffer_.size() - kept;
  if (total_ > maxPointFileBytes)
    refuse(ErrorCode::LimitExceeded, "it is larger than the limit of 1 GiB");
  return buffer_.size() >= count;
}

char32_t LineReader::takeUnit() {
  char32_t unit = 0;
  for (std::size_t i = 0; i < width_; ++i)
    unit = (unit << 8U) | byte(bigEndian_ ? i : width_ - 1 - i);
  position_ += width_;
  return unit;
}

char32_t LineReader::takeUtf8() {
  const char32_t lead = byte(0);
  const unsigned tail = lead >= 0xF5 ? 0 : lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : lead >= 0xC2 ? 1 : 0;
  bool valid = tail > 0 && has(tail + 1);
  char32_t c = lead & (0x3FU >> tail);
  for (unsigned i = 1; valid && i <= tail; ++i) {
    valid = (byte(i) & 0xC0U) == 0x80;
    c = (c << 6U) | (byte(i) & 0x3FU);
  }
  valid = valid && c >= 0x80;
  position_ += valid ? tail + 1 : 1;
  constexpr std::array<char32_t, 7> punctuation{0x2018, 0x2019, 0x201C, 0x201D,
                                                0x2022, 0x2013, 0x2014}; // from 0x91
  return valid                          ? c
         : lead >= 0x91 && lead <= 0x97 ? punctuation[lead - 0x91]
         : lead < 0xA0                  ? replacement
                                        : lead;
}

std::optional<char32_t> LineReader::take() {
  if (!has(width_)) {
    if (has(1))
      refuse(ErrorCode::File, "line ", number_, " ends in half a character; the file is cut short");
    return std::nullopt;
  }
  if (width_ == 1)
    return byte(0) < 0x80 ? takeUnit() : takeUtf8();
  const char32_t unit = takeUnit();
  if (width_ == 2 && unit >= 0xD800 && unit < 0xDC00 && has(2) && (byte(bigEndian_ ? 0 : 1) & 0xFCU) == 0xDC)
    return 0x10000 + ((unit - 0xD800) << 10U) + (takeUnit() - 0xDC00);
  return unit;
}

bool LineReader::next(std::string& line) {
  line.clear();
  ++number_;
  while (line.size() <= maxLineBytes) {
    if (width_ == 1) { // Plain text needs no decoding.
      const char* first = buffer_.data() + position_;
      const char* last = std::find_if(first, first + (buffer_.size() - position_),
                                      [](char c) { return c < ' ' || c > '~'; });
      line.append(first, last);
      position_ += static_cast<std::size_t>(last - first);
    }
    const std::optional<char32_t> taken = take();
    if (line.size() > maxLineBytes)
      break;
    if (!taken)
      return !line.empty();
    const char32_t c = plain(*taken);
    if (c == 0)
      refuse(ErrorCode::File, "line ", number_, " holds a zero byte; this is not a text file of points");
    if (c == '\n' && afterReturn_ && line.empty()) {
      afterReturn_ = false;
    } else if (c == '\n' || c == '\r') {
      afterReturn_ = c == '\r';
      return true;
    } else if (c != dropped) {
      appendUtf8(c, line);
    }
  }
  refuse(ErrorCode::LimitExceeded, "line ", number_, " is longer than the limit of 64 KiB");
}

} // namespace shapespline::io
