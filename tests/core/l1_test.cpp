#include "support/checks.hpp"

#include <shapespline/interpolate_values.hpp>

#include <array>

using namespace shapespline;
using namespace support;

namespace {

using Window = std::array<double, 4>;

/// The integral of |c''| over a span of the paper's (1), with end derivatives x and y beyond its slope.
double spanCost(double x, double y) {
  const double mean = std::abs(y - x);
  const double swing = 3 * std::abs(x + y);
  return mean >= swing ? mean : swing / 2 + mean * mean / (2 * swing);
}

/// The least value of a convex function, by golden section.
double least(const std::function<double(double)>& f) {
  double low = -60;
  double high = 60;
  for (int i = 0; i < 60; ++i) {
    const double step = 0.618 * (high - low);
    if (f(high - step) < f(low + step))
      high = low + step;
    else
      low = high - step;
  }
  return f((low + high) / 2);
}

/// The cost of the spans on one side of a point, the nearest first, with the outer derivatives free.
double sideCost(double derivative, const std::vector<double>& slopes) {
  static const double lastSpan = least([](double y) { return spanCost(1, y); });
  if (slopes.size() == 1)
    return lastSpan * std::abs(derivative - slopes[0]);
  return least([&](double b) {
    return spanCost(derivative - slopes[0], b - slopes[0]) + lastSpan * std::abs(b - slopes[1]);
  });
}

std::vector<double> derivativesFor(const Window& h) {
  const std::vector<double> values{0, h[0], h[0] + h[1], h[0] + h[1] + h[2], h[0] + h[1] + h[2] + h[3]};
  return interpolateValues({0, 1, 2, 3, 4}, values).derivatives[1];
}

} // namespace

BOOST_AUTO_TEST_SUITE(l1_suite)

BOOST_AUTO_TEST_CASE(the_window_reaches_the_brute_force_minimum) {
  Random random(1);
  for (int trial = 0; trial < 300; ++trial) {
    Window h{};
    for (double& slope : h)
      slope = trial % 3 == 0 ? std::round(random.uniform(-2, 2))
                             : random.uniform(-1, 1) * random.logUniform(0.1, 5);
    const std::vector<double> b = derivativesFor(h);
    const auto middle = [&](double x) { return sideCost(x, {h[1], h[0]}) + sideCost(x, {h[2], h[3]}); };
    const auto nextToEnd = [&](double x) { return sideCost(x, {h[0]}) + sideCost(x, {h[1], h[2]}); };
    BOOST_CHECK_SMALL(middle(b[2]) - least(middle), 1e-8);
    BOOST_CHECK_SMALL(nextToEnd(b[1]) - least(nextToEnd), 1e-8);
    BOOST_CHECK_SMALL(spanCost(b[0] - h[0], b[1] - h[0]) - sideCost(b[1], {h[0]}), 1e-8);
  }
}

BOOST_AUTO_TEST_CASE(lambda_has_its_known_values) {
  const std::vector<std::array<double, 3>> table{{0, 0, 0.5},
                                                 {0, 1, 0},
                                                 {1, -1, 0},
                                                 {-0.1, -0.3, 0.25},
                                                 {-1.5, -1, 0.6},
                                                 {-5, -1, 0.632455532},
                                                 {-1.2, -1.4, 0.461538462},
                                                 {-0.2, 2, 0.677485177}};
  for (const auto& [a, c, lambda] : table)
    BOOST_CHECK_SMALL(derivativesFor({a, 0, 1, 1 - c})[2] - lambda, 1e-9);
}

BOOST_AUTO_TEST_CASE(lemma_2) {
  BOOST_CHECK_SMALL(derivativesFor({2, 2, -1, 5})[2] - 2, 1e-14);  // (a)
  BOOST_CHECK_SMALL(derivativesFor({7, -1, 2, 2})[2] - 2, 1e-14);  // (a), mirrored
  BOOST_CHECK_SMALL(derivativesFor({-3, 1, 1, 4})[2] - 1, 1e-14);  // (b)
  BOOST_CHECK_SMALL(derivativesFor({3, 1, 1, 4})[2] - 1, 1e-14);   // (c)
  const std::vector<double> corner = derivativesFor({1, 1, 4, 4}); // (d)
  BOOST_CHECK((corner == std::vector<double>{1, 1, 2.5, 4, 4}));
}

BOOST_AUTO_TEST_CASE(a_step_stays_flat_on_both_sides) {
  PointList points;
  for (int i = 0; i < 24; ++i)
    points.emplace_back(i, i < 12 ? 0 : 3, 0);
  for (int k = 1; k <= 5; ++k) {
    const CurveResult result = interpolate(points, optionsFor(L1{k}));
    for (const gp_Pnt& p : sample(result.curve, 0, result.parameters[11], 200))
      BOOST_CHECK_SMALL(p.Y(), 1e-13);
    for (const gp_Pnt& p : sample(result.curve, result.parameters[12], result.parameters[23], 200))
      BOOST_CHECK_SMALL(p.Y() - 3, 1e-13);
  }
}

BOOST_AUTO_TEST_CASE(a_turned_corner_is_rounded_symmetrically) {
  const PointList points = moved({{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {2, 1, 0}, {2, 2, 0}}, motion());
  const CurveResult result = interpolate(points, optionsFor(L1{}));
  BOOST_CHECK_SMALL(result.curve->DN(result.parameters[2], 1).Angle(gp_Vec(1, 1, 0).Transformed(motion())),
                    1e-12);
}

BOOST_AUTO_TEST_CASE(continuity_k_has_degree_2k_plus_1_and_the_iterated_derivatives) {
  Random random(2);
  const PointList points = walk(random, 14, {3, 0.1, 1, 0, false});
  for (const bool closed : {false, true})
    for (int k = 1; k <= 6; ++k) {
      const CurveResult result = interpolate(points, optionsFor(L1{k}, closed));
      BOOST_CHECK_EQUAL(result.curve->Degree(), 2 * k + 1);
      BOOST_CHECK_EQUAL(highestInnerMultiplicity(result.curve), k + 1);
      BOOST_CHECK_SMALL(worstMiss(result.curve, points, result.parameters), 1e-12);

      // The same points as plain values, padded with a fourth coordinate to take the general loop.
      std::vector<double> values;
      for (const gp_Pnt& p : points)
        values.insert(values.end(), {p.X(), p.Y(), p.Z(), 7});
      const std::vector<double> t(result.curve->Knots().begin(), result.curve->Knots().end());
      const ValueResult plain = interpolateValues(t, values, {4, k, closed});
      for (int order = 1; order <= std::min(k, 3); ++order)
        for (const double at : {t[5], 0.3 * t[1], 0.7 * t.back()}) {
          const std::vector<double> row = plain.evaluate(at, order);
          BOOST_CHECK_SMALL((result.curve->DN(at, order) - gp_Vec(row[0], row[1], row[2])).Magnitude(), 1e-8);
          BOOST_CHECK_SMALL(row[3], 1e-9);
        }
    }
}

BOOST_AUTO_TEST_CASE(twenty_points_of_a_circle_keep_its_curvature) { // The paper's figure 11.
  const CurveResult result = interpolate(arc(20, pi / 10, 5), optionsFor(L1{2}, true));
  for (int k = 0; k < 200; ++k)
    BOOST_CHECK_CLOSE(curvatureAt(result.curve, k * result.curve->Period() / 200).Z(), 0.2, 5);
}

BOOST_AUTO_TEST_CASE(six_joints_hold_still_during_a_pause) {
  std::vector<double> joints;
  for (const double s : {0.0, 0.4, 1.0, 1.0, 1.0, 0.7, 0.0})
    for (int j = 1; j <= 6; ++j)
      joints.push_back(std::sin(j * s));
  const ValueResult spline = interpolateValues({0, 1, 2, 3, 4, 5, 6}, joints, {6, 1, false});
  for (const double t : {2.0, 2.5, 3.7})
    BOOST_CHECK_SMALL(spline.evaluate(t)[4] - std::sin(5), 1e-14);
  checkError([&] { (void)spline.evaluate(6.5); }, ErrorCode::InvalidParameters, "outside the range");
  checkError([] { interpolateValues({0, 1, 1}, {1, 2, 3}); }, ErrorCode::InvalidParameters, "must rise", 2);
  checkError([] { interpolateValues({0, 1}, {1, NAN}); }, ErrorCode::NotFinite, "row 1", 1);
  checkError(
      [] {
        interpolateValues({0, 1}, {1, 2, 3}, {2, 1, false});
      },
      ErrorCode::InvalidOption, "dimension 2");
}

BOOST_AUTO_TEST_CASE(blocks_and_threads_leave_no_trace) {
  // The rule is local, so each derivative of a long curve is that of its own five points.
  Random random(3);
  const PointList points = walk(random, 70000, {10, 0.02, 1.5, 0.1, false});
  const CurveResult whole = interpolate(points, optionsFor(L1{}));
  for (const long middle : {2, 127, 128, 129, 32767, 32768, 32769, 65536, 69997}) {
    CurveOptions options = optionsFor(L1{});
    options.parameters.assign(whole.parameters.begin() + middle - 2, whole.parameters.begin() + middle + 3);
    const Curve window =
        interpolate(PointList(points.begin() + middle - 2, points.begin() + middle + 3), options).curve;
    BOOST_CHECK_EQUAL(window->Pole(6).Distance(whole.curve->Pole(2 * static_cast<int>(middle) + 2)), 0);
  }
}

BOOST_AUTO_TEST_SUITE_END()
