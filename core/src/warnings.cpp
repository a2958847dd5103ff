#include <shapespline/warnings.hpp>

#include "shape/warn.hpp"

#include <shapespline/find_self_crossings.hpp>

#include <algorithm>

namespace shapespline {
namespace detail {
namespace {

/// `parameters` are those of the points. `moreRemedies` ends the message.
void warnOfCrossings(const Handle(Geom_BSplineCurve)& curve, const std::vector<double>& parameters,
                     const char* moreRemedies, Warnings& warnings) {
  const std::vector<SelfCrossing> crossings = findSelfCrossings(curve, 2);
  if (crossings.empty())
    return;
  const auto spanAt = [&](double t) {
    const auto pointsBefore = std::upper_bound(parameters.begin(), parameters.end(), t) - parameters.begin();
    return Index{static_cast<std::size_t>(std::max<std::ptrdiff_t>(pointsBefore, 1) - 1)};
  };
  const SelfCrossing& first = crossings.front();
  warnings.emplace_back(WarningCode::SelfCrossing,
                        text("the curve crosses itself at ", first.point.XYZ(), ", in spans ",
                             spanAt(first.first), " and ", spanAt(first.second),
                             crossings.size() > 1 ? ", and elsewhere" : "",
                             ", so it can bound no face; check the order of the points", moreRemedies));
}

void warnOfTightBend(Points points, bool closed, const ShapeReport& shape, Warnings& warnings) {
  constexpr double nearlyACorner = 1e-3; // of the shorter chord
  const std::size_t i = shape.leastRadiusPoint;
  const std::size_t count = points.size();
  const double before = i > 0 || closed ? points[i].Distance(points[(i + count - 1) % count]) : HUGE_VAL;
  const double after = i + 1 < count || closed ? points[i].Distance(points[(i + 1) % count]) : HUGE_VAL;
  if (shape.leastRadius < nearlyACorner * std::min(before, after))
    warnings.emplace_back(WarningCode::TightBend,
                          text("the bend at point ", Index{i}, " has a radius of only ", shape.leastRadius,
                               ", which OCCT may fail to sweep or offset; make it a corner with ",
                               option("corners", Index{i})));
}

/// Nothing if the rounding of the coordinates is more than the tolerance. Such points can be interpolated,
/// but `checkShape` cannot tell them apart, or see that the curve closes.
std::optional<ShapeReport> shapeOf(const CurveResult& result, Points points, const CurveOptions& options) {
  try {
    return checkShape(
        result.curve, points,
        {options.closed, result.parameters, options.tolerance, options.monotone, options.limits});
  } catch (const Error& error) {
    if (error.code() == ErrorCode::LimitExceeded)
      throw;
    return std::nullopt;
  }
}

} // namespace
} // namespace detail

Warning::Warning(WarningCode code, std::string text) : code_(code), text_(std::move(text)) {}

std::string Warning::message(std::size_t firstIndex, const OptionWriter& writeOption) const {
  std::istringstream marked(detail::withIndicesFrom(firstIndex, text_));
  std::string message;
  for (std::string prose; std::getline(marked, prose, detail::optionMark);) {
    message += prose;
    SuggestedOption option;
    if (std::getline(marked, option.name, detail::optionMark) &&
        std::getline(marked, option.value, detail::optionMark))
      message += writeOption ? writeOption(option) : option.name + "=" + option.value;
  }
  return message;
}

std::vector<Warning> findWarnings(const CurveResult& result, Points points, const CurveOptions& options,
                                  const KnownFindings& known) {
  using namespace detail;
  if (points.size() != result.parameters.size())
    fail(ErrorCode::InvalidParameters, "the curve was drawn through ", result.parameters.size(),
         " points, not ", points.size());
  Warnings warnings;
  std::optional<TurnLimits> limits;
  if (promisesShape(options.method))
    limits = TurnLimits{options.limits.wrongTurning, "bow", 1};
  warnOfRounding(roundingOf(points, options.closed, known), limits, warnings);

  std::vector<std::size_t> failingSpans = result.failingSpans;
  if (points.size() <= mostPointsSearched) {
    if (const auto shape = known.shape != nullptr ? *known.shape : shapeOf(result, points, options)) {
      failingSpans = shape->failingSpans;
      warnOfTightBend(points, options.closed, *shape, warnings);
    }
    warnOfCrossings(result.curve, result.parameters, "", warnings);
  }
  if (promisesShape(options.method))
    warnOfFailingSpans(failingSpans, warnings);
  warnOfContraryTangents(result, warnings);
  return warnings;
}

std::vector<Warning> findWarnings(const FitResult& result) {
  detail::Warnings warnings;
  if (result.parameters.size() <= mostPointsSearched)
    detail::warnOfCrossings(result.curve, result.parameters,
                            ", or give a thin tip a corner, and a narrow neck a smaller distance", warnings);
  detail::warnOfFit(result, warnings);
  return warnings;
}

} // namespace shapespline
