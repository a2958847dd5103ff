#include "support/checks.hpp"

#include <shapespline/check_shape.hpp>

using namespace shapespline;
using namespace support;

namespace {

/// The default's promise, judged by `checkShape`.
CurveResult checkPromise(const PointList& points, const CurveOptions& options = {}) {
  CurveResult result = interpolate(points, options);
  const ShapeReport report = checkShape(
      result.curve, points, {options.closed, result.parameters, 1e-7, options.monotone, options.limits});
  BOOST_CHECK(result.failingSpans.empty());
  for (const SpanShape& s : report.spans)
    if (!s.passes)
      BOOST_ERROR("span " << s.index << " of " << points.size() << ": turning " << s.wrongTurning << ", bow "
                          << s.bow << ", backtracking " << s.backtracking << ", distance " << s.distance
                          << ", loop " << s.loop << ", cusp " << s.cusp);
  BOOST_CHECK_EQUAL(result.curve->Degree(), 3);
  if (result.corners.empty())
    BOOST_CHECK_LE(highestInnerMultiplicity(result.curve), 1);
  return result;
}

} // namespace

BOOST_AUTO_TEST_SUITE(tension_suite)

BOOST_AUTO_TEST_CASE(smooth_data_gives_the_classical_spline) {
  const PointList points = smoothPoints(40);
  const CurveResult result = checkPromise(points);
  BOOST_CHECK(result.tightenedSpans.empty());
  BOOST_CHECK_EQUAL(result.curve->NbKnots(), 40);
  // OCCT's spline has other ends, whose effect dies away.
  const Curve occt = occtSpline(points);
  BOOST_CHECK_SMALL(
      occt->Value(result.parameters[20] + 0.7).Distance(result.curve->Value(result.parameters[20] + 0.7)),
      1e-10);
  BOOST_CHECK_EQUAL(checkPromise(arc(9, 2 * pi / 9), optionsFor(Tension{}, true)).curve->NbPoles(), 9);
}

BOOST_AUTO_TEST_CASE(seeded_polygons_meet_the_criterion) {
  for (std::uint64_t seed = 0; seed < 6000; ++seed)
    BOOST_TEST_CONTEXT("seed " << seed) {
      Random random(seed);
      const Roughness roughness{random.logUniform(1.01, 1e4), random.logUniform(1e-6, 0.5),
                                random.chance(0.5) ? 1.5 : pi - 1e-4, random.chance(0.4) ? 0.35 : 0,
                                random.chance(0.6)};
      PointList points = walk(random, 3 + random.below(14), roughness);
      gp_Trsf away;
      away.SetTranslation(gp_Vec(1, -0.7, roughness.planar ? 0 : 0.4) * (random.chance(0.3) ? 1e6 : 0));
      points = moved(points, away);
      CurveOptions options = optionsFor(Tension{}, random.chance(0.3));
      if (random.chance(0.3))
        options.parametrisation =
            random.chance(0.5) ? Parametrisation::Centripetal : Parametrisation::Uniform;
      if (random.chance(0.25))
        options.monotone = {random.chance(0.5), random.chance(0.7), random.chance(0.5)};
      checkPromise(points, options);
    }
}

BOOST_AUTO_TEST_CASE(plain_sampling_agrees) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    Random random(seed);
    const PointList points = walk(random, 10, {1000, 1e-4, 3, 0.2, seed % 2 == 0});
    const CurveResult result = interpolate(points);
    const auto turn = [&](std::size_t i) {
      i = std::clamp<std::size_t>(i, 1, points.size() - 2);
      return gp_Vec(points[i - 1], points[i]).Angle(gp_Vec(points[i], points[i + 1]));
    };
    const auto isInner = [&](std::size_t i) { return i > 0 && i + 1 < points.size(); };
    const auto mayInflect = [&](std::size_t i) {
      return isInner(i) && 40 * turn(i) < std::max(turn(i - 1), turn(i + 1)) &&
             axisAt(points, i - 1).Dot(axisAt(points, i + 1)) < -0.8;
    };
    const auto isRoundedOff = [&](std::size_t i) {
      return isInner(i) && turn(i) < 5 * pi / 180 && 4 * (turn(i - 1) + turn(i + 1)) < turn(i) * turn(i);
    };
    const auto wrong = [&](std::size_t from, std::size_t to) {
      return sampledWrongTurning(result.curve, result.parameters[from], result.parameters[to],
                                 axisAt(points, from), axisAt(points, to));
    };
    // A span meets its own rule, or with its neighbour that of an inflection.
    for (std::size_t i = 0; i + 1 < points.size(); ++i)
      BOOST_CHECK(wrong(i, i + 1) <= 1e-6 || isRoundedOff(i) || isRoundedOff(i + 1) ||
                  (mayInflect(i) && wrong(i - 1, i + 1) <= 2e-6) ||
                  (mayInflect(i + 1) && wrong(i, i + 2) <= 2e-6));
  }
}

BOOST_AUTO_TEST_CASE(long_rough_curves_and_grid_paths_meet_the_criterion) {
  Random random(7);
  checkPromise(walk(random, 5000, {100, 1e-4, 3.1, 0.1, false}));
  checkPromise(walk(random, 5000, {}), optionsFor(Tension{}, true));
  // On a grid there are exact ties: runs, level steps, reversals and repeats.
  for (int trial = 0; trial < 600; ++trial)
    BOOST_TEST_CONTEXT("trial " << trial) {
      PointList points{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}};
      const auto step = [&] { return real(random.below(4)) - 1; };
      while (points.size() < 14)
        points.push_back(points.back().Translated(gp_Vec{step(), step(), trial % 2 == 0 ? 0 : step()}));
      CurveOptions options = optionsFor(Tension{}, trial % 3 == 0);
      options.monotone = {random.chance(0.3), random.chance(0.3), random.chance(0.3)};
      checkPromise(points, options);
    }
}

BOOST_AUTO_TEST_CASE(straight_runs_and_corners) {
  const PointList bend{{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {3, 1, 0}, {3, 3, 0}, {3, 4, 0}, {3, 5, 0}};
  const CurveResult smooth = checkPromise(bend);
  BOOST_CHECK(smooth.corners.empty());
  for (const gp_Pnt& p : sample(smooth.curve, 0, smooth.parameters[2], 50))
    BOOST_CHECK_SMALL(p.Y(), 1e-14);
  for (const double degrees : {4.9, 5.0, 90.0}) {
    const gp_Vec out(std::cos(degrees * pi / 180), std::sin(degrees * pi / 180), 0);
    const PointList runs{{-2, 0, 0}, {-1, 0, 0}, {0, 0, 0}, out.XYZ(), out.XYZ() * 2};
    BOOST_CHECK(checkPromise(runs).corners == (degrees < 5 ? Indices{} : Indices{2}));
  }
  BOOST_CHECK(checkPromise({{0, 0, 0}, {2, 0, 0}, {1, 0, 0}}).corners == Indices{1});
}

BOOST_AUTO_TEST_CASE(tension_is_local) {
  PointList points = arc(60, 0.05, 20);
  const Curve before = interpolate(points).curve;
  points[30].SetXYZ(points[30].XYZ() * 1.001);
  const CurveResult result = checkPromise(points);
  BOOST_REQUIRE(!result.tightenedSpans.empty());
  BOOST_CHECK_GE(result.tightenedSpans.front(), 27U);
  BOOST_CHECK_LE(result.tightenedSpans.back(), 32U);
  BOOST_CHECK_SMALL(before->Value(5.5).Distance(result.curve->Value(5.5)), 1e-12);
}

BOOST_AUTO_TEST_CASE(rounded_airfoils_cost_little_energy) {
  std::vector<double> ratios;
  for (int i = 0; i < 41; ++i) {
    const PointList points =
        naca(0.002 * i, 0.08 + 0.003 * i, 17 + static_cast<std::size_t>(i), i % 2 == 0 ? 1e-4 : 1e-5);
    ratios.push_back(checkShape(checkPromise(points).curve, points).bendingEnergy /
                     checkShape(occtSpline(points), points).bendingEnergy);
  }
  std::sort(ratios.begin(), ratios.end());
  BOOST_CHECK_LE(ratios[ratios.size() / 2], 1.1);
}

BOOST_AUTO_TEST_CASE(agreeable_tangents_keep_the_promise) {
  for (std::uint64_t seed = 0; seed < 500; ++seed)
    BOOST_TEST_CONTEXT("seed " << seed) {
      Random random(seed);
      const PointList points = walk(random, 9, {30, 1e-3, 2.5, 0, seed % 2 == 0});
      CurveOptions options;
      for (std::size_t i = 1; i < 8; ++i)
        if (const double share = random.uniform(0.02, 0.98); random.chance(0.4))
          options.tangents.push_back({i, gp_Vec(points[i - 1], points[i]).Normalized() * share +
                                             gp_Vec(points[i], points[i + 1]).Normalized() * (1 - share)});
      if (seed % 3 == 0)
        options.tangents.push_back({0, gp_Vec(points[0], points[1])});
      BOOST_CHECK(checkPromise(points, options).contraryTangents.empty());
    }
}

BOOST_AUTO_TEST_CASE(a_tangent_leaves_no_flat_spot_on_a_circle) {
  CurveOptions options = optionsFor(Tension{}, true);
  options.tangents = {{3, {-1, 0, 0}}};
  const CurveResult result = checkPromise(arc(12, pi / 6), options);
  for (int k = 0; k < 300; ++k)
    BOOST_CHECK_CLOSE(curvatureAt(result.curve, k * result.curve->Period() / 300).Z(), 1, 10);
}

BOOST_AUTO_TEST_CASE(a_looser_limit_tightens_less) {
  const PointList points = naca(0.02, 0.12, 60, 1e-4);
  CurveOptions loose;
  loose.limits = {0.01, 0.01};
  BOOST_CHECK_LT(checkPromise(points, loose).tightenedSpans.size(),
                 checkPromise(points).tightenedSpans.size());
}

BOOST_AUTO_TEST_CASE(what_rounding_spoils_is_reported) {
  Random random(5);
  gp_Trsf away;
  away.SetTranslation(gp_Vec(1e12, 1e12, 0));
  const PointList points = moved(walk(random, 200, {3, 1e-5, 1, 0, true}), away);
  const CurveResult result = interpolate(points);
  CheckOptions check{false, result.parameters, 1e-2, {}, {}};
  BOOST_CHECK(!result.failingSpans.empty());
  BOOST_CHECK(result.failingSpans == checkShape(result.curve, points, check).failingSpans);
}

BOOST_AUTO_TEST_SUITE_END()
