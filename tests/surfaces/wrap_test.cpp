#include "surfaces/decals.hpp"

#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_SphericalSurface.hxx>

using namespace shapespline;
using namespace support;

namespace {

/// The farthest that the image of a circle, from its point on the right, is from where `map` takes that.
double missOfCircle(const SurfaceCurve& curve, const gp_XY& centre, double radius,
                    const std::function<gp_Pnt(const gp_XY&)>& map) {
  double miss = 0;
  for (int k = 0; k < 200; ++k) {
    const double angle = pi * k / 100;
    miss = std::max(miss, curve.curve->Value(radius * angle)
                              .Distance(map(centre + gp_XY(std::cos(angle), std::sin(angle)) * radius)));
  }
  return miss;
}

double checkedLength(const WrapResult& result) {
  double length = 0;
  for (const SurfaceCurve& curve : result.curves) {
    BOOST_CHECK_EQUAL(faultOf(curve), "");
    length += lengthOf(curve.wire);
  }
  return length;
}

double decalArea(const TopoDS_Shape& model, const WrapResult& decal) {
  return leftArea(trim(model, decal.facing.empty() ? Support(model) : Support(decal.facing), decal.wires));
}

} // namespace

BOOST_AUTO_TEST_SUITE(wrap_suite)

BOOST_AUTO_TEST_CASE(a_cylinder_keeps_lengths_past_one_turn_and_reads_from_outside) {
  const TopoDS_Shape rod = BRepPrimAPI_MakeCylinder(2, 30).Shape();
  const auto rolled = [](const gp_XY& p) {
    return gp_Pnt(2 * std::cos(p.X() / 2), 2 * std::sin(p.X() / 2), 15 + p.Y());
  };
  const Surface endless = new Geom_CylindricalSurface(gp_Ax3(), 2);
  const TopoDS_Face side = curvedFacesOf(rod).at(0);
  for (const Support& support :
       {Support(rod), Support(side), Support(patchesOf(side, 2, 3)), Support(endless)}) {
    const WrapResult result = wrap(support, circle({3, 1}, 11), placed({2, 0, 15}, {0, 1, 0}));
    BOOST_CHECK_SMALL(missOfCircle(result.curves.at(0), {3, 1}, 11, rolled), 1e-7);
    BOOST_CHECK_SMALL(lengthOf(result.wires.at(0)) - 22 * pi, 1e-7);
    BOOST_CHECK(result.wires[0].Closed() && isValid(result.wires[0]));
    BOOST_CHECK_SMALL(result.greatestStretch - result.leastStretch, 1e-9);
  }
  const WrapResult within =
      wrap(TopoDS::Face(side.Reversed()), circle({3, 1}, 2), placed({2, 0, 15}, {0, 1, 0}));
  BOOST_CHECK_SMALL(missOfCircle(within.curves.at(0), {3, 1}, 2,
                                 [&](const gp_XY& p) {
                                   return rolled({p.X(), -p.Y()});
                                 }),
                    1e-7);
}

BOOST_AUTO_TEST_CASE(cones_folds_and_fillets_keep_lengths_and_areas) {
  const TopoDS_Shape sketch = together({rectangle({-7, -4}, {7, 4}), circle({1, 0}, 3)});
  const TopoDS_Shape cone = faceOf(new Geom_ConicalSurface(gp_Ax3(), 0.4, 8), 0, 2 * pi, -10, 10);
  for (const auto& [model, options] : {std::pair(cone, placed({8, 0, 0}, {0, 1, 0.3})),
                                       std::pair(box(20, 20, 20), placed({20, 10, 20}, {1, 0.2, 0})),
                                       std::pair(roundedBox(), placed({36, 15, 20}, {1, 0.1, 0}))}) {
    const WrapResult result = wrap(model, sketch, options);
    BOOST_CHECK_SMALL(checkedLength(result) - 44 - 6 * pi, 1e-7);
    BOOST_CHECK_SMALL(decalArea(model, result) - 112 + 9 * pi, 1e-6);
  }
}

BOOST_AUTO_TEST_CASE(a_sphere_squeezes_by_the_sine) {
  const TopoDS_Face ball = faceOf(new Geom_SphericalSurface(gp_Ax3(), 10));
  for (const gp_Ax3& frame : {gp_Ax3({0, 0, 10}, gp::DZ(), gp::DX()), gp_Ax3({10, 0, 0}, gp::DX(), gp::DY()),
                              gp_Ax3({0, 6, 8}, {0, 6, 8}, gp::DX())})
    for (const Support& support : {Support(ball), Support(patchesOf(ball, 3, 2))}) {
      BOOST_TEST_INFO_SCOPE(frame.Location().Z() << " " << support.face().IsNull());
      const WrapOptions options = placed(frame.Location(), frame.XDirection());
      const auto map = [&](const gp_XY& p) {
        const gp_XYZ heading =
            (frame.XDirection().XYZ() * p.X() + frame.YDirection().XYZ() * p.Y()) / p.Modulus();
        return gp_Pnt(frame.Location().XYZ() * std::cos(p.Modulus() / 10) +
                      heading * (10 * std::sin(p.Modulus() / 10)));
      };
      const WrapResult result = wrap(support, circle({4, 0}, 8), options);
      BOOST_CHECK_SMALL(missOfCircle(result.curves.at(0), {4, 0}, 8, map), 1e-7);
      BOOST_CHECK_SMALL(result.leastStretch - std::sin(1.2) / 1.2, 1e-5);
      // These run through a pole.
      for (const double offset : {0.0, 1.0})
        BOOST_CHECK_SMALL(
            checkedLength(wrap(support, polygon({{0, -20}, {0, 20 - offset}}, false), options)) - 40 + offset,
            1e-6);
    }
  checkError(
      [&] {
        wrap(ball, circle({20, 0}, 12), placed({10, 0, 0}, {0, 1, 0}));
      },
      ErrorCode::NoSolution, "folds");
}

BOOST_AUTO_TEST_CASE(patches_do_not_change_the_image) {
  const TopoDS_Face face = faceOf(wavyPatch());
  const TopoDS_Shape sketch = together({circle({0.3, 0}, 2.2), rectangle({-1, -1}, {1.5, 1})});
  for (const std::optional<gp_Vec>& along : {std::optional<gp_Vec>(), std::optional(gp_Vec(0.1, 0, -1))}) {
    const WrapOptions options = placed(wavyPatch()->Value(0.45, 0.5), {1, 0.2, 0}, along);
    const WrapResult whole = wrap(face, sketch, options);
    const TopoDS_Shape patches = patchesOf(face, 4, 4);
    const WrapResult result = wrap(patches, sketch, options);
    BOOST_CHECK(whole.wires.at(0).NbChildren() == 1 && whole.wires.at(1).NbChildren() == 4);
    for (std::size_t k = 0; k < 2; ++k)
      BOOST_CHECK_SMALL(gap(whole.curves.at(k).curve, result.curves.at(k).curve), 2e-7);
    BOOST_CHECK_CLOSE(checkedLength(result), checkedLength(whole), 1e-5);
    BOOST_CHECK_CLOSE(decalArea(patches, result), decalArea(face, whole), 1e-5);
    BOOST_CHECK_LT(result.deviation, 1e-7);
  }
}

BOOST_AUTO_TEST_CASE(a_projection_meets_the_first_faces) {
  const TopoDS_Shape model = vessel();
  WrapOptions options;
  options.along = gp_Vec(0, 0, -1);
  const WrapResult dome = wrap(model, circle({1, 2}, 6), options);
  BOOST_CHECK_SMALL(missOfCircle(dome.curves.at(0), {1, 2}, 6,
                                 [](const gp_XY& p) {
                                   return gp_Pnt(p.X(), p.Y(), 30 + std::sqrt(100 - p.SquareModulus()));
                                 }),
                    1e-7);
  BOOST_CHECK_CLOSE(dome.greatestStretch, 10 / std::sqrt(100 - std::pow(6 + std::sqrt(5.0), 2)), 0.5);
  BOOST_CHECK_CLOSE(decalArea(model, wrap(model, circle({0, 0}, 6), options)), 40 * pi, 1e-6);
  BOOST_CHECK_CLOSE(checkedLength(wrap(model, circle({0, 0}, 0.1), options)), 0.2 * pi, 1e-5);
  BOOST_CHECK_CLOSE(checkedLength(wrap(model, polygon({{-3, -4}, {3, 4}}, false), options)), 20 * pi / 6,
                    1e-5);
  checkError([&] { wrap(model, circle({-5, 0}, 6), options); }, ErrorCode::NoSolution, "silhouette");
  checkError([&] { wrap(model, circle({50, 0}, 6), options); }, ErrorCode::LeavesSurface, "misses");
  const TopoDS_Shape stairs = BRepAlgoAPI_Fuse(box(10, 10, 2), box(5, 10, 4));
  checkError([&] { wrap(stairs, circle({5, 5}, 2), options); }, ErrorCode::NoSolution, "a step");
  options.along = gp_Vec(0, 0, 1);
  BOOST_CHECK_CLOSE(decalArea(model, wrap(model, circle({1, 2}, 6), options)), 36 * pi, 1e-6);
}

BOOST_AUTO_TEST_CASE(nested_loops_cut_by_parity_whichever_way_they_run) {
  const TopoDS_Shape model = vessel();
  for (unsigned ways = 0; ways < 16; ways += 3) {
    std::vector<TopoDS_Shape> loops{circle({0, 3}, 2), rectangle({-4, -7}, {4, 7}), circle({0, 3}, 1),
                                    circle({0, -3}, 2)};
    for (unsigned k = 0; k < 4; ++k)
      loops[k].Orientation((ways >> k) % 2 == 0 ? TopAbs_FORWARD : TopAbs_REVERSED);
    const WrapResult result = wrap(model, together(loops), placed({10, 0, 15}, {0, 1, 0}));
    BOOST_CHECK(!result.overlap);
    BOOST_CHECK_CLOSE(decalArea(model, result), 112 - 7 * pi, 1e-6);
  }
}

BOOST_AUTO_TEST_CASE(a_band_cuts_as_two_rings) {
  const TopoDS_Shape model = vessel();
  for (const gp_Pnt& at : {gp_Pnt(10, 0, 15), gp_Pnt(6, 8, 15)})
    for (const double length : {20 * pi, 62.832, 62.8318}) {
      BOOST_TEST_INFO_SCOPE(at.Y() << " " << length);
      const WrapResult band = wrap(model, rectangle({0, 0}, {length, 5}), placed(at, {-at.Y(), at.X(), 0}));
      BOOST_CHECK_CLOSE(decalArea(model, band), 100 * pi, 1e-6);
      BOOST_CHECK_EQUAL(facesOf(trim(model, band.wires).shape).size(), 5U);
      BOOST_CHECK_EQUAL(trim(model, band.curves.at(0).faces.at(0), band.wires).left.size(), 1U);
    }
}

BOOST_AUTO_TEST_CASE(what_overhangs_is_refused_or_clipped) {
  const TopoDS_Shape side = curvedFacesOf(BRepPrimAPI_MakeCylinder(10, 30).Shape()).at(0);
  WrapOptions options = placed({0, 10, 28}, {-1, 0, 0});
  checkError([&] { wrap(side, circle({0, 2}, 3), options); }, ErrorCode::LeavesSurface, "runs off the faces");
  options.clip = true;
  const WrapResult half = wrap(side, circle({0, 2}, 3), options);
  BOOST_CHECK(half.clipped && half.curves.size() == 1);
  BOOST_CHECK_CLOSE(decalArea(side, half), 4.5 * pi, 1e-5);
  options = placed({10, 5, 10}, {1, 0, 0}, gp_Vec(0, 0, -1));
  options.clip = true;
  const TopoDS_Shape cube = box(10, 10, 10);
  BOOST_CHECK_CLOSE(decalArea(cube, wrap(cube, circle({0, 0}, 3), options)), 4.5 * pi, 1e-5);
  checkError(
      [&] {
        wrap(cube, circle({0, 0}, 6), placed({8, 8, 10}, {1, 0, 0}));
      },
      ErrorCode::NoSolution, "tears");
}

BOOST_AUTO_TEST_CASE(points_are_placed_and_bad_input_is_named) {
  const Support cube(box(10, 10, 10));
  const WrapOptions options = placed({8, 5, 10}, {1, 0, 0});
  BOOST_CHECK_SMALL(wrapPoints(cube, PointList{{5, 1, 0}}, options).at(0).Distance({10, 6, 7}), 1e-9);
  checkError(
      [&] {
        wrapPoints(cube, PointList{{0, 0, 0}, {1, 1, 1}}, options);
      },
      ErrorCode::InvalidGeometry, "xy plane", 1);
  checkError([&] { wrap(cube, vessel(), options); }, ErrorCode::InvalidGeometry, "flat");
  checkError([&] { wrap(cube, {}, options); }, ErrorCode::InvalidGeometry, "no edge");
  checkError([&] { wrap(cube, circle({}, 1), {}); }, ErrorCode::InvalidOption, "origin");
  checkError(
      [&] {
        wrap(cube, circle({}, 1), placed({5, 5, 12}, {1, 0, 0}));
      },
      ErrorCode::PointOffFace, "origin");
  checkError(
      [&] {
        wrap(cube, circle({}, 1), placed({10, 10, 10}, {1, 0, 0}));
      },
      ErrorCode::InvalidOption, "sharp vertex");
  checkError(
      [&] {
        wrap(cube, circle({}, 1), placed({5, 5, 10}, {1, 0, 0}, gp_Vec()));
      },
      ErrorCode::InvalidOption, "zero");
}

BOOST_AUTO_TEST_SUITE_END()
