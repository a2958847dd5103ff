#include "trim/picks.hpp"

namespace shapespline::detail {
namespace {

struct Pick {
  Uv place;
  double move = 0;
  bool onSeam = false;
};

/// A vertex comes before an edge. Nothing farther than `most` counts.
std::optional<Pick> pickAt(const Network& network, const Uv& given, double most) {
  const Chart& chart = network.chart();
  const Atlas& atlas = chart.atlas();
  const Uv uv = atlas.imageNear(given, atlas.box.middle());
  const Frame frame = chart.frame(uv);
  const Metric metric(frame, atlas.box);
  std::optional<Pick> best;
  const auto consider = [&](const Uv& place, double reach, bool onSeam) {
    // The far side of a thin wall is near in space, but not in the chart.
    const double move = std::max((chart.point(place) - frame.point).Modulus(), metric.length(place - uv) / 8);
    if (move <= std::min(most, network.pickReach(reach)) &&
        (!best || std::pair(onSeam, move) < std::pair(best->onSeam, best->move)))
      best = Pick{place + (given - uv), move, onSeam};
  };
  for (const Wall& wall : network.walls())
    if (wall.isPole()) // It keeps its own way to the pole.
      consider(wall.arc.nearest(uv, Metric(atlas.box)).place, network.nodes()[wall.stops.front().node].reach,
               wall.twin.has_value());
  if (best)
    return best;
  for (const Wall& wall : network.walls())
    for (const Stop& end : wall.stops)
      if (!wall.twin)
        consider(wall.arc.at(end.parameter), network.nodes()[end.node].reach, false);
  if (best)
    return best;
  for (const Wall& wall : network.walls())
    if (const Foot foot = wall.arc.nearest(uv, metric, 2 * network.pickReach(wall.reach));
        foot.distance < infinity)
      consider(foot.place, wall.reach, wall.twin.has_value());
  return best;
}

} // namespace

double mostPickMove(const std::vector<Site>& sites, std::size_t index, std::optional<double> maxDistance) {
  constexpr double mostShare = 0.1; // of the way to a neighbour
  double most = maxDistance.value_or(infinity);
  for (const std::size_t other : {index + sites.size() - 1, index + 1})
    if (const double apart = (sites[other % sites.size()].point - sites[index].point).Modulus();
        apart > sites[index].atlas->tolerance)
      most = std::min(most, mostShare * apart);
  return most;
}

std::vector<std::optional<Uv>> findPicks(const Network& network, const std::vector<Site>& sites,
                                         std::optional<double> maxDistance) {
  std::vector<std::optional<Uv>> picks(sites.size());
  for (std::size_t i = 0; i < sites.size(); ++i) {
    if (const std::optional<Pick> pick = pickAt(network, sites[i].uv, mostPickMove(sites, i, maxDistance));
        pick && pick->move > network.chart().atlas().rounding)
      picks[i] = pick->place;
  }
  return picks;
}

bool endsOnBoundary(const Network& network, const Uv& end, bool seamsCount) {
  const std::optional<Pick> pick = pickAt(network, end, infinity);
  return pick && (seamsCount || !pick->onSeam);
}

} // namespace shapespline::detail
