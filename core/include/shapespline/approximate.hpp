/// Approximates any OCCT curve by a curvature-continuous cubic. This is also degree reduction.
#pragma once

#include <shapespline/error.hpp>

#include <Adaptor3d_Curve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Message_ProgressRange.hxx>

#include <vector>

namespace shapespline {

struct ApproximationOptions {
  double tolerance = 1e-4; ///< The distance allowed between the two curves.
};

struct ApproximationResult {
  /// It has the ends and end directions of the original, and a parameter of its own.
  Handle(Geom_BSplineCurve) curve;
  double deviation = 0;        ///< The largest distance found, by sampling and refining each peak.
  std::vector<double> corners; ///< The parameters of `curve` at the original's corners, which it keeps.
};

/// For an edge pass `BRepAdaptor_Curve(edge)`; for part of a curve, `GeomAdaptor_Curve(curve, from, to)`.
SHAPESPLINE_API ApproximationResult approximate(const Adaptor3d_Curve& curve,
                                                const ApproximationOptions& options = {});
SHAPESPLINE_API ApproximationResult approximate(const Handle(Geom_Curve)& curve,
                                                const ApproximationOptions& options = {});

/// The same for long work. It throws `Cancelled` if it is asked to stop.
SHAPESPLINE_API ApproximationResult approximate(const Adaptor3d_Curve& curve,
                                                const ApproximationOptions& options,
                                                const Message_ProgressRange& progress);

} // namespace shapespline
