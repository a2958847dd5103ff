#pragma once

#include <shapespline/error.hpp>

#include <sstream>

namespace shapespline::io {

template <class... Parts>
std::string text(const Parts&... parts) {
  std::ostringstream stream;
  (stream << ... << parts);
  return stream.str();
}

/// Throws an `Error` whose numbers are already as the user counts them.
template <class... Parts>
[[noreturn]] void refuse(ErrorCode code, const Parts&... parts) {
  throw Error(code, std::nullopt, text(parts...));
}

} // namespace shapespline::io
