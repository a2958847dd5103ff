#include "surfaces/decals.hpp"

#include <shapespline/is_valid_shape.hpp>

#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRep_Builder.hxx>

using namespace shapespline;
using namespace support;

namespace {

/// Squares of side 1, two apart, from the origin on.
std::vector<TopoDS_Shape> squares(int columns, int rows) {
  std::vector<TopoDS_Shape> wires;
  for (int i = 0; i < columns; ++i)
    for (int j = 0; j < rows; ++j)
      wires.push_back(rectangle(gp_XY(i, j) * 2, gp_XY(i, j) * 2 + gp_XY(1, 1)));
  return wires;
}

/// With 600 edges round holes, so that it is checked piece by piece.
TopoDS_Shape sieveWith(const std::vector<TopoDS_Shape>& more) {
  BRepBuilderAPI_MakeFace face(gp_Pln(), TopoDS::Wire(rectangle({-5, -5}, {35, 25})));
  for (const TopoDS_Shape& hole : squares(15, 10))
    face.Add(TopoDS::Wire(hole.Reversed()));
  for (const TopoDS_Shape& wire : more)
    face.Add(TopoDS::Wire(wire));
  return face.Shape();
}

} // namespace

BOOST_AUTO_TEST_SUITE(large_cuts_suite)

BOOST_AUTO_TEST_CASE(many_squares_cut_validly) {
  const TopoDS_Shape model = vessel();
  const TrimResult cut =
      trimDecal(model, model, wrap(model, together(squares(20, 10)), placed({0, -10, 5}, {1, 0, 0})));
  BOOST_CHECK(isValid(cut.shape));
  BOOST_CHECK_CLOSE(measureSize(compoundOf(cut.left)).area, 200, 1e-6);
}

BOOST_AUTO_TEST_CASE(a_long_wavy_loop_cuts_validly) {
  PointList points;
  for (int k = 0; k < 300; ++k) {
    const double angle = 2 * pi * k / 300;
    const double radius = 30 + std::sin(30 * angle);
    points.emplace_back(50 + radius * std::cos(angle), 50 + radius * std::sin(angle), 10);
  }
  TrimOptions options;
  options.curve.closed = true;
  BOOST_CHECK_CLOSE(leftArea(trim(box(100, 100, 10), points, options)), 900.5 * pi, 1e-2);
}

BOOST_AUTO_TEST_CASE(the_quick_check_agrees_with_occt) {
  const TopoDS_Shape small = rectangle({31, 0}, {33, 2}).Reversed();
  const TopoDS_Shape astray = rectangle({31, 10}, {33, 12}).Reversed();
  BRep_Builder().UpdateVertex(TopoDS::Vertex(TopExp_Explorer(astray, TopAbs_VERTEX).Current()),
                              gp_Pnt(31, 10, 0.5), 1e-7);
  const std::vector<std::pair<std::string, std::vector<TopoDS_Shape>>> faults{
      {"holes cross", {rectangle({0.5, 0.5}, {1.5, 1.5}).Reversed()}},
      {"a hole crosses the rim", {rectangle({34, 0}, {36, 2}).Reversed()}},
      {"a hole is outside", {rectangle({40, 0}, {42, 2}).Reversed()}},
      {"a hole is in a hole", {small, rectangle({31.5, 0.5}, {32.5, 1.5}).Reversed()}},
      {"a hole runs the wrong way", {small.Reversed()}},
      {"a hole crosses itself", {polygon({{31, 0}, {31, 4}, {33, 0}, {33, 1}}, true)}},
      {"a hole is open", {polygon({{31, 0}, {31, 2}, {33, 2}, {33, 0}}, false)}},
      {"a vertex is off its edges", {astray}}};
  BOOST_CHECK(isValid(sieveWith({small})) && isValidShape(sieveWith({small})));
  for (const auto& [fault, wires] : faults) {
    BOOST_TEST_INFO_SCOPE(fault);
    BOOST_CHECK(!isValid(sieveWith(wires)));
    BOOST_CHECK(!isValidShape(sieveWith(wires)));
  }
}

BOOST_AUTO_TEST_SUITE_END()
