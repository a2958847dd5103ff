// The moves that shorten a route can undo each other. A geodesic slides off an edge that is almost straight,
// and mending puts it back. A route leaves a vertex, and slides into it again. Since faces meet only within
// gaps, no test of one move can tell whether that will happen. One rule keeps the route from going round in
// circles:
//
//     A move is made again from the same itinerary only if the route has improved since the last time.
//
// The itinerary is the sequence of edges and vertices that the route meets. It has improved if it is shorter
// by a fixed fraction, or less kinked by a fixed fraction. Neither can go on for ever, and there are finitely
// many itineraries of a bounded size. Mending is no move in this sense, since it alone keeps the route on its
// faces. So it has the last word. If the route ends up longer than it has been, it goes back, and stays
// on the vertices that it then touched.
#include "route/shorten.hpp"

#include "route/mend.hpp"
#include "route/slide.hpp"
#include "route/tidy.hpp"
#include "route/vertices.hpp"
#include "runtime/assert.hpp"

#include <map>

namespace shapespline::detail {
namespace {

/// With no larger kink at a crossing, the angles at the vertices are good enough to judge by.
constexpr double roughKink = 0.02;

/// A smaller kink that no step will lessen is that of an inexact edge.
constexpr double edgeKink = 0.02;

/// Where a route runs along a rim and has gained nothing by leaving a vertex, a smaller kink there is the
/// rim's own. Closed edges from other systems have such kinks where their ends meet.
constexpr double rimKink = 0.1;

/// A route has improved if its length has fallen by this fraction, which is about OCCT's tolerance on a unit
/// length, or its largest kink by this one. Newton's method does far better wherever it converges.
constexpr double leastGain = 1e-7;
constexpr double leastKinkGain = 0.1;

/// A kink that no step will remove may cost this fraction of the length.
constexpr double mostLoss = 1e-6;

/// A route leaves a vertex by one of these fractions of the room that there is. Nearer to the vertex, its
/// faces and edges are flatter and straighter.
constexpr std::array departures{1.0, 1.0 / 4, 1.0 / 16, 1.0 / 64};

enum class Move { SlideOffEdge, SlideCrossings, LeaveVertex, Release };

/// Keeps the rule of descent.
class Descent {
public:
  /// `which` tells apart the moves of one kind. Says whether the move may be made, and takes it as made.
  bool admits(const Route& route, Move move, std::size_t which = 0, double kink = infinity) {
    const double length = lengthOf(route);
    last_ = &records_[{move, which, itineraryOf(route)}];
    before_ = *last_;
    const bool isShorter = length < before_.length * (1 - leastGain);
    if (!isShorter && !(kink < before_.kink * (1 - leastKinkGain)))
      return false;
    *last_ = {isShorter ? length : before_.length, kink};
    return true;
  }

  /// The move that was last admitted has not come about.
  void takeBack() { *last_ = before_; }

private:
  struct Record {
    double length = infinity;
    double kink = infinity;
  };
  /// Where each leg starts: the number of a vertex, that of an edge or neither, and whether the leg runs
  /// along an edge or is held.
  using Itinerary = std::vector<std::tuple<bool, std::size_t, bool, bool>>;

  static Itinerary itineraryOf(const Route& route) {
    Itinerary itinerary;
    itinerary.reserve(route.size());
    for (const Leg& leg : route) {
      const Coedge* coedge = leg.from.edgePoint.coedge;
      const Coedge* corner = leg.from.edgePoint.corner();
      const std::size_t number = corner != nullptr   ? corner->vertex
                                 : coedge != nullptr ? coedge->edge + 1
                                                     : 0;
      itinerary.emplace_back(corner != nullptr, number, leg.runs, leg.held);
    }
    return itinerary;
  }

  std::map<std::tuple<Move, std::size_t, Itinerary>, Record> records_;
  Record* last_ = nullptr;
  Record before_;
};

class Shortening {
public:
  explicit Shortening(Route& route) : route_(route) {}

  std::optional<Vec> run() {
    const std::optional<Vec> flaw = descend();
    const bool hasGoneAstray = flaw || lengthOf(route_) > shortestLength_ * (1 + mostLoss) + doubtOf(route_);
    if (!hasGoneAstray || shortest_.empty())
      return flaw;
    // Leaving a vertex has only made it longer, so it rests there.
    route_ = shortest_;
    for (Leg& leg : route_)
      leg.held = false;
    descent_ = {};
    mayLeaveVertices_ = false;
    return descend();
  }

  [[nodiscard]] std::optional<double> solvedLength() const { return solvedLength_; }

private:
  std::optional<Vec> descend() {
    // Mending and dividing add legs, and on a damaged face they need not end.
    const std::size_t mostRounds = 200 + 20 * route_.size();
    for (std::size_t round = 0; round < mostRounds && route_.size() < mostRounds; ++round) {
      while (tidy(route_)) {
      }
      SHAPESPLINE_ASSERT(isWellFormed(route_));
      const auto unsolved = std::find_if_not(route_.begin(), route_.end(), solve);
      if (unsolved != route_.end()) {
        if (!divideLeg(route_, static_cast<std::size_t>(unsolved - route_.begin())))
          return placeOf(*unsolved);
        continue;
      }
      solvedLength_ = lengthOf(route_);
      if (!tidy(route_) && !slideAndMend() && !slideOn() && !release())
        return flaw();
    }
    return placeOf(route_[route_.size() / 2]);
  }

  static Vec placeOf(const Leg& leg) { return SurfaceEvaluator(leg.partFace->geometry()).point(leg.from.uv); }

  /// A geodesic slides only to a run that is sound, and is only judged once it has.
  bool slideAndMend() {
    if (mendRuns(route_))
      return true;
    const bool hasRun = std::any_of(route_.begin(), route_.end(), std::mem_fn(&Leg::runs));
    if (hasRun && descent_.admits(route_, Move::SlideOffEdge)) {
      if (slideToTangents(route_) && tidy(route_))
        return true;
      descent_.takeBack();
    }
    return mendGeodesics(route_) || mendRuns(route_);
  }

  /// A joint that cannot be slid is held where it is. Says whether the route has changed.
  bool slideOn() {
    const auto isSound = [](const Leg& leg) { return leg.state == Leg::State::Sound; };
    if (lengthOf(route_) < shortestLength_ && std::all_of(route_.begin(), route_.end(), isSound)) {
      shortest_ = route_;
      shortestLength_ = lengthOf(route_);
    }
    const Sliding sliding = slideCrossings(
        route_, [&](double kink) { return descent_.admits(route_, Move::SlideCrossings, 0, kink); });
    if (sliding.kink > 0 && !sliding.moved) {
      route_[sliding.joint].held = true;
      return true;
    }
    return (mayLeaveVertices_ && sliding.kink < roughKink && leaveVertices()) || sliding.kink > 0;
  }

  /// A joint may have been held for the fault of another. Says whether one gets a new chance.
  bool release() {
    std::vector<std::size_t> kinked;
    for (std::size_t k = 1; k < route_.size(); ++k)
      if (route_[k].held && hasKink(k))
        kinked.push_back(k);
    if (kinked.empty() || !descent_.admits(route_, Move::Release))
      return false;
    for (const std::size_t k : kinked)
      route_[k].held = false;
    return true;
  }

  /// The length from a joint to the nearer of the corners or ends on its two sides.
  [[nodiscard]] double leverAt(std::size_t joint) const {
    const auto lengthToCorner = [&](bool onwards) {
      double length = 0;
      for (std::size_t k = onwards ? joint : joint - 1; k < route_.size(); k = onwards ? k + 1 : k - 1) {
        length += route_[k].length;
        if ((onwards ? route_[k].to : route_[k].from).edgePoint.corner() != nullptr)
          break;
      }
      return length;
    };
    return std::min(lengthToCorner(false), lengthToCorner(true));
  }

  /// Whether leaving a vertex would take the route out of its snap distance.
  [[nodiscard]] bool isWorthLeaving(std::size_t joint, double shortfall) const {
    const double snapDistance = std::max(route_[joint].from.edgePoint.coedge->snapDistance(),
                                         route_[joint - 1].to.edgePoint.coedge->snapDistance());
    return shortfall > edgeKink || shortfall * leverAt(joint) > 8 * snapDistance;
  }

  bool leaveVertices() {
    std::vector<std::size_t> joints;
    for (std::size_t joint = route_.size(); joint-- > 1;)
      if (route_[joint].from.edgePoint.corner() != nullptr)
        if (const double shortfall = shortfallAt(route_, joint);
            std::isfinite(shortfall) && isWorthLeaving(joint, shortfall))
          joints.push_back(joint);
    for (std::size_t k = 0; k < departures.size() && !joints.empty(); ++k) {
      if (!descent_.admits(route_, Move::LeaveVertex, k))
        continue;
      for (const std::size_t joint : joints)
        if (route_[joint].state != Leg::State::Moved)
          leaveVertex(route_, joint, departures[k]);
      return true;
    }
    return false;
  }

  /// One that costs more length than is allowed, beyond what the gaps leave in doubt.
  [[nodiscard]] bool hasKink(std::size_t joint) const {
    const EdgePoint& edgePoint = route_[joint].from.edgePoint;
    const double kink = edgePoint.corner() != nullptr ? shortfallAt(route_, joint) : kinkAt(route_, joint);
    const bool runsOn = route_[joint - 1].runs && route_[joint].runs && !mayLeaveVertices_;
    return kink > (runsOn ? rimKink : edgeKink) &&
           square(kink) / 2 * leverAt(joint) > doubtOf(route_) + mostLoss * lengthOf(route_);
  }

  [[nodiscard]] bool hasGap(std::size_t joint) const {
    return (route_[joint].start.point - route_[joint - 1].end.point).Modulus() > widestGapIn(route_);
  }

  [[nodiscard]] std::optional<Vec> flaw() const {
    for (std::size_t k = 0; k < route_.size(); ++k)
      if (route_[k].state != Leg::State::Sound || (k > 0 && (hasKink(k) || hasGap(k))))
        return placeOf(route_[k]);
    return std::nullopt;
  }

  Route& route_;
  Descent descent_;
  bool mayLeaveVertices_ = true;
  Route shortest_; ///< Of those so far that keep to their faces.
  double shortestLength_ = infinity;
  std::optional<double> solvedLength_;
};

} // namespace

std::optional<Flaw> shorten(Route& route) {
  Shortening shortening(route);
  const std::optional<Vec> place = shortening.run();
  return place ? std::optional(Flaw{*place, shortening.solvedLength()}) : std::nullopt;
}

} // namespace shapespline::detail
