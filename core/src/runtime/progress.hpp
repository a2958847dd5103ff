#pragma once

#include "runtime/fail.hpp"

#include <Message_ProgressScope.hxx>

namespace shapespline::detail {

inline void stopIfCancelled(const Message_ProgressScope& scope) {
  if (scope.UserBreak())
    fail(ErrorCode::Cancelled, "the work was cancelled");
}

} // namespace shapespline::detail
