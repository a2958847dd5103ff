#include "numerics/crossing.hpp"

#include "numerics/overlaps.hpp"
#include "numerics/vec.hpp"

namespace shapespline::detail {

std::optional<double> Segment::crossedAt(const Segment& other) const {
  constexpr double parallel = 1e-10; // The sine of an angle that rounding could have made.
  const double lengths = (to - from).Modulus() * (other.to - other.from).Modulus();
  const double start = other.side(from);
  const double end = other.side(to);
  if (start * end > 0 || side(other.from) * side(other.to) > 0 || std::abs(start - end) <= parallel * lengths)
    return std::nullopt;
  const auto same = [&](const gp_XY& p, const gp_XY& q) {
    return (p - q).SquareModulus() <= square(sameEnd) * lengths;
  };
  if (same(to, other.from) || same(from, other.to))
    return std::nullopt;
  return start / (start - end);
}

std::vector<Crossing> findCrossings(const std::vector<Polyline>& polylines, std::size_t most) {
  std::vector<Segment> segments;
  std::vector<LinePlace> starts;
  std::vector<UvBox> rectangles;
  for (std::size_t k = 0; k < polylines.size(); ++k)
    for (std::size_t i = 0; i + 1 < polylines[k].size(); ++i) {
      segments.push_back({polylines[k][i], polylines[k][i + 1]});
      starts.push_back({k, real(i)});
      rectangles.push_back(UvBox::around(polylines[k][i], polylines[k][i + 1]));
    }
  std::vector<Crossing> found;
  forOverlaps(rectangles, [&](std::size_t a, std::size_t b) {
    if (const std::optional<double> fraction = segments[a].crossedAt(segments[b]))
      found.push_back({{{starts[a].line, starts[a].place + *fraction},
                        {starts[b].line, starts[b].place + segments[b].crossedAt(segments[a]).value_or(0)}}});
    return found.size() < most;
  });
  return found;
}

} // namespace shapespline::detail
