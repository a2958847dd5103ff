/// The verbs, and what they share.
#pragma once

#include "io/fail.hpp"
#include "io/shapes.hpp"
#include "jobs/job.hpp"

#include <shapespline/trim.hpp>

#include <Message_ProgressScope.hxx>

namespace shapespline::jobs {

using io::edgeOrWire;
using io::together;

void drawCurves(const Job& job, Outcome& outcome, const Message_ProgressRange& progress);
void fitCurves(const Job& job, Outcome& outcome, const Message_ProgressRange& progress);
void drawHermite(const Job& job, Outcome& outcome, const Message_ProgressRange& progress);
void approximateEdges(const Job& job, Outcome& outcome, const Message_ProgressRange& progress);
void checkInSpace(const Job& job, Outcome& outcome, const Message_ProgressRange& progress);
void drawGeodesics(const Job& job, Outcome& outcome, const Message_ProgressRange& progress);
void drawOnSurface(const Job& job, Outcome& outcome, const Message_ProgressRange& progress);
void checkOnSurface(const Job& job, Outcome& outcome, const Message_ProgressRange& progress);
void trimModel(const Job& job, Outcome& outcome, const Message_ProgressRange& progress);
void wrapSketch(const Job& job, Outcome& outcome, const Message_ProgressRange& progress);

/// Adds the points, and OCCT's fit of them, to the scene as far as the job asks for that.
void plotFit(const Job& job, const std::vector<gp_Pnt>& points, double within, Outcome& outcome);

/// Replaces the job's points, which are those of a sketch, by their places on its model.
void placePoints(Job& job);

/// Puts the side that the job keeps into the outcome, and the sizes of both into its report.
void takeCut(const Job& job, const Support& support, const TrimResult& cut, Outcome& outcome);

/// Calls `body` for each set of points, and adds the report that it fills in to the outcome's curves.
/// An error gets the curve's number and the point's line.
void forEachSet(const Job& job, Outcome& outcome, const Message_ProgressRange& progress,
                const std::function<void(const io::PointSet&, Report&, const Message_ProgressRange&)>& body);

/// Throws if there are several sets.
void requireOneSet(const Job& job);

Report fromOne(const std::vector<std::size_t>& indices);
void reportCurve(const Geom_BSplineCurve& curve, Report& report);
void reportInterpolation(const InterpolationResult& result, Report& report);
void reportFit(const FitReport& fit, Report& report);
void reportLeastRadius(double radius, std::size_t point, Report& report);
void reportShape(const ShapeReport& shape, bool everySpan, Report& report);

template <class Method>
void reportTensions(const Method& method, Report& report) {
  if (const auto* vd = std::get_if<VariableDegree>(&method))
    report["degrees"] = vd->degrees;
  if (const auto* nu = std::get_if<Nu>(&method))
    report["tensions"] = nu->tensions;
}

} // namespace shapespline::jobs
