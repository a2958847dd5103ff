// Points that are nearly in line, on a cylinder. It unrolls, so the shapes of the plane are known there too.
#include "support/outlines.hpp"
#include "support/surface_checks.hpp"

#include <shapespline/check_surface_shape.hpp>

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <gp_Circ.hxx>
#include <gp_Pln.hxx>

using namespace shapespline;
using namespace support;

namespace {

constexpr double radius = 30;

TopoDS_Face cylinder() {
  static const TopoDS_Face face =
      faceOf(new Geom_CylindricalSurface(gp::XOY(), radius), 0, 2 * pi, -200, 200);
  return face;
}

PointList wrapped(PointList points) {
  for (gp_Pnt& p : points)
    p.SetCoord(radius * std::cos(p.X() / radius), radius * std::sin(p.X() / radius), p.Y());
  return points;
}

ShapeReport reportOn(const SurfaceResult& result, const PointList& points, const SurfaceOptions& options) {
  return checkShape(cylinder(), result.wire, points, {options.closed, 1e-7, options.limits, {}});
}

} // namespace

BOOST_AUTO_TEST_SUITE(in_line_suite)

BOOST_AUTO_TEST_CASE(polygons_come_out_as_polygons) {
  Random random(1);
  for (const PointList& corners : polygons())
    for (const std::size_t spans : {2U, 4U})
      for (const int decimals : {3, 6})
        BOOST_TEST_CONTEXT(corners.size() << " corners, " << spans << " spans, " << decimals << " decimals") {
          const PointList flat =
              moved(alongSides(corners, spans, true, &random), turnInPlane(random.uniform(0, 7)));
          const SurfaceResult result = interpolateOnSurface(cylinder(), rounded(wrapped(flat), decimals),
                                                            onSurface(Intrinsic{}, true));
          BOOST_CHECK(result.failingSpans.empty() && result.corners.size() == corners.size());
          for (std::size_t i = 0; i + 1 < flat.size(); ++i) {
            const gp_Pnt middle = wrapped({gp_Pnt((flat[i].XYZ() + flat[i + 1].XYZ()) / 2)})[0];
            BOOST_CHECK_LE(
                result.curve->Value((result.parameters[i] + result.parameters[i + 1]) / 2).Distance(middle),
                3 * std::pow(10.0, -decimals));
          }
        }
}

BOOST_AUTO_TEST_CASE(a_wave_round_the_cylinder_is_a_wave) {
  for (const std::size_t perPeriod : {4U, 8U})
    for (const int decimals : {3, 13}) {
      PointList flat = wave(10, perPeriod, 4);
      flat.pop_back();
      for (gp_Pnt& p : flat)
        p.SetX(p.X() / 40 * pi * radius);
      const PointList points = rounded(wrapped(flat), decimals);
      const SurfaceOptions options = onSurface(Intrinsic{}, true);
      const SurfaceResult result = interpolateOnSurface(cylinder(), points, options);
      const ShapeReport report = reportOn(result, points, options);
      BOOST_CHECK(result.corners.empty() && result.failingSpans.empty() && report.failingSpans.empty());
      // At its peaks the sine has a radius of 1 / (amplitude times the square of its wave number).
      BOOST_CHECK_CLOSE(result.leastRadius, radius * radius / 40, 20);
      BOOST_CHECK_CLOSE(result.leastRadius, report.leastRadius, 1);
      BOOST_CHECK_EQUAL(result.leastRadiusPoint % (perPeriod / 2), perPeriod / 4);
    }
}

BOOST_AUTO_TEST_CASE(no_bend_hides_a_corner_unless_corners_are_off) {
  const PointList points = wrapped({{0, 0, 0},
                                    {10, 0, 0},
                                    {20, 0, 0},
                                    {30, 0, 0},
                                    {33.333, 1.924, 0},
                                    {36.667, 3.849, 0},
                                    {40, 5.774, 0}});
  BOOST_CHECK(interpolateOnSurface(cylinder(), points).corners == Indices{3});
  SurfaceOptions options;
  options.automaticCorners = false;
  const SurfaceResult smooth = interpolateOnSurface(cylinder(), points, options);
  BOOST_CHECK(smooth.corners.empty() && smooth.leastRadius > 2 && !smooth.failingSpans.empty());
  BOOST_CHECK_GT(interpolateOnSurface(cylinder(), points, onSurface(Nu{})).leastRadius, 3.8 / 250);
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    Random random(seed);
    const SurfaceResult result =
        interpolateOnSurface(cylinder(), wrapped(walk(random, 10, {4, 1e-6, 1.5, 0.2, true})));
    BOOST_CHECK_MESSAGE(result.failingSpans.empty() && result.leastRadius > 1.0 / 200, "seed " << seed);
  }
}

BOOST_AUTO_TEST_CASE(failing_spans_are_those_that_the_check_finds) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const PointList points = wrapped(walk(random, 4 + random.below(5), {8, 1e-4, 2.5, 0.3, true}));
    SurfaceOptions options = onSurface(allSurfaceMethods()[random.below(3)], random.chance(0.4));
    options.automaticCorners = random.chance(0.7);
    for (std::size_t i = 1; i < points.size(); ++i)
      if (random.chance(0.2))
        options.corners.push_back(i);
    if (!options.closed && random.chance(0.3))
      options.tangents = {{0, gp_Vec(0, 1, random.uniform(-1, 1))}};
    const SurfaceResult result = interpolateOnSurface(cylinder(), points, options);
    BOOST_CHECK_MESSAGE(result.failingSpans == reportOn(result, points, options).failingSpans,
                        "seed " << seed);
  }
}

BOOST_AUTO_TEST_CASE(a_curve_may_go_round_a_hole_that_its_chords_cross) {
  const TopoDS_Wire hole =
      BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(gp_Circ(gp_Ax2({}, -gp::DZ()), 5.5)));
  const TopoDS_Face plate =
      BRepBuilderAPI_MakeFace(BRepBuilderAPI_MakeFace(gp_Pln(), -20, 20, -20, 20), hole);
  const SurfaceResult result = interpolateOnSurface(plate, arc(4, pi / 2, 7), onSurface(Intrinsic{}, true));
  BOOST_CHECK(result.outsideSpans.empty() && liesInside(result.wire, plate));
}

BOOST_AUTO_TEST_SUITE_END()
