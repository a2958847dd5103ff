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
  bool clip = false; ///< Leave out what runs off the faces or out of sight, in place of refusing it.
};

struct WrapResult {
  /// The image of each loop of the sketch's region and of each open chain, or of each piece that is left of
  /// one. Loops have the region on their left, seen from outside the faces.
  std::vector<SurfaceCurve> curves;
  /// What to cut along, so that `trim` gives the decal as `left`. These are the wires of the curves, and the
  /// rims of holes within the decal. If a projection is clipped at a silhouette or a step, they are the whole
  /// boundary of what is left.
  std::vector<TopoDS_Shape> wires;
  /// The largest of the curves', of the error in following the image, and of the gaps in it.
  double deviation = 0;
  /// Of lengths in any direction, at the places of the sketch's edges, to about four digits.
  double leastStretch = 1;
  double greatestStretch = 1;
  bool clipped = false; ///< Some of the sketch is off the faces, or over a hole.
  /// If the sketch is clipped, these may be the faces to cut: on the whole part the decal would have no rim
  /// where it overhangs. Otherwise there are none.
  std::vector<TopoDS_Face> facing;
  /// A point of the sketch near which it goes right round the part and laps itself. It then has no inside.
  std::optional<gp_Pnt> overlap;
  /// A point of the sketch at which an outline has a gap that is too wide to have been closed.
  std::optional<gp_Pnt> gap{};
  /// Bounds on the decal's area, from the sketch's and the stretch. There is no upper one if the sketch has
  /// open chains, and it is infinite if steep faces may lie within a projection.
  double leastArea = 0;
  std::optional<double> greatestArea{};
};

/// `sketch` has edges in any order, faces, or extruded solids, in one plane. Its loops are united into a
/// region, as a font renderer shows them. It reads the right way round from outside the support, or along a
/// projection. Throws `LeavesSurface` where it runs off, and `NoSolution` where it folds or tears.
SHAPESPLINE_SURFACES_API WrapResult wrap(const Support& support, const TopoDS_Shape& sketch,
                                         const WrapOptions& options,
                                         const Message_ProgressRange& progress = {});

/// Where points of a sketch go, for a curve to be drawn through them.
SHAPESPLINE_SURFACES_API std::vector<gp_Pnt> wrapPoints(const Support& support, Points points,
                                                        const WrapOptions& options,
                                                        const Message_ProgressRange& progress = {});

} // namespace shapespline
