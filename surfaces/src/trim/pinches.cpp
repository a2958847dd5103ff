#include "trim/pinches.hpp"

#include "trim/refit.hpp"

namespace shapespline::detail {
namespace {

/// The loop is drawn back by this many times the reach of the node, which leaves both vertices' tolerances
/// clear.
constexpr double reaches = 4;

/// Its direction is taken over this share of a cut.
constexpr double shortStep = 1e-3;

/// A region arrives at a node along one cut, and leaves it along another with the loop between them.
struct Pinch {
  std::size_t node;
  Side arriving;
  Side leaving;
};

bool endsCut(const Network& network, const Side& side, bool atEnd) {
  const Wall& wall = network.walls()[side.wall];
  const Stop& stop = network.stopOf(side, atEnd);
  return wall.curve && (&stop == &wall.stops.front() || &stop == &wall.stops.back());
}

/// Of two passes through a node, the first leaves and the second arrives along the cuts, or the other way.
void addPinches(const Network& network, const Loop& loop, std::vector<Pinch>& pinches) {
  for (std::size_t i = 0; i < loop.size(); ++i) {
    if (!endsCut(network, loop[i], true))
      continue;
    const std::size_t node = network.stopOf(loop[i], true).node;
    const auto isHere = [&](const Pinch& pinch) { return pinch.node == node; };
    for (std::size_t j = 0; j < loop.size(); ++j)
      if (j != (i + 1) % loop.size() && network.stopOf(loop[j], false).node == node &&
          endsCut(network, loop[j], false) &&
          network.walls()[loop[i].wall].curve == network.walls()[loop[j].wall].curve &&
          std::none_of(pinches.begin(), pinches.end(), isHere))
        pinches.push_back({node, loop[i], loop[j]});
  }
}

/// Into the loop, half way between its two cuts. It lies to the right of both.
Uv retreatOf(const Network& network, const Pinch& pinch) {
  const Network::Node& node = network.nodes()[pinch.node];
  const Frame frame = network.chart().frame(node.place);
  const auto away = [&](const Side& side, bool atEnd) {
    const double here = network.stopOf(side, atEnd).parameter;
    const double there = network.stopOf(side, !atEnd).parameter;
    return unit(
        frame.push(network.walls()[side.wall].arc.at(here + shortStep * (there - here)) - node.place));
  };
  const Vec back = away(pinch.arriving, true);
  const double angle = signedAngle(back, away(pinch.leaving, false), frame.normal());
  const Vec middle = rotated(back, frame.normal(), (angle > 0 ? angle : angle + 2 * pi) / 2);
  return frame.pull(middle * (reaches * node.reach));
}

} // namespace

bool openPinches(Network& network, const Atlas& atlas, const std::vector<Region>& regions) {
  std::vector<Pinch> pinches;
  for (const Region& region : regions)
    for (const Loop& loop : region.loops)
      addPinches(network, loop, pinches);
  for (const Pinch& pinch : pinches) {
    const std::size_t node = network.addNode(network.nodes()[pinch.node].place + retreatOf(network, pinch));
    for (const std::size_t index : {pinch.arriving.wall, pinch.leaving.wall}) {
      const Wall& wall = network.walls()[index];
      const auto nodeFor = [&](const Stop& stop) { return stop.node == pinch.node ? node : stop.node; };
      const std::size_t first = nodeFor(wall.stops.front());
      const std::size_t last = nodeFor(wall.stops.back());
      if (first == wall.stops.front().node && last == wall.stops.back().node)
        continue;
      network.redrawCut(index,
                        refit(atlas, wall.arc.pcurve(), wall.arc.first(), wall.arc.last(),
                              network.nodes()[first].place, network.nodes()[last].place),
                        first, last);
    }
  }
  return !pinches.empty();
}

} // namespace shapespline::detail
