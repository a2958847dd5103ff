#include "trim/pinches.hpp"

#include "trim/refit.hpp"

#include <map>

namespace shapespline::detail {
namespace {

/// The loop is drawn back by this many times the snap distance of the node, which leaves both vertices'
/// tolerances clear.
constexpr double reaches = 4;

/// Its direction is taken over this fraction of a cut.
constexpr double shortStep = 1e-3;

/// A region arrives at a node along one cut, and leaves it along another with the loop between them.
struct Pinch {
  std::size_t node;
  HalfEdge arriving;
  HalfEdge leaving;
};

bool endsCut(const Arrangement& arrangement, const HalfEdge& halfEdge, bool atEnd) {
  const TrimCurve& trimCurve = arrangement.trimCurves()[halfEdge.trimCurve];
  const Stop& stop = arrangement.stopOf(halfEdge, atEnd);
  return trimCurve.curve && (&stop == &trimCurve.stops.front() || &stop == &trimCurve.stops.back());
}

/// Of two passes through a node, the first leaves and the second arrives along the cuts, or the other way.
void addPinches(const Arrangement& arrangement, const Loop& loop, std::vector<Pinch>& pinches) {
  std::map<std::size_t, std::vector<std::size_t>> leaving; // From each node.
  for (std::size_t j = 0; j < loop.size(); ++j)
    leaving[arrangement.stopOf(loop[j], false).node].push_back(j);
  for (std::size_t i = 0; i < loop.size(); ++i) {
    if (!endsCut(arrangement, loop[i], true))
      continue;
    const std::size_t node = arrangement.stopOf(loop[i], true).node;
    const auto isHere = [&](const Pinch& pinch) { return pinch.node == node; };
    for (const std::size_t j : leaving[node])
      if (leaving[node].size() > 1 && j != (i + 1) % loop.size() && endsCut(arrangement, loop[j], false) &&
          arrangement.trimCurves()[loop[i].trimCurve].curve ==
              arrangement.trimCurves()[loop[j].trimCurve].curve &&
          std::none_of(pinches.begin(), pinches.end(), isHere))
        pinches.push_back({node, loop[i], loop[j]});
  }
}

/// Into the loop, half way between its two cuts. It lies to the right of both.
Uv retreatOf(const Arrangement& arrangement, const Pinch& pinch) {
  const Arrangement::ArrangementNode& node = arrangement.nodes()[pinch.node];
  const Frame frame = arrangement.evaluator().frame(node.place);
  const auto away = [&](const HalfEdge& halfEdge, bool atEnd) {
    const double here = arrangement.stopOf(halfEdge, atEnd).parameter;
    const double there = arrangement.stopOf(halfEdge, !atEnd).parameter;
    return unit(frame.push(
        arrangement.trimCurves()[halfEdge.trimCurve].arc.at(here + shortStep * (there - here)) - node.place));
  };
  const Vec back = away(pinch.arriving, true);
  const double angle = signedAngle(back, away(pinch.leaving, false), frame.normal());
  const Vec middle = rotated(back, frame.normal(), (angle > 0 ? angle : angle + 2 * pi) / 2);
  return frame.pull(middle * (reaches * node.snapDistance));
}

} // namespace

bool openPinches(Arrangement& arrangement, const FaceGeometry& geometry, const std::vector<Region>& regions) {
  std::vector<Pinch> pinches;
  for (const Region& region : regions)
    for (const Loop& loop : region.loops)
      addPinches(arrangement, loop, pinches);
  for (const Pinch& pinch : pinches) {
    const std::size_t node =
        arrangement.addNode(arrangement.nodes()[pinch.node].place + retreatOf(arrangement, pinch));
    for (const std::size_t index : {pinch.arriving.trimCurve, pinch.leaving.trimCurve}) {
      const TrimCurve& trimCurve = arrangement.trimCurves()[index];
      const auto nodeFor = [&](const Stop& stop) { return stop.node == pinch.node ? node : stop.node; };
      const std::size_t first = nodeFor(trimCurve.stops.front());
      const std::size_t last = nodeFor(trimCurve.stops.back());
      if (first == trimCurve.stops.front().node && last == trimCurve.stops.back().node)
        continue;
      arrangement.redrawCut(index,
                            refit(geometry, trimCurve.arc.pcurve(), trimCurve.arc.first(),
                                  trimCurve.arc.last(), arrangement.nodes()[first].place,
                                  arrangement.nodes()[last].place),
                            first, last);
    }
  }
  return !pinches.empty();
}

} // namespace shapespline::detail
