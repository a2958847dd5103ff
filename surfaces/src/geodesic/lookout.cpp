#include "geodesic/lookout.hpp"

#include "part/sheet.hpp"

namespace shapespline::detail {

std::optional<FenceCrossing> exitOf(const Atlas& atlas, const Aim& aim, const Jet<Uv>& from,
                                    const Jet<Uv>& to, double length) {
  if (aim.stopsAt == Borders::None)
    return std::nullopt;
  for (const FenceCrossing& crossing : atlas.sheet->fence().crossingsOf(from, to, length))
    if (crossing.outwards && (aim.stopsAt == Borders::All || crossing.mark.border->twin() != nullptr))
      return crossing;
  return std::nullopt;
}

std::optional<double> wayToBorder(const Jet<Uv>& path, Mark& mark, double within) {
  double way = 0;
  for (int iteration = 0; iteration < 8; ++iteration) {
    const Jet<Uv> border = mark.border->jet(mark.share);
    const Uv velocity = path.d1 + path.d2 * way;
    const Uv gap = border.value - (path.value + (path.d1 + velocity) * (way / 2));
    const double determinant = velocity ^ border.d1;
    const double shift = (gap ^ velocity) / determinant;
    const double step = (gap ^ border.d1) / determinant;
    way += step;
    if (!(std::abs(way) < within))
      return std::nullopt;
    // Past its end the path is in a corner, and no nearer place is needed.
    const bool inCorner = !(mark.share + shift >= 0 && mark.share + shift <= 1);
    mark.share = std::clamp(mark.share + shift, 0.0, 1.0);
    if (inCorner || (square(shift) < epsilon && square(step) < epsilon * square(within)))
      return way;
  }
  return std::nullopt;
}

} // namespace shapespline::detail
