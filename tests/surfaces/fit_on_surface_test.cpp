#include "support/outlines.hpp"
#include "support/parts.hpp"
#include "support/scans.hpp"
#include "support/surface_checks.hpp"

#include <shapespline/fit_on_surface.hpp>
#include <shapespline/make_wire.hpp>
#include <shapespline/trim.hpp>
#include <shapespline/wrap.hpp>

#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepOffsetAPI_MakeOffset.hxx>
#include <BRep_Tool.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_SphericalSurface.hxx>
#include <TopExp_Explorer.hxx>

using namespace shapespline;
using namespace support;

namespace {

SurfaceFitResult checkedFit(const Support& ground, const PointList& points, const FitOptions& options) {
  SurfaceFitResult result = fitOnSurface(ground, points, {options});
  BOOST_CHECK(std::is_sorted(result.parameters.begin(), result.parameters.end()));
  BOOST_CHECK_LE(worstMiss(result.curve, points, result.parameters), result.within);
  BOOST_CHECK_CLOSE(worstMiss(result.curve, points, result.parameters), result.distance, 1e-6);
  BOOST_CHECK_LE(result.deviation, 2e-7);
  BOOST_CHECK(result.keepsPromise);
  return result;
}

/// Of the delivered curve in space, whose normal on the surface is `normalAt`. Stretches that turn by less
/// than the criterion allows do not count.
std::size_t sampledInflections(const Curve& curve, const std::function<gp_Vec(const gp_Pnt&)>& normalAt) {
  constexpr int steps = 4000;
  const double step = curve->LastParameter() / steps;
  std::vector<double> stretches{0};
  for (int k = 0; k < steps; ++k) {
    const double t = (k + 0.5) * step;
    const double turning =
        (curve->DN(t, 1) ^ curve->DN(t, 2)).Dot(normalAt(curve->Value(t)).Normalized()) * step;
    if (turning * stretches.back() < 0)
      stretches.push_back(0);
    stretches.back() += turning;
  }
  stretches.erase(
      std::remove_if(stretches.begin(), stretches.end(), [](double x) { return std::abs(x) < 1e-4; }),
      stretches.end());
  std::size_t count = 0;
  for (std::size_t k = curve->IsPeriodic() ? 0 : 1; k < stretches.size(); ++k)
    count += stretches[k] * stretches[(k + stretches.size() - 1) % stretches.size()] < 0 ? 1U : 0U;
  return count;
}

Figure on(const Surface& surface, Figure figure, double uScale, double vScale) {
  figure.at = [=, flat = figure.at](double t) {
    return surface->Value(flat(t).X() * uScale, flat(t).Y() * vScale);
  };
  return figure;
}

} // namespace

BOOST_AUTO_TEST_SUITE(fit_on_surface_suite)

BOOST_AUTO_TEST_CASE(on_a_cylinder_a_figure_keeps_its_inflections) {
  Random random(1);
  const Surface cylinder = new Geom_CylindricalSurface(gp::XOY(), 20);
  for (const Figure& figure : figures())
    for (const std::size_t count : {30U, 2000U})
      BOOST_TEST_CONTEXT(figure.name << ", " << count << " points") {
        const PointList points = scanOf(on(cylinder, figure, 0.05, 1), count, 0.06, random, true);
        const SurfaceFitResult result = checkedFit(cylinder, points, {0.1, figure.closed});
        BOOST_CHECK_LE(result.inflections.size(), figure.inflections);
        BOOST_CHECK_EQUAL(
            sampledInflections(result.curve, [](const gp_Pnt& p) { return gp_Vec(p.X(), p.Y(), 0); }),
            result.inflections.size());
        BOOST_CHECK_LE(result.curve->NbPoles(), 600);
      }
}

BOOST_AUTO_TEST_CASE(on_a_sphere_circles_and_geodesics_have_no_inflection) {
  Random random(2);
  const Surface sphere = new Geom_SphericalSurface(gp::XOY(), 30);
  for (const double latitude : {0.0, 0.02, 0.5, 1.3})
    for (const bool closed : {false, true})
      for (int trial = 0; trial < 3; ++trial)
        BOOST_TEST_CONTEXT("latitude " << latitude << (closed ? ", closed" : "")) {
          const Figure circle{
              "circle", closed, 0, [&](double t) {
                return sphere->Value((closed ? 2 * pi : 4) * t, latitude).Rotated(gp::OX(), 0.7 * trial);
              }};
          const SurfaceFitResult result =
              checkedFit(sphere, scanOf(circle, 1000, 0.07, random, true), {0.1, closed});
          BOOST_CHECK_EQUAL(sampledInflections(result.curve, [](const gp_Pnt& p) { return gp_Vec(p.XYZ()); }),
                            0);
          BOOST_CHECK_CLOSE(result.curve->LastParameter(), (closed ? 2 * pi : 4) * 30 * std::cos(latitude),
                            1);
        }
}

BOOST_AUTO_TEST_CASE(a_scanned_line_across_faces_trims_the_part) {
  Random random(3);
  for (const auto& [model, at] :
       {std::pair(roundedBox(), gp_Pnt(34, 15, 20)), std::pair(box(40, 30, 20), gp_Pnt(37, 15, 20))}) {
    const Support part(model);
    WrapOptions placing;
    placing.at = at;
    PointList flat(2000);
    for (std::size_t i = 0; i < flat.size(); ++i)
      flat[i] = {12 * std::cos(pi * real(i) / 1000), 7 * std::sin(pi * real(i) / 1000), 0};
    PointList points = wrapPoints(part, flat, placing);
    for (gp_Pnt& point : points)
      point.ChangeCoord() += seededError(random, 0.07, true);
    const SurfaceFitResult result = checkedFit(part, points, {0.1, true});
    BOOST_CHECK_EQUAL(faultOf(result), "");
    BOOST_CHECK(result.inflections.empty());
    BOOST_CHECK_LE(result.curve->NbPoles(), 250);
    const TrimResult cut = trim(part, {result.wire});
    BOOST_CHECK(isValid(cut.shape));
    BOOST_CHECK_CLOSE(areaOf(compoundOf(cut.left)), pi * 12 * 7, 1.5);
  }
}

BOOST_AUTO_TEST_CASE(corners_exact_points_and_tangents_on_a_free_form_face) {
  Random random(4);
  const Surface wavy = wavyPatch();
  const TopoDS_Face face = faceOf(wavy);
  const Figure square{"square", true, 0, [&](double t) {
                        return wavy->Value(0.2 + squareAt(t).X() / 80, 0.2 + squareAt(t).Y() / 80);
                      }};
  FitOptions sharp{0.01, true};
  sharp.cornerAngle = pi / 4;
  const SurfaceFitResult loop = checkedFit(face, scanOf(square, 1500, 0.006, random, true), sharp);
  BOOST_CHECK_EQUAL(loop.corners.size(), 4);
  BOOST_CHECK_EQUAL(loop.wire.NbChildren(), 5); // It starts within a side.

  const Figure across{"across", false, 0, [&](double t) { return wavy->Value(t, 0.4 + 0.2 * t * t); }};
  PointList points = scanOf(across, 1000, 0.006, random, true);
  points[500] = across.at(500.0 / 999);
  FitOptions pinned{0.01};
  pinned.exactPoints = {500};
  pinned.tangents = {{0, gp_Vec(across.at(0), across.at(1e-8))}};
  const SurfaceFitResult open = checkedFit(face, points, pinned);
  BOOST_CHECK_SMALL(open.curve->Value(open.parameters[500]).Distance(points[500]), 1e-7);
  BOOST_CHECK_SMALL(open.curve->DN(0, 1).Angle(pinned.tangents[0].direction), 0.01);
  const TrimResult cut = trim(face, face, {open.wire});
  BOOST_CHECK(isValid(cut.shape) && cut.left.size() == 1 && cut.right.size() == 1);
}

BOOST_AUTO_TEST_CASE(exact_points_are_met_in_noise_larger_than_the_spacing) {
  Random random(7);
  const Surface sphere = new Geom_SphericalSurface(gp::XOY(), 30);
  const Figure circle{"circle", true, 0, [&](double t) { return sphere->Value(2 * pi * t, 1.4); }};
  for (int trial = 0; trial < 20; ++trial) {
    PointList points = scanOf(circle, 400, 0.2, random, true);
    for (gp_Pnt& point : points)
      point = point.XYZ().Normalized() * 30;
    points.insert(points.begin() + 100, gp_Pnt(points[100]));
    FitOptions options{0.25, true};
    options.exactPoints = {0, 100, 101, 103, 400};
    const SurfaceFitResult result = fitOnSurface(sphere, points, {options});
    BOOST_CHECK_LE(worstMiss(result.curve, points, result.parameters), result.within);
    for (const std::size_t i : options.exactPoints)
      BOOST_CHECK_SMALL(result.curve->Value(result.parameters[i]).Distance(points[i]), 1e-6);
  }
}

BOOST_AUTO_TEST_CASE(points_off_the_surface_are_projected_or_refused) {
  Random random(5);
  const Surface sphere = new Geom_SphericalSurface(gp::XOY(), 30);
  const Figure above{"above", true, 0,
                     [&](double t) { return gp_Pnt(sphere->Value(2 * pi * t, 0.8).XYZ() * 1.02); }};
  const PointList points = scanOf(above, 300, 0.02, random);
  checkError([&] { fitOnSurface(sphere, points, {{0.05, true}}); }, ErrorCode::PointOffFace, "point 0");
  const SurfaceFitResult result = fitOnSurface(sphere, points, {{{}, true}, 1e-7, 1.0});
  BOOST_CHECK(result.withinSource == WithinSource::Noise && result.within < 0.1 && result.largestMove > 0.5);
  BOOST_CHECK(result.inflections.empty());
}

BOOST_AUTO_TEST_CASE(occt_offsets_a_fitted_cam) {
  const Figure cam{"cam", true, 4, [](double t) {
                     const double rise = std::pow(std::max(0.0, std::sin(pi * (1.5 * t - 0.25))), 2);
                     return arc(2, 2 * pi * t, 40 + 20 * rise)[1];
                   }};
  Random random(6);
  const Curve curve = fit(rounded(scanOf(cam, 360, 0, random), 2), {0.01, true}).curve;
  BOOST_CHECK_GT(combOf(curve).leastRadius, 25);
  const TopoDS_Face face = BRepBuilderAPI_MakeFace(makeWire(curve), true);
  BRepOffsetAPI_MakeOffset offset(face);
  offset.Perform(-5);
  const TopoDS_Face inner =
      BRepBuilderAPI_MakeFace(TopoDS::Wire(TopExp_Explorer(offset.Shape(), TopAbs_WIRE).Current()), true);
  BOOST_CHECK(isValid(inner));
  BOOST_CHECK_CLOSE(areaOf(inner), areaOf(face) - 5 * lengthOf(face) + 25 * pi, 0.1);
}

BOOST_AUTO_TEST_SUITE_END()
