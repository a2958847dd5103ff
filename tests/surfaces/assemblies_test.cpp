#include "surfaces/decals.hpp"

#include <shapespline/surface_warnings.hpp>

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>

using namespace shapespline;
using namespace support;

namespace {

TopoDS_Shape block(const gp_Pnt& low, const gp_Pnt& high) {
  return BRepPrimAPI_MakeBox(low, high).Shape();
}

/// Each point is moved by up to `noise` in height.
PointList shaken(PointList points, double noise) {
  Random random(5);
  for (gp_Pnt& point : points)
    point.SetZ(point.Z() + random.uniform(-noise, noise));
  return points;
}

SurfaceFitOptions closedWithin(double within) {
  SurfaceFitOptions options;
  options.closed = true;
  options.within = within;
  return options;
}

} // namespace

BOOST_AUTO_TEST_SUITE(assemblies_suite)

BOOST_AUTO_TEST_CASE(points_keep_to_the_solid_that_holds_them_all) {
  const TopoDS_Shape plate = box(100, 40, 5);
  const TopoDS_Shape first = block({10, 10, 5}, {30, 30, 25});
  const TopoDS_Shape second = block({70, 10, 5}, {90, 30, 25});
  for (const TopoDS_Shape& model :
       {together({plate, first, second}), together({first, second, plate}), together({first, plate, second})})
    BOOST_CHECK_CLOSE(shortestPath(model, gp_Pnt(30, 20, 5), gp_Pnt(70, 20, 5)).length, 40, 1e-9);
}

BOOST_AUTO_TEST_CASE(a_decal_is_cut_on_the_solid_that_it_was_wrapped_on) {
  const TopoDS_Shape pin = BRepPrimAPI_MakeCylinder(5, 60).Shape();
  const TopoDS_Shape plate = BRepAlgoAPI_Cut(block({-20, -20, 0}, {20, 20, 10}), pin);
  for (const TopoDS_Shape& model : {together({pin, plate}), together({plate, pin})}) {
    const WrapResult label = wrap(model, rectangle({-3, -10}, {3, 10}), placed({0, 5, 15}, {-1, 0, 0}));
    for (const TrimResult& cut : {trim(model, label.wires), trimDecal(model, model, label)}) {
      BOOST_CHECK_CLOSE(leftArea(cut), 120, 1e-6);
      for (const TopoDS_Face& face : facesOf(plate))
        BOOST_CHECK(cut.history->Modified(face).IsEmpty());
    }
  }
}

BOOST_AUTO_TEST_CASE(a_scan_stays_on_one_side_of_a_thin_wall) {
  const TopoDS_Shape sheet = block({-50, -50, -0.3}, {50, 50, 0});
  const SurfaceFitResult flat = fitOnSurface(sheet, shaken(ringOf({}, 20, 200), 0.2), closedWithin(0.25));
  BOOST_CHECK_CLOSE(lengthOf(flat.wire), 40 * pi, 1);
  for (const gp_Pnt& point : sample(flat.curve, 100))
    BOOST_CHECK_SMALL(point.Z(), 1e-7);

  const TopoDS_Shape dome =
      BRepAlgoAPI_Cut(BRepPrimAPI_MakeSphere(60, 0.2, pi / 2).Shape(), BRepPrimAPI_MakeSphere(59.9).Shape());
  const PointList scan = shaken(ringOf({0, 0, std::sqrt(60 * 60 - 15 * 15)}, 15, 200), 0.09);
  const SurfaceFitResult curved = fitOnSurface(dome, scan, closedWithin(0.12));
  BOOST_CHECK_CLOSE(lengthOf(curved.wire), 30 * pi, 1);
  for (const gp_Pnt& point : sample(curved.curve, 100))
    BOOST_CHECK_SMALL(point.Distance({}) - 60, 1e-6);
}

BOOST_AUTO_TEST_CASE(a_fit_says_if_it_is_far_from_the_points_as_given) {
  const TopoDS_Shape slab = block({-50, -50, -10}, {50, 50, 0});
  SurfaceFitOptions options = closedWithin(0.05);
  options.maxDistance = 1;
  const SurfaceFitResult result = fitOnSurface(slab, ringOf({0, 0, 0.3}, 20, 100), options);
  BOOST_CHECK(result.distance >= 0.3 && result.distance < 0.31);
  BOOST_CHECK(findWarnings(result).at(0).code() == WarningCode::BeyondWithin);
  BOOST_CHECK(findWarnings(fitOnSurface(slab, ringOf({}, 20, 100), options)).empty());
}

BOOST_AUTO_TEST_SUITE_END()
