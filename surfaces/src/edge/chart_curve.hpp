/// A curve in the chart, as a method defines it.
#pragma once

#include "geodesic/connect.hpp"

#include <functional>

namespace shapespline::detail {

struct SpanCurve {
  double first = 0; ///< The curve's parameter at its start.
  double last = 0;
  /// The jet by the fraction `tau` of the span. At a break, `inside` chooses the side.
  std::function<Jet<Uv>(double tau, double inside)> at;
  std::vector<Break> breaks;
  Site start;
  Site end;
  double length = 0;     ///< Roughly.
  bool corner = false;   ///< At its start.
  bool straight = false; ///< Its curvature is limited, so its fit must be closer.
  UvBox bounds = UvBox::endless();
};

/// The span that follows a path.
inline SpanCurve spanAlong(const std::shared_ptr<const Path>& path, double length, const Site& start,
                           const Site& end) {
  return {0,
          length,
          [path](double tau, double inside) { return path->at(tau, inside); },
          path->breaks(),
          start,
          end,
          length,
          false,
          false,
          path->bounds()};
}

struct ChartCurve {
  std::shared_ptr<const Atlas> atlas;
  std::vector<SpanCurve> spans;
  bool closed = false;
  std::vector<Uv> shifts; ///< The whole periods that join each span to the one before it.
};

} // namespace shapespline::detail
