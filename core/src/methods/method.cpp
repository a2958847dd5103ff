#include "methods/method.hpp"

#include "runtime/fail.hpp"
#include "shape/polygon.hpp"

namespace shapespline::detail {

void refuseMonotone(const CurveOptions& options, const char* method) {
  if (any(options.monotone))
    fail(ErrorCode::UnsupportedOption, method, " cannot keep axes monotone; the tension method can");
}

} // namespace shapespline::detail
