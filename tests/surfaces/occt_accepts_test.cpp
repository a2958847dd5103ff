// OCCT's modelling algorithms take the curves of every method.
#include "occt_collections.hpp"
#include "support/surface_checks.hpp"

#include <shapespline/approximate.hpp>
#include <shapespline/make_wire.hpp>

#include <BRepAlgoAPI_Check.hxx>
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepGProp.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRepOffsetAPI_MakeOffset.hxx>
#include <BRepOffsetAPI_MakePipe.hxx>
#include <BRepOffsetAPI_MakeThickSolid.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <GCPnts_AbscissaPoint.hxx>
#include <GProp_GProps.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <gp_Circ.hxx>

using namespace shapespline;
using namespace support;

namespace {

/// The curve of each method, and its G2 Hermite approximation as the last.
std::vector<Curve> curvesThrough(const PointList& points, bool closed) {
  std::vector<Curve> curves;
  for (const CurveMethod& method : allMethods())
    curves.push_back(interpolate(points, optionsFor(method, closed)).curve);
  curves.push_back(approximate(curves.front(), {1e-2}).curve);
  return curves;
}

/// OCCT's quadrature is off by several per cent on swept splines; a mesh is not.
double meshedVolume(const TopoDS_Shape& shape) {
  const BRepMesh_IncrementalMesh mesh(shape, 1e-2, false, 0.5);
  GProp_GProps properties;
  BRepGProp::VolumeProperties(shape, properties, false, false, true);
  return properties.Mass();
}

PointList outline() {
  return {{0, 0, 0},   {20, -4, 0}, {40, -5, 0}, {60, -4.5, 0}, {70, 10, 0},
          {60, 28, 0}, {40, 24, 0}, {20, 30, 0}, {-2, 18, 0}};
}

} // namespace

BOOST_AUTO_TEST_SUITE(occt_accepts_suite)

BOOST_AUTO_TEST_CASE(offset_thick_solid_boolean_and_step) {
  int method = 0;
  for (const Curve& curve : curvesThrough(outline(), true))
    BOOST_TEST_CONTEXT("method " << method++) {
      const TopoDS_Face face = BRepBuilderAPI_MakeFace(makeWire(curve));
      const double length = GCPnts_AbscissaPoint::Length(GeomAdaptor_Curve(curve));
      BRepOffsetAPI_MakeOffset offset(face);
      offset.Perform(0.5);
      const TopoDS_Face wider =
          BRepBuilderAPI_MakeFace(TopoDS::Wire(TopExp_Explorer(offset.Shape(), TopAbs_WIRE).Current()));
      BOOST_CHECK_CLOSE(areaOf(wider), areaOf(face) + 0.5 * length + pi / 4, 0.02);

      BRepPrimAPI_MakePrism prism(face, gp_Vec(0, 0, 10));
      BOOST_CHECK(BRepAlgoAPI_Check(prism.Shape()).IsValid());

      const TopoDS_Shape notched =
          BRepAlgoAPI_Cut(prism.Shape(), BRepPrimAPI_MakeBox(gp_Pnt(27, -20, -4), 20, 60, 20).Shape());
      BOOST_CHECK(isValid(notched) && meshedVolume(notched) < 0.9 * meshedVolume(prism.Shape()));
      // This is the least that OCCT gives a plane's section of any swept spline, its own included.
      BOOST_CHECK_LE(BRep_Tool::MaxTolerance(notched, TopAbs_VERTEX), 5.001e-6);

      const TopoDS_Shape back = throughStep(prism.Shape());
      BOOST_CHECK(isValid(back));
      BOOST_CHECK_CLOSE(meshedVolume(back), meshedVolume(prism.Shape()), 0.1);

      occt::ShapeList lid;
      lid.Append(prism.LastShape());
      BRepOffsetAPI_MakeThickSolid cup;
      cup.MakeThickSolidByJoin(prism.Shape(), lid, -0.5, 1e-4);
      BOOST_CHECK(isValid(cup.Shape()));
      BOOST_CHECK_CLOSE(meshedVolume(cup.Shape()), 0.5 * areaOf(face) + 9.5 * (0.5 * length - pi / 4), 0.5);
    }
}

BOOST_AUTO_TEST_CASE(sweep_a_pipe) {
  PointList points = outline();
  for (gp_Pnt& point : points)
    point.SetZ(0.2 * point.Y() + 0.002 * point.X() * point.X());
  int method = 0;
  for (const Curve& curve : curvesThrough(points, false))
    BOOST_TEST_CONTEXT("method " << method++) {
      const gp_Circ section(gp_Ax2(curve->StartPoint(), curve->DN(0, 1)), 0.5);
      // The curvature of an L1 spline all but vanishes here and there, which OCCT's Frenet frames cannot
      // follow.
      const bool isL1 = method == 2 || method == 3;
      const TopoDS_Shape pipe = BRepOffsetAPI_MakePipe(
          makeWire(curve), BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(section)).Wire(),
          isL1 ? GeomFill_IsDiscreteTrihedron : GeomFill_IsCorrectedFrenet);
      BOOST_CHECK(isValid(pipe));
      BOOST_CHECK_LE(BRep_Tool::MaxTolerance(pipe, TopAbs_VERTEX), 1e-4);
      BOOST_CHECK_CLOSE(areaOf(pipe), pi * GCPnts_AbscissaPoint::Length(GeomAdaptor_Curve(curve)), 0.1);
    }
}

BOOST_AUTO_TEST_SUITE_END()
