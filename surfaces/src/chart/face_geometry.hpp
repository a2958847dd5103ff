/// What is known of a support before any curve is drawn: its domain, seams, knot lines, poles and
/// boundary. A face geometry does not change, so threads share it; each evaluates through a
/// `SurfaceEvaluator` of its own.
#pragma once

#include "chart/axis.hpp"
#include "chart/boundary.hpp"
#include "chart/elementary.hpp"
#include "chart/patch.hpp"

#include <shapespline/support.hpp>

#include <GeomAbs_SurfaceType.hxx>
#include <gp_Trsf.hxx>

#include <array>
#include <mutex>
#include <optional>

namespace shapespline::detail {

class PartFace;

/// A line of the chart that is one point in space.
struct Pole {
  std::size_t axis = 1; ///< The coordinate that is constant along it.
  double value = 0;
  double side = 1; ///< The sign of the way from it into the face.
  Vec point;
  double gap = 0;      ///< How far it is from being one point.
  bool smooth = false; ///< The surface has a tangent plane there; otherwise it is an apex or a corner.
  Vec normal;
};

class FaceGeometry {
public:
  /// `closeness` is the tolerance of the curves that will be drawn. `holder` is null for a face or a surface
  /// that stands alone.
  FaceGeometry(const Support& support, double closeness, const PartFace* holder = nullptr);

  TopoDS_Face face;         ///< Null for a whole surface.
  const PartFace* partFace; ///< What joins the face to its neighbours in a part, if it is in one.

  std::array<Axis, 2> axes;
  std::vector<Pole> poles;
  Boundary boundary;

  Handle(Geom_Surface) owner; ///< The surface that pcurves are attached to.
  TopLoc_Location location;
  Handle(Geom_Surface) surface; ///< The same without rectangular trims, and elementary if it can be.
  GeomAbs_SurfaceType type = GeomAbs_OtherSurface;
  /// At most one of these evaluates the surface. OCCT does so for the other types.
  std::optional<Elementary> elementary;
  std::optional<Patches> patches;
  double orientation = 1; ///< -1 if du x dv points into the face's solid.
  /// Left and right are seen from du x dv times this. In a part it is the orientation, so that all faces
  /// agree.
  double sense = 1;
  UvBox box;            ///< Around the face; an endless side is cut off.
  bool bounded = true;  ///< No side was cut off.
  double size = 0;      ///< The diagonal of the box in space.
  double rounding = 0;  ///< The size of the last digits of the coordinates.
  double looseness = 0; ///< The largest tolerance of the face, its edges and its vertices.
  double tolerance;

  /// How far a point may be from where it was picked. CAD systems show three decimals of a millimetre, but
  /// a face of a few hundredths is in some other unit.
  [[nodiscard]] double pickRounding() const { return std::min(thirdDecimal, 0.02 * size); }

  /// How far from an edge a point may be that was picked on it.
  [[nodiscard]] double pickDistance() const {
    constexpr double leastFraction = 1e-5; // Large faces are picked less exactly.
    constexpr double mostFraction =
        2e-3; // On a small one a longer move would show. Its model may be in metres.
    return std::clamp(pickRounding(), leastFraction * size, mostFraction * size);
  }

  /// A curve of this length that passes a pole this closely is drawn through it.
  [[nodiscard]] double poleDistance(const Pole& pole, double length) const {
    return std::max(0.2 * std::min(tolerance, atPole * length), atPole / 1000 * length) + 10 * pole.gap +
           100 * rounding;
  }

  [[nodiscard]] bool isElementary() const { return type <= GeomAbs_Torus; }

  /// Planes, cylinders and cones unroll.
  [[nodiscard]] bool isDevelopable() const { return type <= GeomAbs_Cone; }

  /// The image of `uv`, by whole periods, that is nearest to `place`.
  [[nodiscard]] Uv imageNear(const Uv& uv, const Uv& place) const {
    return uv + Uv(axes[0].wholePeriods(place.X() - uv.X()), axes[1].wholePeriods(place.Y() - uv.Y()));
  }

  struct GridNode {
    Uv uv;
    Vec point;
  };
  /// Places all over the face's box, to start a projection from. They are found when first needed.
  [[nodiscard]] const std::vector<GridNode>& grid() const;

  /// There must be one.
  [[nodiscard]] const Pole& poleNearest(const Vec& point) const;

  /// A quick test, which says no if it is in doubt: whether a box lies within the face and the surface's
  /// domain.
  [[nodiscard]] bool surelyHolds(const UvBox& bounds) const;

  /// The nearest edge of the surface's domain, and the nearest of that and the face's boundary.
  [[nodiscard]] Contact surfaceContact(const Uv& uv, const Frame& frame) const;
  [[nodiscard]] Contact faceContact(const Uv& uv, const Frame& frame) const;

private:
  void describeAxis(std::size_t axis, bool isFace);
  void prepareEvaluation();
  void findPoles();
  void endAtPoles(std::size_t axis);
  void addPole(std::size_t axis, double value, bool certain);

  mutable std::once_flag hasGrid_;
  mutable std::vector<GridNode> grid_;
};

} // namespace shapespline::detail
