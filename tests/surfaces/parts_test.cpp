#include "occt_collections.hpp"
#include "support/parts.hpp"
#include "support/surface_checks.hpp"

#include <shapespline/check_surface_shape.hpp>
#include <shapespline/geodesic.hpp>
#include <shapespline/project_points.hpp>

#include <BRepAlgoAPI_BuilderAlgo.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <GeographicLib/Geocentric.hpp>
#include <GeographicLib/GeodesicExact.hpp>
#include <Geom_Plane.hxx>

#include <future>

using namespace shapespline;
using namespace support;

namespace {

GeodesicResult checkPath(const Support& part, const gp_Pnt& from, const gp_Pnt& to, double length,
                         bool rests = false) {
  GeodesicResult path = shortestPath(part, from, to);
  BOOST_CHECK_SMALL(path.length / length - 1, 1e-9);
  BOOST_CHECK_SMALL(shortestPath(part, to, from).length / length - 1, 1e-9);
  BOOST_CHECK_SMALL(lengthOf(path.wire) / length - 1, 1e-7);
  BOOST_CHECK_SMALL(path.curve->StartPoint().Distance(from) + path.curve->EndPoint().Distance(to), 1e-6);
  BOOST_CHECK_EQUAL(path.rests, rests);
  BOOST_CHECK_EQUAL(faultOf(path), "");
  return path;
}

TopoDS_Shape both(const TopoDS_Shape& a, const TopoDS_Shape& b) {
  return together({a, b});
}

gp_Trsf shift(const gp_Vec& by) {
  gp_Trsf move;
  move.SetTranslation(by);
  return move;
}

/// The plane, folded down over the top edge of a cube of 20 at x = 20.
gp_Pnt folded(const gp_Pnt& flat) {
  return {std::min(flat.X(), 20.0), flat.Y(), 20 - std::max(0.0, flat.X() - 20)};
}

} // namespace

BOOST_AUTO_TEST_SUITE(parts_suite)

BOOST_AUTO_TEST_CASE(paths_over_sharp_edges_are_straight_when_unfolded) {
  checkPath(box(1, 1, 1), {0, 0, 0}, {1, 1, 1}, std::sqrt(5.0));
  checkPath(box(1, 1, 1), {0.2, 0, 0}, {0.9, 0, 0}, 0.7);
  // Dudeney's spider and fly.
  BOOST_CHECK_EQUAL(checkPath(box(30, 12, 12), {0, 6, 11}, {30, 6, 1}, 40).faces.size(), 5U);
}

BOOST_AUTO_TEST_CASE(paths_rest_on_corners_rims_and_free_boundaries) {
  checkPath(ell(), {18, 5, 20}, {5, 18, 20}, 2 * std::sqrt(89.0), true);
  const TopoDS_Shape plate = drilledPlate(5, 6);
  const double roundHole = 2 * std::sqrt(119.0) + 5 * (pi - 2 * std::acos(5.0 / 12));
  checkPath(plate, {-12, 0, 0}, {12, 0, 0}, roundHole, true);
  checkPath(plate, {0, 8, 0}, {0, 8, -6}, 12);
  checkPath(std::vector{projectPoints(plate, {{12, 0, 0}})[0].face}, {0, -12, 0}, {0, 12, 0}, roundHole,
            true);
}

BOOST_AUTO_TEST_CASE(paths_over_fillets) {
  const Support part(roundedBox());
  checkPath(part, {30, 10, 20}, {40, 20, 10}, std::hypot(6 + 2 * pi + 6, 10));
  checkPath(vessel(), {10, 0, 28}, {-10, 0, 25}, std::min(7 + 10 * pi, std::hypot(3, 10 * pi)));
}

BOOST_AUTO_TEST_CASE(an_ellipsoid_in_patches_agrees_with_geographiclib) {
  const double flattening = 0.2;
  const Support part(patchesOf(faceOf(revolvedEllipsoid(10, 10 * (1 - flattening))), 3, 2));
  const GeographicLib::Geocentric earth(10, flattening);
  const GeographicLib::GeodesicExact exact(10, flattening);
  Random random(1);
  for (int k = 0; k < 20; ++k) {
    std::array<gp_Pnt2d, 2> places;
    std::array<gp_XYZ, 2> ends;
    for (std::size_t i = 0; i < 2; ++i) {
      places[i].SetX(random.uniform(-90, 90));
      places[i].SetY(random.uniform(-180, 180));
      earth.Forward(places[i].X(), places[i].Y(), 0, ends[i].ChangeCoord(1), ends[i].ChangeCoord(2),
                    ends[i].ChangeCoord(3));
    }
    double length = 0;
    exact.Inverse(places[0].X(), places[0].Y(), places[1].X(), places[1].Y(), length);
    checkPath(part, ends[0], ends[1], length);
  }
}

BOOST_AUTO_TEST_CASE(a_filament_passes_over_the_dome) {
  const Support part(vessel());
  for (const double angle : {0.0, 0.3, 1.0}) {
    TraceOptions options;
    options.length = 2 * 20 / std::cos(angle) + 10 * pi;
    const GeodesicResult path =
        traceGeodesic(part, {0, 10, 10}, {-std::sin(angle), 0, std::cos(angle)}, options);
    const double turn = pi + 2 * 20 * std::tan(angle) / 10;
    BOOST_CHECK_SMALL(path.curve->EndPoint().Distance({-10 * std::sin(turn), 10 * std::cos(turn), 10}), 1e-7);
    BOOST_CHECK_EQUAL(faultOf(path), "");
  }
  std::vector<TopoDS_Face> open = curvedFacesOf(part.part());
  const GeodesicResult toRim = traceGeodesic(open, {0, 10, 10}, {0, 0, 1});
  BOOST_CHECK(toRim.reachedBoundary);
  BOOST_CHECK_CLOSE(toRim.length, 50 + 10 * pi, 1e-7);
  checkError([&] { traceGeodesic(part, {0, 10, 10}, {1, 0, 0}); }, ErrorCode::InvalidOption, "length");
}

BOOST_AUTO_TEST_CASE(patches_do_not_change_a_curve) {
  const Surface surface = wavyPatch();
  const Support whole(faceOf(surface));
  for (const Support& part : {Support(patchesOf(whole.face(), 3, 4)), Support(gridOf(surface, 10, 10))}) {
    Random random(2);
    for (int k = 0; k < 8; ++k) {
      const SurfaceOptions options = onSurface(Intrinsic{}, k % 2 == 0);
      UvList pairs = seededPairs(random, 7, options.closed, {0.1, 0.1}, {0.9, 0.9});
      if (k >= 6) // On an edge, or in a vertex.
        pairs[2] = {std::round(10 * pairs[2].X()) / 10, std::round(4 * pairs[2].Y()) / 4};
      const PointList points = imagesOf(surface, pairs);
      const SurfaceResult expected = interpolateOnSurface(whole, points, options);
      const SurfaceResult result = interpolateOnSurface(part, points, options);
      BOOST_CHECK_SMALL(gap(expected.curve, result.curve), 1e-5);
      BOOST_CHECK(result.failingSpans.empty() && result.faces.size() > 2);
      BOOST_CHECK_EQUAL(faultOf(result), "");
    }
  }
}

BOOST_AUTO_TEST_CASE(a_point_just_beyond_an_edge_leaves_no_wiggle) {
  const Surface surface = wavyPatch();
  const Support part(patchesOf(faceOf(surface), 2, 2));
  for (const double beyond : {1e-7, 1e-6, 1e-5, 1e-4, 1e-3})
    for (const double turn : {0.0, 1.0, 2.0, 3.0}) {
      UvList pairs;
      for (int k = 0; k < 9; ++k)
        pairs.emplace_back(0.5 + beyond + 0.1 * (std::cos(turn + 2 * pi * k / 9) - std::cos(turn)),
                           0.5 - beyond / 2 + 0.1 * (std::sin(turn + 2 * pi * k / 9) - std::sin(turn)));
      const PointList points = imagesOf(surface, pairs);
      const SurfaceResult result = interpolateOnSurface(part, points, onSurface(Intrinsic{}, true));
      BOOST_TEST_INFO_SCOPE(beyond << " " << turn);
      BOOST_CHECK(result.failingSpans.empty());
      BOOST_CHECK(checkShape(part, result.wire, points, {true, 1e-7, {}, {}}).failingSpans.empty());
      BOOST_CHECK_GT(result.leastRadius, 0.3);
    }
}

BOOST_AUTO_TEST_CASE(a_curve_over_a_sharp_edge_is_the_flat_one_folded) {
  const TopoDS_Face plane = faceOf(new Geom_Plane(gp_Ax3()), 0, 40, 0, 20);
  const PointList flat{{12, 8, 0}, {20, 5, 0}, {27, 7, 0}, {28, 13, 0}, {22, 15, 0}, {14, 14, 0}};
  PointList points;
  std::transform(flat.begin(), flat.end(), std::back_inserter(points), folded);
  const Support cube(box(20, 20, 20));
  for (const bool closed : {false, true}) {
    SurfaceOptions options = onSurface(Intrinsic{}, closed);
    options.corners = {4};
    options.tangents = {{2, {1, 1, 0}}};
    const SurfaceResult expected = interpolateOnSurface(plane, flat, options);
    options.tangents = {{2, {0, 1, -1}}};
    const SurfaceResult result = interpolateOnSurface(cube, points, options);
    for (int k = 0; k <= 100; ++k) {
      const double t = expected.curve->LastParameter() * k / 100;
      BOOST_CHECK_SMALL(result.curve->Value(t).Distance(folded(expected.curve->Value(t))), 1e-5);
    }
    BOOST_CHECK_EQUAL(faultOf(result), "");
    BOOST_CHECK(result.corners == Indices{4} && result.edge.IsNull() && result.pcurve.IsNull());
    BOOST_CHECK(result.exact.evaluate(0).face.IsSame(result.faces.front()));
  }
}

BOOST_AUTO_TEST_CASE(the_check_judges_wires_across_faces) {
  const Support part(roundedBox());
  const PointList points{{20, 8, 20}, {32, 6, 20}, {40, 9, 12}, {40, 20, 11}, {33, 24, 20}, {22, 22, 20}};
  SurfaceOptions options = onSurface(Intrinsic{}, true);
  SurfaceCheckOptions check;
  check.closed = true;
  const SurfaceResult fair = interpolateOnSurface(part, points, options);
  BOOST_CHECK(checkShape(part, fair.wire, points, check).failingSpans.empty());
  BOOST_CHECK(checkShape(part, throughStep(fair.wire), points, check).failingSpans.empty());
  for (int k = 2; k < fair.curve->NbKnots(); ++k) {
    const double t = fair.curve->Knot(k);
    BOOST_CHECK_SMALL(fair.curve->DN(t - 1e-7, 1).Angle(fair.curve->DN(t + 1e-7, 1)), 1e-4);
  }
  options.tangents = {{1, {1, 1, 0}}};
  BOOST_CHECK(!checkShape(part, interpolateOnSurface(part, points, options).wire, points, check)
                   .failingSpans.empty());
}

BOOST_AUTO_TEST_CASE(faces_may_be_located_and_reversed) {
  gp_Trsf place;
  place.SetRotation(gp_Ax1({1, 2, 3}, {1, 1, 2}), 0.7);
  const TopoDS_Shape model =
      both(box(30, 12, 12).Moved(shift({100, 0, 0})), box(30, 12, 12).Moved(place).Reversed());
  const gp_Pnt spider = gp_Pnt(0, 6, 11).Transformed(place);
  const gp_Pnt fly = gp_Pnt(30, 6, 1).Transformed(place);
  checkPath(model, spider, fly, 40);
  std::vector<TopoDS_Face> faces = facesOf(box(30, 12, 12).Moved(place));
  faces[0].Reverse();
  faces[3].Reverse();
  checkPath(faces, spider, fly, 40);
}

BOOST_AUTO_TEST_CASE(what_is_not_connected_is_named) {
  const auto across = [](const Support& part) {
    return [=] { shortestPath(part, gp_Pnt(0.5, 0.5, 1), gp_Pnt(1.5, 0.5, 1)); };
  };
  checkError(across(both(box(1, 1, 1), box(1, 1, 1).Moved(shift({1.2, 0, 0})))), ErrorCode::InvalidGeometry,
             "different solids", 1);
  std::vector<TopoDS_Face> loose;
  for (const TopoDS_Face& face : facesOf(both(box(1, 1, 1), box(1, 1, 1).Moved(shift({1, 0, 0})))))
    loose.push_back(TopoDS::Face(BRepBuilderAPI_Copy(face).Shape()));
  checkError(across(loose), ErrorCode::NotSewn, "sew them");
  BRepAlgoAPI_BuilderAlgo glued;
  occt::ShapeList boxes;
  boxes.Append(box(1, 1, 1));
  boxes.Append(box(1, 1, 1).Moved(shift({1, 0, 0})));
  glued.SetArguments(boxes);
  glued.Build();
  checkError(across(glued.Shape()), ErrorCode::InvalidGeometry, "non-manifold");
  checkError(across(box(1, 1, 1)), ErrorCode::PointOffFace, "from the nearest face", 1);
  checkError(across(std::vector<TopoDS_Face>()), ErrorCode::InvalidGeometry, "no faces");
  const Support cube(box(1, 1, 1));
  checkError([&] { shortestPath(cube, gp_Pnt2d(0, 0), gp_Pnt2d(1, 1)); }, ErrorCode::UnsupportedOption,
             "(u, v)");
  checkError(
      [&] {
        interpolateOnSurface(cube, PointList{{0.5, 0.5, 1}, {1, 0.5, 0.5}, {0.5, 1, 0.5}}, onSurface(Nu{}));
      },
      ErrorCode::UnsupportedOption, "nu");
}

BOOST_AUTO_TEST_CASE(threads_share_a_part) {
  const TopoDS_Shape shape = roundedBox();
  const Support part(shape);
  std::vector<std::future<double>> lengths;
  lengths.reserve(8);
  for (int k = 0; k < 8; ++k)
    lengths.push_back(std::async(std::launch::async, [&, k] {
      return shortestPath(part, gp_Pnt(5 + k, 5, 0), gp_Pnt(30, 20, 20)).length;
    }));
  for (int k = 0; k < 8; ++k)
    BOOST_CHECK_EQUAL(lengths[static_cast<std::size_t>(k)].get(),
                      shortestPath(shape, gp_Pnt(5 + k, 5, 0), gp_Pnt(30, 20, 20)).length);
}

BOOST_AUTO_TEST_SUITE_END()
