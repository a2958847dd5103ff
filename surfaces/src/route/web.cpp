#include "route/web.hpp"

#include "part/star.hpp"

namespace shapespline::detail {
namespace {

// These are in spacings. With them a way over the web is within about 2 % of the path that it stands for.
constexpr double innerSpacing = 2;
constexpr double longestHop = 5;

/// An edge is divided until the way along it is at most this much longer than its chord, which is an eighth
/// of a circle. One that is shorter than a spacing may keep a quarter.
constexpr double mostExcess = 0.03;
constexpr double mostExcessIfShort = 0.12;

/// A straight way in the chart that is so much longer than its chord is too bent to be measured by its
/// middle.
constexpr double mostBend = 1.3;

constexpr int mostHalvings = 40;

/// The length of a smooth curve through three evenly spaced points.
double lengthThrough(const Vec& from, const Vec& middle, const Vec& to) {
  const double chords = (middle - from).Modulus() + (to - middle).Modulus();
  return chords + (chords - (to - from).Modulus()) / 3;
}

bool isEven(const Atlas& atlas) {
  return atlas.type <= GeomAbs_Cylinder;
}

bool headsIntoFace(const Web::Seat& seat, const Uv& step) {
  if (seat.spot.mark.border == nullptr || seat.pole != nullptr)
    return true;
  const double sense = seat.sheet->atlas().sense;
  // A hop along the border is left to the border's own.
  const auto turnsLeft = [&](const Uv& a, const Uv& b) { return sense * (a ^ b) > sameParameter * (a * b); };
  const bool afterFirst = turnsLeft(seat.along, step);
  const bool beforeLast = turnsLeft(step, seat.back);
  const bool isReflex = seat.spot.mark.share == 0 && seat.spot.mark.border->cornerAngle > pi;
  return isReflex ? afterFirst || beforeLast : afterFirst && beforeLast;
}

/// The place on an edge that a site is on or near. From close to a hollow edge, no other place on it is in
/// sight.
std::optional<Mark> footOf(const Site& site, double distance) {
  std::optional<Mark> foot = site.star ? std::optional(site.star->wedges.front().mark) : std::nullopt;
  for (int attempt = 0; attempt < 4 && !site.star && (attempt == 0 || (foot && foot->corner() != nullptr));
       ++attempt)
    foot = site.atlas->sheet->fence().markNear(site.uv, Chart(*site.atlas).frame(site.uv), distance /= 4);
  return foot && foot->corner() == nullptr ? foot : std::nullopt;
}

/// Between a border's share and its edge's own.
double turnedIfReversed(const Border& border, double share) {
  return border.start < border.end ? share : 1 - share;
}

} // namespace

Uv Web::Hop::step() const {
  const Uv step = to->spot.uv - from->spot.uv;
  const Pole* pole = from->pole != nullptr ? from->pole : to->pole;
  return pole != nullptr ? with(step, 1 - pole->axis, 0) : step;
}

Leg Web::Hop::leg() const {
  if (kind == Kind::Straight)
    return Leg::geodesicOf(*from->sheet, from->spot, to->spot);
  const Mark& start = (kind == Kind::Forwards ? from : to)->spot.mark;
  const Mark& end = (kind == Kind::Forwards ? to : from)->spot.mark;
  const double endShare = end.share == 0 ? 1 : end.share;
  return kind == Kind::Forwards ? Leg::runOf(*start.border, start.share, endShare)
                                : Leg::runOf(*start.border, endShare, start.share);
}

Web::Web(const Site& from, const Site& to, double bound, double spacing)
    : sites_{from, to}, feet_{footOf(from, spacing), footOf(to, spacing)}, bound_(bound), spacing_(spacing) {
  for (const Site& site : sites_) {
    const std::size_t waypoint = addWaypoint(site.point);
    if (const Border* corner = site.star ? site.star->wedges.front().mark.corner() : nullptr)
      ofVertices_.emplace(corner->vertex, waypoint);
  }
  for (const Site& site : sites_)
    addFace(*site.atlas->sheet);
}

bool Web::isInBounds(const Vec& point, double radius) const {
  return (point - sites_[0].point).Modulus() + (point - sites_[1].point).Modulus() - 2 * radius <= bound_;
}

std::size_t Web::addWaypoint(const Vec& point) {
  waypoints_.push_back({point});
  return waypoints_.size() - 1;
}

std::size_t Web::waypointOfCorner(const Chart& chart, const Border& corner) {
  const auto [known, isNew] = ofVertices_.try_emplace(corner.vertex, waypoints_.size());
  return isNew ? addWaypoint(chart.point(corner.place(0))) : known->second;
}

/// The last stands for the edge's end, and has no waypoint of its own.
const std::vector<Web::Sample>& Web::samplesOf(const Chart& chart, const Border& border) {
  const auto [known, isNew] = ofEdges_.try_emplace(border.edge);
  std::vector<Sample>& samples = known->second;
  if (!isNew)
    return samples;
  const auto pointAt = [&](double share) {
    return chart.point(border.place(turnedIfReversed(border, share)));
  };
  struct End {
    double share;
    Vec point;
    std::optional<std::size_t> waypoint;
  };
  bool skipped = false;
  const auto cover = [&](const auto& self, const End& from, const End& to, int depth) -> void {
    const End middle{(from.share + to.share) / 2, pointAt((from.share + to.share) / 2), {}};
    const double length = std::max(lengthThrough(from.point, middle.point, to.point),
                                   depth < 2 ? border.length * (to.share - from.share) : 0);
    const bool inBounds = isInBounds(middle.point, length);
    const double excess = length / std::max((to.point - from.point).Modulus(), tiny) - 1;
    if (inBounds && depth < mostHalvings && length > 4 * border.reach() &&
        (length > spacing_ || excess > (border.length > spacing_ ? mostExcess : mostExcessIfShort))) {
      self(self, from, middle, depth + 1);
      return self(self, middle, to, depth + 1);
    }
    skipped = skipped || !inBounds;
    if (!inBounds && !to.waypoint)
      return;
    samples.push_back(
        {to.share, to.waypoint ? *to.waypoint : addWaypoint(to.point), skipped ? infinity : length});
    skipped = false;
  };
  std::vector<End> ends{{0, pointAt(0), first}, {1, pointAt(1), first}};
  for (const std::size_t own : {first, last})
    if (const std::optional<Mark>& foot = feet_[own]; foot && foot->border->edge == border.edge) {
      const double share = turnedIfReversed(*foot->border, foot->share);
      ends.push_back({share, pointAt(share), sites_[own].star ? own : addWaypoint(pointAt(share))});
    }
  std::sort(ends.begin(), ends.end(), [](const End& a, const End& b) { return a.share < b.share; });
  for (std::size_t k = 0; k + 1 < ends.size(); ++k)
    cover(cover, ends[k], ends[k + 1], 0);
  return samples;
}

void Web::addBorders(const Chart& chart, std::vector<Seat>& seats, std::vector<Link>& links) {
  const Sheet& sheet = *chart.atlas().sheet;
  const auto directionAt = [](const Border& border, double share) {
    return border.jet(std::clamp(share, besidePole, 1 - besidePole)).d1;
  };
  // Seat k is the corner of border k.
  for (const Border& border : sheet.borders()) {
    const std::size_t waypoint = waypointOfCorner(chart, border);
    const Spot spot = Spot::at({&border, 0});
    seats.push_back({waypoint, point(waypoint), spot, &sheet, directionAt(border, 0),
                     directionAt(*border.previous, 1) * -1,
                     chart.atlas().poles.empty() ? nullptr : chart.site(spot.uv).pole});
  }
  const auto numberOf = [&](const Border& border) {
    return static_cast<std::size_t>(&border - sheet.borders().data());
  };
  for (const Border& border : sheet.borders()) {
    if (!isInBounds(seats[numberOf(border)].point, 2 * border.length))
      continue;
    const bool forwards = border.start < border.end;
    std::size_t before = numberOf(forwards ? border : *border.next);
    const std::vector<Sample>& samples = samplesOf(chart, border);
    for (const Sample& sample : samples) {
      const bool isEnd = &sample == &samples.back();
      const std::size_t own = isEnd ? numberOf(forwards ? *border.next : border) : seats.size();
      if (!isEnd) {
        const Mark mark{&border, turnedIfReversed(border, sample.share)};
        const Jet<Uv> q = border.jet(mark.share);
        seats.push_back({sample.waypoint, point(sample.waypoint), {mark, q.value}, &sheet, q.d1, q.d1 * -1});
      }
      links.push_back({forwards ? before : own, forwards ? own : before, sample.distance});
      before = own;
    }
  }
}

void Web::addInside(const Chart& chart, const UvBox& cell, int depth, std::vector<Seat>& seats) {
  const Uv middle = cell.middle();
  const Vec centre = chart.point(middle);
  const auto extent = [&](std::size_t axis) {
    return lengthThrough(chart.point(with(middle, axis, at(cell.low, axis))), centre,
                         chart.point(with(middle, axis, at(cell.high, axis))));
  };
  const Uv extents(extent(0), extent(1));
  if (depth > 1 && !isInBounds(centre, extents.X() + extents.Y()))
    return;
  const std::size_t longer = extents.X() > extents.Y() ? 0 : 1;
  if (at(extents, longer) > innerSpacing * spacing_ && depth < 2 * mostHalvings) {
    addInside(chart, {cell.low, with(cell.high, longer, at(middle, longer))}, depth + 1, seats);
    return addInside(chart, {with(cell.low, longer, at(middle, longer)), cell.high}, depth + 1, seats);
  }
  // A narrow face is crossed in one hop.
  if (at(extents, 1 - longer) > spacing_ / 2 && isInBounds(centre, 0) &&
      chart.atlas().boundary.encloses(middle))
    seats.push_back({addWaypoint(centre), centre, {{}, middle}, chart.atlas().sheet});
}

void Web::addFace(const Sheet& sheet) {
  const auto [page, isNew] = pages_.try_emplace(&sheet);
  if (!isNew)
    return;
  std::vector<Seat>& seats = page->second;
  const Chart chart(sheet.atlas());
  std::vector<Link> links;
  addBorders(chart, seats, links);
  if (!isEven(sheet.atlas()))
    addInside(chart, sheet.atlas().box, 0, seats);
  for (const std::size_t own : {first, last})
    if (const Site& site = sites_[own]; !site.star && site.atlas == &sheet.atlas())
      seats.push_back({own, site.point, {{}, site.uv}, &sheet});
  for (const Link& link : links) {
    seats[link.from].next = {&seats[link.to], link.distance};
    seats[link.to].previous = {&seats[link.from], link.distance};
  }
  for (const Seat& seat : seats)
    waypoints_[seat.waypoint].seats.push_back(&seat);
}

const std::vector<const Web::Seat*>& Web::seatsOf(std::size_t index) {
  Waypoint& waypoint = waypoints_[index];
  // Each face that is added gives it more seats, until the way round a vertex is closed.
  for (std::size_t k = 0; !waypoint.complete && k < waypoint.seats.size(); ++k) {
    const Mark mark = waypoint.seats[k]->spot.mark;
    if (mark.border != nullptr)
      for (const Border* border : {mark.border, mark.share == 0 ? mark.border->previous : mark.border})
        if (const Border* twin = border->twin())
          addFace(*twin->sheet);
  }
  waypoint.complete = true;
  return waypoint.seats;
}

double Web::rangeFrom(const Seat& seat) const {
  return isEven(seat.sheet->atlas()) ? infinity : longestHop * spacing_;
}

double Web::lengthOf(const Chart& chart, const Hop& hop, double limit) {
  const Uv step = hop.step();
  if (!headsIntoFace(*hop.from, step) || !headsIntoFace(*hop.to, step * -1))
    return infinity;
  const Uv from = hop.from->pole != nullptr ? hop.to->spot.uv - step : hop.from->spot.uv;
  const double chord = (hop.to->point - hop.from->point).Modulus();
  double length = chord;
  if (chart.atlas().type == GeomAbs_Cylinder) {
    length = chart.frame({}).push(step).Modulus();
  } else if (chart.atlas().type != GeomAbs_Plane) {
    const Frame middle = chart.frame(from + step / 2);
    length = lengthThrough(hop.from->point, middle.point, hop.to->point);
    // Two turns of a thread apart, the three points are close together.
    if (length > mostBend * chord || middle.push(step).Modulus() > 2 * length)
      return infinity;
  }
  const bool serves = length < limit && !hop.from->sheet->fence().blocks(from, hop.from->spot.mark,
                                                                         from + step, hop.to->spot.mark);
  return serves ? length : infinity;
}

} // namespace shapespline::detail
