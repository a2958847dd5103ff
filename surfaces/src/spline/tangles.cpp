#include "spline/tangles.hpp"

#include "chart/strands.hpp"

#include <set>

namespace shapespline::detail {
namespace {

Strand strandOf(const SpanCurve& span) {
  Strand strand{[&span](double t, double inside) { return span.at(t, inside); }, {0, 1}};
  for (const Break& place : span.breaks)
    if (place.kind == Break::Kind::Pole)
      strand.breaks.insert(strand.breaks.end() - 1, place.place);
  return strand;
}

std::vector<Crossing> crossingsAmong(const Atlas& atlas, const std::vector<DrawnSpan>& spans,
                                     std::size_t most) {
  std::vector<Strand> strands;
  strands.reserve(spans.size());
  for (const DrawnSpan& span : spans)
    strands.push_back(strandOf(span.curve));
  return crossingsOf(atlas, strands, most);
}

/// Where the polygon crosses itself close to a point, the curve may do so in the next span. So the chords
/// beside the two count as well.
bool chordsCross(const Atlas& atlas, const GeodesicPolygon& polygon, const std::array<std::size_t, 2>& pair) {
  const Layout& layout = polygon.layout();
  std::set<std::size_t> nearby;
  for (const std::size_t span : pair) {
    nearby.insert(span);
    if (layout.closed() || span > 0)
      nearby.insert((span + layout.spans() - 1) % layout.spans());
    if (layout.closed() || span + 1 < layout.spans())
      nearby.insert((span + 1) % layout.spans());
  }
  std::vector<DrawnSpan> chords;
  chords.reserve(nearby.size());
  for (const std::size_t j : nearby)
    chords.push_back({spanAlong(polygon.chord(j).path, polygon.chord(j).length, {}, {})});
  return !crossingsAmong(atlas, chords, 1).empty();
}

} // namespace

std::vector<std::array<std::size_t, 2>> findTangles(const Atlas& atlas, const GeodesicPolygon& polygon,
                                                    const std::vector<DrawnSpan>& spans) {
  constexpr std::size_t mostPerSpan = 4; // A scribble would take quadratic time.
  std::vector<std::array<std::size_t, 2>> tangles;
  for (const Crossing& crossing : crossingsAmong(atlas, spans, mostPerSpan * spans.size()))
    if (const std::array pair{crossing[0].line, crossing[1].line}; !chordsCross(atlas, polygon, pair))
      tangles.push_back(pair);
  return tangles;
}

} // namespace shapespline::detail
