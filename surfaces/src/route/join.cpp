#include "route/join.hpp"

#include "part/locate_on_part.hpp"
#include "route/candidate_routes.hpp"
#include "route/detours.hpp"
#include "route/direct.hpp"
#include "route/follow.hpp"
#include "route/shorten.hpp"
#include "route/vertices.hpp"
#include "runtime/fail.hpp"

#include <BRepBuilderAPI_MakeFace.hxx>
#include <Precision.hxx>
#include <TopoDS.hxx>

#include <map>

namespace shapespline::detail {
namespace {

/// The graph has so many spacings to the least length that the path may have, and at most twice as many to
/// its real one.
constexpr double spacings = 20;
constexpr double boundOverLeast = 2;

/// The time for a path is bounded by this. Routes beyond these are ties of a regular pattern.
constexpr int mostRoutes = 24;

/// Detours are tried from each route that is within this fraction of the shortest.
constexpr double nearlyShortest = 0.005;

/// A path that turns by less is as good as a geodesic, by the default limit of the criterion.
constexpr double leastRest = 1e-4;

class Shortest {
public:
  /// Returns the place where the shortest route could not be made taut, if it could not.
  std::optional<Vec> find(const Site& from, const Site& to) {
    ends_ = {from.point, to.point};
    const double size = from.geometry->partFace->part().size();
    constexpr double longestPath = 1000; // times the size, which is that of a coil of hundreds of turns
    for (double least = std::max((to.point - from.point).Modulus(), from.geometry->tolerance);
         least < longestPath * size && best_.empty() && !flaw_; least *= boundOverLeast) {
      const double spacing = std::min(least, size) / spacings;
      CandidateRoutes candidates(from, to, boundOverLeast * least, spacing, 0);
      tryRoutes(candidates);
      if (!best_.empty() && length_ > candidates.limit()) { // The graph has made one way look too short.
        CandidateRoutes wider(from, to, length_ * (1 + graphError), spacing, length_);
        tryRoutes(wider);
      }
      tryDetours();
    }
    if (best_.empty())
      return flaw_.value_or(from.point);
    return flawedLength_ < length_ * (1 - sameLength) - doubtOf(best_) ? flaw_ : std::nullopt;
  }

  [[nodiscard]] const Route& route() const { return best_; }

private:
  void tryRoutes(CandidateRoutes& candidates) {
    for (int count = 0; count < mostRoutes; ++count) {
      std::optional<Route> route = candidates.next(length_);
      if (!route)
        break;
      consider(*route, candidates.lastLength());
      candidates.note(*route);
    }
  }

  /// The graph cannot tell apart the ways past vertices and bumps that are close together. One may only be
  /// reached over another.
  void tryDetours() {
    int count = 0;
    while (!untried_.empty() && untried_.begin()->first < length_ * (1 + nearlyShortest) &&
           count < mostRoutes) {
      const Route route = std::move(untried_.extract(untried_.begin()).mapped());
      for (const auto& detoursOf : {detoursPastVertices, detoursClearOfSeams})
        for (Route& detour : detoursOf(route)) {
          consider(detour);
          ++count;
        }
    }
    for (Route& detour : detoursPastBumps(best_))
      consider(detour);
  }

  /// `bound` is the graph's length of it, in case its legs cannot even be solved.
  void consider(Route& route, double bound = infinity) {
    std::optional<Flaw> flaw = shorten(route);
    const auto misses = [&](const Vec& end, const Vec& own) {
      return (end - own).Modulus() > widestGapIn(route);
    };
    const double length = lengthOf(route);
    if (!flaw && (misses(ends_[0], route.front().start.point) || misses(ends_[1], route.back().end.point)))
      flaw = Flaw{route.front().start.point, length};
    const auto isThis = [&](double other) {
      return std::abs(other - length) <= sameLength * length + doubtOf(route);
    };
    if (!flaw && std::none_of(lengths_.begin(), lengths_.end(), isThis)) {
      lengths_.push_back(length);
      untried_.emplace(length, route);
    }
    if (!flaw && length < length_ * (1 - sameLength)) {
      best_ = route;
      length_ = length;
    }
    if (const double least = flaw ? flaw->length.value_or(bound) : infinity; flaw && least < flawedLength_) {
      flaw_ = flaw->place;
      flawedLength_ = least;
    }
  }

  std::array<Vec, 2> ends_;
  std::vector<double> lengths_; ///< Of all the taut routes.
  std::map<double, Route> untried_;
  Route best_;
  double length_ = infinity;
  std::optional<Vec> flaw_;
  double flawedLength_ = infinity;
};

bool rests(const Route& route) {
  for (std::size_t k = 0; k < route.size(); ++k) {
    const Leg& leg = route[k];
    const double middle = (leg.from.edgePoint.fraction + leg.to.edgePoint.fraction) / 2;
    if (leg.runs)
      for (const double fraction : {leg.from.edgePoint.fraction, middle, leg.to.edgePoint.fraction}) {
        const EdgePoint edgePoint{leg.from.edgePoint.coedge, fraction};
        const double other =
            edgePoint.coedge->twin() != nullptr ? darbouxFrameAt(edgePoint.opposite()).curvature : 0;
        if (std::max(std::abs(darbouxFrameAt(edgePoint).curvature), std::abs(other)) * leg.length > leastRest)
          return true;
      }
    if (k > 0 && leg.held && kinkAt(route, k) > leastRest)
      return true;
    if (k > 0 && leg.from.edgePoint.corner() != nullptr &&
        (!Star(leg.from.edgePoint).flat || std::abs(shortfallAt(route, k)) > leastRest))
      return true;
  }
  return false;
}

void requireManifold(const Route& route) {
  for (std::size_t k = 0; k < route.size(); ++k) {
    const Leg& leg = route[k];
    const Part& part = leg.partFace->part();
    if (leg.runs)
      part.requireManifold(*leg.from.edgePoint.coedge, leg.start.point);
    if (k == 0 || leg.from.edgePoint.corner() == nullptr)
      continue;
    const Star star(leg.from.edgePoint);
    part.requireManifold(*star.wedges.front().edgePoint.coedge, leg.start.point);
    part.requireManifold(star.wedges.back().lastCoedge(), leg.start.point);
  }
}

Chord chordAlong(const Route& route, const Site& from) {
  std::vector<MeasuredPath> legs;
  double length = 0;
  for (const Leg& leg : route) {
    legs.push_back(
        leg.runs ? follow(*leg.from.edgePoint.coedge, leg.from.edgePoint.fraction, leg.to.edgePoint.fraction)
                 : MeasuredPath{Path(leg.geodesic->shot), leg.length});
    length += legs.back().length;
  }
  Path path;
  double behind = 0;
  for (const MeasuredPath& leg : legs) {
    path.append(leg.path, behind / length, &leg == &legs.back() ? 1 : (behind + leg.length) / length);
    behind += leg.length;
  }
  const Leg& first = route.front();
  const Leg& last = route.back();
  Start start{seenFrom(from, first.partFace->geometry(), first.from.uv), first.start.heading, 1};
  if (!first.runs) {
    start.site.uv = first.geodesic->start.site.uv;
    start.side = first.geodesic->start.side;
  }
  start.site.normal = first.start.normal;
  Node end;
  end.place = 1;
  end.uv = path.at(1, 1);
  end.point = last.end.point;
  end.heading = last.end.heading;
  end.normal = last.end.normal;
  return {start, end, length, std::make_shared<const Path>(std::move(path)), 0, false, rests(route)};
}

Chord overPart(const Site& from, const Site& to, std::size_t index, std::size_t nextIndex) {
  Shortest shortest;
  if (const std::optional<Vec> flaw = shortest.find(from, to))
    fail(ErrorCode::NoSolution, "the shortest path from point ", Index{index}, " to point ", Index{nextIndex},
         " cannot be followed near ", *flaw,
         ", where the faces or their edges are too irregular; add a point beyond that");
  requireManifold(shortest.route());
  return chordAlong(shortest.route(), from);
}

/// The path within a face that stands alone, taken as a part. None if there is no such path, or if that does
/// not wind as it should.
std::optional<Chord> withinFace(const Site& from, const Target& target) {
  const FaceGeometry& geometry = *from.geometry;
  if (!geometry.bounded)
    return std::nullopt;
  const TopoDS_Face face = geometry.face.IsNull()
                               ? BRepBuilderAPI_MakeFace(geometry.owner, Precision::Confusion()).Face()
                               : TopoDS::Face(geometry.face.Oriented(TopAbs_FORWARD));
  const Part part(face, geometry.tolerance);
  const FaceGeometry& own = part.partFace(0).geometry();
  const auto onPart = [&](const Site& site) {
    return siteNear(own, own.imageNear(site.uv, own.box.middle()), 0);
  };
  const Site start = onPart(from);
  Shortest shortest;
  if (shortest.find(start, onPart(target.site)))
    return std::nullopt;
  Chord chord = chordAlong(shortest.route(), start);
  const Path path = chord.path->on(geometry, from.uv);
  chord.end.uv = path.at(1, 1);
  if (target.wound && target.site.pole == nullptr && from.pole == nullptr &&
      (geometry.imageNear(target.site.uv, chord.end.uv.value) - target.site.uv).SquareModulus() > 0)
    return std::nullopt;
  chord.start.site = from;
  chord.path = std::make_shared<const Path>(path);
  chord.rests = true; // No shot would find it.
  return chord;
}

} // namespace

Chord join(const Site& from, const Target& target, Search search, std::size_t index, std::size_t nextIndex) {
  if (from.geometry->partFace != nullptr) {
    std::optional<Chord> chord = directChord(from, target.site, search);
    return chord ? std::move(*chord) : overPart(from, target.site, index, nextIndex);
  }
  Connecting onSurface = connect(SurfaceEvaluator(*from.geometry), from, target, search);
  if (std::optional<Chord> chord = onSurface.chord ? std::move(onSurface.chord) : withinFace(from, target))
    return std::move(*chord);
  if (onSurface.runsOff)
    fail(ErrorCode::LeavesSurface, "the shortest path from point ", Index{index}, " to point ",
         Index{nextIndex},
         " runs off the edge of the surface; add a point between them, or move them inwards");
  fail(ErrorCode::NoSolution, "no geodesic was found from point ", Index{index}, " to point ",
       Index{nextIndex}, "; add a point between them");
}

} // namespace shapespline::detail
