// The interface of release 0.1, used as programs were written against it: structs filled in by position,
// enums by value, and every function. This file is only ever added to.
#include "support/surface_checks.hpp"

#include <shapespline/approximate.hpp>
#include <shapespline/check_surface_shape.hpp>
#include <shapespline/geodesic.hpp>
#include <shapespline/hermite.hpp>
#include <shapespline/interpolate_values.hpp>
#include <shapespline/make_wire.hpp>
#include <shapespline/trim.hpp>

#include <Geom_Circle.hxx>
#include <Geom_Plane.hxx>

using namespace shapespline;
using namespace support;

BOOST_AUTO_TEST_SUITE(released_suite)

BOOST_AUTO_TEST_CASE(curves_in_space) {
  static_assert(static_cast<int>(ErrorCode::File) == 12 && static_cast<int>(Parametrisation::Uniform) == 3);
  static_assert(std::is_same_v<std::variant_alternative_t<5, CurveMethod>, Nu>);
  const PointList points{{0, 0, 0}, {1, 1, 0}, {2, 1.5, 0}, {4, 1.6, 0}};
  const CurveOptions options{{false, Parametrisation::Uniform, {}, {{0, gp_Vec(1, 2, 0)}}, {2}, {}, 1e-7},
                             Tension{},
                             {false, true, false},
                             {1e-6, 1e-6}};
  const CurveResult result = interpolate(points, options);
  BOOST_CHECK(result.corners == Indices{2} && result.parameters[3] == 3 && result.mergedPoints.empty() &&
              result.contraryTangents.empty() && result.failingSpans.empty() && result.method.index() == 0);
  BOOST_CHECK_EQUAL(makeWire(result.curve).NbChildren(), 2);
  const ShapeReport report =
      checkShape(result.curve, points, {false, result.parameters, 1e-7, {false, true, false}, {1e-6, 1e-6}});
  BOOST_CHECK(report.spans.size() == 3 && report.spans[1].index == 1 && report.spans[1].passes &&
              report.bendingEnergy > 0);

  for (const CurveMethod& method :
       std::vector<CurveMethod>{L1{2}, G1{}, Cardinal{0.5, {}, {}}, VariableDegree{{4}}, Nu{{1.0}}})
    BOOST_CHECK_EQUAL(interpolateAll({points, points}, {{}, method, {}, {}}).size(), 2U);
  const CurveResult2d flat = interpolate(UvList{{0, 0}, {1, 1}, {2, 0}});
  BOOST_CHECK(checkShape(flat.curve, UvList{{0, 0}, {1, 1}, {2, 0}}).failingSpans.empty());
  BOOST_CHECK_EQUAL(interpolateValues({0, 1}, {0, 0, 2, 4}, {2, 1, false}).evaluate(0.5, 0)[1], 2);
  BOOST_CHECK(interpolateHermite({{{1, 0, 0}, {0, 1, 0}, {-1, 0, 0}}, {{0, 1, 0}, {-1, 0, 0}, {0, -1, 0}}},
                                 {false, 0.5, 0.5})
                  .subdividedSpans.empty());
  BOOST_CHECK_LE(approximate(new Geom_Circle(gp::XOY(), 1), {1e-3}).deviation, 1e-3);
  try {
    interpolate({gp_Pnt(), gp_Pnt(NAN, 0, 0)});
    BOOST_ERROR("no error");
  } catch (const Standard_Failure& failure) {
    const auto& error = dynamic_cast<const Error&>(failure);
    BOOST_CHECK(error.code() == ErrorCode::NotFinite && error.index() == 1U &&
                error.within("x").message(1).find("x: point 2") == 0);
  }
}

BOOST_AUTO_TEST_CASE(curves_on_a_face) {
  const TopoDS_Face face = faceOf(new Geom_Plane(gp::XOY()), 0, 10, 0, 10);
  const PointList points{{2, 2, 0}, {8, 3, 0}, {5, 8, 0}};
  const SurfaceOptions options{
      {true, Parametrisation::Default, {}, {}, {}, {}, 1e-7}, Intrinsic{}, {1e-4, 1e-3}, 0.1};
  const SurfaceResult loop = interpolateOnSurface(face, points, options, Message_ProgressRange());
  BOOST_CHECK(!loop.edge.IsNull() && !loop.pcurve.IsNull() && loop.outsideSpans.empty() &&
              loop.deviation < 1e-7 && loop.largestMove == 0 && loop.exact.evaluate(1).geodesicCurvature > 0);
  BOOST_CHECK(checkShape(face, loop.wire, points, {true, 1e-7, {1e-4, 1e-3}, 0.1}).failingSpans.empty());
  BOOST_CHECK(Support(face).face().IsSame(face) && Support(face).surface().IsNull());

  const GeodesicResult path = shortestPath(face, gp_Pnt2d(1, 1), gp_Pnt2d(4, 5), {1e-7, 0.1});
  BOOST_CHECK(std::abs(path.length - 5) < 1e-9 && !path.leavesFace);
  BOOST_CHECK(traceGeodesic(face, points[0], gp_Vec(1, 0, 0), {{1e-7, 0.1}, 20.0}).reachedBoundary);
  const TrimResult cut = trim(face, face, points, {true, options});
  BOOST_CHECK(cut.left.size() == 1 && cut.right.size() == 1 && cut.curve &&
              cut.history->Modified(face).Extent() == 2);
  BOOST_CHECK_EQUAL(facesOf(trim(face, face, std::vector<TopoDS_Shape>{path.wire}).shape).size(), 2U);
}

BOOST_AUTO_TEST_SUITE_END()
