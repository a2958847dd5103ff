/// What the stages on a surface know of a method. Each has a file of its own here, which says what it is
/// called, what it supports and how it draws.
#pragma once

#include "model/sections.hpp"
#include "spline/surface_run.hpp"

namespace shapespline::detail {

/// What a method draws on.
struct Canvas {
  const GeodesicPolygon& polygon;
  const SurfaceOptions& options;
  const std::vector<double>& t; ///< The parameters that the options give the polygon's points.
};

/// One use of a method, for one curve.
class MethodOnSurface {
public:
  virtual ~MethodOnSurface() = default;

  /// Throws for a tangent, at a kept point, that it cannot honour.
  virtual void requireTangents(const std::vector<Tangent>& /*tangents*/) const {}

  /// Whether it cannot pass an inner point smoothly.
  [[nodiscard]] virtual bool needsCorner(std::size_t point) const = 0;

  virtual DrawnRun draw(const SurfaceRun& run) = 0;

  /// Looks at the spans of the whole curve, and says whether it wants to draw them again.
  virtual bool revise(const std::vector<DrawnSpan>& /*spans*/) { return false; }

  /// The parameters of the finished spans' ends. It may reparametrise the spans to suit them.
  virtual std::vector<double> parametrise(std::vector<SpanCurve>& spans) const = 0;

  /// Its exact curve meets the criterion, so a span that fails is worth a closer fit.
  [[nodiscard]] virtual bool isGuaranteed() const { return false; }

  /// Its settings, with those that it chose filled in.
  [[nodiscard]] virtual SurfaceMethod settings() const = 0;
};

std::unique_ptr<MethodOnSurface> methodOf(const Intrinsic& settings, const Canvas& canvas);
std::unique_ptr<MethodOnSurface> methodOf(const VariableDegree& settings, const Canvas& canvas);
std::unique_ptr<MethodOnSurface> methodOf(const Nu& settings, const Canvas& canvas);

} // namespace shapespline::detail
