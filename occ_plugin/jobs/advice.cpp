#include "jobs/advice.hpp"

#include "io/fail.hpp"

#include <shapespline/find_self_crossings.hpp>

#include <algorithm>

namespace shapespline::jobs {
namespace {

using io::text;

/// "span 3", "spans 3 and 4", or "spans 3, 4, 7 and 20 more".
std::string listed(const char* noun, const Report& numbers) {
  constexpr std::size_t mostNamed = 6;
  const std::size_t named = numbers.size() > mostNamed ? mostNamed - 1 : numbers.size();
  std::string list = text(noun, numbers.size() > 1 ? "s " : " ");
  for (std::size_t i = 0; i < named; ++i)
    list += text(i == 0 ? "" : i + 1 == numbers.size() ? " and " : ", ", numbers[i].dump());
  return named < numbers.size() ? text(list, " and ", numbers.size() - named, " more") : list;
}

/// The next of 1, 2, 5, 10, 20 and so on.
double roundedUp(double value) {
  const double power = std::pow(10.0, std::floor(std::log10(value)));
  return power * (value <= power ? 1 : value <= 2 * power ? 2 : value <= 5 * power ? 5 : 10);
}

} // namespace

RoundingReport roundingOf(const io::PointSet& set, bool closed) {
  if (set.unit == 1)
    return checkRounding(set.points, {closed, {}});
  std::vector<gp_Pnt> written = set.points;
  for (gp_Pnt& point : written)
    point.ChangeCoord() /= set.unit;
  RoundingReport report = checkRounding(written, {closed, {}});
  report.step *= set.unit;
  return report;
}

void warnOfRounding(const RoundingReport& rounding, const Settings& settings, bool onSurface,
                    Warnings& warnings) {
  if (!rounding.matters || settings.wrongTurning.value_or(0) >= rounding.angle)
    return;
  const double limit = roundedUp(rounding.angle);
  std::string remedy = text(onSurface ? "fit one with" : "use fit with", " --within ", rounding.step,
                            ", or give more decimals or fewer points");
  if (judgesItself(settings) && limit < 1)
    remedy += text(", or let it ignore such turns with --wrong-turning ", limit,
                   onSurface ? " --straightness " : " --bow ", onSurface ? 4 * limit : limit);
  warnings.push_back(text("at ", rounding.doubtfulPoints.size(),
                          " points the turn is within the rounding of the numbers, to ", rounding.step,
                          ", so the curve follows that rounding; ", remedy));
}

void warnOfCrossings(const Handle(Geom_BSplineCurve)& curve, const std::vector<double>& parameters,
                     const Settings& settings, Warnings& warnings) {
  const std::vector<SelfCrossing> crossings = findSelfCrossings(curve, 2);
  if (crossings.empty())
    return;
  const auto spanAt = [&](double t) {
    return std::max<std::ptrdiff_t>(1, std::upper_bound(parameters.begin(), parameters.end(), t) -
                                           parameters.begin());
  };
  const SelfCrossing& first = crossings.front();
  const gp_Pnt& at = first.point;
  warnings.push_back(
      text("the curve crosses itself at (", at.X(), ", ", at.Y(), ", ", at.Z(), "), in spans ",
           spanAt(first.first), " and ", spanAt(first.second), crossings.size() > 1 ? ", and elsewhere" : "",
           ", so it can bound no face; check the order of the points",
           isFit(settings) ? ", or give a thin tip a corner, and a narrow neck a smaller distance" : ""));
}

void warnOfTightBend(const std::vector<gp_Pnt>& points, bool closed, const ShapeReport& shape,
                     Warnings& warnings) {
  constexpr double nearlyACorner = 1e-3; // of the shorter chord
  const std::size_t i = shape.leastRadiusPoint;
  const std::size_t count = points.size();
  const double before = i > 0 || closed ? points[i].Distance(points[(i + count - 1) % count]) : HUGE_VAL;
  const double after = i + 1 < count || closed ? points[i].Distance(points[(i + 1) % count]) : HUGE_VAL;
  if (shape.leastRadius < nearlyACorner * std::min(before, after))
    warnings.push_back(text("the bend at point ", i + 1, " has a radius of only ", shape.leastRadius,
                            ", which OCCT may fail to sweep or offset; make it a corner with --corners ",
                            i + 1));
}

void warnOfLists(const Report& curve, const Settings& settings, Warnings& warnings) {
  const auto warn = [&](const char* key, const char* before, const char* noun) {
    if (curve.contains(key) && !curve[key].empty())
      warnings.push_back(before + listed(noun, curve[key]));
  };
  // The local methods make no promise of shape, so for them a failing span is only reported.
  if (judgesItself(settings))
    warn("failing_spans", "the curve misses the shape criterion in ", "span");
  warn("contrary_tangents", "the tangent contradicts the points' shape at ", "point");
  warn("spikes", "the curve has to bend for a spike at ", "point");
  if (!curve.value("keeps_promise", true))
    warnings.push_back(
        text("the curve has ", curve["inflections"].dump(), " inflections, and only ",
             curve["fewest_inflections"].dump(),
             " are sure to be needed; give its sharp bends as corners, or allow a greater distance"));
  if (curve.value("leaves_face", false))
    warnings.emplace_back("the curve crosses a hole or leaves the face");
  warn("outside_spans", "the curve crosses a hole or leaves the face in ", "span");
}

} // namespace shapespline::jobs
