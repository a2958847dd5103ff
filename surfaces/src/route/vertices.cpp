#include "route/vertices.hpp"

namespace shapespline::detail {
namespace {

/// A route leaves a vertex by at most this share of each edge, over which that is nearly straight.
constexpr double mostShare = 0.1;

/// The direction in which a leg leaves the vertex at one of its ends.
std::optional<Passing::Ray> rayOf(const Star& star, const Leg& leg, bool atEnd) {
  const Mark& mark = (atEnd ? leg.to : leg.from).mark;
  const std::optional<std::size_t> k = star.find(*mark.corner());
  if (!k)
    return std::nullopt;
  const Wedge& wedge = star.wedges[*k];
  if (leg.runs)
    return {{*k, mark.share == 0 ? 0 : wedge.angle}};
  const double angle = atEnd ? wedge.angleOf(leg.end.heading * -1, leg.geodesic->shot.end().uv.value)
                             : wedge.angleOf(leg.start.heading, leg.geodesic->start.site.uv);
  return {{*k, std::clamp(angle, 0.0, wedge.angle)}};
}

/// Builds the legs that cut a corner, as the straight line between two places at one distance from the vertex
/// would in the plane.
class Bypass {
public:
  Bypass(const Star& star, const Passing::Ray& back, const Passing::Ray& onwards)
      : passing_(star, back, onwards) {
    const std::size_t count = star.wedges.size();
    const bool anticlockwise = passing_.anticlockwise;
    double angle = anticlockwise ? -back.angle : back.angle - star.wedges[back.wedge].angle;
    const bool goesRound = back.wedge == onwards.wedge &&
                           (anticlockwise ? onwards.angle < back.angle : onwards.angle > back.angle);
    for (std::size_t k = back.wedge; k != onwards.wedge || (goesRound && gates_.empty());
         k = (k + (anticlockwise ? 1 : count - 1)) % count) {
      const Wedge& wedge = star.wedges[k];
      angle += wedge.angle;
      gates_.push_back({anticlockwise ? Mark{&wedge.lastBorder(), 1} : wedge.mark, angle});
    }
  }

  [[nodiscard]] Route between(const Leg& in, const Leg& out, double share) {
    radius_ = std::min(in.length, out.length) / 2;
    for (const Gate& gate : gates_)
      radius_ = std::min(radius_, mostShare * lengthOf(*gate.corner.border) / shareOfRadius(gate));
    for (const Leg* leg : {&in, &out})
      radius_ = leg->runs ? std::min(radius_, mostShare * lengthOf(*leg->from.mark.border)) : radius_;
    radius_ *= share;

    Route legs;
    Spot here = in.from;
    const Sheet* sheet = in.sheet;
    if (in.runs) {
      here = Spot::at(within(in, markOf({in.to.mark, 0})));
      legs.push_back(Leg::runOf(*here.mark.border, in.from.mark.share, here.mark.share));
    }
    const auto reach = [&](const Spot& there) {
      // One that keeps an end serves as its own guess.
      Leg leg = legs.empty() ? in : &there == &out.to ? out : Leg();
      leg = {sheet, here,       there,     false,   Leg::State::Moved, false,
             false, leg.length, leg.start, leg.end, leg.geodesic};
      legs.push_back(std::move(leg));
    };
    for (const Gate& gate : gates_) {
      const Mark mark = markOf(gate);
      reach(Spot::at(mark));
      here = Spot::at(mark.opposite());
      sheet = here.mark.border->sheet;
    }
    if (out.runs) {
      const Mark mark = within(out, markOf({out.from.mark, passing_.angle}));
      reach(Spot::at(mark));
      legs.push_back(Leg::runOf(*mark.border, mark.share, out.to.mark.share));
    } else {
      reach(out.to);
    }
    return legs;
  }

private:
  /// An edge at the vertex, at an angle from the leg that arrives.
  struct Gate {
    Mark corner;
    double angle;
  };

  /// The same from both sides.
  static double lengthOf(const Border& border) {
    return border.twin() != nullptr ? std::min(border.length, border.twin()->length) : border.length;
  }

  static Mark within(const Leg& run, const Mark& mark) {
    const auto [low, high] = std::minmax(run.from.mark.share, run.to.mark.share);
    return {mark.border, std::clamp(mark.share, low, high)};
  }

  [[nodiscard]] double shareOfRadius(const Gate& gate) const {
    const double half = passing_.angle / 2;
    return std::cos(half) / std::max(std::cos(gate.angle - half), std::cos(half));
  }

  /// It is clear of the vertex, if the edge is long enough.
  [[nodiscard]] Mark markOf(const Gate& gate) const {
    const Border& border = *gate.corner.border;
    const double reach = std::max({border.reach(), border.previous->reach(), border.next->reach()});
    const double distance = std::max(radius_ * shareOfRadius(gate), 4 * reach);
    const auto markAt = [&](double share) {
      return Mark{&border, gate.corner.share == 0 ? share : 1 - share};
    };
    const Chart chart(border.sheet->atlas());
    const Vec vertex = chart.point(gate.corner.place());
    double share = std::min(1.0, distance / lengthOf(border));
    for (int iteration = 0; iteration < 3 && share < 0.5; ++iteration) // The edge's speed need not be even.
      share = std::min(
          0.5, share * std::clamp(distance /
                                      std::max((chart.point(markAt(share).place()) - vertex).Modulus(), tiny),
                                  0.25, 4.0));
    return markAt(share);
  }

  Passing passing_;
  std::vector<Gate> gates_;
  double radius_ = 0;
};

} // namespace

Passing::Passing(const Star& star, const Ray& back, const Ray& onwards) {
  const double difference =
      star.startOf(onwards.wedge) + onwards.angle - star.startOf(back.wedge) - back.angle;
  const bool isDirect = !star.closed || std::abs(difference) <= star.angle / 2;
  const bool follows = onwards.wedge != back.wedge ? onwards.wedge > back.wedge : difference >= 0;
  angle = isDirect ? std::abs(difference) : star.angle - std::abs(difference);
  anticlockwise = follows == isDirect;
}

double shortfallAt(const Route& route, std::size_t joint) {
  const Star star(route[joint].from.mark);
  const std::optional<Passing::Ray> back = rayOf(star, route[joint - 1], true);
  const std::optional<Passing::Ray> onwards = rayOf(star, route[joint], false);
  return back && onwards ? pi - Passing(star, *back, *onwards).angle : infinity;
}

void leaveVertex(Route& route, std::size_t joint, double share) {
  const Star star(route[joint].from.mark);
  const std::optional<Passing::Ray> back = rayOf(star, route[joint - 1], true);
  const std::optional<Passing::Ray> onwards = rayOf(star, route[joint], false);
  if (!back || !onwards)
    return;
  const Route legs = Bypass(star, *back, *onwards).between(route[joint - 1], route[joint], share);
  replace(route, joint - 1, 2, legs);
}

} // namespace shapespline::detail
