#include <shapespline/hermite.hpp>

#include "hermite/g2_span.hpp"
#include "model/layout.hpp"
#include "runtime/fail.hpp"

namespace shapespline {
using namespace detail;

namespace {

G2Point checked(const HermitePoint& given, std::size_t i) {
  requireFinite(given.point.XYZ(), i);
  requireFinite(given.tangent.XYZ(), i, "the tangent at point");
  requireFinite(given.curvature.XYZ(), i, "the curvature at point");
  if (given.tangent.SquareMagnitude() == 0)
    fail(ErrorCode::InvalidOption, "the tangent at point ", Index{i}, " is zero; give a direction");
  const Vec tangent = unit(given.tangent.XYZ());
  if (std::abs(given.curvature.XYZ().Dot(tangent)) > 1e-3 * given.curvature.Magnitude() + 1e-12)
    fail(ErrorCode::InvalidOption, "the curvature vector at point ", Index{i},
         " is not at right angles to the tangent");
  return {given.point.XYZ(), tangent, across(given.curvature.XYZ(), tangent)};
}

} // namespace

HermiteResult interpolateHermite(const std::vector<HermitePoint>& points, const HermiteOptions& options) {
  return interpolateHermite(points, options, {});
}

HermiteResult interpolateHermite(const std::vector<HermitePoint>& points, const HermiteOptions& options,
                                 const Message_ProgressRange& progress) {
  return guarded(progress, [&] {
    for (const auto& [value, name] : {std::pair(options.z, "z"), std::pair(options.c, "c")})
      if (value && !(*value > 0 && *value < 1))
        fail(ErrorCode::InvalidOption, name, " must be between 0 and 1, not ", *value);
    requireAtMost(points.size(), maxCurvePoints);
    std::vector<G2Point> data;
    for (std::size_t i = 0; i < points.size(); ++i)
      data.push_back(checked(points[i], i));
    const auto coincide = [&](std::size_t a, std::size_t b) {
      return (data[a].point - data[b].point).Modulus() < 1e-7;
    };
    if (data.size() < 2)
      fail(ErrorCode::TooFewPoints, "a curve needs at least 2 points; got ", data.size());
    if (options.closed && !coincide(0, data.size() - 1))
      data.push_back(data.front());

    HermiteResult result{{}, {0.0}, {}};
    G2Chain chain;
    for (std::size_t i = 0; i + 1 < data.size(); ++i) {
      stopIfCancelled();
      if (coincide(i, i + 1))
        fail(ErrorCode::InvalidGeometry, "point ", Index{i + 1},
             " repeats the point before it; drop one of them");
      const bool closes = options.closed && i + 2 == data.size();
      const G2Span span = chain.propose(data[i], closes ? data[0] : data[i + 1], options, closes);
      if (span.isSubdivided())
        result.subdividedSpans.push_back(i);
      chain.add(span);
      result.parameters.push_back(chain.end());
    }
    result.parameters.resize(points.size());
    result.curve = chain.curve(options.closed);
    return result;
  });
}

} // namespace shapespline
