#include "trim/picks.hpp"

#include "runtime/watch.hpp"
#include "trim/arrangement.hpp"

#include <map>

namespace shapespline::detail {
namespace {

struct Pick {
  Uv place;
  double move = 0;
  bool onSeam = false;
};

/// A vertex comes before an edge. Nothing farther than `most` counts.
std::optional<Pick> pickAt(const Arrangement& arrangement, const Uv& given, double most) {
  const SurfaceEvaluator& evaluator = arrangement.evaluator();
  const FaceGeometry& geometry = evaluator.geometry();
  const Uv uv = geometry.imageNear(given, geometry.box.middle());
  const Frame frame = evaluator.frame(uv);
  const Metric metric(frame, geometry.box);
  std::optional<Pick> best;
  const auto consider = [&](const Uv& place, double snapDistance, bool onSeam) {
    // The far side of a thin trim curve is near in space, but not in the chart.
    const double move =
        std::max((evaluator.point(place) - frame.point).Modulus(), metric.length(place - uv) / 8);
    if (move <= std::min(most, arrangement.pickDistance(snapDistance)) &&
        (!best || std::pair(onSeam, move) < std::pair(best->onSeam, best->move)))
      best = Pick{place + (given - uv), move, onSeam};
  };
  for (const TrimCurve& trimCurve : arrangement.trimCurves())
    if (trimCurve.isPole()) // It keeps its own way to the pole.
      consider(trimCurve.arc.nearest(uv, Metric(geometry.box)).place,
               arrangement.nodes()[trimCurve.stops.front().node].snapDistance, trimCurve.twin.has_value());
  if (best)
    return best;
  for (const TrimCurve& trimCurve : arrangement.trimCurves())
    for (const Stop& end : trimCurve.stops)
      if (!trimCurve.twin)
        consider(trimCurve.arc.at(end.parameter), arrangement.nodes()[end.node].snapDistance, false);
  if (best)
    return best;
  for (const TrimCurve& trimCurve : arrangement.trimCurves())
    if (const Foot foot =
            trimCurve.arc.nearest(uv, metric, 2 * arrangement.pickDistance(trimCurve.snapDistance));
        foot.distance < infinity)
      consider(foot.place, trimCurve.snapDistance, trimCurve.twin.has_value());
  return best;
}

/// How far a site may be moved, by the options and without changing the shape of its polygon.
double mostPickMove(const std::vector<Site>& sites, std::size_t index, std::optional<double> maxDistance) {
  constexpr double mostFraction = 0.1; // of the way to a neighbour
  double most = maxDistance.value_or(infinity);
  for (const std::size_t other : {index + sites.size() - 1, index + 1})
    if (const double apart = (sites[other % sites.size()].point - sites[index].point).Modulus();
        apart > sites[index].geometry->tolerance)
      most = std::min(most, mostFraction * apart);
  return most;
}

struct FaceEdges {
  explicit FaceEdges(const FaceGeometry& geometry)
      : evaluator(geometry), arrangement(evaluator, TopoDS::Face(geometry.face.Oriented(TopAbs_FORWARD))) {}

  SurfaceEvaluator evaluator;
  Arrangement arrangement;
};

/// `moveTo` gets the number of a point, its face and its new place, and returns the distance.
double forPicks(const std::vector<Site>& sites, std::optional<double> maxDistance,
                const std::function<double(std::size_t, const SurfaceEvaluator&, const Uv&)>& moveTo) {
  std::map<const FaceGeometry*, FaceEdges> faces;
  double longest = 0;
  for (std::size_t i = 0; i < sites.size(); ++i) {
    stopIfCancelled();
    const FaceGeometry& geometry = *sites[i].geometry;
    const FaceEdges& face = faces.try_emplace(&geometry, geometry).first->second;
    if (const std::optional<Pick> pick =
            pickAt(face.arrangement, sites[i].uv, mostPickMove(sites, i, maxDistance));
        pick && pick->move > geometry.rounding)
      longest = std::max(longest, moveTo(i, face.evaluator, pick->place));
  }
  return longest;
}

} // namespace

double movePicks(const std::vector<Site>& sites, std::optional<double> maxDistance,
                 std::vector<gp_Pnt>& points) {
  return forPicks(sites, maxDistance, [&](std::size_t i, const SurfaceEvaluator& evaluator, const Uv& place) {
    const gp_Pnt before = std::exchange(points[i], evaluator.point(place));
    return before.Distance(points[i]);
  });
}

double movePicks(const std::vector<Site>& sites, std::optional<double> maxDistance,
                 std::vector<gp_Pnt2d>& pairs) {
  return forPicks(sites, maxDistance, [&](std::size_t i, const SurfaceEvaluator& evaluator, const Uv& place) {
    const gp_Pnt2d before = std::exchange(pairs[i], place);
    return (evaluator.point(before.XY()) - evaluator.point(place)).Modulus();
  });
}

} // namespace shapespline::detail
