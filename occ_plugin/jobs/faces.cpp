#include "jobs/faces.hpp"

#include "io/fail.hpp"
#include "occt_collections.hpp"

#include <shapespline/find_face.hpp>
#include <shapespline/measure_size.hpp>

#include <BOPTools_AlgoTools3D.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepBndLib.hxx>
#include <Bnd_Box.hxx>
#include <IntTools_Context.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>

namespace shapespline::jobs {
namespace {

using io::refuse;

occt::IndexedShapes facesOf(const TopoDS_Shape& model) {
  occt::IndexedShapes faces;
  TopExp::MapShapes(model, TopAbs_FACE, faces);
  if (faces.IsEmpty())
    refuse(ErrorCode::InvalidGeometry, "the model has no faces");
  return faces;
}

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

int faceHolding(const TopoDS_Shape& model, const std::vector<gp_Pnt>& points) {
  try {
    return static_cast<int>(findFace(model, points).index) + 1;
  } catch (const Error& error) {
    if (error.code() == ErrorCode::PointOffFace)
      refuse(error.code(), error.message(1),
             "; check the points and their unit, or name the face with --face");
    if (error.code() == ErrorCode::InvalidOption)
      refuse(error.code(), error.message(1), "; choose one with --face");
    throw;
  }
}

} // namespace

Report listFaces(const TopoDS_Shape& model) {
  constexpr std::array<const char*, 10> types{"plane",  "cylinder", "cone",     "sphere",   "torus",
                                              "bezier", "bspline",  "revolved", "extruded", "offset"};
  const occt::IndexedShapes faces = facesOf(model);
  Report list = Report::array();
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
  return list;
}

ChosenFace chooseFace(const TopoDS_Shape& model, std::optional<long> number,
                      const std::vector<gp_Pnt>& points) {
  const occt::IndexedShapes faces = facesOf(model);
  if (number && (*number < 1 || *number > faces.Extent()))
    refuse(ErrorCode::InvalidOption, "there is no face ", *number,
           ": the model's faces are numbered from 1 to ", faces.Extent());
  if (!number && faces.Extent() > 1 && points.empty())
    refuse(ErrorCode::InvalidOption, "(u, v) pairs do not say which of the ", faces.Extent(),
           " faces they are on; name it with --face");
  const int chosen = number                ? static_cast<int>(*number)
                     : faces.Extent() == 1 ? 1
                                           : faceHolding(model, points);
  return {TopoDS::Face(faces(chosen)), chosen};
}

} // namespace shapespline::jobs
