#include "support/surface_checks.hpp"

#include <shapespline/check_surface_shape.hpp>
#include <shapespline/geodesic.hpp>

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_Plane.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <gp_Circ.hxx>

using namespace shapespline;
using namespace support;

namespace {

/// The default's promise.
template <class List>
SurfaceResult checkPromise(const TopoDS_Face& face, const List& points, const SurfaceOptions& options = {}) {
  SurfaceResult result = interpolateOnSurface(face, points, options);
  BOOST_CHECK(result.failingSpans.empty());
  BOOST_CHECK(result.outsideSpans.empty());
  for (const SpanShape& s : checkShape(face, result.wire, points, {options.closed, 1e-7, {}, {}}).spans)
    if (!s.passes)
      BOOST_ERROR("span " << s.index << ": turning " << s.wrongTurning << ", bow " << s.bow << ", distance "
                          << s.distance << ", loop " << s.loop << ", cusp " << s.cusp);
  checkDelivered(result, face);
  return result;
}

std::vector<std::pair<std::string, Surface>> everyKind() {
  const auto cut = [](const Surface& surface, double u, double v0, double v1) -> Surface {
    return new Geom_RectangularTrimmedSurface(surface, 0, u, v0, v1);
  };
  const auto bumps = [](double u, double v) {
    return gp_Pnt(10 * u, 10 * v, 0.6 * std::sin(7 * u + 1) * std::cos(5 * v));
  };
  const Surface torus = new Geom_ToroidalSurface(gp::XOY(), 8, 3);
  const Handle(Geom_BSplineSurface) bezier = patch(4, 5, bumps);
  gp_Trsf tiny;
  gp_Trsf huge;
  tiny.SetScale({}, 0.01);
  huge.SetScale({}, 1e4);
  return {{"plane", cut(new Geom_Plane(gp::XOY()), 5, 0, 4)},
          {"uneven plane", unevenPlane()},
          {"cylinder", cut(new Geom_CylindricalSurface(gp::XOY(), 3), 2 * pi, 0, 9)},
          {"cone", cut(new Geom_ConicalSurface(gp::XOY(), 0.5, 1), 2 * pi, 0, 9)},
          {"sphere", new Geom_SphericalSurface(gp::XOY(), 5)},
          {"torus", torus},
          {"NURBS torus", nurbsOf(torus)},
          {"Bezier", new Geom_BezierSurface(bezier->Poles())},
          {"wavy", wavyPatch()},
          {"C1", patch(2, 7, bumps)},
          {"creased",
           patch(1, 3, [](double u, double v) { return gp_Pnt(10 * u, 10 * v + u * v, u == 0.5 ? 3 : 0); })},
          {"revolved", revolvedEllipsoid(5, 3)},
          {"extruded",
           cut(new Geom_SurfaceOfLinearExtrusion(wavyPatch()->VIso(0.1), gp_Dir(0.2, 1, 0)), 1, 0, 8)},
          {"offset", new Geom_OffsetSurface(wavyPatch(), 0.4)},
          {"stretched",
           patch(3, 6, [&](double u, double v) { return gp_Pnt(300 * u, 3 * v, bumps(u, v).Z() / 5); })},
          {"tiny", Surface::DownCast(wavyPatch()->Transformed(tiny))},
          {"huge", Surface::DownCast(wavyPatch()->Transformed(huge))}};
}

TopoDS_Wire circle(double radius, const gp_Dir& axis) {
  return BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(gp_Circ(gp_Ax2({}, axis), radius)));
}

} // namespace

BOOST_AUTO_TEST_SUITE(intrinsic_suite)

BOOST_AUTO_TEST_CASE(every_kind_of_surface) {
  for (const auto& [name, surface] : everyKind())
    for (std::uint64_t seed = 0; seed < 6; ++seed)
      BOOST_TEST_CONTEXT(name << " seed " << seed) {
        Random random(seed);
        std::array<double, 4> b{};
        surface->Bounds(b[0], b[1], b[2], b[3]);
        const gp_XY margin = gp_XY(b[1] - b[0], b[3] - b[2]) * 0.1;
        const bool closed = seed % 2 == 1;
        const UvList pairs =
            seededPairs(random, 7, closed, gp_XY(b[0], b[2]) + margin, gp_XY(b[1], b[3]) - margin);
        const PointList points = imagesOf(surface, pairs);
        const TopoDS_Face face = BRepBuilderAPI_MakeFace(surface, 1e-7);
        const SurfaceResult result = checkPromise(face, points, onSurface(Intrinsic{}, closed));
        BOOST_CHECK_SMALL(worstMiss(result.curve, points, result.parameters), 1e-7);
        if (seed < 2)
          for (const SurfaceMethod& method : {SurfaceMethod(VariableDegree{}), SurfaceMethod(Nu{})})
            checkDelivered(interpolateOnSurface(face, points, onSurface(method, closed)), face);
      }
}

BOOST_AUTO_TEST_CASE(wild_polygons) {
  const Surface torus = new Geom_ToroidalSurface(gp::XOY(), 800, 300);
  for (std::uint64_t seed = 0; seed < 150; ++seed)
    BOOST_TEST_CONTEXT("seed " << seed) {
      Random random(seed);
      UvList pairs;
      for (const gp_Pnt& p : walk(random, 8, {100, 1e-5, 3.1, 0, true}))
        pairs.emplace_back(1 + p.X() / 500, 1 + p.Y() / 200);
      checkPromise(faceOf(torus), imagesOf(torus, pairs), onSurface(Intrinsic{}, seed % 3 == 0));
    }
}

BOOST_AUTO_TEST_CASE(the_curvature_has_the_polygons_signs_by_plain_sampling) {
  // On a sphere the polygon's turn has a closed form.
  const Surface sphere = new Geom_SphericalSurface(gp::XOY(), 1);
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    Random random(seed);
    const PointList p = imagesOf(sphere, seededPairs(random, 7, false, {0.5, -1}, {4, 1}));
    const SurfaceResult result = interpolateOnSurface(sphere, p);
    const auto sign = [&](std::size_t i) {
      i = std::clamp<std::size_t>(i, 1, 5);
      return std::copysign(1.0, p[i - 1].XYZ().DotCross(p[i].XYZ(), p[i + 1].XYZ()));
    };
    for (std::size_t i = 0; i < 6; ++i) {
      const double step = (result.parameters[i + 1] - result.parameters[i]) / 500;
      double unchanged = 0;
      double wrong = 0;
      for (int k = 0; k < 500; ++k) {
        const double turn =
            geodesicCurvature(sphere, result.pcurve, result.parameters[i] + (k + 0.5) * step) * step;
        unchanged += std::max(0.0, -turn * sign(i));
        wrong = std::min(unchanged, wrong + std::max(0.0, -turn * sign(i + 1)));
      }
      BOOST_CHECK_LE(wrong, 1e-4);
    }
    BOOST_CHECK(result.curve->IsCN(2) && result.pcurve->IsCN(2));
  }
}

BOOST_AUTO_TEST_CASE(the_chart_does_not_matter_even_at_its_poles) {
  const Surface sphere = new Geom_SphericalSurface(gp::XOY(), 5);
  const PointList points =
      imagesOf(sphere, {{0.3, 0.1}, {0.9, 0.5}, {1.3, 0.3}, {2, 0.6}, {2.2, -0.2}, {1.2, -0.5}});
  for (const bool closed : {false, true}) {
    const SurfaceResult plain = checkPromise(faceOf(sphere), points, onSurface(Intrinsic{}, closed));
    const gp_XYZ between =
        plain.exact.evaluate(0.4 * plain.parameters[2] + 0.6 * plain.parameters[3]).point.XYZ();
    // The pole is put nowhere special, at an end, at an inner point, on the curve, and just beside it.
    for (const gp_XYZ& pole : {gp_XYZ(1, 2, 3), points[0].XYZ(), points[2].XYZ(), between,
                               between + gp_XYZ(0, 0, 1e-3), points[1].XYZ() + gp_XYZ(0, 0, 1e-5)}) {
      const Surface turned = new Geom_SphericalSurface(gp_Ax3({}, pole), 5);
      for (const Surface& surface : {turned, nurbsOf(turned)})
        BOOST_TEST_CONTEXT("closed " << closed << ", pole " << pole.X() << ' ' << pole.Z()
                                     << (surface == turned ? "" : ", NURBS")) {
          BOOST_CHECK_SMALL(
              gap(plain.curve, checkPromise(faceOf(surface), points, onSurface(Intrinsic{}, closed)).curve),
              2e-7);
        }
    }
  }
}

BOOST_AUTO_TEST_CASE(points_of_a_circle_give_that_circle) {
  const Surface sphere = new Geom_SphericalSurface(gp::XOY(), 2);
  const PointList points = imagesOf(sphere, {{0.5, 0.6}, {1.5, 0.6}, {3.5, 0.6}, {4, 0.6}, {5.9, 0.6}});
  for (const bool closed : {false, true}) {
    const SurfaceResult result = checkPromise(faceOf(sphere), points, onSurface(Intrinsic{}, closed));
    const SurfaceResult inside =
        interpolateOnSurface(TopoDS::Face(faceOf(sphere).Reversed()), points, onSurface(Intrinsic{}, closed));
    for (const double t : {0.0, 1.0, 4.4, 8.0}) {
      BOOST_CHECK_SMALL(result.curve->Value(t).Z() - 2 * std::sin(0.6), 1e-7);
      BOOST_CHECK_CLOSE(result.exact.evaluate(t).geodesicCurvature, std::tan(0.6) / 2, 1e-4);
      BOOST_CHECK_CLOSE(inside.exact.evaluate(t).geodesicCurvature, -std::tan(0.6) / 2, 1e-4);
    }
    BOOST_CHECK_EQUAL(result.curve->IsPeriodic(), closed);
  }
}

BOOST_AUTO_TEST_CASE(geodesic_runs_corners_and_apexes) {
  const TopoDS_Face face = faceOf(wavyPatch());
  const GeodesicResult first = shortestPath(face, gp_Pnt2d(0.1, 0.2), gp_Pnt2d(0.5, 0.4));
  const GeodesicResult second = shortestPath(face, gp_Pnt2d(0.5, 0.4), gp_Pnt2d(0.4, 0.8));
  const auto on = [](const GeodesicResult& path, double share) {
    return path.exact.evaluate(share * path.length).uv;
  };
  BOOST_CHECK_SMALL(gap(interpolateOnSurface(face, UvList{on(first, 0), on(first, 1)}).curve, first.curve),
                    1e-7);

  const SurfaceResult run =
      checkPromise(face, UvList{on(first, 0), on(first, 0.4), on(first, 1), {0.7, 0.7}, {0.6, 0.9}});
  BOOST_CHECK(run.corners.empty());
  BOOST_CHECK_SMALL(run.curve->Value(0.8 * first.length).Distance(first.curve->Value(0.8 * first.length)),
                    1e-7);
  const SurfaceResult bent =
      checkPromise(face, UvList{on(first, 0), on(first, 0.4), on(first, 1), on(second, 0.5), on(second, 1)});
  BOOST_CHECK(bent.corners == Indices{2} && bent.wire.NbChildren() == 2);

  const Surface cone = new Geom_ConicalSurface(gp::XOY(), 0.6, 0);
  BOOST_CHECK(checkPromise(faceOf(cone, 0, 2 * pi, 0, 9),
                           imagesOf(cone, {{1, 7}, {1.5, 4}, {0, 0}, {4, 3}, {4.3, 6}, {5, 7}}))
                  .corners == Indices{2});
}

BOOST_AUTO_TEST_CASE(the_curve_stays_inside_the_face) {
  const TopoDS_Face square = BRepBuilderAPI_MakeFace(gp_Pln(), -5, 5, -5, 5);
  const TopoDS_Face plate = BRepBuilderAPI_MakeFace(square, circle(1, -gp::DZ()));
  const TopoDS_Face disc = BRepBuilderAPI_MakeFace(circle(5, gp::DZ()));
  const std::vector<std::pair<TopoDS_Face, PointList>> cases{
      {square, {{-4, 0, 0}, {-3, 4.9, 0}, {3, 4.9, 0}, {4, 0, 0}}},         // close to a side
      {square, {{-4, 0, 0}, {-1, 5, 0}, {4, 3, 0}, {4.5, -2, 0}}},          // touching it
      {square, {{-4, 0, 0}, {-3, 5, 0}, {3, 5, 0}, {4, 0, 0}}},             // along it
      {square, {{-5, -4, 0}, {-4.8, 2, 0}, {0, 3, 0}, {5, 0, 0}}},          // from side to side
      {square, {{0, -3, 0}, {3, 0, 0}, {5, 5, 0}, {0, 4, 0}}},              // into a corner
      {plate, {{-4, -4, 0}, {-3, -1.05, 0}, {3, -1.05, 0}, {4, -4, 0}}},    // past a hole
      {disc, {{-3, -3, 0}, {-3, 4, 0}, {3, 4, 0}, {5, 0, 0}, {0, -1, 0}}}}; // on a round boundary
  for (const auto& [face, points] : cases)
    BOOST_TEST_CONTEXT("case " << points[1].X() << ' ' << points[1].Y()) {
      const SurfaceResult result = checkPromise(face, points);
      BOOST_CHECK(liesInside(result.wire, face));
      BOOST_CHECK(result.corners == (points[2].Distance({5, 5, 0}) == 0 ? Indices{2} : Indices{}));
    }
  const SurfaceResult across =
      interpolateOnSurface(plate, PointList{{-4, -3, 0}, {-3, 0, 0}, {3, 0.2, 0}, {4, 3, 0}});
  BOOST_CHECK(across.outsideSpans == Indices{1} && across.failingSpans.empty());
}

BOOST_AUTO_TEST_CASE(parameters_tangents_and_corners) {
  const TopoDS_Face face = faceOf(wavyPatch());
  const UvList pairs{{0.1, 0.2}, {0.3, 0.6}, {0.5, 0.7}, {0.7, 0.6}, {0.9, 0.3}};
  const SurfaceResult plain = checkPromise(face, pairs);
  SurfaceOptions options;
  options.parameters = {1, 2, 7, 7.5, 9};
  const SurfaceResult given = checkPromise(face, pairs, options);
  BOOST_CHECK(given.curve->IsCN(2));
  BOOST_CHECK_SMALL(worstMiss(given.curve, imagesOf(wavyPatch(), pairs), options.parameters), 1e-7);
  BOOST_CHECK_CLOSE(given.exact.evaluate(7).geodesicCurvature,
                    plain.exact.evaluate(plain.parameters[2]).geodesicCurvature, 1e-3);

  options = {};
  options.corners = {3};
  options.tangents = {{2, plain.exact.evaluate(plain.parameters[2] + 0.1).d1}};
  const SurfaceResult steered = checkPromise(face, pairs, options);
  const gp_Vec normal = wavyPatch()->DN(0.5, 0.7, 1, 0).Crossed(wavyPatch()->DN(0.5, 0.7, 0, 1)).Normalized();
  BOOST_CHECK_SMALL(
      steered.curve->DN(steered.parameters[2], 1).Crossed(options.tangents[0].direction).Dot(normal), 1e-6);
  BOOST_CHECK(steered.contraryTangents.empty() && steered.wire.NbChildren() == 2);

  options = {};
  options.tangents = {{0, {1, 0, 0}}};
  const SurfaceResult contrary = interpolateOnSurface(face, pairs, options);
  BOOST_CHECK(contrary.contraryTangents == Indices{0} && contrary.failingSpans == Indices{0});
}

BOOST_AUTO_TEST_SUITE_END()
