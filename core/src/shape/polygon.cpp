#include "shape/polygon.hpp"

namespace shapespline::detail {
namespace {

std::vector<Turn> findTurns(const Run& run, std::vector<Vec>& axes) {
  std::vector<Turn> turns(run.count(), Turn::None);
  const std::size_t first = run.closed() ? 0 : 1;
  Vec before = run.chord(run.previous(first));
  for (std::size_t i = first; i < run.spans(); ++i) {
    const Vec after = run.chord(i);
    const Vec cross = before ^ after;
    const double size = cross.SquareModulus();
    turns[i] = classifyTurn(size / (before.SquareModulus() * after.SquareModulus()), before.Dot(after));
    if (turns[i] == Turn::Slight || turns[i] == Turn::Sharp)
      axes[i] = cross * (1 / std::sqrt(size));
    before = after;
  }
  return turns;
}

} // namespace

Polygon::Polygon(const Run& run, const Axes& monotone)
    : run_(run), monotone_(monotone), axes_(run.spans() + 1), turns_(findTurns(run, axes_), run.closed()) {
  axes_.front() = axes_[turns_.source(0)];
  axes_.back() = axes_[turns_.source(run.spans())];
}

SpanRule Polygon::rule(std::size_t span) const {
  const Vec chord = run_.chord(span);
  const double rounding = epsilon * (largestCoordinate(run_.point(span)) + largestCoordinate(chord));
  return {chord, axes_[span], axes_[span + 1], turns_.isStraight(span), monotone_, rounding};
}

bool Polygon::contradicts(std::size_t span, bool atEnd, const Vec& heading) const {
  const Vec along = unit(run_.chord(span));
  const Vec direction = unit(heading);
  for (int c = 1; c <= 3; ++c)
    if (has(monotone_, c) && std::abs(direction.Coord(c)) > noTurn &&
        direction.Coord(c) * along.Coord(c) <= 0)
      return true;
  if (turns_.isStraight(span))
    return angleBetween(direction, along) > 1e-7;
  return (atEnd ? along ^ direction : direction ^ along).Dot(axes_[atEnd ? span + 1 : span]) < -1e-7;
}

Vec Polygon::levelled(std::size_t point, Vec v) const {
  const Vec before = run_.chord(run_.spanBefore(point));
  const Vec after = run_.chord(run_.spanAfter(point));
  for (int c = 1; c <= 3; ++c)
    if (has(monotone_, c) && signOf(before.Coord(c)) * signOf(after.Coord(c)) <= 0)
      v.SetCoord(c, 0);
  return v;
}

bool Polygon::mustBeLevel(std::size_t point) const {
  if (!any(monotone_) || run_.isEnd(point))
    return false;
  const auto changes = [&](const Vec& chord) { return (levelled(point, chord) - chord).SquareModulus() > 0; };
  return changes(run_.chord(run_.previous(point))) || changes(run_.chord(point));
}

std::optional<Vec> Polygon::levelTangent(std::size_t point) const {
  const Vec before = unit(run_.chord(run_.previous(point)));
  const Vec after = unit(run_.chord(point));
  // The bisector made level, or else the level direction in the plane of the two chords.
  const double rise = (before - levelled(point, before)).Modulus();
  const double fall = (after - levelled(point, after)).Modulus();
  for (const Vec& candidate : {before + after, unit(before * fall + after * rise)}) {
    const Vec tangent = levelled(point, candidate);
    if (tangent.Modulus() > 1e-7 && (before ^ tangent).Dot(axes_[point]) >= -1e-12 &&
        (tangent ^ after).Dot(axes_[point]) >= -1e-12)
      return unit(tangent);
  }
  return std::nullopt;
}

std::optional<Vec> Polygon::runTangent(std::size_t point) const {
  if (run_.isEnd(point) || turns_.isStraight(run_.previous(point)) == turns_.isStraight(point))
    return std::nullopt;
  return unit(run_.chord(turns_.isStraight(point) ? point : run_.previous(point)));
}

} // namespace shapespline::detail
