// What the library makes of a face: its own evaluation of the surface, and what a Support keeps.
#include "support/awkward.hpp"
#include "support/surface_checks.hpp"

#include <shapespline/find_face.hpp>
#include <shapespline/geodesic.hpp>

#include <BRepPrimAPI_MakeBox.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Plane.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <TopoDS.hxx>

#include <thread>

using namespace shapespline;
using namespace support;

BOOST_AUTO_TEST_SUITE(support_suite)

namespace {

gp_Pnt hill(double u, double v) {
  return {10 * u, 10 * v, std::sin(4 * u) * std::cos(3 * v)};
}

/// A periodic B-spline with one span round it.
Surface oneSpanTube() {
  NCollection_Array2<gp_Pnt> poles(1, 6, 1, 2);
  for (int i = 1; i <= 6; ++i)
    for (int j = 1; j <= 2; ++j)
      poles(i, j) = gp_Pnt(5 * std::cos(i * pi / 3), 5 * std::sin(i * pi / 3), 4 * j);
  const std::array<double, 2> knots{0, 1};
  const std::array<int, 2> round{6, 6};
  const std::array<int, 2> along{2, 2};
  const NCollection_Array1<double> both(knots[0], 1, 2);
  return new Geom_BSplineSurface(poles, both, both, NCollection_Array1<int>(round[0], 1, 2),
                                 NCollection_Array1<int>(along[0], 1, 2), 7, 1, true, false);
}

std::vector<TopoDS_Face> facesOfEveryKind() {
  gp_Ax3 leftHanded({1, 2, 3}, {1, 1, 2});
  leftHanded.YReverse();
  const Surface torus = new Geom_ToroidalSurface(leftHanded, 20, 5);
  const Handle(Geom_BSplineSurface) one = patch(5, 6, hill);
  const Handle(Geom_BSplineSurface) weighted = patch(4, 9, hill);
  weighted->SetWeight(4, 5, 3);
  const Handle(Geom_BSplineSurface) shifted = Handle(Geom_BSplineSurface)::DownCast(nurbsOf(torus));
  shifted->SetUOrigin(2);
  return {faceOf(new Geom_Plane(leftHanded), -3, 4, 0, 5),
          faceOf(new Geom_CylindricalSurface(leftHanded, 3), 20, 23, 0, 5),
          faceOf(new Geom_ConicalSurface(leftHanded, -0.4, 3), -2, 1, 0, 5),
          faceOf(new Geom_SphericalSurface(leftHanded, 3), 1, 3, -1, 1),
          faceOf(torus, 5, 6.5, 5, 7),
          faceOf(new Geom_BezierSurface(one->Poles())),
          faceOf(patch(14, 17, hill)),
          faceOf(weighted),
          faceOf(oneSpanTube(), 0.8, 1.3, 0, 1),
          faceOf(shifted, 1, 3, 5, 7)};
}

} // namespace

BOOST_AUTO_TEST_CASE(points_and_two_derivatives_are_those_that_occt_gives) {
  gp_Trsf move;
  move.SetRotation(gp_Ax1({5, 0, 1}, {1, 2, 3}), 1);
  Random random(1);
  for (const TopoDS_Face& plain : facesOfEveryKind())
    for (const TopoDS_Face& face : {plain, TopoDS::Face(plain.Moved(move))}) {
      const Surface surface = BRep_Tool::Surface(face);
      const SurfaceResult result = interpolateOnSurface(face, seededPairs(random, 6, false, face));
      for (int k = 0; k < 100; ++k) {
        const CurvePoint ours = result.exact.evaluate(random.uniform(0, result.parameters.back()));
        gp_Pnt point;
        std::array<gp_Vec, 5> d;
        surface->D2(ours.uv.X(), ours.uv.Y(), point, d[0], d[1], d[2], d[3], d[4]);
        const double u = ours.uvD1.X();
        const double v = ours.uvD1.Y();
        const gp_Vec second =
            d[0] * ours.uvD2.X() + d[1] * ours.uvD2.Y() + d[2] * u * u + d[3] * v * v + d[4] * 2 * u * v;
        BOOST_CHECK_SMALL(point.Distance(ours.point), 1e-12);
        BOOST_CHECK_SMALL((d[0] * u + d[1] * v - ours.d1).Magnitude(), 1e-12);
        BOOST_CHECK_SMALL((second - ours.d2).Magnitude(), 1e-11);
      }
    }
}

BOOST_AUTO_TEST_CASE(a_trimmed_b_spline_takes_points_right_up_to_its_bounds) {
  for (const int degree : {3, 6}) {
    const Surface whole = patch(degree, 16, hill);
    const Surface part = new Geom_RectangularTrimmedSurface(whole, 0.43, 0.72, 0.35, 0.38, true);
    const gp_Pnt2d from(0.43, 0.36);
    const gp_Pnt2d to(0.72, 0.37);
    BOOST_CHECK_CLOSE_FRACTION(shortestPath(part, from, to).length, shortestPath(whole, from, to).length,
                               1e-9);
  }
}

BOOST_AUTO_TEST_CASE(an_unrolled_curve_is_the_one_that_is_integrated_on_a_nurbs_copy) {
  Random random(2);
  for (const double angle : {0.01, 0.3, -0.5, 1.5}) {
    const Surface cone =
        new Geom_RectangularTrimmedSurface(new Geom_ConicalSurface(gp_Ax3(), angle, 6), 0, 3, -5, 9, true);
    for (const bool closed : {false, true}) {
      const PointList points = imagesOf(cone, seededPairs(random, 7, closed, {0.8, 0}, {2.2, 6}));
      SurfaceOptions options;
      options.closed = closed;
      const SurfaceResult unrolled = interpolateOnSurface(cone, points, options);
      const SurfaceResult integrated = interpolateOnSurface(nurbsOf(cone), points, options);
      for (int k = 0; k < 50; ++k) {
        const double t = unrolled.parameters.back() * k / 50;
        BOOST_CHECK_SMALL(unrolled.curve->Value(t).Distance(integrated.curve->Value(t)), 1e-6);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(threads_that_share_a_support_get_what_a_fresh_one_gives) {
  const Surface surface = patch(3, 20, hill);
  Random random(3);
  const PointList points = imagesOf(surface, seededPairs(random, 8, false, {0.2, 0.2}, {0.8, 0.8}));
  const double length = interpolateOnSurface(surface, points).parameters.back();
  const Support kept(surface);
  std::array<double, 4> lengths{};
  std::vector<std::thread> threads;
  threads.reserve(lengths.size());
  for (double& own : lengths)
    threads.emplace_back([&] { own = interpolateOnSurface(kept, points).parameters.back(); });
  for (std::thread& thread : threads)
    thread.join();
  for (const double own : lengths)
    BOOST_CHECK_EQUAL(own, length);
}

BOOST_AUTO_TEST_CASE(a_kept_support_follows_a_surface_that_is_edited_in_place) {
  const Handle(Geom_BSplineSurface) spline = patch(3, 12, hill);
  const Handle(Geom_CylindricalSurface) cylinder = new Geom_CylindricalSurface(gp_Ax3(), 1);
  const Support onSpline(spline);
  const Support onCylinder(cylinder);
  const auto lengthOn = [](const Support& support) {
    return shortestPath(support, gp_Pnt2d(0.1, 0.1), gp_Pnt2d(0.3, 0.1)).length;
  };
  const double before = lengthOn(onSpline);
  BOOST_CHECK_CLOSE_FRACTION(lengthOn(onCylinder), 0.2, 1e-12);
  spline->SetPole(4, 3, spline->Pole(4, 3).Translated(gp_Vec(0, 0, 0.2)));
  cylinder->SetRadius(3);
  BOOST_CHECK_NE(lengthOn(onSpline), before);
  BOOST_CHECK_EQUAL(lengthOn(onSpline), lengthOn(spline));
  BOOST_CHECK_CLOSE_FRACTION(lengthOn(onCylinder), 0.6, 1e-12);
}

BOOST_AUTO_TEST_CASE(a_geodesic_polygon_on_a_cylinder_has_the_lengths_of_its_helices) {
  const Surface cylinder = new Geom_CylindricalSurface(gp_Ax3(), 3);
  const GeodesicPolygonResult polygon =
      geodesicPolygon(cylinder, UvList{{0, 0}, {1, 4}, {1, 4}, {1, 6}, {2, 6}});
  const std::vector<double> expected{0, 5, 5, 7, 10};
  BOOST_REQUIRE_EQUAL(polygon.parameters.size(), expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i)
    BOOST_CHECK_SMALL(polygon.parameters[i] - expected[i], 1e-9);
  BOOST_CHECK_CLOSE_FRACTION(polygon.length, 10, 1e-9);
  BOOST_CHECK(polygon.mergedPoints == std::vector<std::size_t>{2});
  BOOST_CHECK(polygon.wire.NbChildren() == 3 && isValid(polygon.wire));
}

BOOST_AUTO_TEST_CASE(the_face_that_holds_the_points_is_found_or_the_stray_point_named) {
  const TopoDS_Shape box = BRepPrimAPI_MakeBox(10, 20, 30).Shape();
  PointList points;
  for (int k = 1; k < 100; ++k)
    points.emplace_back(0.1 * k, 5, 30.01);
  const FoundFace top = findFace(box, points);
  BOOST_CHECK(top.index == 5 && top.face.IsEqual(facesOf(box)[5]));
  PointList many(maxSurfacePoints, points.front());
  many.insert(many.end(), points.begin(), points.end());
  BOOST_CHECK_EQUAL(findFace(box, many).index, 5U);
  many.back().SetZ(40);
  checkError([&] { findFace(box, many); }, ErrorCode::PointOffFace, "point 100098");
  points[42].SetZ(40);
  checkError([&] { findFace(box, points); }, ErrorCode::PointOffFace, "point 42");
  checkError(
      [&] {
        findFace(box, PointList{{0, 0, 1}, {0, 0, 5}});
      },
      ErrorCode::InvalidOption, "both face 0 and face 2");
  checkError([&] { findFace(box, PointList()); }, ErrorCode::TooFewPoints, "no points");
}

BOOST_AUTO_TEST_SUITE_END()
