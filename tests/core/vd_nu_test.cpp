#include "support/checks.hpp"

#include <shapespline/check_shape.hpp>

using namespace shapespline;
using namespace support;

namespace {

/// The example of Li, "Curvature variation minimizing cardinal spline curves".
PointList liPoints() {
  return {{35, 47, 0}, {16, 40, 0}, {15, 15, 0}, {25, 36, 0}, {40, 15, 0},
          {65, 25, 0}, {50, 40, 0}, {60, 42, 0}, {80, 37, 0}};
}

double thirdDerivativeEnergy(const Curve& curve) {
  double energy = 0;
  for (int i = 1; i < curve->NbKnots(); ++i)
    energy += curve->DN((curve->Knot(i) + curve->Knot(i + 1)) / 2, 3).SquareMagnitude() *
              (curve->Knot(i + 1) - curve->Knot(i));
  return energy;
}

/// The inner poles of each span are where Theorem 1 of Jaklic and Zagar puts them.
void checkLeastStrain(const PointList& points, const CurveResult& result) {
  for (std::size_t i = 0; i + 1 < points.size(); ++i)
    for (const double t : {result.parameters[i], result.parameters[i + 1]}) {
      const gp_Vec leg = result.curve->DN(t, 1) * (result.parameters[i + 1] - result.parameters[i]);
      BOOST_CHECK_CLOSE(leg.Magnitude(), leg.Normalized().Dot(gp_Vec(points[i], points[i + 1])), 1e-8);
    }
}

} // namespace

BOOST_AUTO_TEST_SUITE(vd_nu_suite)

BOOST_AUTO_TEST_CASE(g1_on_the_epitrochoid_and_the_spiral) {
  PointList points;
  for (const double t : {0.0, 7.85, 15.71, 23.56, 31.42})
    points.emplace_back(2.2 * std::cos(t) - 2 * std::cos(2.2 * t), 2.2 * std::sin(t) - 2 * std::sin(2.2 * t),
                        t);
  const CurveResult result = interpolate(points, optionsFor(G1{}));
  checkLeastStrain(points, result);
  const gp_Vec bisector =
      gp_Vec(points[1], points[2]).Normalized() + gp_Vec(points[2], points[3]).Normalized();
  BOOST_CHECK_SMALL(result.curve->DN(result.parameters[2], 1).Angle(bisector), 1e-12);
  BOOST_CHECK_EQUAL(highestInnerMultiplicity(result.curve), 2);

  const PointList spiral = arc(21, 1, 1, 1);
  BOOST_CHECK_LT(gap(interpolate(spiral, optionsFor(G1{})).curve, interpolate(spiral).curve), 0.08);
}

BOOST_AUTO_TEST_CASE(g1_with_tangents_is_still_c1) {
  const PointList points = arc(7, 0.7, 3, 0.5);
  CurveOptions options = optionsFor(G1{});
  options.tangents = {{0, {0.3, 1, 0}}, {2, {-1, 0.5, 0.4}}, {5, {0.6, -1, 0}}};
  const CurveResult result = interpolate(points, options);
  checkLeastStrain(points, result);
  BOOST_CHECK_EQUAL(highestInnerMultiplicity(result.curve), 2);
  options.tangents = {{2, {1, 0, 0}}};
  checkError([&] { interpolate(points, options); }, ErrorCode::InvalidOption, "acute angle", 2);
  checkError(
      [] {
        interpolate(PointList{{0, 0, 0}, {2, 0, 0}, {1, 0, 0}}, optionsFor(G1{}));
      },
      ErrorCode::InvalidOption, "doubles back", 1);
}

BOOST_AUTO_TEST_CASE(cardinal_reproduces_the_papers_tables) {
  const CurveResult best = interpolate(liPoints(), optionsFor(Cardinal{}));
  Cardinal chosen = std::get<Cardinal>(best.method);
  BOOST_CHECK_SMALL(chosen.alpha.value_or(0) - 0.750919, 1e-6);
  BOOST_CHECK_SMALL(chosen.before.value_or(gp_Pnt()).Distance({46.6047, 26.6438, 0}), 1e-4);
  BOOST_CHECK_SMALL(chosen.after.value_or(gp_Pnt()).Distance({83.2681, 31.6830, 0}), 1e-4);
  BOOST_CHECK_CLOSE(thirdDerivativeEnergy(best.curve), 1.9964e5, 0.005);
  chosen.alpha = 0.5;
  BOOST_CHECK_CLOSE(thirdDerivativeEnergy(interpolate(liPoints(), optionsFor(chosen)).curve), 2.4081e5,
                    0.005);

  const CurveResult circle = interpolate(arc(5, pi / 4), optionsFor(Cardinal{}));
  chosen = std::get<Cardinal>(circle.method);
  BOOST_CHECK_SMALL(chosen.alpha.value_or(0) - 0.585786, 1e-6);
  BOOST_CHECK_SMALL(thirdDerivativeEnergy(circle.curve), 1e-20);
  chosen.alpha = 0.5;
  BOOST_CHECK_CLOSE(thirdDerivativeEnergy(interpolate(arc(5, pi / 4), optionsFor(chosen)).curve), 7.2364,
                    0.005);
}

BOOST_AUTO_TEST_CASE(cardinal_is_best_where_the_paper_is_silent) {
  for (const bool closed : {false, true}) {
    CurveOptions options = optionsFor(closed ? Cardinal{} : Cardinal{{}, gp_Pnt(30, 60, 0), {}}, closed);
    options.parametrisation = closed ? Parametrisation::Centripetal : Parametrisation::Default;
    const CurveResult best = interpolate(liPoints(), options);
    for (const double factor : {0.99, 1.01}) {
      std::get<Cardinal>(options.method).alpha = std::get<Cardinal>(best.method).alpha.value_or(0) * factor;
      BOOST_CHECK_GT(thirdDerivativeEnergy(interpolate(liPoints(), options).curve),
                     thirdDerivativeEnergy(best.curve));
    }
  }
  const PointList shuttle{{0, 0, 0}, {1, 0, 0}, {0, 0, 0}, {1, 0, 0}};
  BOOST_CHECK(std::get<Cardinal>(interpolate(shuttle, optionsFor(Cardinal{})).method).alpha == 0.5);
  checkError(
      [] {
        interpolate(liPoints(), optionsFor(Cardinal{-1.0, {}, {}}));
      },
      ErrorCode::InvalidOption, "alpha");
}

BOOST_AUTO_TEST_CASE(variable_degree_has_the_papers_second_derivative) {
  const std::vector<int> degrees{3, 7, 4, 25, 3, 5, 12, 3};
  const CurveResult result = interpolate(liPoints(), optionsFor(VariableDegree{degrees}));
  BOOST_CHECK_EQUAL(result.curve->Degree(), 25);
  BOOST_CHECK_EQUAL(highestInnerMultiplicity(result.curve), 23);
  BOOST_CHECK_SMALL(worstMiss(result.curve, liPoints(), result.parameters), 1e-11);
  const std::vector<double>& t = result.parameters;
  for (std::size_t i = 0; i < degrees.size(); ++i) {
    const gp_Vec expected = result.curve->DN(t[i], 2) * std::pow(0.8, degrees[i] - 2) +
                            result.curve->DN(t[i + 1], 2) * std::pow(0.2, degrees[i] - 2);
    BOOST_CHECK_SMALL((result.curve->DN(0.8 * t[i] + 0.2 * t[i + 1], 2) - expected).Magnitude(), 1e-9);
  }
}

BOOST_AUTO_TEST_CASE(nu_has_the_papers_jump) {
  const std::vector<double> tensions{1, 2, 0, 4, 0.5, 22, 0, 3, 1};
  const CurveResult result = interpolate(liPoints(), optionsFor(Nu{tensions}, true));
  for (std::size_t i = 0; i < tensions.size(); ++i) {
    const double t = result.parameters[i];
    const gp_Vec jump = result.curve->DN(t + 1e-7, 2) - result.curve->DN(t - 1e-7, 2);
    BOOST_CHECK_SMALL((jump - result.curve->DN(t, 1) * tensions[i]).Magnitude(), 1e-6);
  }
}

BOOST_AUTO_TEST_CASE(without_tension_both_are_the_classical_spline) {
  const PointList points = smoothPoints(12);
  for (const CurveMethod& method : {CurveMethod(VariableDegree{{3}}), CurveMethod(Nu{{0}})})
    BOOST_CHECK_SMALL(gap(interpolate(points, optionsFor(method)).curve, interpolate(points).curve), 1e-12);
}

BOOST_AUTO_TEST_CASE(automatic_tension_mends_the_shape_and_reports_the_rest) {
  for (const CurveMethod& method : {CurveMethod(VariableDegree{}), CurveMethod(Nu{})}) {
    int passing = 0;
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
      Random random(seed);
      const PointList points = walk(random, 9, {5, 0.1, 1.5, seed % 6 == 0 ? 0.3 : 0, true});
      const CurveResult result = interpolate(points, optionsFor(method));
      BOOST_CHECK(result.failingSpans == checkShape(result.curve, points).failingSpans);
      BOOST_CHECK_EQUAL(gap(result.curve, interpolate(points, optionsFor(result.method)).curve), 0);
      passing += result.failingSpans.empty() ? 1 : 0;
    }
    BOOST_CHECK_GE(passing, 48);
  }
}

BOOST_AUTO_TEST_CASE(a_long_curve_is_the_one_that_its_reported_tensions_give_and_is_judged_rightly) {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    Random random(seed);
    const PointList points = walk(random, 400, {10, 0.002, 1.5, 0.05, seed % 2 == 0});
    CurveOptions options = optionsFor(seed < 4 ? CurveMethod(VariableDegree{}) : Nu{}, seed % 4 < 2);
    const CurveResult automatic = interpolate(points, options);
    BOOST_CHECK(automatic.failingSpans ==
                checkShape(automatic.curve, points, {options.closed, automatic.parameters, 1e-7, {}, {}})
                    .failingSpans);
    options.method = automatic.method;
    const CurveResult given = interpolate(points, options);
    BOOST_CHECK(given.failingSpans == automatic.failingSpans);
    for (std::size_t i = 0; i + 1 < points.size(); ++i) {
      const double t = (given.parameters[i] + given.parameters[i + 1]) / 2;
      BOOST_CHECK_SMALL(given.curve->Value(t).Distance(automatic.curve->Value(t)), 1e-10);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
