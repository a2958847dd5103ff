#include "surfaces/decals.hpp"

#include <shapespline/find_face.hpp>

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>

using namespace shapespline;
using namespace support;

namespace {

TopoDS_Shape pin(const gp_Pnt& foot, double radius, double height) {
  return BRepPrimAPI_MakeCylinder(gp_Ax2(foot, gp::DZ()), radius, height).Shape();
}

TopoDS_Shape plate() {
  return BRepPrimAPI_MakeBox(gp_Pnt(-20, -20, -5), gp_Pnt(20, 20, 0)).Shape();
}

TrimOptions closedCurve() {
  TrimOptions options;
  options.curve.closed = true;
  return options;
}

/// The length of the edges that lie within faces.
double imprintedLength(const TopoDS_Shape& shape) {
  double length = 0;
  for (TopExp_Explorer it(shape, TopAbs_EDGE); it.More(); it.Next())
    if (it.Current().Orientation() == TopAbs_INTERNAL)
      length += lengthOf(it.Current());
  return length;
}

} // namespace

BOOST_AUTO_TEST_SUITE(holes_suite)

BOOST_AUTO_TEST_CASE(a_loop_round_through_holes_ends_at_their_rims) {
  const PointList points = ringOf({}, 10, 6);
  const double whole = leftArea(trim(plate(), points, closedCurve()));
  BOOST_CHECK_CLOSE(leftArea(trim(drilledPlate(2, 5), points, closedCurve())), whole - 4 * pi, 1e-5);
  const TopoDS_Shape slot = BRepPrimAPI_MakeBox(gp_Pnt(3, -1, -6), gp_Pnt(6, 1, 1)).Shape();
  const TopoDS_Shape model = BRepAlgoAPI_Cut(drilledPlate(2, 5), slot);
  const TrimResult cut = trim(model, points, closedCurve());
  BOOST_CHECK_CLOSE(leftArea(cut), whole - 4 * pi - 6, 1e-5);
  BOOST_CHECK_CLOSE(areaOf(compoundOf(cut.right)), areaOf(model) - leftArea(cut), 1e-3);
}

BOOST_AUTO_TEST_CASE(a_label_leaves_out_a_hole_or_a_boss) {
  const TopoDS_Shape bossed = BRepAlgoAPI_Fuse(plate(), pin({0, 0, -1}, 2, 6));
  const TopoDS_Shape blind = BRepAlgoAPI_Cut(plate(), pin({0, 0, -3}, 2, 6));
  const WrapOptions beside = placed({12, 0, 0}, {1, 0, 0});
  for (const TopoDS_Shape& model : {drilledPlate(2, 5), bossed, blind}) {
    BOOST_CHECK_CLOSE(decalArea(model, rectangle({-17, -5}, {-7, 5}), beside), 100 - 4 * pi, 1e-4);
    BOOST_CHECK_CLOSE(decalArea(model, rectangle({-12, -5}, {-2, 5}), beside), 100 - 2 * pi, 1e-4);
    BOOST_CHECK_CLOSE(decalArea(model, rectangle({-24, -2}, {-16, 2}), beside), 32, 1e-4);
  }
  const WrapOptions down = placed({12, 0, 0}, {1, 0, 0}, gp_Vec(0, 0, -1));
  BOOST_CHECK_CLOSE(decalArea(drilledPlate(2, 5), rectangle({-17, -5}, {-7, 5}), down), 100 - 4 * pi, 1e-4);
  BOOST_CHECK_CLOSE(decalArea(drilledPlate(2, 5), rectangle({-12, -5}, {-2, 5}), down), 100 - 2 * pi, 1e-4);
}

BOOST_AUTO_TEST_CASE(a_label_may_start_in_a_bore_and_come_out) {
  const TopoDS_Shape model = drilledPlate(5, 5);
  for (int k = 0; k < 4; ++k) {
    const gp_Vec outwards(std::cos(k * pi / 2 + 0.1), std::sin(k * pi / 2 + 0.1), 0);
    const WrapOptions options = placed(outwards.XYZ() * 5 - gp_XYZ(0, 0, 2), outwards ^ gp::DZ());
    const WrapResult label = wrap(model, rectangle({-2, -4}, {2, 4}), options);
    BOOST_CHECK(!label.clipped && label.wires.size() == 1);
    BOOST_CHECK_GT(leftArea(trimDecal(model, model, label)), 32);
  }
}

BOOST_AUTO_TEST_CASE(a_hole_may_lie_across_a_seam) {
  for (const gp_Dir& axis : {gp::DX(), gp::DY()}) {
    const TopoDS_Shape drill = BRepPrimAPI_MakeCylinder(gp_Ax2({0, 0, 15}, axis), 2, 20).Shape();
    const TopoDS_Shape tube = BRepAlgoAPI_Cut(pin({}, 10, 30), pin({}, 8, 30));
    // Over the drill's disc, the cylinder has 1 / sqrt(1 - y^2 / 100) of the area.
    double hole = 0;
    for (int k = 0; k < 100; ++k) {
      const double angle = pi * (k + 0.5) / 100;
      hole += 8 * std::pow(std::sin(angle), 2) / std::sqrt(1 - std::pow(0.2 * std::cos(angle), 2)) * pi / 100;
    }
    const WrapOptions below = placed(axis.XYZ() * 10 + gp_XYZ(0, 0, 9), gp::DZ() ^ axis);
    BOOST_CHECK_CLOSE(decalArea(BRepAlgoAPI_Cut(tube, drill), rectangle({-6, -1}, {6, 11}), below),
                      144 - hole, 1e-3);
  }
}

BOOST_AUTO_TEST_CASE(a_loop_round_a_handle_needs_a_second_curve_or_is_imprinted) {
  const TopoDS_Shape model = drilledPlate(2, 5);
  const PointList points{{5, 0, 0}, {20, 0, -2}, {5, 0, -5}, {2, 0, -2}};
  TrimOptions options = closedCurve();
  checkError([&] { trim(model, points, options); }, ErrorCode::InvalidCut, "round a handle");
  const PointList opposite{{-5, 0, 0}, {-20, 0, -2}, {-5, 0, -5}, {-2, 0, -2}};
  const std::vector<TopoDS_Shape> both{interpolateOnSurface(model, points, options.curve).wire,
                                       interpolateOnSurface(model, opposite, options.curve).wire};
  BOOST_CHECK_CLOSE(leftArea(trim(model, both)), areaOf(model) / 2, 1e-3);
  options.imprint = true;
  const TrimResult cut = trim(model, points, options);
  BOOST_CHECK(isValid(cut.shape) && cut.left.empty() && cut.right.empty());
  BOOST_CHECK_CLOSE(volumeOf(cut.shape), volumeOf(model), 1e-6);
  BOOST_CHECK_GT(lengthOf(cut.shape), lengthOf(model) + 30);
}

BOOST_AUTO_TEST_CASE(an_imprinted_edge_is_crossed_by_the_next_cut) {
  const TopoDS_Shape cube = box(10, 10, 10);
  const PointList over{{2, 5, 10}, {10, 5, 6}};
  checkError([&] { trim(cube, over); }, ErrorCode::InvalidCut, "imprint it");
  TrimOptions options;
  options.imprint = true;
  const TopoDS_Shape marked = trim(cube, over, options).shape;
  BOOST_CHECK(isValid(marked) && isValid(throughStep(marked)) && facesOf(marked).size() == 6);
  BOOST_CHECK_CLOSE(imprintedLength(marked), 12, 1e-6);
  const TrimResult cut =
      trimDecal(marked, marked, wrap(marked, circle({}, 2), placed({6, 6, 10}, {1, 0, 0})));
  BOOST_CHECK_CLOSE(leftArea(cut), 4 * pi, 1e-5);
  // Within the disc, the edge now lies between two faces.
  BOOST_CHECK_EQUAL(cut.left.size(), 2U);
  BOOST_CHECK_CLOSE(imprintedLength(cut.shape), 12 - 2 * std::sqrt(3.0), 1e-6);
}

BOOST_AUTO_TEST_CASE(a_loop_that_rests_on_a_rim_cuts) {
  // The span from the first point to the second goes round the hole, along its rim.
  const TopoDS_Shape sheet = compoundOf({findFace(drilledPlate(4, 5), PointList{{10, 10, 0}}).face});
  const TrimResult cut = trim(sheet, PointList{{-8, 1, 0}, {8, 1, 0}, {0, 15, 0}}, closedCurve());
  BOOST_CHECK(cut.curve && cut.curve->restingSpans == Indices{0});
  BOOST_CHECK_CLOSE(leftArea(cut) + measureSize(compoundOf(cut.right)).area, 1600 - 16 * pi, 1e-5);
  BOOST_CHECK_LT(leftArea(cut), 400);
}

BOOST_AUTO_TEST_CASE(the_advice_to_clip_works) {
  const auto follow = [](const TopoDS_Shape& model, const TopoDS_Shape& sketch, const WrapOptions& options,
                         ErrorCode code) {
    checkError([&] { wrap(model, sketch, options); }, code, "clip it");
    return decalArea(model, sketch, clipped(options));
  };
  const WrapOptions down = placed({}, {1, 0, 0}, gp_Vec(0, 0, -1));
  // Over a silhouette: a quarter of the upper half of a ball, and a strip of a lying cylinder.
  const TopoDS_Shape ball = BRepPrimAPI_MakeSphere(gp_Ax2({}, gp_Dir(1, 2, 3)), 5).Shape();
  BOOST_CHECK_CLOSE(follow(ball, rectangle({0, 0}, {8, 8}), down, ErrorCode::NoSolution), 12.5 * pi, 1e-2);
  const TopoDS_Shape rod = BRepPrimAPI_MakeCylinder(gp_Ax2({-10, 0, 0}, gp::DX()), 3, 20).Shape();
  BOOST_CHECK_CLOSE(follow(rod, rectangle({-2, -5}, {2, 5}), down, ErrorCode::LeavesSurface), 12 * pi, 1e-2);
  // Beside the rim of a base, where the face behind it is met at the same height.
  const TopoDS_Shape cone = BRepPrimAPI_MakeCone(gp_Ax2({}, -gp::DZ()), 5, 0, 10).Shape();
  BOOST_CHECK_CLOSE(follow(cone, rectangle({-8, 0}, {1e-3, 8}), down, ErrorCode::LeavesSurface),
                    6.25 * pi + 5e-3, 1e-3);
  // Over a step, whose wall is left out, and over the rim of the part.
  const TopoDS_Shape stairs = BRepAlgoAPI_Fuse(box(10, 10, 2), box(5, 10, 4));
  BOOST_CHECK_CLOSE(follow(stairs, circle({5, 5}, 2), down, ErrorCode::NoSolution), 4 * pi, 1e-4);
  BOOST_CHECK_CLOSE(follow(stairs, circle({10, 5}, 2), down, ErrorCode::LeavesSurface), 2 * pi, 1e-4);
}

BOOST_AUTO_TEST_CASE(a_clipped_projection_finds_a_thin_bar) {
  const auto block = [](const gp_Pnt& low, const gp_Pnt& high) {
    return BRepPrimAPI_MakeBox(low, high).Shape();
  };
  const TopoDS_Shape stairs = BRepAlgoAPI_Fuse(box(10, 10, 2), box(5, 10, 4));
  const TopoDS_Shape bar =
      BRepAlgoAPI_Fuse(block({7.3, 0, 1}, {7.35, 1, 6}), block({7.3, 0, 5}, {7.35, 9, 6}));
  const WrapOptions down = clipped(placed({}, {1, 0, 0}, gp_Vec(0, 0, -1)));
  // The decal lies on the bar, and goes on under it.
  BOOST_CHECK_CLOSE(decalArea(BRepAlgoAPI_Fuse(stairs, bar), rectangle({1, 3}, {9, 7}), down), 32 + 0.2,
                    1e-4);
}

BOOST_AUTO_TEST_CASE(the_other_advice_works) {
  const TopoDS_Shape cube = box(10, 10, 10);
  const WrapOptions byCorner = placed({8, 8, 10}, {1, 0, 0});
  checkError([&] { wrap(cube, circle({}, 4), byCorner); }, ErrorCode::NoSolution, "move it");
  BOOST_CHECK_CLOSE(decalArea(cube, circle({}, 4), placed({8, 5, 10}, {1, 0, 0})), 16 * pi, 1e-4);
  BOOST_CHECK(wrap(cube, circle({}, 4), clipped(byCorner)).clipped);
  BOOST_CHECK_GT(decalArea(cube, circle({}, 4), clipped(byCorner)), 8 * pi);

  // Behind an apex the sketch would lie on itself, which no clipping mends.
  const TopoDS_Shape cone = BRepPrimAPI_MakeCone(30, 0, 60).Shape();
  const WrapOptions byApex = placed({5, 0, 50}, {0, 1, 0});
  checkError([&] { wrap(cone, circle({}, 15), byApex); }, ErrorCode::NoSolution,
             "move it, or make it smaller");
  BOOST_CHECK_CLOSE(decalArea(cone, circle({}, 8), byApex), 64 * pi, 1e-4);

  const TopoDS_Shape ring = BRepPrimAPI_MakeTorus(10, 1).Shape();
  const TopoDS_Shape bar = rectangle({-14, -0.4}, {14, 0.4});
  checkError([&] { wrap(ring, bar, placed({11, 0, 0}, {0, 1, 0})); }, ErrorCode::NoSolution, "project it");
  BOOST_CHECK_GT(decalArea(ring, bar, clipped(placed({11, 0, 0}, {0, 1, 0}, gp_Vec(-1, 0, 0)))), 0.8 * 22);

  PointList over{{2, 5, 10}, {8, 2, 10}, {10, 5, 6}};
  checkError([&] { trim(cube, over); }, ErrorCode::InvalidCut, "close the curve, or choose the faces");
  BOOST_CHECK_EQUAL(trim(cube, over, closedCurve()).left.size(), 2U);
  const Support two(
      std::vector{findFace(cube, PointList{over[0]}).face, findFace(cube, PointList{over[2]}).face});
  BOOST_CHECK(isValid(trim(cube, two, over).shape));
}

BOOST_AUTO_TEST_SUITE_END()
