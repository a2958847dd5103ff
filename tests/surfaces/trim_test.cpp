#include "support/surface_checks.hpp"

#include <shapespline/geodesic.hpp>
#include <shapespline/trim.hpp>

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <Geom2dAPI_InterCurveCurve.hxx>

#include <filesystem>

using namespace shapespline;
using namespace support;

namespace {

std::string dumped(const TopoDS_Shape& shape) {
  std::ostringstream text;
  BRepTools::Write(shape, text);
  return text.str();
}

double areaOf(const std::vector<TopoDS_Face>& faces) {
  double area = 0;
  for (const TopoDS_Face& face : faces)
    area += support::areaOf(face);
  return area;
}

TrimOptions loop() {
  return {true, onSurface(Intrinsic{}, true)};
}

/// What every cut promises.
template <class Curves>
TrimResult checkCut(const TopoDS_Shape& model, const TopoDS_Face& face, const Curves& curves,
                    const TrimOptions& options = {}) {
  const std::string before = dumped(model);
  TrimResult result = trim(model, face, curves, options);
  BOOST_CHECK(dumped(model) == before);
  BOOST_CHECK(isValid(result.shape));
  BOOST_CHECK(isValid(throughStep(result.shape)));
  BOOST_CHECK_CLOSE_FRACTION(areaOf(result.left) + areaOf(result.right), support::areaOf(face), 1e-6);
  if (model.ShapeType() != TopAbs_FACE)
    BOOST_CHECK_CLOSE_FRACTION(volumeOf(result.shape), volumeOf(model), 1e-6);
  BOOST_CHECK_LE(BRep_Tool::MaxTolerance(result.shape, TopAbs_VERTEX),
                 BRep_Tool::MaxTolerance(model, TopAbs_VERTEX) + 5e-7);
  const std::size_t pieces = result.left.size() + result.right.size();
  BOOST_CHECK_EQUAL(facesOf(result.shape).size(), facesOf(model).size() + pieces - 1);
  BOOST_CHECK_EQUAL(static_cast<std::size_t>(result.history->Modified(face).Extent()), pieces);
  return result;
}

/// A box of 10 by 10 by 2, whose top is face 5.
TopoDS_Shape slab() {
  return BRepPrimAPI_MakeBox(10, 10, 2).Shape();
}

TopoDS_Face topOf(const TopoDS_Shape& shape) {
  const std::vector<TopoDS_Face> faces = facesOf(shape);
  return *std::find_if(faces.begin(), faces.end(), [](const TopoDS_Face& face) {
    const Surface surface = BRep_Tool::Surface(face);
    return surface->Value(0, 0).Z() == 2 && surface->Value(1, 1).Z() == 2;
  });
}

PointList ringOnTop(double x, double y, double radius) {
  gp_Trsf shift;
  shift.SetTranslation(gp_Vec(x, y, 2));
  return moved(arc(6, pi / 3, radius), shift);
}

} // namespace

BOOST_AUTO_TEST_SUITE(trim_suite)

BOOST_AUTO_TEST_CASE(left_is_seen_from_outside) {
  const TopoDS_Shape box = slab();
  PointList points = ringOnTop(5, 5, 3);
  const TrimResult top = checkCut(box, topOf(box), points, loop());
  BOOST_CHECK_CLOSE(areaOf(top.left), 9 * pi, 1e-5);
  for (const TopoDS_Face& face : facesOf(box)) // The other faces are the very same.
    BOOST_CHECK_EQUAL(top.history->Modified(face).IsEmpty(), !face.IsSame(topOf(box)));
  for (gp_Pnt& point : points)
    point.SetZ(0);
  BOOST_CHECK_CLOSE(areaOf(checkCut(box, facesOf(box)[4], points, loop()).right), 9 * pi, 1e-5);
}

BOOST_AUTO_TEST_CASE(open_curves_are_carried_to_the_boundary) {
  const TopoDS_Shape box = slab();
  for (const PointList& points : std::vector<PointList>{
           {{0, 3, 2}, {10, 3, 2}}, {{4, 3, 2}, {5, 3, 2}}, {{1e-6, 3, 2}, {10.00001, 3, 2}}}) {
    const TrimResult result = checkCut(box, topOf(box), points);
    BOOST_CHECK_CLOSE(areaOf(result.right), 30, 1e-6);
    BOOST_CHECK_EQUAL(result.history->Modified(box).Extent(), 1);
  }
  BOOST_CHECK_CLOSE(areaOf(checkCut(box, topOf(box), PointList{{2, 2, 2}, {7, 7, 2}}).left), 50,
                    1e-6); // through vertices
  checkCut(box, topOf(box),
           PointList{{0, 1, 2}, {3, 4, 2}, {5, 10, 2}, {7, 4, 2}, {10, 1, 2}}); // touching a side
  checkError(
      [&] {
        trim(box, topOf(box), PointList{{0, 3, 2}, {5, 3, 2}}, {false, {}});
      },
      ErrorCode::InvalidCut, "does not divide");
}

BOOST_AUTO_TEST_CASE(holes_earlier_trims_and_several_curves) {
  const TopoDS_Shape plate =
      BRepAlgoAPI_Cut(slab(), BRepPrimAPI_MakeCylinder(gp_Ax2({5, 5, -1}, gp::DZ()), 1, 4).Shape());
  BOOST_CHECK_CLOSE(areaOf(checkCut(plate, topOf(plate), PointList{{1, 5, 2}, {2, 5, 2}}).left), 50 - pi / 2,
                    1e-6);
  const TrimResult first = checkCut(plate, topOf(plate), ringOnTop(5, 5, 3), loop());
  BOOST_CHECK_CLOSE(areaOf(first.left), 8 * pi, 1e-5);
  const TrimResult second = checkCut(first.shape, first.right[0], PointList{{5, 0, 2}, {5, 10, 2}});
  BOOST_CHECK_CLOSE(areaOf(second.left), 50 - 4.5 * pi, 1e-5);

  const TopoDS_Shape box = slab();
  const std::vector<TopoDS_Shape> curves{
      shortestPath(topOf(box), gp_Pnt(1, 5, 2), gp_Pnt(2, 5, 2)).edge,
      interpolateOnSurface(topOf(box), ringOnTop(4, 5, 2), loop().curve).wire};
  const TrimResult both = checkCut(box, topOf(box), curves);
  BOOST_CHECK(both.left.size() == 2 && both.right.size() == 2);
  BOOST_CHECK_CLOSE(areaOf(both.left), 50, 1e-6);
}

BOOST_AUTO_TEST_CASE(seams_rings_and_poles) {
  const UvList ring{{0.5, 1}, {1.7, 1.3}, {3, 0.8}, {4.2, 1.2}, {5.5, 0.9}};
  const UvList acrossSeam{{0.5, 0.9}, {0.1, 1.3}, {-0.4, 1}, {-0.3, 0.5}, {0.2, 0.4}};
  const UvList fromSeam{{0, 1}, {2, 1.3}, {4, 0.8}};
  for (const TopoDS_Shape& solid :
       {BRepPrimAPI_MakeCylinder(2, 3).Shape(), BRepPrimAPI_MakeCone(2, 0, 3).Shape(),
        BRepPrimAPI_MakeSphere(2).Shape(), BRepPrimAPI_MakeTorus(5, 2).Shape()})
    for (const TopoDS_Shape& model : {solid, BRepBuilderAPI_NurbsConvert(solid, true).Shape()})
      for (const UvList* pairs : {&ring, &acrossSeam, &fromSeam})
        BOOST_TEST_CONTEXT("area " << support::areaOf(solid) << (model == solid ? "" : " NURBS") << ", from "
                                   << pairs->front().Y()) {
          const PointList points = imagesOf(BRep_Tool::Surface(facesOf(solid)[0]), *pairs);
          if (pairs == &fromSeam && BRep_Tool::Surface(facesOf(solid)[0])->IsVPeriodic())
            continue; // Three points are too few to hold a ring on a torus.
          const TrimResult result = checkCut(model, facesOf(model)[0], points, loop());
          BOOST_CHECK_EQUAL(result.left.size(), pairs == &acrossSeam ? 2U : 1U);
          BOOST_CHECK_EQUAL(result.right.size(), 1U);
        }
  // A great circle through both poles halves a ball.
  const TopoDS_Shape ball = BRepPrimAPI_MakeSphere(2).Shape();
  const PointList meridians =
      imagesOf(BRep_Tool::Surface(facesOf(ball)[0]), {{1, -0.7}, {1, 0.7}, {1 + pi, 0.7}, {1 + pi, -0.7}});
  BOOST_CHECK_CLOSE(areaOf(checkCut(ball, facesOf(ball)[0], meridians, loop()).left), 8 * pi, 1e-5);
}

BOOST_AUTO_TEST_CASE(one_instance_of_a_part_is_cut) {
  const TopoDS_Shape part = BRepPrimAPI_MakeCylinder(2, 3).Shape();
  TopoDS_Compound assembly;
  BRep_Builder().MakeCompound(assembly);
  BRep_Builder().Add(assembly, part);
  BRep_Builder().Add(assembly, part.Moved(motion()));
  const TrimResult result = checkCut(assembly, facesOf(assembly)[3], UvList{{1, 0}, {1.5, 1.5}, {1.2, 3}});
  BOOST_CHECK(TopExp_Explorer(result.shape, TopAbs_SOLID).Current().IsSame(part));

  const TopoDS_Face lone = TopoDS::Face(faceOf(wavyPatch()).Reversed());
  const TrimResult patch =
      checkCut(lone, lone, UvList{{0.3, 0.3}, {0.7, 0.4}, {0.6, 0.7}, {0.3, 0.6}}, loop());
  BOOST_CHECK_LT(areaOf(patch.right), areaOf(patch.left));
}

BOOST_AUTO_TEST_CASE(refusals_say_where) {
  const TopoDS_Shape box = slab();
  const PointList eight{{2, 2, 2}, {8, 8, 2}, {8, 2, 2}, {2, 8, 2}};
  checkError([&] { trim(box, topOf(box), eight, loop()); }, ErrorCode::InvalidCut, "crosses itself at (5, ");
  const PointList hook{{0, 2, 2}, {6, 2, 2}, {8, 5, 2}, {5, 8, 2}, {3, 6, 2}, {3, 5, 2}};
  checkError([&] { trim(box, topOf(box), hook); }, ErrorCode::InvalidCut, "carried on to the boundary");
  checkError(
      [&] {
        trim(box, topOf(box), PointList{{0, 0, 2}, {10, 0, 2}});
      },
      ErrorCode::InvalidCut, "along its boundary");
  checkError([&] { trim(box, topOf(slab()), eight); }, ErrorCode::InvalidGeometry, "not a face of the model");
  const std::vector<TopoDS_Shape> outside{
      shortestPath(BRep_Tool::Surface(topOf(box)), gp_Pnt(20, 0, 2), gp_Pnt(20, 5, 2)).wire};
  checkError([&] { trim(box, topOf(box), outside); }, ErrorCode::InvalidCut, "misses");
  const TopoDS_Shape can = BRepPrimAPI_MakeCylinder(2, 3).Shape();
  checkError(
      [&] {
        trim(can, facesOf(can)[0], UvList{{5, 0}, {7, 3}});
      },
      ErrorCode::InvalidCut, "both sides");
  const TopoDS_Shape ball = BRepPrimAPI_MakeSphere(2).Shape();
  checkError(
      [&] {
        trim(ball, facesOf(ball)[0], UvList{{1, 0}, {2, 0.5}});
      },
      ErrorCode::InvalidCut, "close the curve");
}

BOOST_AUTO_TEST_CASE(a_bulge_never_grazes_another_span) {
  const TopoDS_Face band = BRepPrimAPI_MakeCylinder(15.5, 5).Face();
  UvList pairs{{2.803, 0.868}, {4.325, 1.377}, {4.883, 1.691}, {3.989, 2.192},
               {2.693, 2.585}, {2.620, 3.154}, {2.572, 3.528}, {1.637, 3.910}};
  pairs[0].SetY(0.8);
  for (int k = 0; k < 60; ++k, pairs[0].SetY(0.8 + 0.002 * k)) {
    const Handle(Geom2d_BSplineCurve) pcurve = interpolateOnSurface(band, pairs).pcurve;
    BOOST_CHECK_EQUAL(Geom2dAPI_InterCurveCurve(pcurve).NbPoints(), 0);
  }
}

BOOST_AUTO_TEST_CASE(an_end_within_the_gap_of_a_loose_edge_is_carried_on_to_it) {
  if (!std::filesystem::exists(OCCT_SAMPLES)) {
    BOOST_TEST_MESSAGE("OCCT's sample models are not there");
    return;
  }
  // Its tolerance is a quarter of its width.
  const TopoDS_Face face = curvedFacesOf(sampleModel("iges/bearing.iges")).at(39);
  const UvList pairs{{0.437353, 0.160453}, {0.597888, 0.235649}, {0.696397, 0.348243}, {0.508124, 0.501831},
                     {0.568495, 0.554672}, {0.439844, 0.70099},  {0.22825, 0.826313},  {0.131716, 0.926562}};
  const TrimResult cut = trim(face, face, pairs);
  BOOST_CHECK_CLOSE(areaOf(cut.left.at(0)) + areaOf(cut.right.at(0)), areaOf(face), 0.1);
}

BOOST_AUTO_TEST_SUITE_END()
