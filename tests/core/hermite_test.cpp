#include "support/checks.hpp"

#include <shapespline/approximate.hpp>
#include <shapespline/hermite.hpp>

#include <GCPnts_AbscissaPoint.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Line.hxx>
#include <Geom_OffsetCurve.hxx>
#include <Geom_TrimmedCurve.hxx>

using namespace shapespline;
using namespace support;

namespace {

HermitePoint dataOf(const gp_Pnt& point, const gp_Vec& d1, const gp_Vec& d2) {
  return {point, d1, (d2 - d1 * (d1.Dot(d2) / d1.SquareMagnitude())) / d1.SquareMagnitude()};
}

HermitePoint helix(double t) {
  return dataOf({std::cos(t), std::sin(t), t}, {-std::sin(t), std::cos(t), 1},
                {-std::cos(t), -std::sin(t), 0});
}

HermitePoint skew(double t) {
  return dataOf({t, std::exp(t), std::sin(2 * t + 3)}, {1, std::exp(t), 2 * std::cos(2 * t + 3)},
                {0, std::exp(t), -4 * std::sin(2 * t + 3)});
}

HermitePoint wave(double t) {
  return dataOf({t, std::sin(t), 0}, {1, std::cos(t), 0}, {0, -std::sin(t), 0});
}

/// The greatest distance from the points of one curve to another, which are walked side by side.
double distance(const std::function<gp_Pnt(double)>& from, double first, double last, const Curve& to) {
  double worst = 0;
  double u = to->FirstParameter();
  for (int k = 0; k <= 3000; ++k) {
    const gp_Pnt point = from(first + (last - first) * k / 3000);
    for (int i = 0; i < 8; ++i)
      u = std::clamp(u + gp_Vec(to->Value(u), point).Dot(to->DN(u, 1)) / to->DN(u, 1).SquareMagnitude(),
                     to->FirstParameter(), to->LastParameter());
    worst = std::max(worst, to->Value(u).Distance(point));
  }
  return worst;
}

double errorOver(HermitePoint (*curve)(double), double h, const HermiteOptions& options) {
  const HermiteResult result = interpolateHermite({curve(0), curve(h)}, options);
  BOOST_CHECK_EQUAL(result.curve->NbPoles(), 5);
  return distance([&](double t) { return curve(t).point; }, 0, h, result.curve);
}

HermiteResult checkInterpolates(const std::vector<HermitePoint>& data, const HermiteOptions& options = {}) {
  HermiteResult result = interpolateHermite(data, options);
  BOOST_CHECK_LE(highestInnerMultiplicity(result.curve), 2);
  for (std::size_t i = 0; i < data.size(); ++i)
    for (const double t : {result.parameters[i] - 1e-9, result.parameters[i] + 1e-9}) {
      BOOST_CHECK_SMALL(result.curve->Value(t).Distance(data[i].point), 1e-7);
      BOOST_CHECK_SMALL(result.curve->DN(t, 1).Angle(data[i].tangent), 1e-6);
      BOOST_CHECK_SMALL(
          (curvatureAt(result.curve, t) - data[i].tangent.Normalized().Crossed(data[i].curvature))
              .Magnitude(),
          1e-5);
    }
  return result;
}

ApproximationResult checkApproximates(const Handle(Geom_Curve)& curve, double tolerance) {
  ApproximationResult result = approximate(curve, {tolerance});
  const double measured = distance([&](double t) { return curve->Value(t); }, curve->FirstParameter(),
                                   curve->LastParameter(), result.curve);
  BOOST_CHECK_LE(measured, tolerance);
  BOOST_CHECK_LE(measured, 1.02 * result.deviation + 1e-13);
  BOOST_CHECK_EQUAL(result.curve->Degree(), 3);
  for (int i = 2; i < result.curve->NbKnots(); ++i) {
    const double t = result.curve->Knot(i);
    const gp_Vec before = curvatureAt(result.curve, t - 1e-7 * (t - result.curve->Knot(i - 1)));
    const gp_Vec after = curvatureAt(result.curve, t + 1e-7 * (result.curve->Knot(i + 1) - t));
    if (std::count(result.corners.begin(), result.corners.end(), t) == 0)
      BOOST_CHECK_SMALL((before - after).Magnitude(), 1e-4 * (1 + after.Magnitude()));
  }
  return result;
}

} // namespace

BOOST_AUTO_TEST_SUITE(hermite_suite)

BOOST_AUTO_TEST_CASE(the_papers_choice_has_order_4) {
  const HermiteOptions paper{false, 0.5, 0.5};
  double h = pi / 2;
  for (const double expected : {3.47e-3, 2.03e-4, 1.25e-5, 7.75e-7, 4.84e-8}) {
    BOOST_CHECK_CLOSE(errorOver(helix, h, paper), expected, 1);
    h /= 2;
  }
  const Curve table2 = interpolateHermite({helix(0), helix(pi / 16)}, paper).curve;
  BOOST_CHECK_CLOSE(GCPnts_AbscissaPoint::Length(GeomAdaptor_Curve(table2)), 0.27768, 0.005);
}

BOOST_AUTO_TEST_CASE(our_choice_has_order_5) {
  for (const auto curve : {helix, skew})
    for (const double h : {0.2, 0.1, 0.05})
      BOOST_CHECK_GT(std::log2(errorOver(curve, h, {}) / errorOver(curve, h / 2, {})), 4.7);
  BOOST_CHECK_LT(errorOver(helix, pi / 16, {}), 1.3 * 1.33e-8);
}

BOOST_AUTO_TEST_CASE(every_case_interpolates) {
  const gp_Vec x(1, 0, 0);
  const gp_Vec y(0, 1, 0);
  const gp_Vec z(0, 0, 1);
  // Parallel osculating planes (2.1.1), one plane (2.1.2), and tangents along their common line (2.2.1).
  BOOST_CHECK(checkInterpolates({{{0, 0, 0}, x, y}, {{1, 1, 0.2}, y, -x}}).subdividedSpans == Indices{0});
  BOOST_CHECK(checkInterpolates({{{0, 0, 0}, x, y}, {{1, 1, 0}, y, -x}}).subdividedSpans.empty());
  BOOST_CHECK(checkInterpolates({{{0, 0, 0}, x, y}, {{2, 0.3, -0.3}, x, z}}, {false, 0.5, 0.5})
                  .subdividedSpans.empty());
  // Nearly planar data, an inflection within a span and at a point, and a line.
  checkInterpolates({{{0, 0, 0}, x, y}, {{1, 1, 1e-7}, y, -x + z * 1e-8}});
  checkInterpolates({wave(-1), wave(0.7), wave(2), wave(pi), wave(4)});
  checkInterpolates({{{0, 0, 0}, x, {}}, {{3, 0, 0}, x, {}}});
}

BOOST_AUTO_TEST_CASE(long_and_closed_chains_keep_an_even_pace) {
  std::vector<HermitePoint> data;
  data.reserve(400);
  for (int i = 0; i < 400; ++i)
    data.push_back(helix(0.5 * i));
  const HermiteResult result = checkInterpolates(data);
  BOOST_CHECK(result.subdividedSpans.empty());
  BOOST_CHECK_LT(std::abs(std::log(result.curve->DN(result.parameters.back(), 1).Magnitude())), 2);

  data.clear();
  for (int i = 0; i < 9; ++i) {
    const double c = std::cos(2 * pi * i / 9);
    const double s = std::sin(2 * pi * i / 9);
    data.push_back(
        dataOf({3 * c, 2 * s, s * c}, {-3 * s, 2 * c, c * c - s * s}, {-3 * c, -2 * s, -4 * s * c}));
  }
  BOOST_CHECK(checkInterpolates(data, {true, {}, {}}).curve->IsPeriodic());
}

BOOST_AUTO_TEST_CASE(any_curve_is_approximated_within_the_tolerance) {
  const PointList cube{{0, 0, 0}, {1, 0, 0}, {1, 1, 0},
                       {0, 1, 0}, {0, 1, 1}, {1, 1, 1}}; // As in the paper's figure 5.
  const Handle(Geom_Curve) ellipse = new Geom_Ellipse(gp::XOY(), 50, 12);
  for (const double tolerance : {1e-2, 1e-4, 1e-7}) {
    checkApproximates(new Geom_BezierCurve(NCollection_Array1<gp_Pnt>(cube[0], 1, 6)), tolerance);
    checkApproximates(ellipse, tolerance);
    checkApproximates(new Geom_OffsetCurve(ellipse, 3, gp::DZ()), tolerance);
    BOOST_CHECK(checkApproximates(interpolate(akima(), optionsFor(L1{})).curve, tolerance).corners.empty());
    checkApproximates(interpolate(smoothPoints(30), optionsFor(L1{4})).curve, tolerance);
  }
  const PointList stalled{{0, 0, 0}, {0, 0, 0}, {1, 1, 0}, {2, 0, 0}};
  BOOST_CHECK_LE(approximate(new Geom_BezierCurve(NCollection_Array1<gp_Pnt>(stalled[0], 1, 4))).deviation,
                 1e-4);
  checkApproximates(new Geom_TrimmedCurve(new Geom_Line(gp::OX()), 0, 5), 1e-7);
  CurveOptions sharp;
  sharp.corners = {4};
  BOOST_CHECK_EQUAL(checkApproximates(interpolate(rpn14(), sharp).curve, 1e-5).corners.size(), 1U);
}

BOOST_AUTO_TEST_CASE(bad_input) {
  checkError([] { interpolateHermite({helix(0)}); }, ErrorCode::TooFewPoints, "got 1");
  checkError([] { interpolateHermite({helix(0), helix(0)}); }, ErrorCode::InvalidGeometry, "repeats", 1);
  checkError(
      [] {
        interpolateHermite({helix(0), {{1, 1, 1}, {1, 0, 0}, {1, 1, 0}}});
      },
      ErrorCode::InvalidOption, "right angles", 1);
  checkError(
      [] {
        interpolateHermite({helix(0), helix(1)}, {false, 1.0, {}});
      },
      ErrorCode::InvalidOption, "z must");
  checkError([] { approximate(new Geom_Line(gp::OX())); }, ErrorCode::InvalidGeometry, "endless");
  checkError([] { approximate(Handle(Geom_Curve)()); }, ErrorCode::InvalidGeometry, "null");
}

BOOST_AUTO_TEST_SUITE_END()
