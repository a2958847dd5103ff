#pragma once

#include "spline/surface_run.hpp"

namespace shapespline::detail {

/// The default method on surfaces. Each span comes with the fraction of its length as `tau`.
/// `leastLevels` holds the tension to start from, for each span of the whole curve.
DrawnRun drawIntrinsic(SurfaceRun run, const std::vector<Levels>& leastLevels);

/// Whether an inner point lies in a corner of the face, which no smooth curve can pass through.
bool isInFaceCorner(const Chart& chart, const GeodesicPolygon& polygon, std::size_t point);

/// Gives spans that are parametrised by length the parameter intervals `widths`, and keeps them C2.
void reparametrise(std::vector<SpanCurve>& spans, const std::vector<double>& widths, bool closed);

} // namespace shapespline::detail
