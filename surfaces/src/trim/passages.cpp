#include "trim/passages.hpp"

#include "numerics/solvers.hpp"

namespace shapespline::detail {
namespace {

/// A step that is not surely clear of the trim curves is halved this often. Dips within it are then searched
/// for.
constexpr int fewestHalvings = 4;
/// One whose ends are nearest to different trim curves is halved on, since both may cross it.
constexpr int mostHalvings = 16;
/// So is one with a second trim curve within its length, but less often: both may run beside it all the way.
constexpr int halvingsBesideAnother = 10;

/// Below this distance a fitted curve only wavers about the trim curve that it runs along.
constexpr double wavering = 0.5e-7;

struct DistanceSample {
  double parameter;
  Vec point;
  Nearest nearest;
  bool isCrossing = false;

  [[nodiscard]] double distance() const { return nearest.distance; }
  [[nodiscard]] bool isAcross(const DistanceSample& other) const {
    return nearest.trimCurve == other.nearest.trimCurve && nearest.side != other.nearest.side;
  }
};

/// The samples from `first` to `last` are within the snap distance of the trim curves. The curve arrives at
/// one of them, and leaves from one.
struct Zone {
  std::size_t first;
  std::size_t last;
  std::size_t arrival;
  std::size_t departure;
};

class PassageFinder {
public:
  PassageFinder(const Arrangement& arrangement, const Arc& arc)
      : arrangement_(arrangement), evaluator_(arrangement.evaluator()), arc_(arc) {
    samples_.push_back(sample(arc.first()));
    for (const double parameter : arc.samplesBetween(arc.first(), arc.last()))
      if (parameter > arc.first())
        advanceTo(sample(parameter), 0);
    addDips();
    addCrossings();
    addPoleCrossing(false);
    addPoleCrossing(true);
  }

  /// Lets an end meet a trim curve that it may have been picked on.
  void loosen(bool atEnd) {
    Nearest& nearest = (atEnd ? samples_.back() : samples_.front()).nearest;
    const double snapDistance = arrangement_.pickDistance(nearest.snapDistance);
    // Unless it crosses that trim curve just before it ends.
    for (std::size_t k = 0; k < samples_.size(); ++k) {
      const DistanceSample& inner = samples_[atEnd ? samples_.size() - 1 - k : k];
      if (inner.nearest.touches())
        return;
      if (inner.distance() > snapDistance)
        break;
    }
    nearest.snapDistance = snapDistance;
  }

  [[nodiscard]] std::vector<Passage> passages() const {
    std::vector<Passage> found;
    PassageEnd from{arc_.first(), {}};
    std::size_t clear = 0; // The first sample after the last zone.
    const auto add = [&](std::size_t end, const PassageEnd& to) {
      if (end > clear && to.parameter > from.parameter && isInside(clear, end))
        found.push_back({from, to});
    };
    for (std::size_t i = 0; i < samples_.size(); ++i) {
      if (!samples_[i].nearest.touches())
        continue;
      const Zone zone = zoneFrom(i);
      add(zone.first, endAt(zone.arrival));
      from = endAt(zone.departure);
      i = zone.last;
      clear = zone.last + 1;
    }
    add(samples_.size(), {arc_.last(), {}});
    return found;
  }

private:
  [[nodiscard]] DistanceSample sample(double parameter) const {
    const Uv uv = arc_.at(parameter);
    const Frame frame = evaluator_.frame(uv);
    return {parameter, frame.point, arrangement_.nearest(uv, frame)};
  }

  [[nodiscard]] PassageEnd endAt(std::size_t i) const { return {samples_[i].parameter, samples_[i].nearest}; }

  /// Distances are measured as if the surface were flat, so they are given a margin.
  static bool isClear(const DistanceSample& a, const DistanceSample& b) {
    return a.distance() + b.distance() >
               2 * (a.point - b.point).Modulus() + a.nearest.snapDistance + b.nearest.snapDistance &&
           !a.isAcross(b);
  }

  /// A curve may run along a trim curve, and straight on past its end. The place where it starts or stops to
  /// touch must be known to within the snap distance, or it would leave a piece without width there.
  [[nodiscard]] bool hidesContact(const DistanceSample& a, const DistanceSample& b) const {
    return a.nearest.touches() != b.nearest.touches() &&
           (a.point - b.point).Modulus() > std::min(a.nearest.snapDistance, b.nearest.snapDistance) / 2 &&
           b.parameter - a.parameter > settled * (arc_.last() - arc_.first());
  }

  /// A step that is close to one trim curve may be crossed by another.
  [[nodiscard]] bool mayHideCrossing(const DistanceSample& a, const DistanceSample& b) const {
    const Uv middle = arc_.at((a.parameter + b.parameter) / 2);
    return arrangement_.hasOtherNear(middle, (a.point - b.point).Modulus(), a.nearest.trimCurve);
  }

  [[nodiscard]] bool needsHalving(const DistanceSample& a, const DistanceSample& b, int depth) const {
    if (depth > 0 && isClear(a, b))
      return false;
    return depth < fewestHalvings || hidesContact(a, b) ||
           (depth < mostHalvings && a.nearest.trimCurve != b.nearest.trimCurve) ||
           (depth < halvingsBesideAnother && mayHideCrossing(a, b));
  }

  void advanceTo(const DistanceSample& next, int depth) {
    const DistanceSample last = samples_.back();
    if (!needsHalving(last, next, depth))
      return samples_.push_back(next);
    const DistanceSample middle = sample((last.parameter + next.parameter) / 2);
    advanceTo(middle, depth + 1);
    advanceTo(next, depth + 1);
  }

  void merge(const std::vector<DistanceSample>& more) {
    samples_.insert(samples_.end(), more.begin(), more.end());
    std::stable_sort(samples_.begin(), samples_.end(), [](const DistanceSample& a, const DistanceSample& b) {
      return a.parameter < b.parameter;
    });
  }

  /// Whether an end is at a pole, and arrives there from outside the face.
  [[nodiscard]] bool entersPoleFromOutside(const DistanceSample& end) const {
    constexpr double leastAngle = 1e-6; // as a fraction of the chart; below it the curve runs along the edge
    return end.nearest.touches() && arrangement_.trimCurves()[end.nearest.trimCurve].isPole() &&
           Metric(evaluator_.geometry().box).length(arc_.at(end.parameter) - end.nearest.place) > leastAngle;
  }

  /// Such an end has crossed an edge, perhaps at so small an angle that only the chart shows it.
  void addPoleCrossing(bool atEnd) {
    const auto inwards = [&](std::size_t k) { return samples_[atEnd ? samples_.size() - 1 - k : k]; };
    const DistanceSample end = inwards(0);
    if (!entersPoleFromOutside(end))
      return;
    std::size_t k = 1;
    while (k + 1 < samples_.size() && inwards(k).nearest.touches())
      ++k;
    const DistanceSample clear = inwards(k);
    const double fraction = std::min(1.0, 4 * end.nearest.snapDistance / (clear.point - end.point).Modulus());
    if (const DistanceSample probe = sample(end.parameter + fraction * (clear.parameter - end.parameter));
        probe.isAcross(clear))
      merge({atEnd ? crossingBetween(clear, probe) : crossingBetween(probe, clear)});
  }

  [[nodiscard]] DistanceSample crossingBetween(const DistanceSample& a, const DistanceSample& b) const {
    DistanceSample crossing = sample(findRoot([&](double t) { return signedDistance(t, a); }, a.parameter,
                                              b.parameter, a.distance(), -b.distance()));
    crossing.isCrossing = true;
    return crossing;
  }

  /// The sample of a zone that is nearest to a vertex of the face, if one is within its snap distance.
  [[nodiscard]] std::optional<std::size_t> atVertex(const Zone& zone) const {
    std::optional<std::size_t> best;
    double least = infinity;
    for (std::size_t i = zone.first; i <= zone.last; ++i) {
      const TrimCurve& trimCurve = arrangement_.trimCurves()[samples_[i].nearest.trimCurve];
      for (const Stop& end : {trimCurve.stops.front(), trimCurve.stops.back()}) {
        const Arrangement::ArrangementNode& node = arrangement_.nodes()[end.node];
        const double distance = (samples_[i].point - evaluator_.point(node.place)).Modulus();
        if (!trimCurve.twin && distance <= node.snapDistance && distance < least) {
          best = i;
          least = distance;
        }
      }
    }
    return best;
  }

  /// The distance, made negative beyond the trim curve that is nearest to `seenFrom`.
  [[nodiscard]] double signedDistance(double parameter, const DistanceSample& seenFrom) const {
    const DistanceSample here = sample(parameter);
    return here.isAcross(seenFrom) ? -here.distance() : here.distance();
  }

  /// Adds the bottom of each dip in the distance, which may lie on the trim curve or across it.
  void addDips() {
    std::vector<DistanceSample> dips;
    for (std::size_t i = 0; i < samples_.size(); ++i) {
      const DistanceSample& before = samples_[i > 0 ? i - 1 : i];
      const DistanceSample& here = samples_[i];
      const DistanceSample& after = samples_[std::min(i + 1, samples_.size() - 1)];
      const double rise = std::max(before.distance(), after.distance()) - here.distance();
      if (here.distance() > std::min(before.distance(), after.distance()) || rise < wavering ||
          here.distance() > 4 * rise + here.nearest.snapDistance ||
          (isClear(before, here) && isClear(here, after)) || before.isAcross(here) || here.isAcross(after))
        continue;
      const DistanceSample& side = before.distance() > after.distance() ? before : after;
      const auto [place, distance] =
          findMinimum([&](double t) { return signedDistance(t, side); }, before.parameter, after.parameter);
      if (distance < here.distance() - wavering)
        dips.push_back(sample(place));
    }
    merge(dips);
  }

  void addCrossings() {
    std::vector<DistanceSample> crossings;
    for (std::size_t i = 0; i + 1 < samples_.size(); ++i) {
      const DistanceSample& a = samples_[i];
      const DistanceSample& b = samples_[i + 1];
      if (a.isAcross(b) && std::max(a.distance(), b.distance()) > wavering &&
          std::min(a.distance(), b.distance()) > 0)
        crossings.push_back(crossingBetween(a, b));
    }
    merge(crossings);
  }

  [[nodiscard]] bool isAtVertex(const DistanceSample& sample) const {
    const TrimCurve& trimCurve = arrangement_.trimCurves()[sample.nearest.trimCurve];
    const auto after =
        std::partition_point(trimCurve.stops.begin() + 1, trimCurve.stops.end() - 1,
                             [&](const Stop& stop) { return stop.parameter < sample.nearest.parameter; });
    const auto isAt = [&](const Stop& end) {
      const Arrangement::ArrangementNode& node = arrangement_.nodes()[end.node];
      return (sample.point - evaluator_.point(node.place)).Modulus() <= node.snapDistance;
    };
    return !trimCurve.isPole() && (isAt(*after) || isAt(*(after - 1)));
  }

  /// From each side, the curve meets the trim curves where it stops coming nearer to them.
  [[nodiscard]] Zone zoneFrom(std::size_t first) const {
    Zone zone{first, first, first, first};
    while (zone.last + 1 < samples_.size() && samples_[zone.last + 1].nearest.touches())
      ++zone.last;
    const auto nears = [&](std::size_t from, std::size_t to) {
      // A sample that is at a vertex, or on a trim curve to the last digits, has arrived.
      const DistanceSample& own = samples_[from];
      const bool hasArrived = (own.point - samples_[to].point).Modulus() > own.nearest.snapDistance &&
                              (own.distance() <= 16 * evaluator_.geometry().rounding || isAtVertex(own));
      return !hasArrived && samples_[to].distance() < samples_[from].distance() &&
             (samples_[from].distance() > wavering ||
              samples_[to].distance() < samples_[from].distance() / 100);
    };
    while (zone.arrival < zone.last && nears(zone.arrival, zone.arrival + 1))
      ++zone.arrival;
    for (zone.departure = zone.last;
         zone.departure > zone.arrival && nears(zone.departure, zone.departure - 1);)
      --zone.departure;

    // A curve that touches a trim curve is within the snap distance of it for about the root of snap distance
    // times radius. That is one place, and the pcurve's end if it is there.
    const bool hasStart = zone.first == 0;
    const bool hasEnd = zone.last + 1 == samples_.size();
    const std::size_t from = hasStart ? 0 : zone.arrival;
    const std::size_t to = hasEnd ? zone.last : zone.departure;
    const double longestTouch =
        8 * std::sqrt(samples_[from].nearest.snapDistance * evaluator_.geometry().size);
    const auto isFar = [&](const DistanceSample& s) {
      return (s.point - samples_[from].point).Modulus() > longestTouch;
    };
    if (std::any_of(&samples_[from], &samples_[to] + 1, isFar))
      return zone;
    if (const std::optional<std::size_t> vertex = hasStart || hasEnd ? std::nullopt : atVertex(zone))
      return {zone.first, zone.last, *vertex, *vertex};
    if (!hasStart && !hasEnd && samples_[from].nearest.trimCurve != samples_[to].nearest.trimCurve)
      return zone; // It passes beside a vertex, or crosses something thin.
    const std::size_t exact = hasStart ? zone.departure : zone.arrival;
    const std::size_t one = hasStart ? from : hasEnd ? to : (from + to) / 2;
    const auto crossing = std::find_if(&samples_[zone.first], &samples_[zone.last] + 1,
                                       [](const DistanceSample& s) { return s.isCrossing; });
    if ((hasStart || hasEnd) && crossing <= &samples_[zone.last] && entersPoleFromOutside(samples_[one])) {
      zone.arrival = zone.departure = static_cast<std::size_t>(crossing - samples_.data());
      return zone;
    }
    const bool overshoots =
        (hasStart || hasEnd) && samples_[one].distance() > wavering &&
        samples_[exact].distance() <= wavering &&
        samples_[hasStart ? std::min(exact + 1, samples_.size() - 1) : std::max<std::size_t>(exact, 1) - 1]
            .isAcross(samples_[one]);
    zone.arrival = zone.departure = overshoots ? exact : one;
    return zone;
  }

  /// Whether the samples from `first` up to `last` lie in the face. The one farthest from the trim curves
  /// says.
  [[nodiscard]] bool isInside(std::size_t first, std::size_t last) const {
    const DistanceSample& clearest = *std::max_element(
        &samples_[first], &samples_[last - 1] + 1,
        [](const DistanceSample& a, const DistanceSample& b) { return a.distance() < b.distance(); });
    const Boundary& boundary = evaluator_.geometry().boundary;
    const Uv uv = arc_.at(clearest.parameter);
    const TrimCurve& trimCurve = arrangement_.trimCurves()[clearest.nearest.trimCurve];
    const double at = clearest.nearest.parameter;
    const UvBox& box = evaluator_.geometry().box;
    const auto isInBox = [&](std::size_t axis) {
      return std::abs(detail::at(uv - box.middle(), axis)) < box.width(axis) * (0.5 + sideStep);
    };
    if (!isInBox(0) || !isInBox(1)) // It is on another lap.
      return false;
    if (!trimCurve.hasTwoSides() && at > trimCurve.arc.first() && at < trimCurve.arc.last())
      return (clearest.nearest.side > 0) != trimCurve.isReversed();
    return boundary.encloses(uv);
  }

  const Arrangement& arrangement_;
  const SurfaceEvaluator& evaluator_;
  const Arc& arc_;
  std::vector<DistanceSample> samples_;
};

} // namespace

std::vector<Passage> findPassages(const Arrangement& arrangement, const Arc& arc, std::array<bool, 2> loose) {
  PassageFinder survey(arrangement, arc);
  for (const bool atEnd : {false, true})
    if (loose[atEnd ? 1 : 0])
      survey.loosen(atEnd);
  return survey.passages();
}

} // namespace shapespline::detail
