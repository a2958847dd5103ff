#include "jobs/faces.hpp"

#include "io/fail.hpp"
#include "occt_collections.hpp"

#include <shapespline/measure_size.hpp>
#include <shapespline/project_points.hpp>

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

/// Finding a distance is slow, so a face is chosen by a spread of the points. The library looks at all.
std::vector<std::size_t> spreadOf(const std::vector<gp_Pnt>& points) {
  constexpr std::size_t most = 24;
  const std::size_t count = std::min(points.size(), most);
  std::vector<std::size_t> indices;
  for (std::size_t k = 0; k < count; ++k)
    indices.push_back(count == 1 ? 0 : k * (points.size() - 1) / (count - 1));
  return indices;
}

/// BRepExtrema misses points that lie on an extrusion. A face that is too damaged to work on is far from all.
double distanceTo(const TopoDS_Shape& face, const std::vector<gp_Pnt>& points) {
  double worst = 0;
  try {
    for (const ProjectedPoint& foot : projectPoints(TopoDS::Face(face), points))
      worst = std::max(worst, foot.distance);
  } catch (const Error&) {
    return HUGE_VAL;
  }
  return worst;
}

double distanceTo(const TopoDS_Shape& face, const gp_Pnt& point) {
  return distanceTo(face, std::vector{point});
}

/// How near a point must be to a face in order to count for it.
double reachOf(const Bnd_Box& box) {
  return box.IsVoid() ? 0 : 0.02 * std::sqrt(box.SquareExtent());
}

/// Names the face that holds the most points, or else the nearest, and the point that is farthest from it.
[[noreturn]] void refuseStrayPoint(const occt::IndexedShapes& faces, const std::vector<gp_Pnt>& points) {
  const std::vector<std::size_t> spread = spreadOf(points);
  int best = 1;
  std::pair<int, double> bestScore{0, -HUGE_VAL}; // the points held, and minus the distance of the first
  Bnd_Box first;
  first.Add(points.front());
  for (int i = 1; i <= faces.Extent(); ++i) {
    Bnd_Box box = boxOf(faces(i));
    const double reach = reachOf(box);
    box.Enlarge(reach);
    const auto holds = [&](std::size_t k) {
      return !box.IsOut(points[k]) && distanceTo(faces(i), points[k]) <= reach;
    };
    const auto held = static_cast<int>(std::count_if(spread.begin(), spread.end(), holds));
    if (box.IsVoid() || std::pair(held, -box.Distance(first)) <= bestScore)
      continue;
    if (const std::pair score(held, -distanceTo(faces(i), points.front())); score > bestScore) {
      best = i;
      bestScore = score;
    }
  }
  std::size_t stray = 0;
  double farthest = -1;
  for (const std::size_t k : spread)
    if (const double distance = distanceTo(faces(best), points[k]); distance > farthest) {
      stray = k;
      farthest = distance;
    }
  const gp_Pnt& at = points[stray];
  refuse(ErrorCode::PointOffFace, "no one face holds all the points: point ", stray + 1, " at (", at.X(),
         ", ", at.Y(), ", ", at.Z(), ") is ", farthest, " from face ", best,
         bestScore.first > 0 ? ", which holds the most" : ", the nearest to the first",
         "; check the points and their unit, or name the face with --face");
}

int faceHolding(const occt::IndexedShapes& faces, const std::vector<gp_Pnt>& points) {
  Bnd_Box cloud;
  for (const gp_Pnt& point : points)
    cloud.Add(point);
  std::vector<gp_Pnt> spread;
  for (const std::size_t k : spreadOf(points))
    spread.push_back(points[k]);
  std::vector<std::pair<double, int>> holders;
  for (int i = 1; i <= faces.Extent(); ++i) {
    Bnd_Box box = boxOf(faces(i));
    const double reach = reachOf(box);
    box.Enlarge(reach);
    if (box.IsOut(cloud.CornerMin()) || box.IsOut(cloud.CornerMax()))
      continue;
    if (const double distance = distanceTo(faces(i), spread); distance <= reach)
      holders.emplace_back(distance, i);
  }
  std::sort(holders.begin(), holders.end());
  if (holders.empty())
    refuseStrayPoint(faces, points);
  if (holders.size() > 1 && holders[1].first <= 2 * holders[0].first + 1e-7)
    refuse(ErrorCode::InvalidOption, "the points lie on both face ", holders[0].second, " and face ",
           holders[1].second, "; choose one with --face");
  return holders[0].second;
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
                                           : faceHolding(faces, points);
  return {TopoDS::Face(faces(chosen)), chosen};
}

} // namespace shapespline::jobs
