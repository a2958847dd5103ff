#include "fields/results.hpp"

namespace shapespline::fields {
namespace {

/// What curves through points have in common, in space and on surfaces.
template <class Result>
void writeInterpolation(const Result& result, ResultSink& sink) {
  sink.indices("merged_points", result.mergedPoints);
  sink.indices("corners", result.corners);
  sink.indices("contrary_tangents", result.contraryTangents);
  sink.indices("tightened_spans", result.tightenedSpans);
  sink.indices("failing_spans", result.failingSpans);
  sink.parameters(result.parameters);
  if (const auto* vd = std::get_if<VariableDegree>(&result.method))
    sink.wholeNumbers("degrees", vd->degrees);
  if (const auto* nu = std::get_if<Nu>(&result.method))
    sink.numbers("tensions", nu->tensions);
}

} // namespace

void write(const CurveResult& result, ResultSink& sink) {
  writeInterpolation(result, sink);
  if (const auto* cardinal = std::get_if<Cardinal>(&result.method))
    sink.number("alpha", cardinal->alpha.value_or(0));
}

void write(const FitReport& result, ResultSink& sink) {
  sink.number("within", result.within);
  sink.text("within_source", nameOf(result.withinSource));
  sink.number("distance", result.distance);
  sink.index("farthest_point", result.farthestPoint);
  sink.flag("planar", result.planar);
  sink.numbers("inflections", result.inflections);
  sink.count("fewest_inflections", result.fewestInflections);
  sink.flag("keeps_promise", result.keepsPromise);
  sink.indices("corners", result.corners);
  sink.indices("spikes", result.spikes);
  sink.parameters(result.parameters);
}

void write(const SurfaceCurve& result, ResultSink& sink) {
  sink.number("deviation", result.deviation);
  sink.number("largest_move", result.largestMove);
}

void write(const SurfaceResult& result, ResultSink& sink) {
  write(static_cast<const SurfaceCurve&>(result), sink);
  writeInterpolation(result, sink);
  sink.indices("outside_spans", result.outsideSpans);
  sink.indices("resting_spans", result.restingSpans);
  sink.number("least_radius", result.leastRadius);
  sink.index("least_radius_point", result.leastRadiusPoint);
}

void write(const SurfaceFitResult& result, ResultSink& sink) {
  write(static_cast<const FitReport&>(result), sink);
  write(static_cast<const SurfaceCurve&>(result), sink);
  sink.flag("leaves_face", result.leavesFace);
}

void write(const GeodesicResult& result, ResultSink& sink) {
  sink.number("length", result.length);
  sink.vector("start_direction", result.startDirection.XYZ());
  sink.vector("end_direction", result.endDirection.XYZ());
  sink.flag("leaves_face", result.leavesFace);
  sink.flag("reached_boundary", result.reachedBoundary);
  sink.flag("rests", result.rests);
  write(static_cast<const SurfaceCurve&>(result), sink);
}

void write(const GeodesicPolygonResult& result, ResultSink& sink) {
  write(static_cast<const GeodesicResult&>(result), sink);
  sink.parameters(result.parameters);
  sink.indices("merged_points", result.mergedPoints);
  sink.indices("outside_spans", result.outsideSpans);
  sink.indices("resting_spans", result.restingSpans);
}

void write(const WrapResult& result, ResultSink& sink) {
  sink.number("deviation", result.deviation);
  sink.number("least_stretch", result.leastStretch);
  sink.number("greatest_stretch", result.greatestStretch);
  sink.flag("clipped", result.clipped);
}

} // namespace shapespline::fields
