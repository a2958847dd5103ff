/// Checks on curves on surfaces that use only OCCT's evaluation and checkers.
#pragma once

#include "support/checks.hpp"
#include "support/surfaces.hpp"

#include <shapespline/interpolate_on_surface.hpp>

#include <BRepAdaptor_Curve.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

namespace support {

inline shapespline::SurfaceOptions onSurface(shapespline::SurfaceMethod method, bool closed = false) {
  shapespline::SurfaceOptions options;
  options.method = std::move(method);
  options.closed = closed;
  return options;
}

inline std::vector<shapespline::SurfaceMethod> allSurfaceMethods() {
  return {shapespline::Intrinsic{}, shapespline::VariableDegree{}, shapespline::Nu{}};
}

/// The wire is valid, its tolerances are true, and it agrees with the whole curve and the exact one.
inline void checkDelivered(const shapespline::SurfaceCurve& result, const TopoDS_Face& face,
                           double tolerance = 1e-7) {
  BOOST_CHECK(isValid(result.wire));
  const auto [share, deviation] = sampledDeviation(result.wire, face);
  BOOST_CHECK_LE(share, 1);
  BOOST_CHECK_LE(deviation, tolerance);
  BOOST_CHECK_EQUAL(result.edge.IsNull(), result.pcurve.IsNull());
  if (!result.edge.IsNull())
    BOOST_CHECK(isValid(result.edge) && sampledDeviation(result.edge, face).first <= 1);
  double apart = 0;
  for (TopExp_Explorer it(result.wire, TopAbs_EDGE); it.More(); it.Next()) {
    const BRepAdaptor_Curve edge(TopoDS::Edge(it.Current()), face);
    for (int k = 0; k <= 100; ++k) {
      const double t = edge.FirstParameter() + (edge.LastParameter() - edge.FirstParameter()) * k / 100;
      const gp_Pnt exact = result.exact.evaluate(t).point;
      apart = std::max({apart, exact.Distance(edge.Value(t)), exact.Distance(result.curve->Value(t))});
    }
  }
  BOOST_CHECK_LE(apart, tolerance);
}

/// The geodesic curvature of a pcurve.
inline double geodesicCurvature(const Surface& surface, const Handle(Geom2d_Curve)& pcurve, double t) {
  const gp_Pnt2d uv = pcurve->Value(t);
  const gp_Vec2d q1 = pcurve->DN(t, 1);
  const gp_Vec2d q2 = pcurve->DN(t, 2);
  const auto d = [&](int inU, int inV) { return surface->DN(uv.X(), uv.Y(), inU, inV); };
  const gp_Vec c1 = d(1, 0) * q1.X() + d(0, 1) * q1.Y();
  const gp_Vec c2 = d(1, 0) * q2.X() + d(0, 1) * q2.Y() + d(2, 0) * q1.X() * q1.X() +
                    d(1, 1) * 2 * q1.X() * q1.Y() + d(0, 2) * q1.Y() * q1.Y();
  return c1.Crossed(c2).Dot(d(1, 0).Crossed(d(0, 1)).Normalized()) / std::pow(c1.Magnitude(), 3);
}

} // namespace support
