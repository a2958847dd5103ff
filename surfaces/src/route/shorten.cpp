#include "route/shorten.hpp"

#include "route/mend.hpp"
#include "route/slide.hpp"
#include "route/vertices.hpp"

#include <map>
#include "/tmp/dbg.hpp" //DBG

namespace shapespline::detail {
namespace {

/// With no larger kink at a crossing, the angles at the vertices are good enough to judge by.
constexpr double roughKink = 0.02;

/// A smaller kink that no step will lessen is that of an inexact edge.
constexpr double edgeKink = 0.02;

/// A route that comes back to a vertex so often passes within its reach.
constexpr int mostDepartures = 4;

class Shortening {
public:
  explicit Shortening(Route& route) : route_(route) {}

  std::optional<Vec> run() {
    const std::size_t mostRounds = 200 + 20 * route_.size();
    double lastKink = infinity;
    for (std::size_t round = 0; round < mostRounds; ++round) {
      while (tidy(route_)) {
      }
      const auto unsolved = std::find_if_not(route_.begin(), route_.end(), solve);
      dump("round",route_); //DBG
      if (unsolved != route_.end()) {
        if (!goRound(route_, static_cast<std::size_t>(unsolved - route_.begin())))
          return placeOf(*unsolved);
        continue;
      }
      if (slideAndMend()) {
        lastKink = infinity;
        continue;
      }
      const Sliding sliding = slideCrossings(route_);
      const bool stalls = sliding.kink < square(roughKink) / 100 && sliding.kink > 0.9 * lastKink;
      DBG(2,"kink %g moved %d\n",sliding.kink,sliding.moved); //DBG
      lastKink = sliding.kink;
      const bool settled = !sliding.moved || stalls;
      if ((settled || sliding.kink < roughKink) && leaveVertices(settled))
        lastKink = infinity;
      else if (settled && !slideAndMend())
        return flaw(sliding.kink);
    }
    return placeOf(route_[route_.size() / 2]);
  }

private:
  static Vec placeOf(const Leg& leg) { return Chart(leg.sheet->atlas()).point(leg.from.uv); }

  /// A geodesic slides only to a run that is sound, and is only judged once it has.
  bool slideAndMend() {
    if (mendRuns(route_))
      return true;
    if (slideToTangents(route_) && tidy(route_))
      return true;
    return mendGeodesics(route_);
  }

  /// Whether leaving a vertex would take the route out of its reach.
  [[nodiscard]] bool isWorthLeaving(std::size_t joint, double shortfall) const {
    const auto lengthToCorner = [&](bool onwards) {
      double length = 0;
      for (std::size_t k = onwards ? joint : joint - 1; k < route_.size(); k = onwards ? k + 1 : k - 1) {
        length += route_[k].length;
        if ((onwards ? route_[k].to : route_[k].from).mark.corner() != nullptr)
          break;
      }
      return length;
    };
    const double reach = std::max(route_[joint].from.mark.border->reach(), route_[joint - 1].to.mark.border->reach());
    return shortfall > edgeKink || shortfall * std::min(lengthToCorner(false), lengthToCorner(true)) > 8 * reach;
  }

  /// Until the crossings have `settled`, only those where that is clearly right.
  bool leaveVertices(bool settled) {
    bool changed = false;
    for (std::size_t joint = route_.size(); joint-- > 1;) {
      const Border* corner = route_[joint].from.mark.corner();
      if (corner == nullptr || route_[joint].state == Leg::State::Moved)
        continue;
      const double shortfall = shortfallAt(route_, joint);
      int& departures = departures_[corner->vertex];
      if (!std::isfinite(shortfall) || !isWorthLeaving(joint, shortfall) ||
          departures >= (settled ? mostDepartures : mostDepartures / 2))
        continue;
      ++departures;
      leaveVertex(route_, joint);
      changed = true;
    }
    return changed;
  }

  [[nodiscard]] std::optional<Vec> flaw(double kink) const {
    for (std::size_t k = 0; k < route_.size(); ++k)
      if (route_[k].state != Leg::State::Sound ||
          (k > 0 && route_[k].from.mark.corner() != nullptr && shortfallAt(route_, k) > edgeKink))
        return placeOf(route_[k]);
    return kink > edgeKink ? std::optional(placeOf(route_[route_.size() / 2])) : std::nullopt;
  }

  Route& route_;
  std::map<std::size_t, int> departures_; ///< From each vertex.
};

} // namespace

std::optional<Vec> shorten(Route& route) {
  return Shortening(route).run();
}

} // namespace shapespline::detail
