/// Faces of the kinds that other systems' models hold and OCCT's samples lack.
#pragma once

#include "support/surfaces.hpp"

#include <Geom_BSplineCurve.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_Parabola.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Geom_ToroidalSurface.hxx>

#include <map>

namespace support {

inline Handle(Geom_BSplineCurve) cubicOf(const PointList& poles) {
  const int count = static_cast<int>(poles.size());
  NCollection_Array1<double> knots(0, count - 3);
  NCollection_Array1<int> multiplicities(0, count - 3);
  for (int k = 0; k <= count - 3; ++k) {
    knots(k) = k / (count - 3.0);
    multiplicities(k) = k == 0 || k == count - 3 ? 4 : 1;
  }
  return new Geom_BSplineCurve(NCollection_Array1<gp_Pnt>(poles[0], 1, count), knots, multiplicities, 3);
}

inline Surface revolved(const Handle(Geom_Curve)& profile) {
  return new Geom_SurfaceOfRevolution(profile, gp::OZ());
}

/// A spheroid of radii 20 and 10, made of a whole ellipse. Its surface covers it twice.
inline TopoDS_Face wholeEllipse() {
  return faceOf(revolved(new Geom_Ellipse(gp_Ax2({}, -gp::DY(), gp::DX()), 20, 10)), 0, 2 * pi, 1.5 * pi,
                2.5 * pi);
}

/// An eighth of a sphere of radius 2, with the pole as one of its corners.
inline TopoDS_Face sphericalCorner(bool north) {
  return faceOf(new Geom_SphericalSurface(gp_Ax3(), 2), 1, 1 + pi / 2, north ? 0 : -pi / 2,
                north ? pi / 2 : 0);
}

/// A wall of height 12 on a wavy line.
inline TopoDS_Face wavyWall() {
  PointList poles;
  for (int k = 0; k < 14; ++k)
    poles.emplace_back(2 * k, k % 2 == 0 ? 3 : -3, 0);
  return faceOf(new Geom_SurfaceOfLinearExtrusion(cubicOf(poles), gp::DZ()), 0, 1, 0, 12);
}

inline std::map<std::string, TopoDS_Face> awkwardFaces() {
  const Surface body =
      revolved(cubicOf({{0, 0, 0}, {7, 0, 0}, {27, 0, 40}, {30, 0, 130}, {9, 0, 300}, {0, 0, 310}}));
  const Surface dome = revolved(cubicOf({{0, 0, 10}, {6, 0, 10}, {12, 0, 6}, {13, 0, 0}}));
  const Surface torus = new Geom_ToroidalSurface(gp_Ax3(), 20, 5);
  const double apple = std::acos(-0.5);
  return {{"whole ellipse", wholeEllipse()},
          {"north corner", sphericalCorner(true)},
          {"south corner", sphericalCorner(false)},
          {"wavy wall", wavyWall()},
          {"half a body", faceOf(body, 0, pi, 0, 1)},
          {"parabolic dish",
           faceOf(revolved(new Geom_Parabola(gp_Ax2({}, gp::DY(), gp::DZ()), 5)), 0, 2 * pi, 0, 12)},
          {"offset dome", faceOf(new Geom_OffsetSurface(dome, 1), 0, 2 * pi, 0, 1)},
          {"offset NURBS dome", faceOf(new Geom_OffsetSurface(nurbsOf(dome), -1, true))},
          {"periodic B-spline", faceOf(nurbsOf(torus))},
          {"periodic B-spline band", faceOf(nurbsOf(torus), 0, 2 * pi, 0.5, 2.5)},
          {"torus through its axis", faceOf(new Geom_ToroidalSurface(gp_Ax3(), 5, 10), 0, 2 * pi, 0, apple)}};
}

} // namespace support
