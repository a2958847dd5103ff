/// The spline that OCCT itself draws through the same points, with the same tangents, for a plot to show.
#pragma once

#include "io/plot.hpp"

#include <shapespline/interpolate_on_surface.hpp>

namespace shapespline::jobs {

/// That of `GeomAPI_Interpolate`, if it finds one.
void addPeer(io::Scene& scene, const std::vector<gp_Pnt>& points, bool closed,
             const std::vector<Tangent>& tangents);

/// That of `Geom2dAPI_Interpolate` through the (u, v) pairs of our curve. It crosses seams as ours does.
void addPeer(io::Scene& scene, const SurfaceResult& ours, const SurfaceOptions& options,
             const Support& support);

/// OCCT's fit takes seconds for twice as many.
constexpr std::size_t mostPeerPoints = 2000;

/// That of `GeomAPI_PointsToBSpline`. Returns false if it has left points out.
bool addPeerFit(io::Scene& scene, const std::vector<gp_Pnt>& points, bool closed, double within);

} // namespace shapespline::jobs
