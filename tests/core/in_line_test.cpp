// Points that are in line, exactly or nearly: polygons, waves, and bends that have no room.
#include "support/checks.hpp"
#include "support/outlines.hpp"

#include <shapespline/check_shape.hpp>

#include <gp_Lin.hxx>

using namespace shapespline;
using namespace support;

namespace {

CurveResult draw(const PointList& points, bool closed = false) {
  CurveResult result = interpolate(points, optionsFor(Tension{}, closed));
  BOOST_CHECK(result.failingSpans.empty());
  return result;
}

ShapeReport reportOn(const CurveResult& result, const PointList& points, const CurveOptions& options = {}) {
  return checkShape(result.curve, points,
                    {options.closed, result.parameters, options.tolerance, options.monotone, options.limits});
}

PointList chamfer() {
  return {{0, 0, 0},          {10, 0, 0},         {20, 0, 0},    {30, 0, 0},
          {33.333, 1.924, 0}, {36.667, 3.849, 0}, {40, 5.774, 0}};
}

/// Points on a grid or a rough walk, with any mix of options.
std::pair<PointList, CurveOptions> randomMix(std::uint64_t seed) {
  Random random(seed);
  const bool planar = random.chance(0.6);
  PointList points = walk(random, 4 + random.below(8), {20, 1e-4, 3, 0.3, planar});
  const auto whole = [&] { return real(random.below(9)) - 4; };
  if (random.chance(0.5))
    for (std::size_t i = 0; i < points.size(); ++i)
      points[i] = i < 3 ? gp_Pnt(real(i), real(i % 2), 0) : gp_Pnt{whole(), whole(), planar ? 0 : whole()};
  const std::vector<CurveMethod> methods{Tension{}, Tension{}, Tension{}, VariableDegree{}, Nu{}};
  CurveOptions options = optionsFor(methods[random.below(methods.size())], random.chance(0.5));
  const bool tension = std::holds_alternative<Tension>(options.method);
  options.automaticCorners = random.chance(0.8);
  if (tension && random.chance(0.4))
    options.monotone = {random.chance(0.5), random.chance(0.5), random.chance(0.5)};
  if (random.chance(0.3))
    options.parametrisation = random.chance(0.5) ? Parametrisation::Centripetal : Parametrisation::Uniform;
  if (random.chance(0.2))
    options.cornerAngle = random.uniform(0.5, 3);
  if (random.chance(0.2))
    options.limits = {random.logUniform(1e-8, 0.1), random.logUniform(1e-8, 0.1)};
  for (std::size_t i = 0; i < points.size(); ++i) {
    const gp_Vec direction{whole(), whole() + 0.5 * real(random.below(2)), planar ? 0 : whole()};
    if (random.chance(0.1))
      options.corners.push_back(i);
    else if (random.chance(0.12) && direction.Magnitude() > 0 && (tension || (i == 0 && !options.closed)))
      options.tangents.push_back({i, direction});
  }
  return {points, options};
}

} // namespace

BOOST_AUTO_TEST_SUITE(in_line_suite)

BOOST_AUTO_TEST_CASE(polygons_come_out_as_polygons) {
  Random random(1);
  for (const PointList& corners : polygons())
    for (const std::size_t spans : {2U, 3U, 7U})
      for (const int decimals : {3, 6, 13})
        for (const bool closed : {false, true})
          BOOST_TEST_CONTEXT(corners.size()
                             << " corners, " << spans << " spans, " << decimals << " decimals") {
            const gp_Trsf by = random.chance(0.3)
                                   ? motion(random.logUniform(1, 50))
                                   : turnInPlane(random.uniform(0, 7), random.logUniform(1, 50));
            const PointList points =
                rounded(moved(alongSides(corners, spans, closed, &random), by), decimals);
            const CurveResult result = draw(points, closed);
            Indices expected;
            for (std::size_t i = closed ? 0 : spans; i + 1 < points.size(); i += spans)
              expected.push_back(i);
            BOOST_CHECK(result.corners == expected);
            BOOST_CHECK_LE(farthestFromChords(result.curve, points, result.parameters),
                           3 * std::pow(10.0, -decimals) + 1e-11);
          }
}

BOOST_AUTO_TEST_CASE(waves_come_out_as_waves) {
  Random random(2);
  for (const std::size_t perPeriod : {4U, 6U, 8U, 12U, 24U})
    for (const double amplitude : {1, 8, 40})
      for (const int decimals : {3, 13})
        BOOST_TEST_CONTEXT(perPeriod << " a period, amplitude " << amplitude << ", " << decimals
                                     << " decimals") {
          const PointList points = rounded(
              moved(wave(amplitude, perPeriod, 2 + random.below(5)), turnInPlane(random.uniform(0, 7))),
              decimals);
          const CurveResult result = draw(points);
          BOOST_CHECK(result.corners.empty() && reportOn(result, points).failingSpans.empty());
          BOOST_CHECK_LE(greatestCurvature(result.curve), 1.3 * greatestCurvature(occtSpline(points)));
        }
}

BOOST_AUTO_TEST_CASE(turning_scaling_and_rounding_move_the_curve_little) {
  const PointList pipe =
      Turtle().line(100, 2).bend(30, pi / 2, 3).line(100, 2).bend(30, -pi / 2, 3).line(50, 4).open();
  const std::vector<std::pair<PointList, bool>> inputs{
      {wave(10, 4, 4), false},
      {wave(15, 12, 4), false},
      {slot(40, 10, 8, 6), true},
      {slot(40, 10, 2, 3), true},
      {pipe, false},
      {alongSides(polygons()[2], 2, true), true},
      {Turtle().line(40, 4).bend(1e-9, 0.05, 1).line(40, 4).open(), false}};
  Random random(3);
  for (std::size_t k = 0; k < inputs.size(); ++k)
    for (int trial = 0; trial < 30; ++trial)
      BOOST_TEST_CONTEXT("input " << k << ", trial " << trial) {
        const auto& [points, closed] = inputs[k];
        const double scale = random.logUniform(1, 100);
        const gp_Trsf by = trial % 3 == 0 ? motion(scale) : turnInPlane(random.uniform(0, 7), scale);
        const int decimals = 3 + trial % 7;
        const CurveResult exact = draw(points, closed);
        const CurveResult other = draw(rounded(moved(points, by), decimals), closed);
        BOOST_CHECK(other.corners == exact.corners);
        BOOST_CHECK_LE(gap(Curve::DownCast(exact.curve->Transformed(by)), other.curve), 5e-3 * scale);
      }
}

BOOST_AUTO_TEST_CASE(a_point_that_crosses_the_line_makes_no_jump) {
  for (const PointList& points : {alongSides(polygons()[0], 2, true), slot(20, 10, 2, 4)}) {
    Curve before;
    for (int step = -200; step <= 200; ++step) {
      PointList nudged = points;
      nudged[1].SetY(1e-3 * step * std::abs(step) / 20);
      const Curve curve = draw(nudged, true).curve;
      // The ladder of tensions has steps of its own, which grow with the point's distance from the line.
      if (!before.IsNull())
        BOOST_CHECK_LE(distanceBetween(curve, before), 1e-3 + 2.5 * std::abs(nudged[1].Y()));
      before = curve;
    }
  }
}

BOOST_AUTO_TEST_CASE(a_line_between_arcs_stays_straight_whichever_way_they_bend) {
  for (const double roll : {0.0, pi / 2, pi}) {
    const PointList points = Turtle().bend(30, pi / 2, 3).line(100, 2).roll(roll).bend(30, pi / 2, 3).open();
    const CurveResult result = draw(points);
    const gp_Lin line(points[3], gp_Vec(points[3], points[5]));
    for (const gp_Pnt& p : sample(result.curve, result.parameters[3], result.parameters[5], 40))
      BOOST_CHECK_SMALL(line.Distance(p), 1e-11);
  }
}

BOOST_AUTO_TEST_CASE(two_spans_at_an_inflection_may_change_their_way_only_once) {
  const PointList points = wave(10, 4, 2);
  BOOST_CHECK(checkShape(occtSpline(points), points).failingSpans.empty());
  CurveOptions level; // Level at the inflection, it changes its way three times.
  level.tangents = {{2, {1, 0, 0}}};
  const CurveResult result = interpolate(points, level);
  BOOST_CHECK(result.contraryTangents == Indices{2});
  const Indices failing = reportOn(result, points).failingSpans;
  BOOST_CHECK(std::count(failing.begin(), failing.end(), 1) + std::count(failing.begin(), failing.end(), 2) >
              0);
}

BOOST_AUTO_TEST_CASE(no_bend_hides_a_corner) {
  const PointList knuckle{{0, 0, 0},        {580, 0, 0},       {1160, 0, 0},
                          {1740, 543.7, 0}, {2320, 1099.3, 0}, {2900, 1692.1, 0}};
  BOOST_CHECK(draw(chamfer()).corners == Indices{3} && draw(knuckle).corners == Indices{2});
  for (std::uint64_t seed = 0; seed < 1000; ++seed)
    BOOST_TEST_CONTEXT("seed " << seed) {
      Random random(seed);
      const PointList points = walk(random, 10, {4, 1e-6, 1.5, 0.2, seed % 2 == 0});
      // The longest chord is 4 and the shortest at least 1.
      BOOST_CHECK_GE(reportOn(draw(points), points).leastRadius, 1.0 / 200);
    }
}

BOOST_AUTO_TEST_CASE(without_automatic_corners_the_bend_is_fair_and_reported) {
  CurveOptions options;
  options.automaticCorners = false;
  const CurveResult result = interpolate(chamfer(), options);
  BOOST_CHECK(result.corners.empty() && result.curve->IsCN(2) && result.failingSpans == (Indices{2, 3}));
  BOOST_CHECK_LE(greatestCurvature(result.curve), 1.5 * greatestCurvature(occtSpline(chamfer())));
}

BOOST_AUTO_TEST_CASE(a_tangent_off_a_rounded_run_is_contrary_on_either_side) {
  for (const double y : {-1e-4, 0.0, 1e-4}) {
    CurveOptions options;
    options.tangents = {{0, {1, 1, 0}}};
    const CurveResult result = interpolate({{0, 0, 0}, {10, y, 0}, {20, 0, 0}, {30, 0, 0}}, options);
    BOOST_CHECK(result.contraryTangents == Indices{0} && greatestCurvature(result.curve) < 0.5);
  }
}

BOOST_AUTO_TEST_CASE(tension_stops_before_a_near_cusp_and_the_check_fails_one) {
  const PointList square = rounded(moved(alongSides(polygons()[0], 2, true), turnInPlane(0.5)), 6);
  for (const CurveMethod& method : {CurveMethod(Nu{}), CurveMethod(VariableDegree{})})
    for (const bool closed : {false, true}) {
      const CurveOptions options = optionsFor(method, closed);
      const PointList points = closed ? square : chamfer();
      const ShapeReport report = reportOn(interpolate(points, options), points, options);
      BOOST_CHECK_GE(report.leastRadius, (closed ? 10 : 3.8) / 250);
    }
  const PointList points = arc(5, 0.5);
  const ShapeReport report = reportOn(interpolate(points, optionsFor(Nu{{1e4}})), points);
  BOOST_CHECK(report.spans[1].cusp && report.failingSpans.size() == 4);
}

BOOST_AUTO_TEST_CASE(the_least_radius_has_its_closed_form) {
  // Three points give the parabola y = x^2 / 3, whose radius at its vertex is 1.5.
  const PointList points{{-3, 3, 0}, {0, 0, 0}, {3, 3, 0}};
  const ShapeReport report = reportOn(draw(points), points);
  BOOST_CHECK_CLOSE(report.leastRadius, 1.5, 1e-8);
  BOOST_CHECK_EQUAL(report.leastRadiusPoint, 1U);
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    Random random(seed);
    const PointList rough = walk(random, 6, {2, 0.3, 1.5, 0, seed % 2 == 0});
    const CurveResult result = interpolate(rough, optionsFor(seed % 3 == 0 ? CurveMethod(L1{2}) : Tension{}));
    BOOST_CHECK_CLOSE(reportOn(result, rough).leastRadius, 1 / greatestCurvature(result.curve), 0.5);
  }
}

BOOST_AUTO_TEST_CASE(failing_spans_are_those_that_the_check_finds) {
  constexpr std::uint64_t mixes = 20000;
  std::uint64_t drawn = 0;
  for (std::uint64_t seed = 0; seed < mixes; ++seed)
    BOOST_TEST_CONTEXT("seed " << seed) {
      const auto [points, options] = randomMix(seed);
      CurveResult result;
      try {
        result = interpolate(points, options);
      } catch (const Error& error) { // A repeated point may have got both a corner and a tangent.
        BOOST_CHECK(error.code() == ErrorCode::InvalidOption);
        continue;
      }
      ++drawn;
      BOOST_CHECK(result.failingSpans == reportOn(result, points, options).failingSpans);
      if (std::holds_alternative<Tension>(options.method) && options.automaticCorners &&
          result.contraryTangents.empty())
        BOOST_CHECK(result.failingSpans.empty());
    }
  BOOST_CHECK_GE(drawn, mixes * 98 / 100);
}

BOOST_AUTO_TEST_SUITE_END()
