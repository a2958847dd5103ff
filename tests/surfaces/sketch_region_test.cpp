#include "surfaces/decals.hpp"

#include <shapespline/surface_warnings.hpp>

#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>

using namespace shapespline;
using namespace support;

namespace {

using Corners = std::vector<gp_XY>;

TopoDS_Shape filled(const TopoDS_Shape& wire) {
  return BRepBuilderAPI_MakeFace(TopoDS::Wire(wire), true).Shape();
}

/// On the side of a cylinder, across its seam, where areas are kept.
double areaOnVessel(const TopoDS_Shape& sketch) {
  return decalArea(vessel(), sketch, placed({10, 0, 15}, {0, 1, 0}));
}

/// The area of a union of convex polygons, from the length that they cover on each of many level lines.
double scannedArea(const std::vector<Corners>& polygons, double low, double high) {
  constexpr int lines = 4800;
  const double spacing = (high - low) / lines;
  double area = 0;
  for (int line = 0; line < lines; ++line) {
    const double y = low + (line + 0.5) * spacing;
    std::vector<std::pair<double, double>> covered;
    for (const Corners& corners : polygons) {
      std::vector<double> xs;
      for (std::size_t i = 0; i < corners.size(); ++i) {
        const gp_XY& a = corners[i];
        const gp_XY& b = corners[(i + 1) % corners.size()];
        if ((a.Y() < y) != (b.Y() < y))
          xs.push_back(a.X() + (b.X() - a.X()) * (y - a.Y()) / (b.Y() - a.Y()));
      }
      if (xs.size() == 2)
        covered.emplace_back(std::minmax(xs[0], xs[1]));
    }
    std::sort(covered.begin(), covered.end());
    double reached = -HUGE_VAL;
    for (const auto& [from, to] : covered) {
      area += std::max(0.0, to - std::max(from, reached)) * spacing;
      reached = std::max(reached, to);
    }
  }
  return area;
}

} // namespace

BOOST_AUTO_TEST_SUITE(sketch_region_suite)

BOOST_AUTO_TEST_CASE(outlines_that_overlap_touch_or_repeat_are_united) {
  const double lens = 8 * std::acos(0.25) - std::sqrt(15.0) / 2;
  const std::vector<std::pair<std::vector<TopoDS_Shape>, double>> cases{
      {{rectangle({-6, -3}, {6, -2}), rectangle({-3, -6}, {-2, 6})}, 23},
      {{rectangle({-4, -2}, {1, 2}), rectangle({-1, -2}, {4, 2})}, 32},
      {{rectangle({-4, -2}, {0, 2}), rectangle({0, -2}, {4, 2})}, 32},
      {{rectangle({-2, -2}, {0, 0}), rectangle({0, 0}, {2, 2})}, 8},
      {{rectangle({-2, -2}, {2, 2}), rectangle({-2, -2}, {2, 2})}, 16},
      {{circle({0, 0}, 2), circle({1, 0}, 2)}, 8 * pi - lens}};
  constexpr double percent = 1e-3; // Corners that touch are drawn apart by some millionths.
  for (const auto& [wires, area] : cases) {
    BOOST_CHECK_CLOSE(areaOnVessel(together(wires)), area, percent);
    BOOST_CHECK_CLOSE(areaOnVessel(together({wires[0], wires[1].Reversed()})), area, percent);
    BOOST_CHECK_CLOSE(areaOnVessel(together({filled(wires[0]), filled(wires[1])})), area, percent);
  }
  BOOST_CHECK_CLOSE(areaOnVessel(polygon({{-2, -2}, {2, 2}, {2, -2}, {-2, 2}}, true)), 8, percent);
}

BOOST_AUTO_TEST_CASE(a_wire_within_a_wire_is_a_hole_and_a_face_within_a_face_is_not) {
  const TopoDS_Shape outer = rectangle({-4, -4}, {4, 4});
  const TopoDS_Shape inner = rectangle({-1, -1}, {1, 1});
  BOOST_CHECK_CLOSE(areaOnVessel(together({outer, inner})), 60, 1e-4);
  BOOST_CHECK_CLOSE(areaOnVessel(together({filled(outer), filled(inner)})), 64, 1e-4);
}

BOOST_AUTO_TEST_CASE(seeded_unions_have_the_scanned_area) {
  Random random(23);
  for (int trial = 0; trial < 30; ++trial) {
    // On whole numbers, many sides are in line and many corners lie on sides.
    const auto coordinate = [&] {
      const double x = random.uniform(-6, 6);
      return trial % 2 == 0 ? std::round(x) : x;
    };
    std::vector<Corners> triangles;
    std::vector<TopoDS_Shape> faces;
    while (triangles.size() < 5) {
      Corners corners;
      for (int k = 0; k < 3; ++k) {
        const double x = coordinate();
        corners.emplace_back(x, coordinate());
      }
      if (std::abs((corners[1] - corners[0]) ^ (corners[2] - corners[0])) < 1)
        continue;
      triangles.push_back(corners);
      faces.push_back(filled(polygon(corners, true)));
    }
    BOOST_TEST_INFO_SCOPE(trial);
    BOOST_CHECK_CLOSE(areaOnVessel(together(faces)), scannedArea(triangles, -6, 6), 1e-2);
  }
}

BOOST_AUTO_TEST_CASE(small_gaps_are_closed_and_a_wide_one_is_named) {
  const auto loose = [](double gap) {
    return together({polygon({{gap, 4}, {0, gap}}, false), polygon({{4, gap}, {4, 4}}, false),
                     polygon({{0, 0}, {4, 0}}, false), polygon({{0, 4}, {4, 4 + gap}}, false)});
  };
  for (const double gap : {1e-6, 1e-5, 1e-4, 1e-3})
    BOOST_CHECK_SMALL(areaOnVessel(loose(gap)) - 16, 8 * gap);
  const TopoDS_Shape model = vessel();
  const WrapResult open =
      wrap(model, polygon({{0, 0}, {4, 0}, {4, 4}, {0, 4}, {0, 0.1}}, false), placed({10, 0, 15}, {0, 1, 0}));
  BOOST_CHECK_LE(open.gap.value_or(gp_Pnt(9, 9, 9)).Distance({}), 0.1 + 1e-9);
  BOOST_CHECK(findWarnings(open).at(0).code() == WarningCode::OpenOutline);
  checkError([&] { trimDecal(model, model, open); }, ErrorCode::InvalidCut, "gap");
}

BOOST_AUTO_TEST_CASE(faces_wires_and_solids_in_any_plane_give_one_decal) {
  const TopoDS_Shape wire = polygon({{0, 0}, {5, 0}, {5, 1}, {1, 1}, {1, 4}, {0, 4}}, true);
  const TopoDS_Shape solid = BRepPrimAPI_MakePrism(filled(wire), gp_Vec(0, 0, 0.5));
  for (const gp_Ax3& plane :
       {gp_Ax3({0, 0, 5}, gp::DZ()), gp_Ax3({}, -gp::DY(), gp::DX()), gp_Ax3({1, 0, 2}, gp_Dir(1, 2, 3))})
    for (const TopoDS_Shape& sketch : {wire, filled(wire), solid}) {
      gp_Trsf move;
      move.SetDisplacement(gp::XOY(), plane);
      BOOST_CHECK_CLOSE(areaOnVessel(BRepBuilderAPI_Transform(sketch, move)), 8, 1e-4);
    }
  checkError([&] { areaOnVessel(BRepPrimAPI_MakeSphere(2).Shape()); }, ErrorCode::InvalidGeometry, "flat");
}

BOOST_AUTO_TEST_CASE(the_inside_is_kept_from_behind_a_face) {
  const TopoDS_Shape sheet = filled(rectangle({-10, -10}, {10, 10}));
  for (const double side : {1.0, -1.0})
    BOOST_CHECK_CLOSE(decalArea(sheet, circle({1, 1}, 2), placed({}, {1, 0, 0}, gp_Vec(0, 0, side))), 4 * pi,
                      1e-4);
}

BOOST_AUTO_TEST_CASE(a_sketch_that_laps_itself_is_refused_until_it_is_smaller) {
  const TopoDS_Shape rod = BRepPrimAPI_MakeCylinder(3, 40).Shape();
  const WrapOptions options = placed({0, 3, 20}, {-1, 0, 0});
  // The second square lands wholly within the first, so no outlines cross.
  const TopoDS_Shape squares = together({rectangle({-12, -3}, {-6, 3}), rectangle({9, -1}, {11, 1})});
  for (const TopoDS_Shape& sketch : {circle({}, 11), squares})
    checkError([&] { decalArea(rod, sketch, options); }, ErrorCode::InvalidCut, "laps itself");
  BOOST_CHECK_CLOSE(decalArea(rod, circle({}, 9), options), 81 * pi, 1e-4);
}

BOOST_AUTO_TEST_CASE(a_decal_of_the_wrong_area_is_refused) {
  const TopoDS_Shape model = vessel();
  WrapResult decal = wrap(model, circle({}, 2), placed({10, 0, 15}, {0, 1, 0}));
  BOOST_CHECK(decal.leastArea < 4 * pi && 4 * pi < decal.greatestArea);
  decal.wires.at(0).Reverse();
  checkError([&] { trimDecal(model, model, decal); }, ErrorCode::NoSolution, "the sketch calls for");
}

BOOST_AUTO_TEST_SUITE_END()
