#include "support/parts.hpp"
#include "support/surface_checks.hpp"

#include <shapespline/geodesic.hpp>
#include <shapespline/measure_size.hpp>
#include <shapespline/project_points.hpp>
#include <shapespline/trim.hpp>

#include <BRepAlgoAPI_Section.hxx>
#include <BRepOffset_MakeOffset.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <Geom_Plane.hxx>
#include <TopoDS_Shell.hxx>
#include <gp_Pln.hxx>

#include <sstream>

using namespace shapespline;
using namespace support;

namespace {

TrimOptions loop(std::optional<double> cornerAngle = std::nullopt) {
  TrimOptions options;
  options.curve.closed = true;
  options.curve.cornerAngle = cornerAngle;
  return options;
}

std::string textOf(const TopoDS_Shape& shape) {
  std::ostringstream text;
  BRepTools::Write(shape, text);
  return text.str();
}

double areaOfAll(const std::vector<TopoDS_Face>& faces) {
  return measureSize(compoundOf(faces)).area;
}

void checkCut(const TopoDS_Shape& model, const TrimResult& cut, std::size_t faces, double leftArea,
              double error = 1e-6) {
  BOOST_CHECK(isValid(cut.shape) && isValid(throughStep(cut.shape)));
  BOOST_CHECK_EQUAL(facesOf(cut.shape).size(), faces);
  BOOST_CHECK_SMALL(areaOfAll(cut.left) - leftArea, error);
  BOOST_CHECK_SMALL(measureSize(cut.shape).area / measureSize(model).area - 1, 1e-8);
  BOOST_CHECK_SMALL(measureSize(cut.shape).volume - measureSize(model).volume, 1e-4);
}

} // namespace

BOOST_AUTO_TEST_SUITE(trim_part_suite)

BOOST_AUTO_TEST_CASE(a_belt_divides_a_rounded_box_into_two_regions) {
  const TopoDS_Shape model = roundedBox();
  const std::string before = textOf(model);
  const TrimResult cut = trim(model, PointList{{20, 0, 10}, {40, 15, 10}, {20, 30, 10}, {0, 15, 10}}, loop());
  BOOST_CHECK(textOf(model) == before);
  // The shortest paths between those points keep to the middle, since the top is farther.
  checkCut(model, cut, 26 + 8, measureSize(model).area / 2);
  BOOST_CHECK(cut.left.size() == 17 && cut.right.size() == 17);
  int split = 0;
  for (const TopoDS_Face& face : facesOf(model))
    split += cut.history->Modified(face).Extent() == 2 ? 1 : 0;
  BOOST_CHECK_EQUAL(split, 8);
  BOOST_CHECK_SMALL(projectPoints(cut.left, {{20, 15, 20}})[0].distance, 1e-9);
}

BOOST_AUTO_TEST_CASE(a_loop_over_an_edge_encloses_what_it_would_when_unfolded) {
  const TopoDS_Face plane = faceOf(new Geom_Plane(gp_Ax3()), 0, 40, 0, 20);
  const double area =
      areaOfAll(trim(plane, plane, PointList{{12, 8, 0}, {21, 5, 0}, {27, 10, 0}, {19, 15, 0}}, loop()).left);
  const TopoDS_Shape cube = box(20, 20, 20);
  checkCut(cube, trim(cube, PointList{{12, 8, 20}, {20, 5, 19}, {20, 10, 13}, {19, 15, 20}}, loop()), 8, area,
           1e-4);
}

BOOST_AUTO_TEST_CASE(a_region_can_be_thickened) {
  const PointList points{{20, 8, 20}, {32, 6, 20}, {40, 9, 12}, {40, 20, 11}, {33, 24, 20}, {22, 22, 20}};
  const TrimResult cut = trim(roundedBox(), points, loop());
  TopoDS_Shell patch;
  BRep_Builder().MakeShell(patch);
  for (const TopoDS_Face& face : cut.left)
    BRep_Builder().Add(patch, face);
  BRepOffset_MakeOffset thickener(patch, 0.1, 1e-5, BRepOffset_Skin, false, false, GeomAbs_Intersection,
                                  true);
  BOOST_REQUIRE(thickener.IsDone() && isValid(thickener.Shape()));
  // Which way OCCT turns the new solid differs from build to build.
  BOOST_CHECK_CLOSE(std::abs(measureSize(thickener.Shape()).volume), 0.1 * areaOfAll(cut.left), 1);
}

BOOST_AUTO_TEST_CASE(vertices_and_edges_leave_no_slivers) {
  const TopoDS_Shape cube = box(10, 10, 10);
  for (const double off : {0.0, 1e-8, 3e-7, 4e-4}) {
    BOOST_TEST_INFO_SCOPE(off);
    checkCut(cube, trim(cube, PointList{{10, off, 10}, {10, 10 - off, 0}, {off, 10, 10}}, loop(0.1)), 9, 150);
    checkCut(cube,
             trim(cube, PointList{{off, 0, 10}, {10, off, 10}, {10, 10, 10 - off}, {0, 10, 10}}, loop(0.1)),
             6, 100);
    // Along a part of an edge, and then over two faces.
    checkCut(cube, trim(cube, PointList{{2, off, 10}, {8, off, 10}, {8, 10, 8}, {2, 10, 8}}, loop(0.1)), 9,
             72);
  }
  // Through the vertices of a grid, between its points.
  const TopoDS_Shape grid = patchesOf(faceOf(new Geom_Plane(gp_Ax3()), 0, 4, 0, 4), 4, 4);
  for (const double off : {0.0, 2e-8, 1e-7}) {
    BOOST_TEST_INFO_SCOPE(off);
    checkCut(grid, trim(grid, PointList{{0.5, 0.5 + off, 0}, {3.5, 3.5 + off, 0}}), 20, 8);
    checkCut(grid, trim(grid, PointList{{0.5, 1 + off, 0}, {3.5, 1 - off, 0}}), 16, 12);
  }
}

BOOST_AUTO_TEST_CASE(open_curves_run_on_to_a_free_boundary) {
  const TopoDS_Shape solid = vessel();
  const PointList points{{0, 10, 10}, {0, 10, 20}};
  const PointList overTwoFaces{{0, 5, 0}, {0, 10, 10}};
  checkError([&] { trim(solid, overTwoFaces); }, ErrorCode::InvalidCut,
             "close the curve, or choose the faces");
  const TrimResult cut = trim(solid, Support(curvedFacesOf(solid)), points);
  BOOST_CHECK(isValid(cut.shape) && cut.shape.ShapeType() == TopAbs_SOLID);
  BOOST_CHECK_CLOSE(areaOfAll(cut.left), 400 * pi, 1e-6);
  BOOST_CHECK_CLOSE(areaOfAll(cut.right), 400 * pi, 1e-6);
  TrimOptions options;
  options.extend = false;
  checkError([&] { trim(solid, Support(curvedFacesOf(solid)), points, options); }, ErrorCode::InvalidCut,
             "does not divide");
}

BOOST_AUTO_TEST_CASE(sections_and_paths_cut_too) {
  const TopoDS_Shape model = roundedBox();
  BRepAlgoAPI_Section section(model, gp_Pln({20, 15, 10}, {0.2, 0.3, 1}), false);
  section.SetNonDestructive(true);
  section.Build();
  const TrimResult halves = trim(model, std::vector{section.Shape()});
  BOOST_CHECK(isValid(halves.shape));
  BOOST_CHECK_CLOSE(areaOfAll(halves.left), areaOfAll(halves.right), 1e-3);

  // One loop through the hole leaves the plate in one piece, and a second divides it.
  const Support plate(drilledPlate(5, 6));
  const auto through = [&](double y) {
    return TopoDS_Shape(
        geodesicPolygon(
            plate,
            PointList{{0, 5 * y, -3}, {0, 12 * y, 0}, {0, 20 * y, -3}, {0, 12 * y, -6}, {0, 5 * y, -3}})
            .wire);
  };
  checkError([&] { trim(plate, std::vector{through(1)}); }, ErrorCode::InvalidCut, "through hole");
  const TrimResult cut = trim(plate, std::vector{through(1), through(-1)});
  BOOST_CHECK(isValid(cut.shape));
  BOOST_CHECK_CLOSE(areaOfAll(cut.left), measureSize(plate.part()).area / 2, 1e-6);
}

BOOST_AUTO_TEST_CASE(open_curves_on_one_face_of_a_solid_divide_that_face) {
  const TopoDS_Shape block = box(40, 30, 10);
  const auto line = [&](double x) {
    return TopoDS_Shape(shortestPath(block, {x, 10, 10}, gp_Pnt(x, 20, 10)).wire);
  };
  const TrimResult strips = trim(block, std::vector{line(10), line(25)});
  BOOST_CHECK(isValid(strips.shape));
  BOOST_CHECK_EQUAL(facesOf(strips.shape).size(), 8U);
  BOOST_CHECK_CLOSE(areaOfAll(strips.left), 300, 1e-9);

  TrimOptions options = loop(1);
  options.curve.method = VariableDegree{};
  const TrimResult square =
      trim(block, PointList{{5, 5, 10}, {15, 5, 10}, {15, 15, 10}, {5, 15, 10}}, options);
  BOOST_CHECK_CLOSE(areaOfAll(square.left), 100, 1e-9);
}

BOOST_AUTO_TEST_CASE(holes_are_crossed_or_gone_round_on_request) {
  const TopoDS_Shape plate = drilledPlate(3, 20);
  const TopoDS_Face top = projectPoints(plate, {gp_Pnt(10, 0, 0)}).front().face;
  const auto lengthOn = [](const Support& support) {
    return shortestPath(support, gp_Pnt(-5, 0, 0), gp_Pnt(5, 0, 0)).length;
  };
  const double round = 8 + 3 * (M_PI - 2 * std::acos(0.6)); // Two tangents and an arc.
  BOOST_CHECK_CLOSE(lengthOn(top), 10, 1e-7);
  BOOST_CHECK_CLOSE(lengthOn({top, AtHoles::GoRound}), round, 1e-7);
  BOOST_CHECK_CLOSE(lengthOn(plate), round, 1e-7);
  const Support across(plate, AtHoles::GoAcross);
  BOOST_CHECK_CLOSE(lengthOn(across), 10, 1e-7);
  BOOST_CHECK_CLOSE(lengthOn({across, AtHoles::GoRound}), round, 1e-7);
  BOOST_CHECK_CLOSE(shortestPath(across, gp_Pnt(-5, 0, 0), gp_Pnt(20, 0, -2)).length, 27, 1e-7);
  checkError([&] { shortestPath(across, gp_Pnt(-5, 0, 0), gp_Pnt(3, 0, -2)); }, ErrorCode::InvalidOption,
             "go round holes");

  // A square whose side runs through the middle of the hole.
  const TrimResult cut = trim(across, PointList{{0, -8, 0}, {10, -8, 0}, {10, 8, 0}, {0, 8, 0}}, loop(1));
  BOOST_CHECK(isValid(cut.shape));
  BOOST_CHECK_CLOSE(areaOfAll(cut.left), 160 - 4.5 * M_PI, 1e-7);
}

BOOST_AUTO_TEST_CASE(cuts_that_miss_each_other_at_an_edge_share_one_vertex) {
  const TopoDS_Shape grid = patchesOf(faceOf(new Geom_Plane(gp_Ax3()), 0, 4, 0, 4), 2, 1);
  const TrimResult cut =
      trim(grid, std::vector{polygon({{0, 1}, {2, 2}}, false), polygon({{2, 2.00002}, {4, 1}}, false)},
           {false, {}});
  checkCut(grid, cut, 4, 10, 1e-4);
  checkError(
      [&] {
        trim(grid, std::vector{polygon({{0, 1}, {1, 1}, {1, 3}, {1, 1}, {4, 1}}, false)});
      },
      ErrorCode::InvalidCut, "back along itself");
}

BOOST_AUTO_TEST_CASE(a_cut_part_can_be_cut_again) {
  TopoDS_Shape model = roundedBox();
  const ShapeSize size = measureSize(model);
  Random random(3);
  for (int k = 0; k < 6; ++k) {
    const gp_Pnt centre(random.uniform(34, 38), random.uniform(8, 24), 19);
    model = trim(model, loopsRound(roundedBox(), centre, random.uniform(6, 10), 12).at(0), loop()).shape;
    BOOST_CHECK(isValid(model));
  }
  BOOST_CHECK_CLOSE(measureSize(model).volume, size.volume, 1e-5);
}

BOOST_AUTO_TEST_CASE(an_open_curve_on_a_solid_divides_the_face_that_it_keeps_to) {
  const TopoDS_Shape model = drilledPlate(5, 6);
  const PointList line{{-5, 12, 0}, {5, 12, 0}};
  checkCut(model, trim(model, line), 7 + 1, 40 * 8);
  checkCut(model, trim(model, std::vector<TopoDS_Shape>{interpolateOnSurface(model, line).wire}), 7 + 1,
           40 * 8);
}

BOOST_AUTO_TEST_SUITE_END()
