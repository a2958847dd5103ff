#include <shapespline/surface_warnings.hpp>

#include "shape/warn.hpp"
#include "trim/validity.hpp"

namespace shapespline {
namespace detail {
namespace {

void warnOfLeaving(bool leavesFace, Warnings& warnings) {
  if (leavesFace)
    warnings.emplace_back(WarningCode::LeavesFace, "the curve crosses a hole or leaves the face");
}

void warnOfOutsideSpans(const std::vector<std::size_t>& spans, Warnings& warnings) {
  warnOfList(WarningCode::LeavesFace, "the curve crosses a hole or leaves the face in ", "span", spans,
             warnings);
}

} // namespace
} // namespace detail

using namespace detail;

std::vector<Warning> findWarnings(const SurfaceResult& result, Points points, const SurfaceOptions& options,
                                  const KnownFindings& known) {
  // Straightness is curvature times length, which is up to four times the turn that it makes.
  const TurnLimits limits{options.limits.wrongTurning, "straightness", 4};
  Warnings warnings;
  warnOfRounding(roundingOf(points, options.closed, known), limits, warnings);
  warnOfFailingSpans(result.failingSpans, warnings);
  warnOfContraryTangents(result, warnings);
  warnOfOutsideSpans(result.outsideSpans, warnings);
  return warnings;
}

std::vector<Warning> findWarnings(const SurfaceFitResult& result) {
  Warnings warnings;
  warnOfFit(result, warnings);
  if (result.distance > result.within)
    warnings.emplace_back(WarningCode::BeyondWithin,
                          text("the curve is ", result.distance, " from point ", Index{result.farthestPoint},
                               ", not within ", result.within, ", since the points are up to ",
                               result.largestMove,
                               " off the faces; it keeps within that of their places on the faces"));
  warnOfLeaving(result.leavesFace, warnings);
  return warnings;
}

std::vector<Warning> findWarnings(const GeodesicResult& result) {
  Warnings warnings;
  warnOfLeaving(result.leavesFace, warnings);
  return warnings;
}

std::vector<Warning> findWarnings(const GeodesicPolygonResult& result) {
  Warnings warnings;
  warnOfOutsideSpans(result.outsideSpans, warnings);
  return warnings;
}

std::vector<Warning> findWarnings(const WrapResult& result) {
  Warnings warnings;
  if (result.overlap)
    warnings.emplace_back(WarningCode::Overlap,
                          text("the sketch laps itself on the part, near its point ", result.overlap->XYZ(),
                               ", so it has no inside; make it smaller"));
  if (result.gap)
    warnings.emplace_back(WarningCode::OpenOutline,
                          text("an outline of the sketch has a gap near its point ", result.gap->XYZ(),
                               ", so it has no inside; close the gap"));
  return warnings;
}

std::vector<Warning> checkTrimmed(const TopoDS_Shape& model, const TopoDS_Shape& kept) {
  return checkTrimmed(model, kept, {});
}

std::vector<Warning> checkTrimmed(const TopoDS_Shape& model, const TopoDS_Shape& kept,
                                  const Message_ProgressRange& progress) {
  if (model.IsNull() || kept.IsNull())
    fail(ErrorCode::InvalidGeometry, "the shape is null");
  return guarded(progress, [&]() -> Warnings {
    if (passesCheck(kept))
      return {};
    if (passesCheck(model))
      fail(ErrorCode::NoSolution, "the cut would make the model invalid");
    return {{WarningCode::InvalidModel, "the model was invalid before the cut, away from it, and still is"}};
  });
}

} // namespace shapespline
