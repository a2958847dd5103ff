#include "jobs/faces.hpp"

#include "jobs/verbs.hpp"

#include <shapespline/find_face.hpp>
#include <shapespline/measure_size.hpp>

#include <BOPTools_AlgoTools3D.hxx>
#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepBndLib.hxx>
#include <Bnd_Box.hxx>
#include <IntTools_Context.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

namespace shapespline::jobs {
namespace {

using io::facesOf;
using io::refuse;

/// Null for a face that has none: an endless or a broken one.
Report areaOf(const TopoDS_Face& face) {
  try {
    return measureSize(face).area;
  } catch (const Error&) {
    return {};
  }
}

Bnd_Box boxOf(const TopoDS_Shape& shape) {
  Bnd_Box box;
  BRepBndLib::Add(shape, box, false);
  return box;
}

/// The job's points in space or, if it has only curves, some points along them.
std::vector<gp_Pnt> pointsOf(const Job& job) {
  std::vector<gp_Pnt> points;
  for (const io::PointSet& set : job.sets)
    if (!isUv(job, set))
      points.insert(points.end(), set.points.begin(), set.points.end());
  for (const TopoDS_Shape& curve : job.curves)
    for (TopExp_Explorer it(curve, TopAbs_EDGE); it.More() && job.sets.empty(); it.Next()) {
      const BRepAdaptor_Curve edge(TopoDS::Edge(it.Current()));
      for (const double x : {0.2, 0.5, 0.8})
        points.push_back(edge.Value(edge.FirstParameter() * (1 - x) + edge.LastParameter() * x));
    }
  return points;
}

/// None if no one face holds the points.
std::optional<long> faceHolding(const Job& job, int faceCount) {
  if (faceCount == 1)
    return 1;
  const std::vector<gp_Pnt> points = pointsOf(job);
  if (points.empty())
    refuse(ErrorCode::InvalidOption, "(u, v) pairs do not say which of the ", faceCount,
           " faces they are on; name it with --face");
  try {
    return static_cast<long>(findFace(job.model, points).index) + 1;
  } catch (const Error& error) {
    if (error.code() == ErrorCode::InvalidOption)
      refuse(error.code(), error.message(1), "; choose one with --face, or both with --across");
    if (error.code() != ErrorCode::PointOffFace)
      throw;
  }
  return std::nullopt;
}

} // namespace

void listFaces(const Job& job, Outcome& outcome, const Message_ProgressRange& /*progress*/) {
  constexpr std::array<const char*, 10> types{"plane",  "cylinder", "cone",     "sphere",   "torus",
                                              "bezier", "bspline",  "revolved", "extruded", "offset"};
  const occt::IndexedShapes faces = facesOf(job.model);
  Report& list = outcome.report["faces"];
  for (int i = 1; i <= faces.Extent(); ++i) {
    const TopoDS_Face& face = TopoDS::Face(faces(i));
    const BRepAdaptor_Surface surface(face);
    gp_Pnt2d uv;
    gp_Pnt point;
    const bool found = BOPTools_AlgoTools3D::PointInFace(face, point, uv, new IntTools_Context()) == 0;
    const auto type = static_cast<std::size_t>(surface.GetType());
    list.push_back({{"number", i},
                    {"type", type < types.size() ? types[type] : "other"},
                    {"size", std::sqrt(boxOf(face).SquareExtent())},
                    {"area", areaOf(face)},
                    {"point", found ? Report{point.X(), point.Y(), point.Z()} : Report::array()},
                    {"uv", found ? Report{uv.X(), uv.Y()} : Report::array()},
                    {"uv_range",
                     {surface.FirstUParameter(), surface.LastUParameter(), surface.FirstVParameter(),
                      surface.LastVParameter()}}});
  }
}

bool isUv(const Job& job, const io::PointSet& set) {
  const bool uv = job.settings.reading.uv || set.uv;
  if (uv && set.dimension != 2)
    refuse(ErrorCode::InvalidOption, "--uv takes pairs, but the points have three coordinates");
  return uv;
}

bool mayGoAcross(const Job& job) {
  return !job.settings.verb->has(Input::Sketch) && !job.model.IsNull() && job.settings.faces.empty() &&
         !job.settings.across && facesOf(job.model).Extent() > 1 &&
         std::none_of(job.sets.begin(), job.sets.end(),
                      [&](const io::PointSet& set) { return isUv(job, set); });
}

Support supportOf(const Job& job, Report& report) {
  std::vector<long> numbers = job.settings.faces;
  if (!job.surface.IsNull()) {
    if (!numbers.empty() || job.settings.across)
      refuse(ErrorCode::UnsupportedOption, numbers.empty() ? "--across" : "--face",
             " needs a shape, not a surface");
    return job.surface;
  }
  const occt::IndexedShapes all = facesOf(job.model);
  const AtHoles atHoles = job.settings.has("across-holes") ? AtHoles::GoAcross : AtHoles::Default;
  if (numbers.empty() && !job.settings.across)
    if (const std::optional<long> holder = faceHolding(job, all.Extent()))
      numbers.push_back(*holder);
  if (numbers.empty() && job.model.ShapeType() != TopAbs_FACE)
    return {job.model, atHoles};
  if (numbers.empty())
    numbers.push_back(1);
  std::vector<TopoDS_Face> faces;
  for (const long number : numbers) {
    if (number < 1 || number > all.Extent())
      refuse(ErrorCode::InvalidOption, "there is no face ", number,
             ": the model's faces are numbered from 1 to ", all.Extent());
    faces.push_back(TopoDS::Face(all(static_cast<int>(number))));
  }
  if (faces.size() > 1 || job.settings.across)
    return {faces, atHoles};
  report["face"] = numbers.front();
  return faces.front();
}

Report numbersOf(const std::vector<TopoDS_Face>& faces, const TopoDS_Shape& model) {
  const occt::IndexedShapes all = facesOf(model);
  Report numbers = Report::array();
  for (const TopoDS_Face& face : faces)
    numbers.push_back(all.FindIndex(face));
  return numbers;
}

} // namespace shapespline::jobs
