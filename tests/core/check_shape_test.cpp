#include "support/checks.hpp"

#include <shapespline/check_shape.hpp>

#include <GeomConvert.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_Circle.hxx>

using namespace shapespline;
using namespace support;

namespace {

SpanShape bezierShape(const PointList& poles) {
  const Curve curve = GeomConvert::CurveToBSplineCurve(
      new Geom_BezierCurve(NCollection_Array1<gp_Pnt>(poles[0], 1, static_cast<int>(poles.size()))));
  return checkShape(curve, {poles.front(), poles.back()}).spans.at(0);
}

} // namespace

BOOST_AUTO_TEST_SUITE(check_shape_suite)

BOOST_AUTO_TEST_CASE(a_rational_circle_has_its_closed_forms) {
  const Curve circle = GeomConvert::CurveToBSplineCurve(new Geom_Circle(gp::XOY(), 4));
  gp_Trsf turn;
  turn.SetRotation(gp::OZ(), 2.5);
  for (const double step : {pi / 3, -pi / 3}) {
    const ShapeReport report = checkShape(circle, moved(arc(6, step, 4), turn), {true, {}, 1e-7, {}, {}});
    BOOST_CHECK(report.failingSpans.empty());
    BOOST_CHECK_SMALL(report.distance, 1e-12);
    BOOST_CHECK_CLOSE(report.bendingEnergy, 2 * pi / 4, 1e-4);
    BOOST_CHECK_SMALL(report.curvatureVariation, 1e-10);
    for (const SpanShape& span : report.spans)
      BOOST_CHECK_CLOSE(span.bow, 1 - std::cos(pi / 6), 1e-8);
  }
}

BOOST_AUTO_TEST_CASE(turning_agrees_with_dense_sampling) {
  double largest = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const PointList points = walk(random, 8, {3, 0.05, 1.2, 0, seed % 2 == 0});
    const CurveResult result =
        interpolate(points, optionsFor(seed % 4 < 2 ? CurveMethod(L1{2}) : VariableDegree{{3}}));
    for (const SpanShape& span : checkShape(result.curve, points).spans) {
      BOOST_CHECK_SMALL(span.first - result.parameters[span.index], 1e-9);
      const double sampled = sampledWrongTurning(result.curve, span.first, span.last,
                                                 axisAt(points, span.index), axisAt(points, span.index + 1));
      BOOST_CHECK_SMALL(span.wrongTurning - sampled, 3e-4 + 1e-3 * sampled);
      largest = std::max(largest, sampled);
    }
  }
  BOOST_CHECK_GT(largest, 0.1);
}

BOOST_AUTO_TEST_CASE(a_wiggle_between_any_samples_is_found) {
  const PointList points = arc(5, 0.5);
  const Curve curve = interpolate(points).curve;
  for (int k = 0; k < 5; ++k)
    curve->InsertKnot(0.6 + 1e-5 * k);
  BOOST_CHECK(checkShape(curve, points).failingSpans.empty());
  curve->SetPole(6, curve->Pole(6).XYZ() * (1 + 1e-8));
  BOOST_CHECK(checkShape(curve, points).failingSpans == Indices{1});
}

BOOST_AUTO_TEST_CASE(loops_cusps_bow_and_distance) {
  const SpanShape loop = bezierShape({{0, 0, 0}, {2, 1, 0}, {-1, 1, 0}, {1, 0, 0}});
  const SpanShape cusp = bezierShape({{0, 0, 0}, {1, 1, 0}, {0, 1, 0}, {1, 0, 0}});
  const SpanShape bulb = bezierShape({{0, 0, 0}, {-1, 1, 0}, {2, 1, 0}, {1, 0, 0}});
  BOOST_CHECK(loop.loop && !loop.cusp && cusp.cusp && !bulb.loop && !bulb.cusp);
  BOOST_CHECK_CLOSE(bulb.bow, 0.75, 1e-10);
  BOOST_CHECK(bezierShape({{0, 0, 0}, {2, 0, 0}, {-1, 0, 0}, {1, 0, 0}}).cusp);

  PointList points = arc(6, 0.5);
  const Curve curve = interpolate(points).curve;
  points[3].SetZ(0.01);
  const ShapeReport report = checkShape(curve, points);
  BOOST_CHECK_CLOSE(report.distance, 0.01, 1e-6);
  BOOST_CHECK((report.failingSpans == Indices{2, 3}));
}

BOOST_AUTO_TEST_CASE(points_are_found_on_a_curve_that_crosses_itself) {
  const PointList eight{{0, 0, 0},  {1, 1, 0},  {2, 0, 0},   {1, -1, 0}, {0, 0, 0},
                        {-1, 1, 0}, {-2, 0, 0}, {-1, -1, 0}, {0, 0, 0}};
  const CurveResult result = interpolate(eight);
  for (const SpanShape& span : checkShape(result.curve, eight).spans)
    BOOST_CHECK_SMALL(span.last - result.parameters[span.index + 1], 1e-9);
}

BOOST_AUTO_TEST_CASE(bad_input) {
  const Curve curve = interpolate(arc(4, 1)).curve;
  checkError([] { checkShape(Curve(), arc(4, 1)); }, ErrorCode::InvalidGeometry, "null");
  checkError(
      [&] {
        checkShape(curve, arc(4, 1), {true, {}, 1e-7, {}, {}});
      },
      ErrorCode::InvalidGeometry, "the curve is not");
  checkError(
      [&] {
        checkShape(curve, arc(4, 1), {false, {0, 1, 2, 9}, 1e-7, {}, {}});
      },
      ErrorCode::InvalidParameters, "to 9");
}

BOOST_AUTO_TEST_SUITE_END()
