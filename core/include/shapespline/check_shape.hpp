/// Judges any B-spline against its points by the shape criterion: does it bend only as they do?
///
/// Signs are decided from the roots of the curve's polynomial pieces, so that no wiggle hides between
/// samples. Integrals are accurate to about 1e-4 of their value.
#pragma once

#include <shapespline/error.hpp>
#include <shapespline/options.hpp>
#include <shapespline/points.hpp>

#include <Geom2d_BSplineCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Message_ProgressRange.hxx>

#include <cmath>

namespace shapespline {

struct CheckOptions {
  bool closed = false;
  /// The curve's parameter at each point, as a result gives them. Empty: the points are looked for
  /// along the curve, in their order, forwards or backwards.
  std::vector<double> parameters;
  /// The distance allowed between a point and the curve. Consecutive points this close count as one.
  double tolerance = 1e-7;
  Axes monotone;
  ShapeLimits limits;
};

struct SpanShape {
  std::size_t index = 0;         ///< The point that the span starts at.
  double first = 0;              ///< The curve's parameter there.
  double last = 0;               ///< The curve's parameter at the next point.
  double distance = 0;           ///< From the curve to the farther of the two points.
  double wrongTurning = 0;       ///< Radians turned against the points.
  double bow = 0;                ///< Greatest distance from the chord, over the chord's length.
  double backtracking = 0;       ///< Travel against a monotone axis, over the chord's length.
  double bendingEnergy = 0;      ///< The integral of squared curvature over length.
  double curvatureVariation = 0; ///< The total rise and fall of curvature, jumps included; an estimate.
  bool straight = false;         ///< The span is part of a straight run, so that its bow is limited.
  bool loop = false;             ///< It lies nearly in a plane, and crosses itself there.
  bool cusp = false;             ///< It stops, or nearly stops and turns in a thousandth of a chord.
  bool passes = true;
  double leastRadius = HUGE_VAL; ///< Of curvature; infinite if the span is straight.
  double leastRadiusPlace = 0;   ///< Where that is, from 0 at `first` to 1 at `last`.
};

struct ShapeReport {
  std::vector<SpanShape> spans;
  std::vector<std::size_t> failingSpans; ///< Their `index`. Empty if the curve meets the criterion.
  double distance = 0;                   ///< The largest of any span.
  double wrongTurning = 0;               ///< The largest of any span.
  double bendingEnergy = 0;              ///< The sum over the spans.
  double curvatureVariation = 0;         ///< The sum over the spans.
  double leastRadius = HUGE_VAL;         ///< The least of any span. Corners at the points do not count.
  std::size_t leastRadiusPoint = 0;      ///< The point that it is next to.
};

SHAPESPLINE_API ShapeReport checkShape(const Handle(Geom_BSplineCurve)& curve, Points points,
                                       const CheckOptions& options = {});
SHAPESPLINE_API ShapeReport checkShape(const Handle(Geom2d_BSplineCurve)& curve, Points2d points,
                                       const CheckOptions& options = {});

/// The same for long work. It throws `Cancelled` if it is asked to stop.
SHAPESPLINE_API ShapeReport checkShape(const Handle(Geom_BSplineCurve)& curve, Points points,
                                       const CheckOptions& options, const Message_ProgressRange& progress);
SHAPESPLINE_API ShapeReport checkShape(const Handle(Geom2d_BSplineCurve)& curve, Points2d points,
                                       const CheckOptions& options, const Message_ProgressRange& progress);

} // namespace shapespline
