#pragma once

#include "chart/atlas.hpp"

#include <mutex>

namespace shapespline::detail {

/// What a `Support` keeps from one call to the next.
class Prepared {
public:
  static std::shared_ptr<const Atlas> atlasOf(const Support& support, double tolerance);

private:
  std::mutex mutex_;
  std::shared_ptr<const Atlas> atlas_;
  std::size_t fingerprint_ = 0; ///< Of the geometry that it was made from.
};

} // namespace shapespline::detail
