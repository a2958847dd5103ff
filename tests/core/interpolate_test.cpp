// What every method has in common: options, invariance and errors.
#include "support/checks.hpp"

#include <shapespline/check_shape.hpp>

#include <NCollection_Array1.hxx>

using namespace shapespline;
using namespace support;

namespace {

PointList roughPoints() {
  Random random(11);
  return walk(random, 12, {4, 0.1, 1.4, 0, false});
}

void forEachMethod(const std::function<void(CurveOptions)>& body) {
  for (const CurveMethod& method : allMethods())
    BOOST_TEST_CONTEXT("method " << method.index()) {
      body(optionsFor(method));
    }
}

template <class... Methods>
bool uses(const CurveOptions& options) {
  return (std::holds_alternative<Methods>(options.method) || ...);
}

double kinkAt(const Curve& curve, double t) {
  return curve->DN(t - 1e-9, 1).Angle(curve->DN(t + 1e-9, 1));
}

} // namespace

BOOST_AUTO_TEST_SUITE(interpolate_suite)

BOOST_AUTO_TEST_CASE(moving_scaling_or_reversing_the_points_does_the_same_to_the_curve) {
  forEachMethod([](CurveOptions options) {
    const PointList points = roughPoints();
    const Curve plain = interpolate(points, options).curve;
    const Curve backwards = interpolate(PointList(points.rbegin(), points.rend()), options).curve;
    backwards->Reverse();
    BOOST_CHECK_SMALL(gap(plain, backwards), 1e-9);

    options.tangents = {{0, {1, 0.1, 0}}};
    const Curve curve = interpolate(points, options).curve;
    for (const double scale : {1e-3, 1e4}) {
      options.tangents[0].direction = gp_Vec(7, 0.7, 0).Transformed(motion());
      const Curve other = interpolate(moved(points, motion(scale)), options).curve;
      other->Transform(motion(scale).Inverted());
      BOOST_CHECK_SMALL(gap(curve, other), 1e-8);
    }
  });
}

BOOST_AUTO_TEST_CASE(closed_curves_are_periodic_and_have_no_start) {
  forEachMethod([](CurveOptions options) {
    options.closed = true;
    for (const Indices& corners : {Indices{}, Indices{5}, Indices{0, 3, 4}}) {
      PointList points = roughPoints();
      options.corners = corners;
      const CurveResult first = interpolate(points, options);
      BOOST_CHECK(first.curve->IsPeriodic() && first.corners == corners &&
                  first.curve->FirstParameter() == 0);
      BOOST_CHECK_SMALL(worstMiss(first.curve, points, first.parameters), 1e-11);
      std::rotate(points.begin(), points.begin() + 5, points.end());
      for (std::size_t& corner : options.corners)
        corner = (corner + 7) % 12;
      const Curve second = interpolate(points, options).curve;
      for (int k = 0; k < 100; ++k) {
        const double t = k * second->Period() / 100;
        BOOST_CHECK_SMALL(second->Value(t).Distance(first.curve->Value(t + first.parameters[5])), 1e-9);
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(few_points_and_planar_points) {
  forEachMethod([](const CurveOptions& options) {
    for (const gp_Pnt& p : sample(interpolate(PointList{{1, 1, 1}, {3, 3, 3}}, options).curve, 10))
      BOOST_CHECK_SMALL(std::abs(p.X() - p.Y()) + std::abs(p.X() - p.Z()), 1e-14);
    const PointList three = arc(3, 0.8);
    const Curve fair = interpolate(three, options).curve;
    BOOST_CHECK(checkShape(fair, three).failingSpans.empty());
    for (const gp_Pnt& p : sample(fair, 40))
      BOOST_CHECK_SMALL(p.Distance({}) - 1, 0.025);

    std::vector<gp_Pnt2d> flat;
    for (const gp_Pnt& p : akima())
      flat.emplace_back(p.X(), p.Y());
    const CurveResult2d inPlane = interpolate(flat, options);
    const Curve tilted = interpolate(moved(akima(), motion()), options).curve;
    for (int k = 0; k <= 50; ++k) {
      const double t = k * inPlane.parameters.back() / 50;
      const gp_Pnt2d p = inPlane.curve->Value(t);
      BOOST_CHECK_SMALL(gp_Pnt(p.X(), p.Y(), 0).Transformed(motion()).Distance(tilted->Value(t)), 1e-7);
    }
  });
}

BOOST_AUTO_TEST_CASE(parameters) {
  const PointList points{{0, 0, 0}, {4, 0, 0}, {4, 9, 0}};
  forEachMethod([&](CurveOptions options) {
    options.parametrisation = Parametrisation::ChordLength;
    BOOST_CHECK((interpolate(points, options).parameters == std::vector<double>{0, 4, 13}));
    options.parametrisation = Parametrisation::Centripetal;
    if (uses<G1>(options))
      return checkError([&] { interpolate(points, options); }, ErrorCode::UnsupportedOption, "g1");
    BOOST_CHECK((interpolate(points, options).parameters == std::vector<double>{0, 2, 5}));
    options.parametrisation = Parametrisation::Uniform;
    BOOST_CHECK((interpolate(points, options).parameters == std::vector<double>{0, 1, 2}));
    options.parametrisation = Parametrisation::Default;
    options.parameters = {-3, 1, 2.5, 10};
    options.closed = true;
    const Curve curve = interpolate(points, options).curve;
    BOOST_CHECK_EQUAL(curve->Period(), 13);
    BOOST_CHECK_SMALL(worstMiss(curve, points, options.parameters), 1e-12);
  });
}

BOOST_AUTO_TEST_CASE(tangents_win_and_contrary_ones_are_reported) {
  forEachMethod([](CurveOptions options) {
    const PointList points = arc(7, 0.5);
    options.tangents = {{0, {-0.6, 1, 0}}, {6, {-std::sin(3), std::cos(3), 0}}};
    if (!uses<VariableDegree, Nu>(options))
      options.tangents.push_back({3, {-5, 0.5, 0}});
    const CurveResult result = interpolate(points, options);
    for (const auto& [index, direction] : options.tangents)
      BOOST_CHECK_SMALL(result.curve->DN(result.parameters[index], 1).Angle(direction), 1e-10);
    BOOST_CHECK(result.contraryTangents == Indices{0});
    if (uses<Tension>(options))
      BOOST_CHECK(result.failingSpans == Indices{0});
  });
}

BOOST_AUTO_TEST_CASE(corners_by_index_and_by_angle) {
  forEachMethod([](CurveOptions options) {
    const PointList points{{0, 0, 0},   {1, 0.5, 0}, {2, 0.6, 0}, {2, 2, 0},
                           {2.4, 3, 0}, {3, 3.5, 0}, {4, 3.7, 0}};
    options.cornerAngle = 1;
    options.corners = {5};
    const CurveResult result = interpolate(points, options);
    BOOST_CHECK((result.corners == Indices{2, 5}));
    BOOST_CHECK_SMALL(worstMiss(result.curve, points, result.parameters), 1e-12);
    BOOST_CHECK_GT(kinkAt(result.curve, result.parameters[2]), 1);
    BOOST_CHECK_SMALL(kinkAt(result.curve, result.parameters[3]), 1e-6);
  });
}

BOOST_AUTO_TEST_CASE(monotone_axes) {
  for (const CurveMethod& method : std::vector<CurveMethod>{Tension{}, L1{}, G1{}, Cardinal{}}) {
    CurveOptions options = optionsFor(method);
    options.monotone = {true, true, false};
    for (const PointList& points : {rpn14(), akima()}) {
      const PointList along = sample(interpolate(points, options).curve);
      for (std::size_t i = 1; i < along.size(); ++i)
        BOOST_CHECK(along[i].X() >= along[i - 1].X() - 1e-13 && along[i].Y() >= along[i - 1].Y() - 1e-13);
    }
    options.monotone = {false, false, true};
    const CurveResult result = interpolate(roughPoints(), options);
    for (const SpanShape& span :
         checkShape(result.curve, roughPoints(), {false, {}, 1e-7, options.monotone, {}}).spans)
      BOOST_CHECK_SMALL(span.backtracking, 1e-12);
    options.monotone = {true, true, false};
    BOOST_CHECK(interpolate(PointList{{0, 0, 0}, {1, 2, 0}, {0.5, 0, 0}}, options).corners == Indices{1});
  }
}

BOOST_AUTO_TEST_CASE(repeated_points_are_merged_and_reported) {
  forEachMethod([](CurveOptions options) {
    const PointList points{{0, 0, 0}, {2, 0, 0}, {2, 1e-8, 0}, {3, 2, 0}, {0, 3, 0}, {0, 0, 0}};
    BOOST_CHECK(interpolate(points, options).mergedPoints == Indices{2});
    options.closed = true;
    options.corners = {2};
    const CurveResult result = interpolate(points, options);
    BOOST_CHECK((result.mergedPoints == Indices{2, 5}) && result.corners == Indices{1});
    BOOST_CHECK_EQUAL(result.parameters[5], result.curve->LastParameter());
    BOOST_CHECK_SMALL(worstMiss(result.curve, points, result.parameters), 2e-8);
  });
}

BOOST_AUTO_TEST_CASE(bad_input_names_its_cause_and_place) {
  const PointList points = arc(4, 0.5);
  const auto refused = [&](const std::function<void(CurveOptions&)>& change, ErrorCode code,
                           const char* words) {
    CurveOptions options;
    change(options);
    checkError([&] { interpolate(points, options); }, code, words);
  };
  checkError([] { interpolate(PointList{}); }, ErrorCode::TooFewPoints, "got 0");
  checkError([] { interpolate(PointList(3)); }, ErrorCode::TooFewPoints, "after merging");
  checkError([] { interpolate(arc(2, 1), optionsFor(L1{}, true)); }, ErrorCode::TooFewPoints, "at least 3");
  checkError([] { interpolate(PointList{{0, 0, 0}, {1, NAN, 0}}); }, ErrorCode::NotFinite, "point 1", 1);
  checkError([] { interpolate(PointList{{INFINITY, 0, 0}, {1, 0, 0}}); }, ErrorCode::NotFinite, "point 0", 0);
  checkError(
      [] {
        interpolate(PointList{{0, 0, 0}, {1e200, 0, 0}});
      },
      ErrorCode::LimitExceeded, "point 1", 1);
  checkError(
      [] {
        interpolate(PointList{{0, 0, 0}, {1e12, 0, 0}, {1e12, 1e-5, 0}});
      },
      ErrorCode::InvalidParameters, "too short", 1);
  checkError([&] { interpolate(Points(points.data(), maxCurvePoints + 1)); }, ErrorCode::LimitExceeded,
             "limit");
  refused(
      [](auto& o) {
        o.parameters = {0, 1, 1, 2};
      },
      ErrorCode::InvalidParameters, "parameter 2 is 1 after 1");
  refused([](auto& o) { o.parameters = {0, 1}; }, ErrorCode::InvalidParameters, "expected 4");
  refused([](auto& o) { o.parameters = {0, 1e-300, 2e-300, 3e-300}; }, ErrorCode::NotFinite, "overflows");
  refused([](auto& o) { o.tolerance = -1; }, ErrorCode::InvalidOption, "tolerance");
  refused([](auto& o) { o.corners = {4}; }, ErrorCode::InvalidOption, "corner at point 4");
  refused([](auto& o) { o.tangents = {{1, {}}}; }, ErrorCode::InvalidOption, "point 1 is zero");
  refused([](auto& o) { o.method = L1{13}; }, ErrorCode::InvalidOption, "continuity");
  refused([](auto& o) { o.method = VariableDegree{{3, 26, 3}}; }, ErrorCode::InvalidOption, "span 1");
  refused([](auto& o) { o.method = Nu{{1, 2}}; }, ErrorCode::InvalidOption, "expected 4 tensions");
  refused([](auto& o) { o = optionsFor(Nu{}), o.monotone.x = true; }, ErrorCode::UnsupportedOption,
          "monotone");
  refused(
      [](auto& o) {
        o = optionsFor(Nu{}), o.tangents = {{1, {0, 1, 0}}};
      },
      ErrorCode::UnsupportedOption, "tangents");
}

BOOST_AUTO_TEST_CASE(errors_are_occt_failures_and_can_count_from_1) {
  const PointList bad{{0, 0, 0}, {NAN, 0, 0}};
  BOOST_CHECK_THROW(interpolate(bad), Standard_Failure);
  try {
    interpolateAll({arc(3, 1), arc(4, 1), bad, PointList{}});
    BOOST_ERROR("no error");
  } catch (const Error& error) {
    BOOST_CHECK_EQUAL(error.message(1), "curve 3: point 2 is not finite: (nan, 0, 0)");
    BOOST_CHECK_EQUAL(shapespline::detail::messageOf(error), "curve 2: point 1 is not finite: (nan, 0, 0)");
  }
}

BOOST_AUTO_TEST_CASE(batches_and_occt_arrays_give_the_same_curves) {
  Random random(4);
  std::vector<PointList> curves(300);
  for (PointList& points : curves)
    points = walk(random, 8, {});
  const std::vector<CurveResult> results = interpolateAll(curves);
  for (std::size_t i = 0; i < curves.size(); i += 7)
    BOOST_CHECK_EQUAL(
        gap(results[i].curve, interpolate(NCollection_Array1<gp_Pnt>(curves[i][0], 5, 12)).curve), 0);
}

BOOST_AUTO_TEST_SUITE_END()
