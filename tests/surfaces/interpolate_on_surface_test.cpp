// The papers' two splines, and what all methods on surfaces have in common.
#include "support/surface_checks.hpp"

#include <shapespline/check_surface_shape.hpp>

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <Geom2d_Line.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Plane.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <Message_ProgressIndicator.hxx>

#include <thread>

using namespace shapespline;
using namespace support;

namespace {

Surface cylinder() {
  return new Geom_CylindricalSurface(gp::XOY(), 3);
}

Surface sphere() {
  return new Geom_SphericalSurface(gp::XOY(), 4);
}

class Impatient : public Message_ProgressIndicator {
public:
  bool UserBreak() override { return GetPosition() > 0.1; }
  void Show(const Message_ProgressScope& /*scope*/, bool /*force*/) override {}
};

} // namespace

BOOST_AUTO_TEST_SUITE(interpolate_on_surface_suite)

BOOST_AUTO_TEST_CASE(on_a_plane_they_are_the_ordinary_splines) {
  Random random(8);
  const PointList points = walk(random, 7, {3, 0.1, 1.2, 0, true});
  const Surface plane = new Geom_Plane(gp::XOY());
  const VariableDegree vd{{5}};
  const Nu nu{{1, 0, 2, 4, 4, 0.5, 3}};
  for (const bool closed : {false, true}) {
    SurfaceOptions on = onSurface(vd, closed);
    CurveOptions in = optionsFor(vd, closed);
    if (!closed)
      on.tangents = in.tangents = {{0, {1, -0.3, 0}}};
    BOOST_CHECK_SMALL(gap(interpolateOnSurface(plane, points, on).curve, interpolate(points, in).curve),
                      1e-7);
    on.method = nu;
    in.method = nu;
    on.parametrisation = in.parametrisation = Parametrisation::Centripetal;
    BOOST_CHECK_SMALL(gap(interpolateOnSurface(plane, points, on).curve, interpolate(points, in).curve),
                      1e-7);
  }
}

BOOST_AUTO_TEST_CASE(points_of_a_geodesic_give_that_geodesic) {
  const PointList great = moved(arc(6, 0.6, 4), [] {
    gp_Trsf tilt;
    tilt.SetRotation(gp::OX(), 0.9);
    return tilt;
  }());
  const PointList helix = arc(9, 1.1, 3, 0.7);
  for (const SurfaceMethod& method : {SurfaceMethod(Intrinsic{}), SurfaceMethod(VariableDegree{})}) {
    for (const gp_Pnt& p : sample(interpolateOnSurface(sphere(), great, onSurface(method)).curve, 100))
      BOOST_CHECK_SMALL(p.Z() * std::cos(0.9) - p.Y() * std::sin(0.9), 1e-7);
    const SurfaceResult result = interpolateOnSurface(cylinder(), helix, onSurface(method));
    BOOST_CHECK(result.failingSpans.empty());
    for (const gp_Pnt& p : sample(result.curve, 100))
      BOOST_CHECK_SMALL(p.Distance({3 * std::cos(p.Z() / 0.7), 3 * std::sin(p.Z() / 0.7), p.Z()}), 3e-7);
  }
}

BOOST_AUTO_TEST_CASE(the_three_kinds_of_example_before_and_after_tension) {
  const std::vector<std::pair<Surface, UvList>> examples{
      {cylinder(), {{0.2, 0}, {0.5, 3}, {0.9, 3.6}, {1.8, 3.9}, {2.6, 4}, {2.9, 1}, {3, -2}}},
      {sphere(), {{0.2, -0.4}, {0.3, 0.2}, {0.5, 0.33}, {1, 0.42}, {1.5, 0.38}, {1.6, 0.1}, {1.62, -0.4}}},
      {wavyPatch(),
       {{0.1, 0.1}, {0.15, 0.3}, {0.22, 0.35}, {0.36, 0.36}, {0.5, 0.33}, {0.55, 0.2}, {0.56, 0.05}}}};
  for (const auto& [surface, pairs] : examples)
    for (const auto& [before, after] :
         {std::pair<SurfaceMethod, SurfaceMethod>(VariableDegree{{3}}, VariableDegree{}), {Nu{{0}}, Nu{}}})
      BOOST_TEST_CONTEXT(pairs[0].Y() << " method " << after.index()) {
        const SurfaceResult loose = interpolateOnSurface(surface, pairs, onSurface(before));
        const SurfaceResult tight = interpolateOnSurface(surface, pairs, onSurface(after));
        BOOST_CHECK_LT(tight.failingSpans.size(), loose.failingSpans.size());
        for (const SurfaceResult* result : {&loose, &tight})
          BOOST_CHECK(result->failingSpans == checkShape(surface, result->pcurve, pairs).failingSpans);
        BOOST_CHECK_EQUAL(
            gap(tight.curve, interpolateOnSurface(surface, pairs, onSurface(tight.method)).curve), 0);
        for (std::size_t i = 1; i + 1 < pairs.size(); ++i) { // Both are G2.
          const double t = loose.parameters[i];
          BOOST_CHECK_SMALL(loose.exact.evaluate(t - 1e-7).geodesicCurvature -
                                loose.exact.evaluate(t + 1e-7).geodesicCurvature,
                            1e-5);
        }
      }
}

BOOST_AUTO_TEST_CASE(co_geodesity) {
  const UvList pairs{{0, 2}, {0.3, 0}, {0.8, 0}, {1.3, 0}, {1.6, 3}};
  BOOST_CHECK(interpolateOnSurface(cylinder(), pairs, onSurface(VariableDegree{{3}})).failingSpans ==
              (Indices{1, 2}));
  SurfaceOptions options = onSurface(VariableDegree{});
  options.limits.straightness = 0.05;
  const SurfaceResult result = interpolateOnSurface(cylinder(), pairs, options);
  BOOST_CHECK(result.failingSpans.empty());
  BOOST_CHECK_LT(std::abs(result.exact.evaluate(result.parameters[2]).geodesicCurvature) * 1.5, 0.05);
}

BOOST_AUTO_TEST_CASE(the_exact_curve_has_true_derivatives) {
  const UvList pairs{{0.1, 0.2}, {0.3, 0.6}, {0.6, 0.5}, {0.9, 0.8}};
  for (const SurfaceMethod& method : allSurfaceMethods()) {
    const SurfaceResult result = interpolateOnSurface(wavyPatch(), pairs, onSurface(method));
    for (const double t : {0.7, 3.1, 8.2}) {
      const CurvePoint at = result.exact.evaluate(t);
      const CurvePoint before = result.exact.evaluate(t - 1e-4);
      const CurvePoint after = result.exact.evaluate(t + 1e-4);
      BOOST_CHECK_SMALL((gp_Vec(before.point, after.point) / 2e-4 - at.d1).Magnitude() +
                            ((after.d1 - before.d1) / 2e-4 - at.d2).Magnitude(),
                        1e-6);
      BOOST_CHECK_SMALL(at.geodesicCurvature - geodesicCurvature(wavyPatch(), result.pcurve, t), 1e-4);
      BOOST_CHECK_SMALL(at.uv.Distance(result.pcurve->Value(t)), 1e-8);
    }
    checkError([&] { (void)result.exact.evaluate(-1); }, ErrorCode::InvalidParameters, "outside the range");
  }
}

BOOST_AUTO_TEST_CASE(rings_and_loops_across_seams) {
  const Surface tube = new Geom_RectangularTrimmedSurface(cylinder(), 0.0, 2 * pi, -3.0, 3.0);
  const Surface torus = new Geom_ToroidalSurface(gp::XOY(), 8, 3);
  const Handle(Geom_BSplineSurface) onlyClosed = Handle(Geom_BSplineSurface)::DownCast(nurbsOf(tube));
  onlyClosed->SetUNotPeriodic();
  const UvList ring{{0.5, 1}, {1.7, 1.4}, {3, 0.8}, {4.2, 1.3}, {5.5, 0.9}};
  const UvList loop{{0.5, 0.1}, {0.1, 0.6}, {-0.4, 0.2}, {-0.3, -0.5}, {0.2, -0.4}};
  for (const SurfaceMethod& method : allSurfaceMethods())
    for (const Surface& surface : {tube, torus, Surface(onlyClosed)})
      for (const UvList* pairs : {&ring, &loop}) {
        const PointList points = imagesOf(surface == torus ? torus : cylinder(), *pairs);
        const TopoDS_Face face = faceOf(surface);
        const SurfaceResult result = interpolateOnSurface(face, points, onSurface(method, true));
        checkDelivered(result, face);
        BOOST_CHECK(result.curve->IsPeriodic() && result.wire.Closed());
        BOOST_CHECK(liesInside(result.wire, face));
        BOOST_CHECK(result.outsideSpans.empty());
        BOOST_CHECK_EQUAL(result.wire.NbChildren(), pairs == &ring ? 2 : surface == torus ? 5 : 3);
        BOOST_CHECK_EQUAL(result.pcurve.IsNull(), surface == onlyClosed);
        if (surface != onlyClosed)
          BOOST_CHECK_SMALL(result.pcurve->EndPoint().X() - result.pcurve->StartPoint().X() -
                                (pairs == &ring ? 2 * pi : 0),
                            1e-9);
      }
}

BOOST_AUTO_TEST_CASE(vd_and_nu_have_corners_beside_a_pole) {
  const PointList points =
      imagesOf(sphere(), {{0.2, 0}, {0.6, 0.5}, {1, 1.1}, {1 + pi, 1.2}, {4.5, 0.6}, {5, 0.3}});
  const TopoDS_Face face = faceOf(sphere());
  const SurfaceResult result = interpolateOnSurface(face, points, onSurface(VariableDegree{}));
  BOOST_CHECK((result.corners == Indices{2, 3}) && result.pcurve.IsNull());
  checkDelivered(result, face);
}

BOOST_AUTO_TEST_CASE(a_located_face_carries_its_curve_along) {
  const UvList pairs{{0.1, 0.2}, {0.3, 0.6}, {0.6, 0.5}, {0.9, 0.8}};
  const TopoDS_Face face = faceOf(wavyPatch());
  const TopoDS_Face placed = TopoDS::Face(face.Moved(motion()).Reversed());
  const SurfaceResult result = interpolateOnSurface(placed, moved(imagesOf(wavyPatch(), pairs), motion()));
  checkDelivered(result, placed);
  result.curve->Transform(motion().Inverted());
  BOOST_CHECK_SMALL(gap(result.curve, interpolateOnSurface(face, pairs).curve), 1e-7);
}

BOOST_AUTO_TEST_CASE(near_points_are_moved_and_far_ones_refused) {
  const TopoDS_Face face = faceOf(cylinder(), 0, 2, 0, 10);
  PointList points = imagesOf(cylinder(), {{0.2, 1}, {0.2, 1}, {1, 4}, {1.5, 10.002}});
  const SurfaceResult result = interpolateOnSurface(face, points);
  BOOST_CHECK_CLOSE(result.largestMove, 0.002, 1e-6);
  BOOST_CHECK(result.mergedPoints == Indices{1});
  points[2].SetX(points[2].X() + 1);
  checkError([&] { interpolateOnSurface(face, points); }, ErrorCode::PointOffFace, "from the surface", 2);
  SurfaceOptions generous;
  generous.maxDistance = 1;
  BOOST_CHECK_CLOSE(interpolateOnSurface(face, points, generous).largestMove,
                    std::hypot(points[2].X(), points[2].Y()) - 3, 1e-6);
  checkError(
      [&] {
        interpolateOnSurface(face, UvList{{1, 1}, {3, 1}});
      },
      ErrorCode::PointOffFace, "outside the face", 1);
  checkError(
      [&] {
        interpolateOnSurface(wavyPatch(), UvList{{0, 0}, {3, 1}});
      },
      ErrorCode::PointOffFace, "its u is 3", 1);
  checkError(
      [&] {
        interpolateOnSurface(face, UvList{{1, 1}, {1, NAN}});
      },
      ErrorCode::NotFinite, "point 1", 1);
  checkError([&] { interpolateOnSurface(face, UvList{{1, 1}}); }, ErrorCode::TooFewPoints, "got 1");
  checkError([&] { interpolateOnSurface(face, UvList(maxSurfacePoints + 1)); }, ErrorCode::LimitExceeded,
             "limit");
  checkError([&] { interpolateOnSurface(Surface(), points); }, ErrorCode::InvalidGeometry, "null");
  checkError([&] { interpolateOnSurface(TopoDS_Face(), points); }, ErrorCode::InvalidGeometry, "null");
}

BOOST_AUTO_TEST_CASE(anyones_curve_can_be_judged) {
  const TopoDS_Face face = faceOf(sphere());
  const UvList pairs{{0.2, -0.4}, {0.3, 0.2}, {0.5, 0.33}, {1, 0.42}, {1.5, 0.38}, {1.6, 0.1}, {1.62, -0.4}};
  BOOST_CHECK(!checkShape(face, occtEdge(face, pairs, false), pairs).failingSpans.empty());
  // A parallel, as an edge without a pcurve and against its direction.
  const TopoDS_Edge parallel = BRepBuilderAPI_MakeEdge(sphere()->VIso(0.5), 1, 3);
  const ShapeReport report = checkShape(face, parallel, UvList{{3, 0.5}, {2.2, 0.5}, {1, 0.5}});
  BOOST_CHECK(report.failingSpans.empty());
  BOOST_CHECK_CLOSE(report.bendingEnergy, std::pow(std::tan(0.5) / 4, 2) * 8 * std::cos(0.5), 1e-3);
  checkError([&] { checkShape(face, Handle(Geom2d_Curve)(new Geom2d_Line(gp::OX2d())), pairs); },
             ErrorCode::InvalidGeometry, "endless");
}

BOOST_AUTO_TEST_CASE(many_threads_on_one_face_give_the_serial_result) {
  const TopoDS_Face face = faceOf(wavyPatch());
  Random random(1);
  const PointList points = imagesOf(wavyPatch(), seededPairs(random, 40, false, {0.1, 0.1}, {0.9, 0.9}));
  const Curve serial = interpolateOnSurface(face, points).curve;
  std::vector<Curve> curves(6);
  std::vector<std::thread> threads;
  threads.reserve(curves.size());
  for (Curve& curve : curves)
    threads.emplace_back([&] { curve = interpolateOnSurface(face, points).curve; });
  for (std::thread& thread : threads)
    thread.join();
  for (const Curve& curve : curves)
    BOOST_CHECK_EQUAL(gap(curve, serial), 0);

  const Handle(Message_ProgressIndicator) indicator = new Impatient();
  checkError([&] { interpolateOnSurface(face, points, {}, indicator->Start()); }, ErrorCode::Cancelled,
             "cancelled");
}

BOOST_AUTO_TEST_SUITE_END()
