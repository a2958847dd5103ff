#include "route/scout.hpp"

#include "route/vertices.hpp"

#include <queue>

namespace shapespline::detail {
namespace {

using Seat = Web::Seat;
using Hop = Web::Hop;

/// Hops head within this angle of the path that they stand for.
constexpr double hopError = 0.35;

/// Ways that cross an edge or a face within so many spacings of each other lead to one path.
constexpr double sameWay = 3;

Vec headingOf(const Hop& hop) {
  const Uv step = hop.kind == Hop::Kind::Straight   ? hop.step()
                  : hop.kind == Hop::Kind::Forwards ? hop.from->along
                                                    : hop.from->back;
  return unit(Chart(hop.from->sheet->atlas()).frame(hop.from->spot.uv).push(step));
}

} // namespace

Scout::Scout(const Site& from, const Site& to, double bound, double spacing, double known)
    : web_(from, to, bound * (1 + webError), spacing), limit_(bound), known_(known), spacing_(spacing) {
  search(Web::first);
  if (!ways_[Web::first][Web::last].certain)
    return;
  search(Web::last);
  for (std::size_t waypoint = Web::last + 1; waypoint < web_.size(); ++waypoint)
    if (lengthVia(waypoint) <= limit_)
      pending_.push_back(waypoint);
  std::stable_sort(pending_.begin(), pending_.end(),
                   [&](std::size_t a, std::size_t b) { return lengthVia(a) > lengthVia(b); });
  pending_.push_back(Web::last);
}

/// A* from one end. The way back is guided by the lengths that the way there has found.
void Scout::search(std::size_t end) {
  std::vector<Way>& ways = ways_[end];
  const Vec goal = web_.point(Web::last);
  const auto rest = [&](std::size_t waypoint, const Vec& point) {
    if (end == Web::first)
      return (goal - point).Modulus();
    return ways_[Web::first][waypoint].certain ? ways_[Web::first][waypoint].length : infinity;
  };
  using Entry = std::pair<double, std::size_t>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  const auto reach = [&](const Hop& hop, double length) {
    Way& way = ways[hop.to->waypoint];
    if (length < way.length && !way.certain) {
      way = {length, hop, false};
      queue.emplace(length + rest(hop.to->waypoint, hop.to->point), hop.to->waypoint);
    }
  };
  ways.resize(web_.size());
  ways[end].length = 0;
  queue.emplace(0, end);
  while (!queue.empty() && queue.top().first <= limit_) {
    const std::size_t here = queue.top().second;
    queue.pop();
    if (std::exchange(ways[here].certain, true))
      continue;
    const double behind = ways[here].length;
    if (here == Web::last - end) {
      limit_ = end == Web::first ? std::max(behind, known_) * (1 + webError) : limit_;
      continue;
    }
    const std::vector<const Seat*>& seats = web_.seatsOf(here);
    for (std::vector<Way>& all : ways_)
      all.resize(web_.size());
    for (const Seat* seat : seats) {
      if (seat->next.seat != nullptr)
        reach({seat, seat->next.seat, Hop::Kind::Forwards}, behind + seat->next.distance);
      if (seat->previous.seat != nullptr)
        reach({seat, seat->previous.seat, Hop::Kind::Backwards}, behind + seat->previous.distance);
      const Chart chart(seat->sheet->atlas());
      const double range = web_.rangeFrom(*seat);
      for (const Seat& other : web_.companyOf(*seat)) {
        const Way& known = ways[other.waypoint];
        const double chord2 = (other.point - seat->point).SquareModulus();
        if (known.certain || known.length <= behind ||
            chord2 >= square(std::min(range, known.length - behind)))
          continue;
        const double room =
            std::min(known.length, limit_ * (1 + webError) - rest(other.waypoint, other.point)) - behind;
        if (room > 0 && chord2 < square(room))
          reach({seat, &other}, behind + Web::lengthOf(chart, {seat, &other}, room));
      }
    }
  }
}

double Scout::lengthVia(std::size_t waypoint) const {
  const Way& there = ways_[Web::first][waypoint];
  const Way& back = ways_[Web::last][waypoint];
  return waypoint == Web::last           ? there.length
         : there.certain && back.certain ? there.length + back.length
                                         : infinity;
}

bool Scout::isLike(const Seat& seat) const {
  const Mark& mark = seat.spot.mark;
  if (const Border* corner = mark.corner())
    return std::find(vertices_.begin(), vertices_.end(), corner->vertex) != vertices_.end();
  // The two sides of a small hole are different ways.
  const double reach =
      std::min(sameWay * spacing_, mark.border != nullptr ? mark.border->length / 4 : infinity);
  return std::any_of(traces_.begin(), traces_.end(), [&](const Trace& trace) {
    return (mark.border != nullptr ? trace.edge == mark.border->edge : trace.sheet == seat.sheet) &&
           (trace.point - seat.point).SquareModulus() < square(reach);
  });
}

bool Scout::isTaut(std::size_t waypoint) const {
  const Hop back = ways_[Web::first][waypoint].hop.reversed();
  const Hop onwards = ways_[Web::last][waypoint].hop.reversed();
  const Mark& mark = back.from->spot.mark;
  // A way that is the shortest from both ends, on both sides of the waypoint.
  const auto returns = [&](std::size_t end, const Hop& hop) {
    const Seat* from = ways_[end][hop.to->waypoint].hop.from;
    return from != nullptr && from->waypoint == waypoint;
  };
  if (mark.border == nullptr)
    return returns(Web::last, back) && returns(Web::first, onwards);
  if (mark.corner() == nullptr)
    for (const Seat::Neighbour& neighbour : {back.from->next, back.from->previous})
      if (neighbour.seat != nullptr && neighbour.seat != back.to &&
          neighbour.seat->waypoint != onwards.to->waypoint &&
          lengthVia(neighbour.seat->waypoint) < lengthVia(waypoint))
        return false;
  const Star star(mark);
  const auto rayOf = [&](const Hop& hop) -> std::optional<Passing::Ray> {
    const std::optional<std::size_t> k = star.find(hop.from->sheet->atlas(), hop.from->spot.uv);
    if (!k)
      return std::nullopt;
    const Wedge& wedge = star.wedges[*k];
    return {{*k, std::clamp(wedge.angleOf(headingOf(hop), hop.to->spot.uv), 0.0, wedge.angle)}};
  };
  const std::optional<Passing::Ray> in = rayOf(back);
  const std::optional<Passing::Ray> out = rayOf(onwards);
  if (!in || !out)
    return false;
  if (mark.corner() == nullptr && in->wedge != out->wedge)
    return true; // Over a narrow face, the hops say little of the direction.
  // A vertex also stands for the ways close beside it, unless the part is smooth there.
  const bool isPlain = mark.corner() != nullptr && star.closed && star.smooth;
  return !isPlain &&
         Passing(star, *in, *out).angle > (star.closed ? std::min(pi, star.angle / 2) : pi) - hopError;
}

Route Scout::routeVia(std::size_t waypoint) const {
  std::vector<Hop> hops;
  for (std::size_t k = waypoint; k != Web::first; k = hops.back().from->waypoint)
    hops.push_back(ways_[Web::first][k].hop);
  std::reverse(hops.begin(), hops.end());
  for (std::size_t k = waypoint; k != Web::last; k = hops.back().to->waypoint)
    hops.push_back(ways_[Web::last][k].hop.reversed());
  Route route;
  for (const Hop& hop : hops) {
    if (!route.empty() && hop.from->spot.mark.border == nullptr && hasKnownGeodesics(*hop.from->sheet))
      route.back().to = hop.to->spot;
    else
      route.push_back(hop.leg());
  }
  return route;
}

std::optional<Route> Scout::next(double length) {
  while (!pending_.empty() && lengthVia(pending_.back()) < length * (1 + webError)) {
    const std::size_t waypoint = pending_.back();
    pending_.pop_back();
    if (waypoint != Web::last && (isLike(*ways_[Web::first][waypoint].hop.to) || !isTaut(waypoint)))
      continue;
    lastLength_ = lengthVia(waypoint);
    Route route = routeVia(waypoint);
    note(route);
    for (std::size_t end : {Web::first, Web::last})
      for (std::size_t k = waypoint; k != end; k = ways_[end][k].hop.from->waypoint)
        traces_.push_back({std::nullopt, ways_[end][k].hop.to->sheet, web_.point(k)});
    return route;
  }
  return std::nullopt;
}

void Scout::note(const Route& route) {
  for (const Leg& leg : route) {
    const Chart chart(leg.sheet->atlas());
    for (const Spot& spot : {leg.from, leg.to}) {
      if (const Border* corner = spot.mark.corner())
        vertices_.push_back(corner->vertex);
      const bool onEdge = spot.mark.border != nullptr;
      traces_.push_back(
          {onEdge ? std::optional(spot.mark.border->edge) : std::nullopt, leg.sheet, chart.point(spot.uv)});
    }
    if (leg.geodesic)
      for (const Node& node : leg.geodesic->shot.nodes)
        traces_.push_back({std::nullopt, leg.sheet, node.point});
  }
}

} // namespace shapespline::detail
