#include <shapespline/error.hpp>

#include "runtime/fail.hpp"

#include <cctype>

namespace shapespline {
namespace {

/// Replaces each marked index in `text` by its number, counted from `firstIndex`.
std::string render(const std::string& text, std::size_t firstIndex) {
  std::string message;
  for (std::size_t at = 0; at < text.size();) {
    if (text[at] != detail::indexMark) {
      message += text[at++];
      continue;
    }
    std::size_t index = 0;
    for (++at; at < text.size() && std::isdigit(static_cast<unsigned char>(text[at])) != 0; ++at)
      index = 10 * index + static_cast<std::size_t>(text[at] - '0');
    message += std::to_string(index + firstIndex);
  }
  return message;
}

} // namespace

Error::Error(ErrorCode code, std::optional<std::size_t> index, const std::string& text)
    : Standard_Failure(render(text, 0).c_str()), code_(code), index_(index), text_(text),
      message_(render(text, 0)) {}

std::string Error::message(std::size_t firstIndex) const {
  return render(text_, firstIndex);
}

Error Error::within(const std::string& context) const {
  return {code_, index_, context + ": " + text_};
}

} // namespace shapespline
