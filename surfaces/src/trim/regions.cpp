#include "trim/regions.hpp"

#include "numerics/solvers.hpp"
#include "runtime/assert.hpp"
#include "runtime/fail.hpp"

#include <boost/pending/disjoint_sets.hpp>

#include <map>

namespace shapespline::detail {
namespace {

/// Parameters along a half-edge, with one in the middle of each step so that even a line has one inside.
std::vector<double> samplesOf(const Arrangement& arrangement, const HalfEdge& halfEdge) {
  const std::vector<double> coarse = arrangement.trimCurves()[halfEdge.trimCurve].arc.samplesBetween(
      arrangement.stopOf(halfEdge, false).parameter, arrangement.stopOf(halfEdge, true).parameter);
  std::vector<double> fine{coarse.front()};
  for (std::size_t i = 1; i < coarse.size(); ++i)
    fine.insert(fine.end(), {(coarse[i - 1] + coarse[i]) / 2, coarse[i]});
  return fine;
}

/// A loop as a polygon in the chart.
class RegionOutline {
public:
  RegionOutline(const Arrangement& arrangement, const Loop& loop)
      : metric_(arrangement.evaluator().geometry().box) {
    for (const HalfEdge& halfEdge : loop)
      for (const double parameter : samplesOf(arrangement, halfEdge))
        places_.push_back(arrangement.trimCurves()[halfEdge.trimCurve].arc.at(parameter));
    for (const Uv& place : places_)
      box_.add(place);
    places_.push_back(places_.front());
    for (std::size_t i = 1; i + 1 < places_.size(); ++i)
      area_ += ((places_[i] - places_[0]) ^ (places_[i + 1] - places_[0])) / 2;
  }

  [[nodiscard]] double area() const { return area_; }
  /// With a margin for what lies between the polygon and its curves.
  [[nodiscard]] UvBox box() const {
    const Uv margin = (box_.high - box_.low) / 10;
    return {box_.low - margin, box_.high + margin};
  }

  [[nodiscard]] bool encloses(const Uv& uv) const {
    bool inside = false;
    for (std::size_t i = 0; i + 1 < places_.size(); ++i)
      inside = inside != rayCrosses(uv, places_[i], places_[i + 1]);
    return inside;
  }

  /// Of a loop that does not cross this one. A place near this one could fall between it and its polygon.
  [[nodiscard]] bool encloses(const RegionOutline& other) const {
    constexpr std::size_t tries = 16;
    Uv clearest;
    double best = -1;
    for (std::size_t k = 0; k < tries; ++k) {
      const Uv& place = other.places_[k * other.places_.size() / tries];
      if (const double distance = distanceTo(place); distance > best) {
        clearest = place;
        best = distance;
      }
    }
    return encloses(clearest);
  }

private:
  [[nodiscard]] double distanceTo(const Uv& uv) const {
    double least = infinity;
    for (std::size_t i = 0; i + 1 < places_.size(); ++i) {
      const Uv step = places_[i + 1] - places_[i];
      least = std::min(least,
                       metric_.length(uv - places_[i] - step * metric_.fractionAlong(uv - places_[i], step)));
    }
    return least;
  }

  Metric metric_;
  std::vector<Uv> places_;
  UvBox box_;
  double area_ = 0;
};

/// Puts the ways out of a node in anticlockwise order. Trim curves often meet at a tangent, so their order is
/// taken where they leave a circle round the node, as large a one as they all leave.
void sortRound(const Arrangement& arrangement, const Uv& centre, std::vector<HalfEdge>& ways) {
  if (ways.size() < 3)
    return;
  const UvBox& box = arrangement.evaluator().geometry().box;
  const auto offsetOf = [&](const HalfEdge& way, double parameter) {
    const Uv offset = arrangement.trimCurves()[way.trimCurve].arc.at(parameter) - centre;
    return Uv(offset.X() / box.width(0), offset.Y() / box.width(1));
  };
  double radius = infinity;
  for (const HalfEdge& way : ways) {
    double farthest = 0;
    for (const double parameter : samplesOf(arrangement, way))
      farthest = std::max(farthest, offsetOf(way, parameter).Modulus());
    radius = std::min(radius, farthest / 2);
  }
  std::vector<std::pair<double, HalfEdge>> sorted;
  for (const HalfEdge& way : ways) {
    const auto beyond = [&](double parameter) { return offsetOf(way, parameter).Modulus() - radius; };
    const std::vector<double> samples = samplesOf(arrangement, way);
    const auto out =
        std::find_if(samples.begin() + 1, samples.end() - 1, [&](double t) { return beyond(t) > 0; });
    const double low = std::min(*(out - 1), *out);
    const double high = std::max(*(out - 1), *out);
    const Uv exit = offsetOf(way, findRoot(beyond, low, high, beyond(low), beyond(high)));
    sorted.emplace_back(std::atan2(exit.Y(), exit.X()), way);
  }
  std::stable_sort(sorted.begin(), sorted.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  std::transform(sorted.begin(), sorted.end(), ways.begin(), [](const auto& entry) { return entry.second; });
}

bool areSame(const HalfEdge& a, const HalfEdge& b) {
  return a.trimCurve == b.trimCurve && a.part == b.part && a.backwards == b.backwards;
}

bool hasRisingStops(const TrimCurve& trimCurve) {
  const auto isBefore = [](const Stop& a, const Stop& b) { return a.parameter < b.parameter; };
  return trimCurve.stops.size() >= 2 &&
         std::is_sorted(trimCurve.stops.begin(), trimCurve.stops.end(), isBefore);
}

class Tracer {
public:
  explicit Tracer(const Arrangement& arrangement)
      : arrangement_(arrangement), ways_(arrangement.nodes().size()) {
    for (std::size_t trimCurve = 0; trimCurve < arrangement.trimCurves().size(); ++trimCurve) {
      SHAPESPLINE_ASSERT(hasRisingStops(arrangement.trimCurves()[trimCurve]));
      walked_.emplace_back(2 * (arrangement.trimCurves()[trimCurve].stops.size() - 1), false);
      for (std::size_t part = 0; part + 1 < arrangement.trimCurves()[trimCurve].stops.size(); ++part)
        for (const HalfEdge& halfEdge : {HalfEdge{trimCurve, part, false}, HalfEdge{trimCurve, part, true}})
          ways_[arrangement.stopOf(halfEdge, false).node].push_back(halfEdge);
    }
    for (std::size_t node = 0; node < ways_.size(); ++node)
      sortRound(arrangement, arrangement.nodes()[node].place, ways_[node]);
  }

  std::vector<Loop> loops() {
    std::vector<Loop> found;
    for (std::size_t trimCurve = 0; trimCurve < walked_.size(); ++trimCurve)
      for (std::size_t k = 0; k < walked_[trimCurve].size(); ++k)
        if (const HalfEdge start{trimCurve, k / 2, k % 2 == 1}; !walked_[trimCurve][k] && hasRegion(start))
          found.push_back(walkFrom(start));
    return found;
  }

private:
  [[nodiscard]] bool hasRegion(const HalfEdge& halfEdge) const {
    const TrimCurve& trimCurve = arrangement_.trimCurves()[halfEdge.trimCurve];
    return trimCurve.hasTwoSides() || halfEdge.backwards == trimCurve.isReversed();
  }

  /// Takes the sharpest turn to the left at each node.
  Loop walkFrom(HalfEdge halfEdge) {
    Loop loop;
    for (;;) {
      auto walked = walked_[halfEdge.trimCurve][2 * halfEdge.part + (halfEdge.backwards ? 1 : 0)];
      if (walked) {
        SHAPESPLINE_ASSERT(areSame(halfEdge, loop.front()));
        return loop;
      }
      walked = true;
      loop.push_back(halfEdge);
      const std::size_t node = arrangement_.stopOf(halfEdge, true).node;
      const std::vector<HalfEdge>& ways = ways_[node];
      const auto back = std::find_if(ways.begin(), ways.end(), [&](const HalfEdge& way) {
        return way.trimCurve == halfEdge.trimCurve && way.part == halfEdge.part &&
               way.backwards != halfEdge.backwards;
      });
      halfEdge = back == ways.begin() ? ways.back() : *(back - 1);
      if (!hasRegion(halfEdge))
        fail(ErrorCode::InvalidGeometry, "the face's edges do not close round it at ",
             arrangement_.vertices()[arrangement_.nodes()[node].vertex].point,
             "; repair it with ShapeFix_Face");
    }
  }

  const Arrangement& arrangement_;
  std::vector<std::vector<HalfEdge>> ways_; ///< Out of each node.
  std::vector<std::vector<bool>> walked_;
};

/// For each loop, a number that it shares with those of the same connected part of the arrangement.
std::vector<std::size_t> componentsOf(const Arrangement& arrangement, const std::vector<Loop>& loops) {
  boost::disjoint_sets_with_storage<> sets(arrangement.nodes().size());
  for (const TrimCurve& trimCurve : arrangement.trimCurves())
    for (const Stop& stop : trimCurve.stops)
      sets.union_set(stop.node, trimCurve.stops.front().node);
  std::vector<std::size_t> components;
  components.reserve(loops.size());
  for (const Loop& loop : loops)
    components.push_back(sets.find_set(arrangement.stopOf(loop.front(), false).node));
  return components;
}

/// Each connected part but the outermost lies in a region, and has one loop that goes round it clockwise.
/// Comparing areas finds those, where the sign of a sliver's own area could not be trusted.
std::vector<bool> findHoles(const std::vector<RegionOutline>& outlines,
                            const std::vector<std::size_t>& components) {
  struct Component {
    double area = 0;
    std::size_t least = 0;
  };
  std::map<std::size_t, Component> all;
  for (std::size_t k = 0; k < outlines.size(); ++k) {
    Component& component = all.try_emplace(components[k], Component{0, k}).first->second;
    component.area += outlines[k].area();
    component.least = outlines[k].area() < outlines[component.least].area() ? k : component.least;
  }
  const auto outermost = std::max_element(
      all.begin(), all.end(), [](const auto& a, const auto& b) { return a.second.area < b.second.area; });
  std::vector<bool> holes(outlines.size());
  for (auto it = all.begin(); it != all.end(); ++it)
    holes[it->second.least] = it != outermost;
  return holes;
}

void takeOutInternals(Region& region) {
  for (Loop& loop : region.loops) {
    std::map<std::pair<std::size_t, std::size_t>, int> passes;
    for (const HalfEdge& halfEdge : loop)
      ++passes[{halfEdge.trimCurve, halfEdge.part}];
    Loop rest;
    for (const HalfEdge& halfEdge : loop)
      if (passes[{halfEdge.trimCurve, halfEdge.part}] == 1)
        rest.push_back(halfEdge);
      else if (!halfEdge.backwards)
        region.internals.push_back(halfEdge);
    loop = std::move(rest);
  }
  region.loops.erase(std::remove_if(region.loops.begin(), region.loops.end(), std::mem_fn(&Loop::empty)),
                     region.loops.end());
}

} // namespace

std::vector<Region> findRegions(const Arrangement& arrangement) {
  const std::vector<Loop> loops = Tracer(arrangement).loops();
  std::vector<RegionOutline> outlines;
  outlines.reserve(loops.size());
  for (const Loop& loop : loops)
    outlines.emplace_back(arrangement, loop);
  const std::vector<std::size_t> components = componentsOf(arrangement, loops);
  const std::vector<bool> holes = findHoles(outlines, components);

  std::vector<Region> regions;
  std::vector<std::size_t> outers;
  const UvBox& extent = arrangement.evaluator().geometry().box;
  BoxTree boxes(extent);
  for (std::size_t k = 0; k < loops.size(); ++k)
    if (!holes[k]) {
      boxes.add(outlines[k].box(), regions.size());
      regions.push_back({{loops[k]}});
      outers.push_back(k);
    }
  for (std::size_t k = 0; k < loops.size(); ++k) {
    if (!holes[k])
      continue;
    std::optional<std::size_t> smallest;
    stopIfCancelled();
    const Uv middle = outlines[k].box().middle();
    boxes.visitOverlapping({middle, middle}, [&](std::size_t r) {
      if (components[outers[r]] != components[k] &&
          (!smallest || outlines[outers[r]].area() < outlines[outers[*smallest]].area()) &&
          outlines[outers[r]].encloses(outlines[k]))
        smallest = r;
    });
    if (!smallest)
      fail(ErrorCode::InvalidGeometry,
           "the face has a wire outside its outer one; repair it with ShapeFix_Face");
    regions[*smallest].loops.push_back(loops[k]);
  }
  for (Region& region : regions)
    takeOutInternals(region);
  return regions;
}

std::vector<Loop> simpleLoops(const Arrangement& arrangement, const Loop& loop) {
  std::vector<Loop> loops;
  Loop open;
  std::map<std::size_t, std::size_t> starts; // The half-edge of `open` that leaves each node.
  for (const HalfEdge& halfEdge : loop) {
    starts.emplace(arrangement.stopOf(halfEdge, false).node, open.size());
    open.push_back(halfEdge);
    const auto start = starts.find(arrangement.stopOf(halfEdge, true).node);
    if (start == starts.end())
      continue;
    const Loop& closed =
        loops.emplace_back(open.begin() + static_cast<std::ptrdiff_t>(start->second), open.end());
    open.resize(start->second);
    for (const HalfEdge& done : closed)
      starts.erase(arrangement.stopOf(done, false).node);
  }
  return loops;
}

std::vector<InnerPlace> placesWithin(const Arrangement& arrangement, const Region& region,
                                     std::size_t count) {
  const SurfaceEvaluator& evaluator = arrangement.evaluator();
  Loop sides;
  for (const Loop& loop : region.loops)
    std::copy_if(loop.begin(), loop.end(), std::back_inserter(sides), [&](const HalfEdge& halfEdge) {
      return !arrangement.trimCurves()[halfEdge.trimCurve].isPole();
    });
  std::vector<InnerPlace> places;
  for (std::size_t k = 0; k < count && !sides.empty(); ++k) {
    const double along = (real(k) + 0.4) * real(sides.size()) / real(count);
    const HalfEdge& halfEdge = sides[static_cast<std::size_t>(along)];
    const TrimCurve& trimCurve = arrangement.trimCurves()[halfEdge.trimCurve];
    const double first = trimCurve.stops[halfEdge.part].parameter;
    const double t =
        first + (0.1 + 0.8 * std::fmod(along, 1.0)) * (trimCurve.stops[halfEdge.part + 1].parameter - first);
    const Uv start = trimCurve.arc.at(t);
    const Frame frame = evaluator.frame(start);
    const double side = halfEdge.backwards ? -1 : 1;
    const Uv inwards =
        frame.pull(unit(frame.normal() ^ frame.push(trimCurve.arc.pcurve()->DN(t, 1).XY())) * side);
    // A place is in the region if the start is still the nearest place of any trim curve.
    for (double distance = evaluator.geometry().size / 8; distance > trimCurve.snapDistance / 8;
         distance /= 2) {
      const Uv place = start + inwards * distance;
      if (!evaluator.geometry().box.holds(place))
        continue;
      const Nearest nearest = arrangement.nearest(place, evaluator.frame(place));
      if (nearest.trimCurve == halfEdge.trimCurve && nearest.side == side &&
          frame.push(nearest.place - start).Modulus() < distance / 4) {
        places.push_back({place, distance});
        break;
      }
    }
  }
  return places;
}

std::size_t regionAt(const Arrangement& arrangement, const std::vector<Region>& regions, const Uv& place) {
  const auto holds = [&](const Region& region) {
    const auto encloses = [&](const Loop& loop) { return RegionOutline(arrangement, loop).encloses(place); };
    return std::count_if(region.loops.begin(), region.loops.end(), encloses) % 2 == 1;
  };
  return static_cast<std::size_t>(std::find_if(regions.begin(), regions.end() - 1, holds) - regions.begin());
}

} // namespace shapespline::detail
