/// Lays a flat sketch on a face, a surface or a part: by wrapping, or by projection.
///
/// Wrapped, the sketch's point at a distance and an angle from its origin goes where the geodesic at that
/// angle is after that length. On planes, cylinders and cones this keeps every length. Projected, it goes to
/// the first face that is met in looking along the direction from afar.
#pragma once

#include <shapespline/geodesic.hpp>

namespace shapespline {

struct WrapOptions : GeodesicOptions {
  /// Where the sketch's origin goes. Wrapping needs it, on the support. Without it, a projection takes the
  /// sketch as it lies in space.
  std::optional<gp_Pnt> at;
  gp_Vec towards{1, 0, 0};     ///< The direction of the sketch's x axis there.
  std::optional<gp_Vec> along; ///< Project along this, in place of wrapping.
  bool clip = false;           ///< Leave out what runs off the support, in place of refusing it.
};

struct WrapResult {
  /// One for each chain of the sketch's edges, or each piece that is left of it. Loops run so that their
  /// inside, by parity, is on the left. So `trim` along all the wires gives the decal as `left`.
  std::vector<SurfaceCurve> curves;
  std::vector<TopoDS_Shape> wires; ///< Theirs.
  /// The largest of the curves', of the error in following the image, and of the gaps in it.
  double deviation = 0;
  /// Of lengths in any direction, at the places of the sketch's edges, to about four digits.
  double leastStretch = 1;
  double greatestStretch = 1;
  bool clipped = false;
  /// For a projection that is clipped, the faces that are turned towards it. Trim these, since on the whole
  /// part the decal has no rim where it overhangs.
  std::vector<TopoDS_Face> facing;
  /// A place of the sketch near which two loops cross. They then have no inside.
  std::optional<gp_Pnt> overlap;
};

/// `sketch` has edges, in any order, in the xy plane. It reads the right way round from outside the support,
/// or along a projection. Throws `LeavesSurface` where it runs off, and `NoSolution` where it folds or tears.
SHAPESPLINE_SURFACES_API WrapResult wrap(const Support& support, const TopoDS_Shape& sketch,
                                         const WrapOptions& options,
                                         const Message_ProgressRange& progress = {});

/// Where points of a sketch go, for a curve to be drawn through them.
SHAPESPLINE_SURFACES_API std::vector<gp_Pnt> wrapPoints(const Support& support, Points points,
                                                        const WrapOptions& options,
                                                        const Message_ProgressRange& progress = {});

} // namespace shapespline
