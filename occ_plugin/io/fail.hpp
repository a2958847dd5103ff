#pragma once

#include <shapespline/error.hpp>

#include <sstream>

namespace shapespline::io {

/// Throws an `Error` whose numbers are already as the user counts them.
template <class... Parts>
[[noreturn]] void refuse(ErrorCode code, const Parts&... parts) {
  std::ostringstream text;
  (text << ... << parts);
  throw Error(code, std::nullopt, text.str());
}

} // namespace shapespline::io
