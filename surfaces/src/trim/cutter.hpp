/// Gets a curve ready to cut a face with.
#pragma once

#include "chart/chart.hpp"

#include <TopoDS_Wire.hxx>

#include <optional>
#include <vector>

namespace shapespline::detail {

/// The geodesic that carries an open curve on from one of its ends to the face's outer boundary.
struct Extension {
  TopoDS_Wire wire; ///< From the curve outwards.
  gp_Pnt end;
  Uv endUv;
  double length = 0;
};

struct Cutter {
  TopoDS_Shape curve;
  std::optional<Extension> before;
  std::optional<Extension> after;
};

/// The curve with an extension at each end that lies inside the face.
Cutter extend(const Atlas& atlas, const TopoDS_Face& face, const TopoDS_Shape& curve);

/// One wire of new edges along the whole cutter. Throws if it crosses itself. `parameters`, if it is
/// not empty, has the curve's parameter at each of its points, to name the span.
TopoDS_Wire toWire(const Atlas& atlas, const Cutter& cutter, const std::vector<double>& parameters);

} // namespace shapespline::detail
