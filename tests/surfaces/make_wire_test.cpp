#include "support/outlines.hpp"
#include "support/surface_checks.hpp"

#include <shapespline/make_wire.hpp>

#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <GeomConvert.hxx>
#include <Geom_Ellipse.hxx>

using namespace shapespline;
using namespace support;

namespace {

TopoDS_Wire splitWire(const PointList& points, bool closed) {
  return makeWire(interpolate(points, optionsFor(Tension{}, closed)).curve, {true});
}

std::vector<double> lineLengths(const TopoDS_Wire& wire) {
  std::vector<double> lengths;
  for (TopExp_Explorer it(wire, TopAbs_EDGE); it.More(); it.Next())
    if (const BRepAdaptor_Curve edge(TopoDS::Edge(it.Current())); edge.GetType() == GeomAbs_Line)
      lengths.push_back(edge.LastParameter() - edge.FirstParameter());
  return lengths;
}

double greatestKink(const TopoDS_Wire& wire) {
  std::vector<BRepAdaptor_Curve> edges;
  for (TopExp_Explorer it(wire, TopAbs_EDGE); it.More(); it.Next())
    edges.emplace_back(TopoDS::Edge(it.Current()));
  double greatest = 0;
  for (std::size_t i = 0; i + (wire.Closed() ? 0 : 1) < edges.size(); ++i) {
    const BRepAdaptor_Curve& next = edges[(i + 1) % edges.size()];
    greatest =
        std::max(greatest, edges[i].DN(edges[i].LastParameter(), 1).Angle(next.DN(next.FirstParameter(), 1)));
  }
  return greatest;
}

} // namespace

BOOST_AUTO_TEST_SUITE(make_wire_suite)

BOOST_AUTO_TEST_CASE(a_wire_is_split_at_corners) {
  for (const bool closed : {false, true})
    for (const CurveMethod& method : allMethods()) {
      CurveOptions options = optionsFor(method, closed);
      options.corners = {3, 6};
      const CurveResult result = interpolate(cam(20, 9), options);
      const TopoDS_Wire wire = makeWire(result.curve);
      BOOST_CHECK(isValid(wire) && wire.NbChildren() == 3 && wire.Closed() == closed);
      for (TopExp_Explorer it(wire, TopAbs_EDGE); it.More(); it.Next()) {
        const BRepAdaptor_Curve edge(TopoDS::Edge(it.Current()));
        const double t = 0.3 * edge.FirstParameter() + 0.7 * edge.LastParameter();
        BOOST_CHECK(edge.Continuity() >= GeomAbs_C1);
        BOOST_CHECK_SMALL(edge.Value(t).Distance(result.curve->Value(t)), 1e-10);
      }
    }
}

BOOST_AUTO_TEST_CASE(a_slot_has_two_lines_from_any_start_and_at_any_rounding) {
  Random random(1);
  for (int trial = 0; trial < 60; ++trial)
    BOOST_TEST_CONTEXT("trial " << trial) {
      const int decimals = trial % 3 == 0 ? 13 : 3 + trial % 4;
      PointList points = slot(40, 10, 2 + random.below(20), 3 + random.below(10));
      std::rotate(points.begin(), points.begin() + static_cast<long>(random.below(points.size())),
                  points.end());
      points =
          rounded(moved(points, trial % 2 == 0 ? motion() : turnInPlane(random.uniform(0, 7))), decimals);
      const TopoDS_Wire wire = splitWire(points, true);
      BOOST_CHECK(isValid(wire) && wire.Closed() && wire.NbChildren() == 6 && lineLengths(wire).size() == 2);
      for (const double length : lineLengths(wire))
        BOOST_CHECK_CLOSE(length, 40, decimals == 13 ? 1e-9 : 5);
      BOOST_CHECK_SMALL(greatestKink(wire), 1e-10);
      for (std::size_t i = 0; i < points.size(); i += 3)
        BOOST_CHECK_LE(
            BRepExtrema_DistShapeShape(BRepBuilderAPI_MakeVertex(points[i]).Vertex(), wire).Value(),
            2 * std::pow(10.0, -decimals) + 1e-7);
    }
}

BOOST_AUTO_TEST_CASE(a_polygon_has_a_line_a_side) {
  for (const PointList& corners : polygons()) {
    PointList points = rounded(moved(alongSides(corners, 3, true), turnInPlane(1)), 3);
    std::rotate(points.begin(), points.begin() + 1, points.end());
    const TopoDS_Wire wire = splitWire(points, true);
    BOOST_CHECK(isValid(wire) && lineLengths(wire).size() == corners.size());
    BOOST_CHECK_EQUAL(wire.NbChildren(), corners.size());
  }
}

BOOST_AUTO_TEST_CASE(gentle_arcs_and_inflections_are_no_runs) {
  for (const PointList& points :
       {arc(200, 1e-4, 1e4), wave(0.5, 200, 4), wave(10, 4, 4), naca(0.02, 0.12, 40, 1e-6)})
    BOOST_CHECK(lineLengths(splitWire(points, false)).empty());
  const Curve ellipse = GeomConvert::CurveToBSplineCurve(new Geom_Ellipse(gp::XOY(), 50, 20));
  BOOST_CHECK(lineLengths(makeWire(ellipse, {true})).empty());
}

BOOST_AUTO_TEST_CASE(the_curve_is_not_changed_and_the_tolerance_is_kept) {
  const Curve curve =
      interpolate(rounded(moved(slot(40, 10, 8, 6), turnInPlane(1)), 3), optionsFor(Tension{}, true)).curve;
  const Curve before = Curve::DownCast(curve->Copy());
  BOOST_CHECK_EQUAL(makeWire(curve).NbChildren(), 1);
  BOOST_CHECK_EQUAL(lineLengths(makeWire(curve, {true})).size(), 2U);
  for (const double length : lineLengths(makeWire(curve, {true, 1e-7})))
    BOOST_CHECK_LT(length, 30);
  BOOST_CHECK_EQUAL(gap(curve, before), 0);
  checkError([&] { makeWire(curve, {true, -1}); }, ErrorCode::InvalidOption, "positive");
}

BOOST_AUTO_TEST_SUITE_END()
