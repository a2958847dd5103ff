#include <shapespline/is_valid_shape.hpp>

#include "runtime/fail.hpp"
#include "trim/validity.hpp"

bool shapespline::isValidShape(const TopoDS_Shape& shape, const Message_ProgressRange& progress) {
  return detail::guarded(progress, [&] { return !shape.IsNull() && detail::passesCheck(shape); });
}
