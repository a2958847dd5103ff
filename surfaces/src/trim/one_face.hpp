/// Finds the cuts that cannot divide a part as a whole, but can divide the one face that holds them.
///
/// An open curve has no free boundary to run on to on a closed solid, and the methods that work in a chart
/// need one face.
#pragma once

#include "trim/cutter.hpp"

#include <shapespline/interpolate_on_surface.hpp>

namespace shapespline::detail {

bool isOpenOnSolid(const Part& part, const PlacedCurve& curve);

/// For a curve that is to be drawn through these sites.
std::optional<TopoDS_Face> faceToDivide(const Part& part, const std::vector<Site>& sites,
                                        const SurfaceOptions& options);

/// For curves that are given.
std::optional<TopoDS_Face> faceToDivide(const Part& part, const std::vector<PlacedCurve>& curves);

} // namespace shapespline::detail
