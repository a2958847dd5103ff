#include "support/checks.hpp"
#include "support/outlines.hpp"
#include "support/scans.hpp"

#include <shapespline/fit.hpp>

#include <Message_ProgressIndicator.hxx>

using namespace shapespline;
using namespace support;

namespace {

/// What every fit must be, by OCCT's evaluation.
FitResult checkedFit(const PointList& points, const FitOptions& options) {
  FitResult result = fit(points, options);
  BOOST_CHECK_EQUAL(result.curve->Degree(), 3);
  BOOST_CHECK_EQUAL(result.curve->IsPeriodic(), options.closed);
  BOOST_CHECK(!result.corners.empty() || result.curve->IsCN(2));
  BOOST_CHECK(std::is_sorted(result.parameters.begin(), result.parameters.end()));
  const double miss = worstMiss(result.curve, points, result.parameters);
  BOOST_CHECK_LE(miss, result.within);
  BOOST_CHECK_SMALL(miss - result.distance, 1e-7 * result.within);
  BOOST_CHECK_SMALL(
      result.curve->Value(result.parameters[result.farthestPoint]).Distance(points[result.farthestPoint]) -
          miss,
      1e-7 * result.within);
  return result;
}

double strayOf(const Curve& curve, const PointList& points) {
  double farthest = 0;
  for (const gp_Pnt& place : sample(curve, 400)) {
    double nearest = HUGE_VAL;
    for (std::size_t i = 0; i + 1 < points.size(); ++i)
      nearest = std::min(nearest, distanceToSegment(place, points[i], points[i + 1]));
    farthest = std::max(farthest, nearest);
  }
  return farthest;
}

/// The fewest changes of turn of any polygon with a corner at one of 17 places in each point's disc.
std::size_t fewestByBruteForce(const PointList& points, double radius) {
  constexpr std::size_t places = 17;
  const auto at = [&](std::size_t i, std::size_t k) {
    const double angle = pi * real(k) / 8;
    return gp_XY(points[i].X(), points[i].Y()) +
           gp_XY(std::cos(angle), std::sin(angle)) * (k < 16 ? radius : 0);
  };
  using Table = std::array<std::size_t, 2 * places * places>; // By the last two corners, and the last turn.
  Table fewest{};
  for (std::size_t i = 2; i < points.size(); ++i) {
    Table next;
    next.fill(points.size());
    for (std::size_t from = 0; from < fewest.size(); ++from)
      for (std::size_t c = 0; c < places; ++c) {
        const std::size_t b = from / 2 % places;
        const std::size_t left =
            ((at(i - 1, b) - at(i - 2, from / 2 / places)) ^ (at(i, c) - at(i - 1, b))) > 0 ? 1 : 0;
        std::size_t& own = next[2 * (b * places + c) + left];
        own = std::min(own, fewest[from] + (left == from % 2 ? 0 : 1));
      }
    fewest = next;
  }
  return *std::min_element(fewest.begin(), fewest.end());
}

Figure line() {
  return {"line", false, 0, [](double t) { return gp_Pnt(80 * t, 60 * t, 0); }};
}

} // namespace

BOOST_AUTO_TEST_SUITE(fit_suite)

BOOST_AUTO_TEST_CASE(no_more_inflections_than_the_curve_that_was_scanned) {
  Random random(1);
  for (const Figure& figure : figures())
    for (const std::size_t count : {9U, 40U, 400U, 4000U})
      for (const double within : {0.002, 0.1, 1.0})
        BOOST_TEST_CONTEXT(figure.name << ", " << count << " points, within " << within) {
          const PointList points = moved(scanOf(figure, count, 0.9 * within, random), motion());
          const FitResult result = checkedFit(points, {within, figure.closed});
          BOOST_CHECK(result.planar && result.spikes.empty());
          BOOST_CHECK(result.keepsPromise);
          BOOST_CHECK_LE(result.inflections.size(), figure.inflections);
          BOOST_CHECK_EQUAL(combOf(result.curve, gp_Vec(gp::DZ()).Transformed(motion())).inflections,
                            result.inflections.size());
        }
}

/// The seeds are rare ones, on which the string is slow to settle or has hooks at its ends.
BOOST_AUTO_TEST_CASE(noise_far_larger_than_the_spacing_adds_no_inflection) {
  const std::vector<std::pair<std::size_t, std::vector<std::uint64_t>>> trials{
      {1000, {60290, 66527, 119965}}, {3000, {152996, 157000}}, {10000, {15159, 21473, 26478, 50040}}};
  for (const auto& [count, seeds] : trials)
    for (const std::uint64_t seed : seeds)
      for (const Figure& figure : figures()) {
        Random random(seed);
        const FitResult result = checkedFit(scanOf(figure, count, 0.9, random), {1.0, figure.closed});
        BOOST_CHECK_MESSAGE(result.keepsPromise && result.inflections.size() <= figure.inflections,
                            figure.name << ", seed " << seed);
      }
}

BOOST_AUTO_TEST_CASE(no_more_inflections_than_brute_force_finds) {
  Random random(2);
  int unsure = 0;
  for (int trial = 0; trial < 150; ++trial) {
    PointList points{gp_Pnt()};
    const double mostTurn = trial % 2 == 0 ? 0.6 : 2;
    for (double heading = 0; points.size() < 7; heading += random.uniform(-mostTurn, mostTurn))
      points.push_back(
          points.back().Translated(gp_Vec(std::cos(heading), std::sin(heading), 0) * random.uniform(4, 12)));
    const FitResult result = checkedFit(points, {1.0});
    const std::size_t fewest = fewestByBruteForce(points, 0.9);
    BOOST_CHECK_MESSAGE(combOf(result.curve).inflections <= fewest, "trial " << trial);
    unsure += result.keepsPromise ? 0 : 1;
  }
  BOOST_CHECK_LE(unsure, 7);
}

BOOST_AUTO_TEST_CASE(a_noisy_straight_is_a_line_in_the_plane_and_in_space) {
  Random random(3);
  for (const std::size_t count : {2U, 3U, 50U, 20000U})
    for (const bool inSpace : {false, true}) {
      const FitResult result =
          checkedFit(moved(scanOf(line(), count, 0.09, random, inSpace), motion()), {0.1});
      BOOST_REQUIRE_EQUAL(result.curve->NbPoles(), 4);
      for (const int j : {2, 3})
        BOOST_CHECK_SMALL(
            distanceToSegment(result.curve->Pole(j), result.curve->Pole(1), result.curve->Pole(4)), 1e-8);
      BOOST_CHECK(result.inflections.empty());
    }
}

BOOST_AUTO_TEST_CASE(fairer_than_occt_and_as_light) {
  Random random(4);
  std::vector<double> variations;
  std::vector<double> poles;
  for (const Figure& figure : figures())
    for (const double within : {0.06, 0.15}) {
      const PointList points = scanOf(figure, 200, 0.05, random);
      const Curve ours = fit(points, {within, figure.closed}).curve;
      const Curve theirs = occtFit(points, figure.closed, within);
      variations.push_back(combOf(ours).variation / combOf(theirs).variation);
      poles.push_back(double(ours->NbPoles()) / theirs->NbPoles());
    }
  std::sort(variations.begin(), variations.end());
  std::sort(poles.begin(), poles.end());
  BOOST_CHECK_LE(variations[variations.size() / 2], 0.9);
  BOOST_CHECK_LE(poles[poles.size() / 2], 1.5);
}

BOOST_AUTO_TEST_CASE(a_rounded_circle_gets_its_radius_back_and_its_distance_from_the_rounding) {
  const FitResult result = checkedFit(rounded(arc(360, pi / 180, 40), 2), {{}, true});
  BOOST_CHECK(result.withinSource == WithinSource::Rounding);
  BOOST_CHECK_CLOSE(result.within, 0.005 * std::sqrt(2.0) / 0.9, 1e-6);
  BOOST_CHECK_GT(combOf(result.curve).leastRadius, 38);
  BOOST_CHECK_LT(result.curve->NbPoles(), 30);
}

BOOST_AUTO_TEST_CASE(the_distance_is_estimated_from_the_noise) {
  Random random(5);
  for (const Figure& figure : figures())
    for (const auto& [count, noise] : {std::pair(500U, 0.02), std::pair(3000U, 0.3)}) {
      const FitResult result = checkedFit(scanOf(figure, count, noise, random), {{}, figure.closed});
      BOOST_CHECK(result.withinSource == WithinSource::Noise);
      BOOST_CHECK(result.within > noise && result.within < 4 * noise);
      BOOST_CHECK_EQUAL(result.inflections.size(), figure.inflections);
    }
}

BOOST_AUTO_TEST_CASE(sharp_corners_and_uneven_steps_are_no_noise) {
  Random random(16);
  PointList saw;
  for (int tooth = 0; tooth < 6; ++tooth)
    for (int k = 0; k < 20; ++k) {
      const double x = (k + (k > 0 ? random.uniform(-0.4, 0.4) : 0)) / 20;
      saw.emplace_back(10 * (tooth + x), 40 * (tooth % 2 == 0 ? x : 1 - x), 0);
    }
  BOOST_CHECK(checkedFit(saw, {}).withinSource == WithinSource::Size);
}

BOOST_AUTO_TEST_CASE(a_twisted_curve_has_no_signs_and_is_fair) {
  Random random(6);
  const Figure helix{"helix", false, 0,
                     [](double t) { return gp_Pnt(20 * std::cos(12 * t), 20 * std::sin(12 * t), 50 * t); }};
  const FitResult result = checkedFit(scanOf(helix, 1000, 0.08, random, true), {0.1});
  BOOST_CHECK(!result.planar && result.keepsPromise && result.inflections.empty());
  BOOST_CHECK_CLOSE(combOf(result.curve).leastRadius, 20 + std::pow(50.0 / 12, 2) / 20, 12);
}

BOOST_AUTO_TEST_CASE(noise_across_its_plane_leaves_a_curve_planar) {
  Random random(7);
  const PointList points = moved(scanOf(figures()[3], 600, 0.08, random, true), motion());
  const FitResult result = checkedFit(points, {0.1});
  BOOST_CHECK(result.planar);
  BOOST_CHECK_EQUAL(result.inflections.size(), 3);
}

BOOST_AUTO_TEST_CASE(corners_are_found_between_the_points_and_the_sides_are_lines) {
  Random random(8);
  for (const std::size_t count : {400U, 1001U, 5000U}) {
    FitOptions options{0.1, true};
    options.cornerAngle = pi / 4;
    const FitResult result = checkedFit(scanOf({"square", true, 0, squareAt}, count, 0.06, random), options);
    BOOST_CHECK_EQUAL(result.corners.size(), 4);
    BOOST_CHECK_GT(combOf(result.curve).leastRadius, 1e9);
    for (int k = 1; k <= result.curve->NbKnots(); ++k) {
      const gp_Pnt place = result.curve->Value(result.curve->Knot(k));
      if (result.curve->Multiplicity(k) == 3)
        BOOST_CHECK_SMALL(std::hypot(std::abs(place.X() - 25) - 25, std::abs(place.Y() - 25) - 25), 0.2);
    }
  }
  FitOptions smooth{0.1, true};
  smooth.cornerAngle = pi / 6;
  BOOST_CHECK(fit(scanOf(figures()[2], 3000, 0.09, random), smooth).corners.empty());
}

BOOST_AUTO_TEST_CASE(a_sharp_trailing_edge_is_a_given_corner) {
  PointList foil = naca(0, 0.12, 60, 1e-4);
  foil.front() = {1.0089, 0, 0};
  foil.pop_back();
  const FitResult result = checkedFit(foil, {1e-4, true, {0}});
  BOOST_CHECK(result.corners == std::vector<std::size_t>{0});
  BOOST_CHECK_EQUAL(combOf(result.curve).inflections, 0);
  BOOST_CHECK_EQUAL(result.curve->Multiplicity(1), 3);
  foil.push_back(foil.front());
  BOOST_CHECK(checkedFit(foil, {1e-4, true, {foil.size() - 1}}).corners == result.corners);
}

BOOST_AUTO_TEST_CASE(a_tip_that_is_thinner_than_the_noise_calls_for_no_inflection) {
  Random random(15);
  int convex = 0;
  for (int trial = 0; trial < 40; ++trial) {
    const FitResult result = checkedFit(scanOf({"foil", true, 0, foilAt}, 2000, 0.9, random), {1.0, true});
    BOOST_CHECK_EQUAL(result.fewestInflections, 0);
    convex += combOf(result.curve).inflections == 0 ? 1 : 0;
  }
  BOOST_CHECK_GE(convex, 38);
}

BOOST_AUTO_TEST_CASE(exact_points_and_end_tangents_are_met) {
  Random random(9);
  for (const Figure& figure : figures()) {
    PointList points = scanOf(figure, 301, 0.08, random);
    FitOptions options{0.1, figure.closed};
    options.exactPoints = {0, 100, 300};
    for (const std::size_t i : options.exactPoints)
      points[i] = figure.at(real(i) / (figure.closed ? 301 : 300));
    if (!figure.closed)
      options.tangents = {{0, gp_Vec(figure.at(0), figure.at(1e-7))},
                          {300, gp_Vec(figure.at(1 - 1e-7), figure.at(1))}};
    const FitResult result = checkedFit(points, options);
    BOOST_CHECK_LE(result.inflections.size(), figure.inflections);
    for (const std::size_t i : options.exactPoints)
      BOOST_CHECK_SMALL(result.curve->Value(result.parameters[i]).Distance(points[i]), 1e-8);
    for (const Tangent& tangent : options.tangents)
      BOOST_CHECK_SMALL(result.curve->DN(result.parameters[tangent.index], 1).Angle(tangent.direction), 1e-9);
  }
}

BOOST_AUTO_TEST_CASE(exact_points_may_repeat_each_other) {
  Random random(17);
  for (const bool closed : {false, true}) {
    PointList points = scanOf(figures()[0], 40, 0.05, random);
    points.insert(points.begin() + 20, gp_Pnt(points[20]));
    points.push_back(closed ? points.front() : points.back());
    points.insert(points.begin(), gp_Pnt(points.front()));
    FitOptions options{0.1, closed};
    options.exactPoints = {0, 1, 21, 22, points.size() - 2, points.size() - 1};
    if (!closed)
      options.tangents = {{0, gp_Vec(0, 1, 0)}};
    const FitResult result = checkedFit(points, options);
    for (const std::size_t i : options.exactPoints)
      BOOST_CHECK_SMALL(result.curve->Value(result.parameters[i]).Distance(points[i]), 1e-9);
    BOOST_CHECK(result.inflections.empty());
    BOOST_CHECK(closed || result.curve->DN(0, 1).IsParallel(gp::DY(), 1e-9));
  }
}

BOOST_AUTO_TEST_CASE(a_spike_is_named) {
  Random random(10);
  for (const Figure& figure : {line(), figures()[0]})
    for (const double height : {-3.0, 0.5}) {
      PointList points = scanOf(figure, 500, 0.05, random);
      points[125].Translate(gp_Vec(0, height, 0));
      const FitResult result = checkedFit(points, {0.1, figure.closed});
      BOOST_CHECK(result.spikes == std::vector<std::size_t>{125});
      BOOST_CHECK_LE(result.inflections.size(), 4);
    }
}

BOOST_AUTO_TEST_CASE(it_keeps_near_the_chord_of_a_jump_and_carries_an_arc_over_a_gap) {
  Random random(11);
  PointList track = walk(random, 30, {3, 0.3, 1.5, 0, true});
  const gp_Vec jump(track.front(), track.back().Translated({0, 300, 0}));
  for (const gp_Pnt& point : walk(random, 30, {3, 0.3, 1.5, 0, true}))
    track.push_back(point.Translated(jump));
  BOOST_CHECK_LE(strayOf(checkedFit(track, {0.5}).curve, track), 0.035 * 300);

  PointList circle =
      scanOf({"circle", true, 0, [](double t) { return arc(2, 2 * pi * t, 40)[1]; }}, 720, 0.02, random);
  circle.erase(circle.begin() + 100, circle.begin() + 220);
  for (const gp_Pnt& place : sample(checkedFit(circle, {0.03, true}).curve, 200))
    BOOST_CHECK_SMALL(place.Distance({}) - 40, 0.15);
}

BOOST_AUTO_TEST_CASE(tangles_clusters_and_repeats_give_curves) {
  Random random(12);
  for (int trial = 0; trial < 40; ++trial) {
    PointList points;
    for (const gp_Pnt& point : walk(random, 3 + random.below(25), {30, 0.05, 3.1, 0.2, trial % 3 > 0}))
      for (std::size_t copies = 1 + random.below(3); copies > 0; --copies)
        points.emplace_back(point.XYZ() + seededError(random, trial % 2 == 0 ? 0 : 0.4));
    checkedFit(points, {random.logUniform(0.05, 0.5), trial % 4 == 0});
  }
  checkedFit(scanOf(figures()[3], 600, 0.2, random), {0.15}); // The noise is more than the distance.
}

BOOST_AUTO_TEST_CASE(points_that_double_back_along_a_line_give_a_hairpin) {
  for (const double within : {0.01, 0.84})
    for (const double back : {0.0, 5.0})
      BOOST_CHECK(checkedFit({{0, 0, 0}, {0, 11, 0}, {0, back, 0}}, {within}).inflections.empty());
  checkedFit({{0, 0, 0}, {23.985252, 0, 0}, {-24.71777, 12.127208, 0}, {-22.68778, 12.060043, 0}}, {1.0});
  checkedFit(
      {{0, 0, 0}, {75.949704, 0, 0}, {107.579294, 2.084956, 1.474229}, {104.33859, 1.673935, 1.535548}},
      {1.0});
}

BOOST_AUTO_TEST_CASE(a_long_loop_keeps_its_count_across_the_windows_of_its_string) {
  Random random(14);
  const Figure gear{"gear", true, 300,
                    [](double t) { return arc(2, 2 * pi * t + 0.01, 1500 + 8 * std::cos(300 * pi * t))[1]; }};
  const FitResult result = checkedFit(scanOf(gear, 12000, 0.05, random), {0.07, true});
  BOOST_CHECK(result.inflections.size() == 300 && result.fewestInflections == 300);
}

BOOST_AUTO_TEST_CASE(the_same_curve_in_the_plane_and_at_any_scale) {
  Random random(13);
  const PointList points = scanOf(figures()[5], 300, 0.05, random);
  const FitResult result = fit(points, {0.1});
  std::vector<gp_Pnt2d> flat(points.size());
  std::transform(points.begin(), points.end(), flat.begin(),
                 [](const gp_Pnt& p) { return gp_Pnt2d(p.X(), p.Y()); });
  const FitResult2d inPlane = fit(flat, {0.1});
  BOOST_CHECK(inPlane.parameters == result.parameters);
  BOOST_CHECK_EQUAL(inPlane.curve->Pole(3).Y(), result.curve->Pole(3).Y());
  BOOST_CHECK_EQUAL(result.curve->Pole(3).Z(), 0);
  for (const double scale : {1e-4, 1e5})
    BOOST_CHECK_EQUAL(checkedFit(moved(points, motion(scale)), {0.1 * scale}).inflections.size(), 2);
}

BOOST_AUTO_TEST_CASE(bad_input_is_refused_by_name) {
  const PointList points = arc(20, 0.1, 10);
  checkError([&] { fit(points, {0.0}); }, ErrorCode::InvalidOption, "distance");
  checkError([&] { fit(points, {1e-14}); }, ErrorCode::InvalidOption, "rounding of coordinates");
  checkError([&] { fit(points, {100.0, true}); }, ErrorCode::InvalidOption, "shrinks to a point");
  checkError([&] { fit(points, {0.1, false, {20}}); }, ErrorCode::InvalidOption, "corner at point 20");
  checkError([&] { fit(points, {0.1, false, {}, {}, {25}}); }, ErrorCode::InvalidOption, "exact point");
  checkError(
      [&] {
        fit(points, {0.1, false, {}, {}, {}, {{3, {1, 0, 0}}}});
      },
      ErrorCode::UnsupportedOption, "two ends");
  checkError([&] { fit(PointList(5, gp_Pnt(1, 2, 3))); }, ErrorCode::TooFewPoints, "distinct");
  checkError([&] { fit({gp_Pnt(), gp_Pnt(NAN, 0, 0), gp_Pnt(1, 1, 1)}); }, ErrorCode::NotFinite, "point 1");
  checkedFit(points, {100.0});

  struct Stop : Message_ProgressIndicator {
    bool UserBreak() override { return true; }
    void Show(const Message_ProgressScope& /*scope*/, bool /*force*/) override {}
  } stop;
  checkError([&] { fit(points, {}, stop.Start()); }, ErrorCode::Cancelled, "cancelled");
}

BOOST_AUTO_TEST_SUITE_END()
