#include <shapespline/geodesic.hpp>

#include "chart/clearance.hpp"
#include "chart/locate.hpp"
#include "chart/prepared.hpp"
#include "edge/deliver.hpp"
#include "numerics/solvers.hpp"
#include "spans.hpp"

namespace shapespline {
namespace detail {
namespace {

/// The fraction of a shot after which it leaves the face, if it does.
std::optional<double> exitOf(const Chart& chart, const Shot& shot, double slack) {
  const Path path(chart, shot);
  const double reach = shot.end().place;
  const auto curve = [&](double x) { return path.at(x * reach); };
  const Approach out = closestApproach(chart, curve, Limit::Face, 2 * path.steps(), slack);
  if (out.contact.clearance >= -slack)
    return std::nullopt;
  // Back from there to the last place that is inside, and so to the crossing.
  const auto clearance = [&](double x) {
    return chart.atlas().faceContact(curve(x), chart.frame(curve(x))).clearance;
  };
  double inside = out.place;
  constexpr double firstStep = 1e-3; // Less than any part of the face that the path is likely to miss.
  for (double step = firstStep; inside > 0 && clearance(inside) < 0; step *= 1.5)
    inside = std::max(0.0, inside - step);
  return reach * findRoot(clearance, inside, out.place, clearance(inside), out.contact.clearance);
}

template <class Point>
GeodesicResult along(const Support& support, const Point& from, const Vec& direction,
                     const TraceOptions& options, const Message_ProgressRange& progress) {
  requirePositive(options.tolerance, "the tolerance");
  requirePositive(options.length.value_or(1), "the length");
  const auto atlas = Prepared::atlasOf(support, options.tolerance);
  const Located located = locate(*atlas, PointView<Point>{from}, options.maxDistance);
  const Chart chart(*atlas);
  const Start first = startAlong(chart, located.sites[0], direction, 0);

  // A long path goes in legs of about the face's size, so that its accuracy does not fall with its length.
  const double total = options.length.value_or(100 * atlas->size);
  const double legs = std::ceil(total / (atlas->bounded ? atlas->size : std::max(atlas->size, total / 100)));
  constexpr int mostLegs = 10'000;
  if (legs > mostLegs)
    fail(ErrorCode::LimitExceeded, "the length ", total, " is more than ", mostLegs,
         " times the size of the face");
  Message_ProgressScope scope(progress, "Tracing the geodesic", 2 * legs);
  GeodesicResult result;
  result.largestMove = located.largestMove;
  ChartCurve curve{atlas, {}, false, {}};
  Start start = first;
  for (int leg = 0; leg < static_cast<int>(legs) && !result.reachedBoundary; ++leg, scope.Next()) {
    stopIfCancelled(scope);
    const auto shootFor = [&](double length, const Pole* target) {
      return shoot(chart, start, length, {Stretch()}, {fineAccuracy(*atlas, length), 1, target});
    };
    Shot shot = shootFor(total / legs, nullptr);
    const std::optional<double> exit = exitOf(chart, shot, options.tolerance);
    const Pole* pole = chart.site(shot.end().uv.value).pole;
    if (!exit && !shot.complete() && pole == nullptr)
      fail(ErrorCode::NoSolution, "the geodesic cannot be followed beyond ", shot.end().point);
    result.reachedBoundary = exit || !shot.complete();
    const double length = shot.length * exit.value_or(shot.end().place);
    if (length < options.tolerance)
      break;
    if (result.reachedBoundary || pole != nullptr)
      shot = shootFor(length, exit ? nullptr : pole);
    const Site end = chart.site(shot.end().uv.value);
    curve.spans.push_back(spanAlong(std::make_shared<const Path>(chart, shot), length, start.site, end));
    // A leg that ends on a crease has its heading on the side that it came from.
    start = {end, rotated(end.reference, end.normal, end.bearing(shot.end().heading, shot.end().normal)), 1};
    result.endDirection = shot.end().heading;
  }
  if (curve.spans.empty())
    fail(ErrorCode::LeavesSurface, "the path from point ", Index{0},
         " has no length: it starts on the boundary and heads out");
  if (!options.length && !result.reachedBoundary)
    fail(ErrorCode::InvalidOption, "the geodesic meets no boundary within a length of ", total,
         "; give a length");
  result.startDirection = first.heading;
  deliverGeodesic(std::move(curve), result, scope.Next(legs));
  return result;
}

} // namespace
} // namespace detail

using namespace detail;

GeodesicResult traceGeodesic(const Support& support, const gp_Pnt& from, const gp_Vec& direction,
                             const TraceOptions& options, const Message_ProgressRange& progress) {
  return guarded([&] { return along(support, from, direction.XYZ(), options, progress); });
}

GeodesicResult traceGeodesic(const Support& support, const gp_Pnt2d& from, const gp_Vec& direction,
                             const TraceOptions& options, const Message_ProgressRange& progress) {
  return guarded([&] { return along(support, from, direction.XYZ(), options, progress); });
}

} // namespace shapespline
