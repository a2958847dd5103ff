#include "geodesic/lookout.hpp"

#include "part/part_face.hpp"

namespace shapespline::detail {

std::optional<BoundaryCrossing> exitOf(const FaceGeometry& geometry, const Aim& aim, const Jet<Uv>& from,
                                       const Jet<Uv>& to, double length) {
  if (aim.stopsAt == Coedges::None)
    return std::nullopt;
  for (const BoundaryCrossing& crossing : geometry.partFace->offsetBoundary().crossingsOf(from, to, length))
    if (crossing.outwards && (aim.stopsAt == Coedges::All || crossing.edgePoint.coedge->twin() != nullptr) &&
        (aim.passes == nullptr || !(*aim.passes)(*crossing.edgePoint.coedge)))
      return crossing;
  return std::nullopt;
}

std::optional<double> wayToCoedge(const Jet<Uv>& path, EdgePoint& edgePoint, double within) {
  double way = 0;
  for (int iteration = 0; iteration < 8; ++iteration) {
    const Jet<Uv> coedge = edgePoint.coedge->jet(edgePoint.fraction);
    const Uv velocity = path.d1 + path.d2 * way;
    const Uv gap = coedge.value - (path.value + (path.d1 + velocity) * (way / 2));
    const double determinant = velocity ^ coedge.d1;
    const double shift = (gap ^ velocity) / determinant;
    const double step = (gap ^ coedge.d1) / determinant;
    way += step;
    if (!(std::abs(way) < within))
      return std::nullopt;
    // Past its end the path is in a corner, and no nearer place is needed.
    const bool inCorner = !(edgePoint.fraction + shift >= 0 && edgePoint.fraction + shift <= 1);
    edgePoint.fraction = std::clamp(edgePoint.fraction + shift, 0.0, 1.0);
    if (inCorner || (square(shift) < epsilon && square(step) < epsilon * square(within)))
      return way;
  }
  return std::nullopt;
}

} // namespace shapespline::detail
