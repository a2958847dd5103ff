/// The forms in which a curve on a surface is delivered. All have the same parameter.
#pragma once

#include <shapespline/error.hpp>

#include <Geom2d_BSplineCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Wire.hxx>
#include <gp_Pnt.hxx>
#include <gp_Pnt2d.hxx>
#include <gp_Vec.hxx>
#include <gp_Vec2d.hxx>

#include <memory>
#include <vector>

namespace shapespline {

namespace detail {
struct ChartCurve;
}

struct CurvePoint {
  gp_Pnt point;
  gp_Vec d1;
  gp_Vec d2;
  gp_Pnt2d uv;
  gp_Vec2d uvD1;
  gp_Vec2d uvD2;
  double geodesicCurvature = 0; ///< Positive to the left, seen from outside the face.
  TopoDS_Face face{};           ///< That (u, v) is on; null on a whole surface.
};

/// The curve that the method defines, before it is fitted by B-splines. Copies are cheap.
class ExactCurve {
public:
  ExactCurve() = default;
  explicit ExactCurve(std::shared_ptr<const detail::ChartCurve> curve) : curve_(std::move(curve)) {}

  /// At a joint it gives the side that follows. Throws outside the range, unless the curve is closed.
  [[nodiscard]] SHAPESPLINE_SURFACES_API CurvePoint evaluate(double parameter) const;

private:
  std::shared_ptr<const detail::ChartCurve> curve_;
};

struct SurfaceCurve {
  /// Edges in the curve's order, each with its 3D curve and its pcurve on its face's own surface.
  /// There is one edge unless the curve has corners or crosses an edge, a seam, a pole or a crease.
  TopoDS_Wire wire;
  Handle(Geom_BSplineCurve) curve; ///< The whole curve in space; periodic if it is closed.
  /// The whole curve in (u, v), running on past the period at a seam, and its edge. Both are null if
  /// no one pcurve can hold it: it crosses an edge, a pole, or the seam of a surface that is not periodic.
  Handle(Geom2d_BSplineCurve) pcurve;
  TopoDS_Edge edge;
  ExactCurve exact;
  /// The largest distance measured between the 3D curve and the pcurve's image. An edge's tolerance is
  /// its own largest with 10 % added for what sampling misses, and at least `Precision::Confusion()`.
  double deviation = 0;
  double largestMove = 0;           ///< The farthest that an input point was moved to put it on the support.
  std::vector<TopoDS_Face> faces{}; ///< That each edge of the wire lies on; none on a whole surface.
};

} // namespace shapespline
