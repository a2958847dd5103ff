#pragma once

#include <shapespline/export.hpp>
#include <shapespline/points.hpp>
#include <shapespline/support.hpp>

#include <Message_ProgressRange.hxx>

#include <vector>

namespace shapespline {

struct ProjectedPoint {
  gp_Pnt point;
  gp_Pnt2d uv;
  double distance = 0; ///< From the given point.
  TopoDS_Face face{};  ///< Null on a whole surface.
};

/// Where the other functions put points: on the surface and, for a face or a part, within its boundary. There
/// is no limit on the distance. For a point far from the face, the place may not be the nearest of all.
SHAPESPLINE_SURFACES_API std::vector<ProjectedPoint> projectPoints(const Support& support, Points points);

/// The same for long work. It throws `Cancelled` if it is asked to stop.
SHAPESPLINE_SURFACES_API std::vector<ProjectedPoint> projectPoints(const Support& support, Points points,
                                                                   const Message_ProgressRange& progress);

} // namespace shapespline
