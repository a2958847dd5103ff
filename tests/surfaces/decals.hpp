/// What the tests of sketches on parts share.
#pragma once

#include "support/parts.hpp"
#include "support/surface_checks.hpp"

#include <shapespline/measure_size.hpp>
#include <shapespline/trim.hpp>

namespace support {

inline shapespline::WrapOptions placed(const gp_Pnt& at, const gp_Vec& towards,
                                       std::optional<gp_Vec> along = std::nullopt) {
  shapespline::WrapOptions options;
  options.at = at;
  options.towards = towards;
  options.along = along;
  return options;
}

inline shapespline::WrapOptions clipped(shapespline::WrapOptions options) {
  options.clip = true;
  return options;
}

/// Of the left side of a cut, which must be valid as it is and when read back from STEP.
inline double leftArea(const shapespline::TrimResult& cut) {
  BOOST_CHECK(isValid(cut.shape) && isValid(throughStep(cut.shape)));
  return shapespline::measureSize(compoundOf(cut.left)).area;
}

inline double decalArea(const TopoDS_Shape& model, const TopoDS_Shape& sketch,
                        const shapespline::WrapOptions& options) {
  return leftArea(shapespline::trimDecal(model, model, shapespline::wrap(model, sketch, options)));
}

/// Evenly round a circle that is parallel to the xy plane, anticlockwise from above.
inline PointList ringOf(const gp_Pnt& centre, double radius, int count) {
  PointList points;
  for (int k = 0; k < count; ++k) {
    const double angle = 2 * pi * k / count;
    points.push_back(centre.Translated(gp_Vec(std::cos(angle), std::sin(angle), 0) * radius));
  }
  return points;
}

} // namespace support
