#pragma once

#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_TrimmedCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_TrimmedCurve.hxx>

#include <type_traits>

namespace shapespline::detail {

/// A periodic B-spline as a clamped one over a range, and any other curve as it is. OCCT's STEP translator
/// spoils a face with a periodic one. `Curve` is `Geom_Curve` or `Geom2d_Curve`.
template <class Curve>
Handle(Curve) clamped(const Handle(Curve)& curve, double first, double last) {
  constexpr bool inSpace = std::is_same_v<Curve, Geom_Curve>;
  using Spline = std::conditional_t<inSpace, Geom_BSplineCurve, Geom2d_BSplineCurve>;
  using Trimmed = std::conditional_t<inSpace, Geom_TrimmedCurve, Geom2d_TrimmedCurve>;
  const auto trimmed = Handle(Trimmed)::DownCast(curve);
  const auto spline = Handle(Spline)::DownCast(trimmed.IsNull() ? curve : trimmed->BasisCurve());
  if (spline.IsNull() || !spline->IsPeriodic())
    return curve;
  auto copy = Handle(Curve)::DownCast(spline->Copy());
  Handle(Spline)::DownCast(copy)->Segment(first, last);
  return copy;
}

} // namespace shapespline::detail
