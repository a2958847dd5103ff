#include "support/surface_checks.hpp"

#include <shapespline/geodesic.hpp>

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <GeographicLib/Geocentric.hpp>
#include <GeographicLib/GeodesicExact.hpp>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Line.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <gp_Circ.hxx>
#include <gp_Pln.hxx>

#include <queue>

using namespace shapespline;
using namespace support;

namespace {

/// The shortest way over a fine grid, with steps to every node within four cells. Its zigzag adds up to
/// 3 %, and its chords save up to 0.8 %.
double gridDistance(const Surface& surface, int from, int to, int size, bool wraps) {
  std::array<double, 4> b{};
  surface->Bounds(b[0], b[1], b[2], b[3]);
  PointList nodes;
  for (int i = 0; i < size * size; ++i)
    nodes.push_back(surface->Value(b[1] * std::div(i, size).quot / size, b[3] * (i % size) / size));
  const auto node = [&](int i) { return nodes[static_cast<std::size_t>(i)]; };
  std::vector<char> done(nodes.size(), 0);
  std::priority_queue<std::pair<double, int>> queue;
  for (queue.emplace(0, from); queue.top().second != to;) {
    const auto [minusLength, i] = queue.top();
    queue.pop();
    if (std::exchange(done[static_cast<std::size_t>(i)], 1) != 0)
      continue;
    for (int k = 0; k < 81; ++k) {
      const int row = i / size + k / 9 - 4;
      const int column = i % size + k % 9 - 4;
      const int j = (row + size) % size * size + (column + size) % size;
      if ((wraps || j == row * size + column) && done[static_cast<std::size_t>(j)] == 0 &&
          (wraps || (column >= 0 && column < size)))
        queue.emplace(minusLength - node(i).Distance(node(j)), j);
    }
  }
  return -queue.top().first;
}

} // namespace

BOOST_AUTO_TEST_SUITE(geodesic_suite)

BOOST_AUTO_TEST_CASE(great_circles) {
  const Surface sphere = new Geom_SphericalSurface(gp::XOY(), 7);
  Random random(1);
  for (const Surface& surface : {sphere, nurbsOf(sphere)})
    for (int trial = 0; trial < 25; ++trial) {
      const gp_Pnt a = sphere->Value(random.uniform(0, 6.28), random.uniform(-1.57, 1.57));
      const gp_Pnt b = sphere->Value(random.uniform(0, 6.28), random.uniform(-1.57, 1.57));
      const GeodesicResult path = shortestPath(surface, a, b);
      const gp_Vec axis = gp_Vec(a.XYZ() ^ b.XYZ()).Normalized();
      BOOST_CHECK_CLOSE_FRACTION(path.length, 7 * gp_Vec(a.XYZ()).Angle(b.XYZ()), 1e-10);
      BOOST_CHECK_SMALL(path.startDirection.Angle(axis ^ a.XYZ()) + path.endDirection.Angle(axis ^ b.XYZ()),
                        1e-8);
      BOOST_CHECK_SMALL(
          path.curve->Value(path.length / 3).Distance(a.Rotated(gp_Ax1({}, axis), path.length / 21)), 1e-7);
      checkDelivered(path, faceOf(surface));
    }
}

BOOST_AUTO_TEST_CASE(helices_go_the_short_way_or_wind_as_given) {
  const Surface cylinder = new Geom_CylindricalSurface(gp::XOY(), 2);
  const GeodesicResult wound = shortestPath(cylinder, gp_Pnt2d(1, 0), gp_Pnt2d(15, 9));
  BOOST_CHECK_CLOSE_FRACTION(wound.length, std::hypot(28, 9), 1e-12);
  BOOST_CHECK_SMALL(wound.pcurve->Value(wound.length / 2).Distance({8, 4.5}), 1e-8);
  BOOST_CHECK_EQUAL(wound.wire.NbChildren(), 3);
  const GeodesicResult direct = shortestPath(cylinder, cylinder->Value(6, 0), cylinder->Value(0.5, 1));
  BOOST_CHECK_CLOSE_FRACTION(direct.length, std::hypot(2 * (2 * pi - 5.5), 1), 1e-12);
  // A face that is not closed has no short way across its gap.
  const GeodesicResult round =
      shortestPath(faceOf(cylinder, 0.2, 6.1, -1, 2), cylinder->Value(6, 0), cylinder->Value(0.5, 1));
  BOOST_CHECK_CLOSE_FRACTION(round.length, std::hypot(11, 1), 1e-12);
}

BOOST_AUTO_TEST_CASE(cones_unroll) {
  const Surface cone = new Geom_ConicalSurface(gp::XOY(), pi / 6, 0);
  const Surface trimmed = new Geom_RectangularTrimmedSurface(cone, 0.0, 2 * pi, 0.0, 8.0);
  for (const Surface& surface : {cone, nurbsOf(trimmed)})
    for (const auto& [u, v] :
         {std::pair(2.0, 5.0), std::pair(3.4, 0.001), std::pair(-2.0, 1.0), std::pair(1.0, 0.0)}) {
      const double expected = std::sqrt(9 + v * v - 6 * v * std::cos((u - 0.5) / 2));
      BOOST_CHECK_CLOSE_FRACTION(shortestPath(surface, cone->Value(0.5, 3), cone->Value(u, v)).length,
                                 expected, 1e-9);
      const GeodesicResult back = shortestPath(surface, cone->Value(u, v), cone->Value(0.5, 3));
      BOOST_CHECK_CLOSE_FRACTION(back.length, expected, 1e-9);
      checkDelivered(back, surface == cone ? faceOf(cone, 0, 2 * pi, 0, 8) : faceOf(surface));
    }
}

BOOST_AUTO_TEST_CASE(ellipsoids_agree_with_geographiclib) {
  for (const auto& [a, f] : {std::pair(6378137.0, 1 / 298.257223563), std::pair(10.0, 0.2)}) {
    const GeographicLib::GeodesicExact reference(a, f);
    const auto pointAt = [&, a = a, f = f](double latitude, double longitude) {
      gp_XYZ p;
      GeographicLib::Geocentric(a, f).Forward(latitude, longitude, 0, p.ChangeCoord(1), p.ChangeCoord(2),
                                              p.ChangeCoord(3));
      return gp_Pnt(p);
    };
    std::vector<std::array<double, 4>> pairs{
        {90, 0, 10, 40},          {-30, 20, -90, 0},     {90, 0, -90, 0},  {70, 10, 60, 190},
        {89.999, 0, 89.998, 170}, {0, 0, 0, 179},        {0, 0, 0, 179.8}, {30, 0, -30, 180},
        {80, 0, 75, 180.00001},   {10, 5, 10.001, 5.001}};
    Random random(3);
    for (int i = 0; i < 24; ++i) {
      const double latitude = random.uniform(-89, 89);
      const double longitude = random.uniform(0, 360);
      const double spread = i % 2 == 0 ? 200 * f : 90;
      pairs.push_back({latitude, longitude,
                       std::clamp(random.uniform(-spread, spread) / 2 - latitude, -89.9, 89.9),
                       longitude + 180 + random.uniform(-spread, spread)});
    }
    const Surface revolved = revolvedEllipsoid(a, a * (1 - f));
    for (const Surface& surface : {revolved, nurbsOf(revolved)})
      for (const auto& [lat1, lon1, lat2, lon2] : pairs)
        BOOST_TEST_CONTEXT(a << (surface == revolved ? " revolved " : " NURBS ") << lat1 << ' ' << lon1 << ' '
                             << lat2 << ' ' << lon2) {
          double expected = 0;
          reference.Inverse(lat1, lon1, lat2, lon2, expected);
          double length = 0;
          BOOST_CHECK_NO_THROW(length =
                                   shortestPath(surface, pointAt(lat1, lon1), pointAt(lat2, lon2)).length);
          BOOST_CHECK_CLOSE_FRACTION(length, expected, 1e-9);
        }
  }
}

BOOST_AUTO_TEST_CASE(the_path_is_the_shortest_and_not_only_a_geodesic) {
  const Surface hill = patch(3, 11, [](double u, double v) {
    return gp_Pnt(10 * u, 10 * v, 6 * std::exp(-40 * (std::pow(u - 0.5, 2) + std::pow(v - 0.48, 2))));
  });
  const Surface torus = new Geom_ToroidalSurface(gp::XOY(), 5, 2);
  constexpr int size = 60;
  Random random(2);
  for (int trial = 0; trial < 16; ++trial) {
    const bool wraps = trial % 2 == 0;
    const Surface& surface = wraps ? torus : hill;
    const auto pick = [&](int low, int high) {
      return low + static_cast<int>(random.below(static_cast<std::size_t>(high - low)));
    };
    const int from = wraps ? pick(0, size * size) : pick(5, 15) * size + pick(24, 36);
    const int to = wraps ? pick(0, size * size) : pick(45, 55) * size + pick(24, 36);
    const auto pointOf = [&](int i) {
      return surface->Value((wraps ? 2 * pi : 1) * std::div(i, size).quot / size,
                            (wraps ? 2 * pi : 1) * (i % size) / size);
    };
    const double ratio = shortestPath(surface, pointOf(from), pointOf(to)).length /
                         gridDistance(surface, from, to, size, wraps);
    BOOST_CHECK_MESSAGE(ratio > 0.97 && ratio < 1.008, ratio);
  }
}

BOOST_AUTO_TEST_CASE(a_crease_is_crossed_by_unfolding) {
  const Surface roof =
      patch(1, 3, [](double u, double v) { return gp_Pnt(6 * u, 10 * v, u == 0.5 ? 4 : 0); });
  const GeodesicResult path = shortestPath(roof, gp_Pnt2d(0.1, 0.1), gp_Pnt2d(0.8, 0.7));
  BOOST_CHECK_CLOSE_FRACTION(path.length, std::hypot(7, 6), 1e-10);
  BOOST_CHECK_EQUAL(path.wire.NbChildren(), 2);
  checkDelivered(path, faceOf(roof));
  BOOST_CHECK_CLOSE_FRACTION(shortestPath(roof, gp_Pnt2d(0.5, 0.1), gp_Pnt2d(0.5, 0.9)).length, 8, 1e-10);
}

BOOST_AUTO_TEST_CASE(tracing_for_a_length_or_to_the_boundary) {
  const Surface sphere = new Geom_SphericalSurface(gp::XOY(), 2);
  TraceOptions options;
  options.length = 30;
  for (const gp_Vec& direction : {gp_Vec(0, 1, 1), gp_Vec(0, 0, 1), gp_Vec(0, 1e-6, 1)}) {
    const GeodesicResult path = traceGeodesic(sphere, gp_Pnt(2, 0, 0), direction, options);
    BOOST_CHECK(!path.reachedBoundary);
    BOOST_CHECK_SMALL(path.curve->EndPoint().Distance(gp_XYZ(2 * std::cos(15), 0, 0) +
                                                      direction.Normalized().XYZ() * 2 * std::sin(15)),
                      1e-7);
    checkDelivered(path, faceOf(sphere));
  }
  checkError(
      [&] {
        traceGeodesic(sphere, gp_Pnt(2, 0, 0), {0, 1, 0});
      },
      ErrorCode::InvalidOption, "give a length");
  checkError(
      [&] {
        traceGeodesic(sphere, gp_Pnt(2, 0, 0), {1, 0, 0}, options);
      },
      ErrorCode::InvalidOption, "normal to the surface");

  const TopoDS_Wire hole =
      BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(gp_Circ(gp_Ax2({}, -gp::DZ()), 1)));
  const TopoDS_Face plate =
      BRepBuilderAPI_MakeFace(BRepBuilderAPI_MakeFace(gp_Pln(), -5, 5, -5, 5).Face(), hole);
  const GeodesicResult grazing = traceGeodesic(plate, gp_Pnt(-4, 0.999, 0), {1, 0, 0});
  BOOST_CHECK(grazing.reachedBoundary);
  BOOST_CHECK_SMALL(grazing.length - 4 + std::sqrt(1 - 0.999 * 0.999), 1e-9);
  BOOST_CHECK_SMALL(traceGeodesic(plate, gp_Pnt(-5, 2, 0), {1, 0, 0}).length - 10, 1e-9);
  BOOST_CHECK(shortestPath(plate, gp_Pnt(-4, 0, 0), gp_Pnt(4, 1, 0)).leavesFace);
  checkError(
      [&] {
        traceGeodesic(plate, gp_Pnt(5, 0, 0), {1, 0, 0});
      },
      ErrorCode::LeavesSurface, "heads out");

  const Surface cone = new Geom_ConicalSurface(gp::XOY(), pi / 6, 0);
  BOOST_CHECK_SMALL(
      traceGeodesic(faceOf(cone, 0, 2 * pi, 0, 8), cone->Value(1, 3), cone->DN(1, 3, 0, 1) * -1).length - 3,
      1e-7);
  BOOST_CHECK_SMALL(traceGeodesic(faceOf(cone, 0, 2 * pi, 0, 8), gp_Pnt(), cone->DN(1, 3, 0, 1))
                        .curve->EndPoint()
                        .Distance(cone->Value(1, 8)),
                    1e-6);
}

BOOST_AUTO_TEST_CASE(a_path_rests_on_the_edge_of_the_surface) {
  // A flat ring from radius 5 to 6, as a B-spline that ends there.
  const Surface arch = nurbsOf(new Geom_RectangularTrimmedSurface(
      new Geom_SurfaceOfRevolution(new Geom_Line(gp::OX()), gp::OZ()), 0.0, 2.0, 5.0, 6.0));
  const GeodesicResult path = shortestPath(arch, gp_Pnt(5.5 * std::cos(0.2), 5.5 * std::sin(0.2), 0),
                                           gp_Pnt(5.5 * std::cos(1.8), 5.5 * std::sin(1.8), 0));
  BOOST_CHECK_CLOSE(path.length, 2 * std::sqrt(5.25) + 5 * (1.6 - 2 * std::acos(5 / 5.5)), 1e-7);
  BOOST_CHECK(path.rests && !path.leavesFace);
  checkError([&] { shortestPath(arch, gp_Pnt(5.5, 0, 0), gp_Pnt(5.5, 0, 0)); }, ErrorCode::TooFewPoints,
             "repeats");
}

BOOST_AUTO_TEST_CASE(the_offset_of_a_cone_may_start_at_its_apex) {
  const Surface offset = new Geom_OffsetSurface(new Geom_ConicalSurface(gp_Ax3(), 0.5, 0), 1);
  const TopoDS_Face face = faceOf(offset, 0, 2 * pi, 0, 10);
  // Unrolled, it is a ring whose inner radius is 1 / tan(0.5).
  const double a = 6 + 1 / std::tan(0.5);
  const double b = a - 2;
  const double length = std::sqrt(a * a + b * b - 2 * a * b * std::cos(2.2 * std::sin(0.5)));
  for (const Support& support : {Support(face), Support(std::vector{face})})
    BOOST_CHECK_CLOSE(shortestPath(support, offset->Value(0.3, 6), offset->Value(2.5, 4)).length, length,
                      1e-8);
}

BOOST_AUTO_TEST_SUITE_END()
