#pragma once

#include "model/criterion.hpp"
#include "shape/pieces.hpp"
#include "shape/polygon.hpp"

namespace shapespline::detail {

/// Judges the spans of a B-spline against all its points. The curve and the run must outlive it.
class Judge {
public:
  Judge(const Geom_BSplineCurve& curve, const Run& whole, const Axes& monotone, const ShapeLimits& limits,
        double tolerance);

  [[nodiscard]] Pieces piecesOf(std::size_t span) const;

  /// Fills in what the criterion is about, and the distance. `pieces` are the span's own.
  [[nodiscard]] SpanShape measure(std::size_t span, const Pieces& pieces) const;

private:
  const Geom_BSplineCurve& curve_;
  const Run& run_;
  Axes monotone_;
  ShapeLimits limits_;
  double tolerance_;
  Criterion criterion_;
};

} // namespace shapespline::detail
