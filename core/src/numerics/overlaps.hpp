#pragma once

#include "numerics/uv_box.hpp"

#include <functional>
#include <vector>

namespace shapespline::detail {

/// Calls `visit` with the indices of each two rectangles that overlap, until it returns false. This is quick
/// if neighbours in the list are neighbours in the plane, as the parts of a curve are.
void forOverlaps(const std::vector<UvBox>& rectangles,
                 const std::function<bool(std::size_t, std::size_t)>& visit);

} // namespace shapespline::detail
