#include <shapespline/trim.hpp>

#include "spans.hpp"
#include "trim/cutter.hpp"
#include "trim/rebuild.hpp"
#include "trim/split_face.hpp"

#include <BRepCheck_Analyzer.hxx>
#include <BRep_Builder.hxx>
#include <BRepTools.hxx> //DBG
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>

namespace shapespline {
namespace detail {
namespace {

/// The face with the orientation that it has in the model.
TopoDS_Face findIn(const TopoDS_Shape& model, const TopoDS_Face& face) {
  if (model.IsNull() || face.IsNull())
    fail(ErrorCode::InvalidGeometry, "the model or the face is null");
  for (TopExp_Explorer it(model, TopAbs_FACE); it.More(); it.Next())
    if (it.Current().IsSame(face))
      return TopoDS::Face(it.Current());
  fail(ErrorCode::InvalidGeometry, "the face is not a face of the model");
}

void requireValidFaces(const TopTools_DataMapOfShapeListOfShape& images) {
  const BRep_Builder builder;
  TopoDS_Compound after;
  builder.MakeCompound(after);
  std::vector<TopoDS_Shape> before;
  for (TopTools_DataMapOfShapeListOfShape::Iterator it(images); it.More(); it.Next()) {
    if (it.Key().ShapeType() != TopAbs_FACE)
      continue;
    before.push_back(it.Key());
    for (const TopoDS_Shape& image : it.Value())
      builder.Add(after, image);
  }
  const auto isValid = [](const TopoDS_Shape& shape) { return BRepCheck_Analyzer(shape).IsValid(); };
  if (isValid(after))
    return;
if(getenv("WHY")){BRepTools::Write(after,"/tmp/bad.brep");} //DBG
  if (!std::all_of(before.begin(), before.end(), isValid))
    fail(ErrorCode::InvalidGeometry, "the face or its neighbours are invalid before the cut; repair the model with ShapeFix_Shape");
  fail(ErrorCode::NoSolution, "the cut would leave an invalid face; the curve may graze the boundary or pass too close to a vertex");
}

TrimResult cut(const TopoDS_Shape& model, const TopoDS_Face& face, const std::vector<TopoDS_Wire>& wires, const Message_ProgressRange& progress) {
  Split split = splitFace(face, wires, progress);
  TrimResult result{{}, std::move(split.left), std::move(split.right), new BRepTools_History(), {}};
  result.shape = rebuild(model, split.images, *result.history);
  requireValidFaces(split.images);
  return result;
}

void moveTo(gp_Pnt& point, const Extension& extension, const Atlas& /*atlas*/) {
  point = extension.end;
}

void moveTo(gp_Pnt2d& uv, const Extension& extension, const Atlas& atlas) {
  uv = atlas.imageNear(extension.endUv, uv.XY());
}

template <class Point>
TrimResult trimThrough(const TopoDS_Shape& model, const TopoDS_Face& given, PointView<Point> points, const TrimOptions& options,
                       const Message_ProgressRange& progress) {
  Message_ProgressScope scope(progress, "Trimming", 3);
  const TopoDS_Face face = findIn(model, given);
  const Atlas atlas(face, options.curve.tolerance);
  const auto cutterOf = [&](const SurfaceResult& curve) { return options.extend ? extend(atlas, face, curve.wire) : Cutter{curve.wire, {}, {}}; };
  SurfaceResult curve = interpolateOnSurface(face, points, options.curve, scope.Next());
  Cutter cutter = cutterOf(curve);

  // An end that was meant to be on the boundary is moved there, rather than given a tiny edge.
  std::vector<Point> moved(points.begin(), points.end());
  double move = 0;
  for (const auto& [extension, end] : {std::pair(cutter.before, curve.parameters.front()), std::pair(cutter.after, curve.parameters.back())})
    for (std::size_t i = 0; i < moved.size() && extension && extension->length < 1e-5 * atlas.size; ++i)
      if (curve.parameters[i] == end) {
        moveTo(moved[i], *extension, atlas);
        move = std::max({move, curve.largestMove, extension->length});
      }
  if (move > 0) {
    curve = interpolateOnSurface(face, moved, options.curve, scope.Next());
    curve.largestMove = move;
    cutter = cutterOf(curve);
  }
  TrimResult result = cut(model, face, {toWire(atlas, cutter, curve.parameters)}, scope.Next());
  result.curve = std::move(curve);
  return result;
}

} // namespace
} // namespace detail

using namespace detail;

TrimResult trim(const TopoDS_Shape& model, const TopoDS_Face& face, Points points, const TrimOptions& options, const Message_ProgressRange& progress) {
  return guarded([&] { return trimThrough(model, face, points, options, progress); });
}

TrimResult trim(const TopoDS_Shape& model, const TopoDS_Face& face, Points2d uv, const TrimOptions& options, const Message_ProgressRange& progress) {
  return guarded([&] { return trimThrough(model, face, uv, options, progress); });
}

TrimResult trim(const TopoDS_Shape& model, const TopoDS_Face& face, const std::vector<TopoDS_Shape>& curves, const TrimOptions& options,
                const Message_ProgressRange& progress) {
  return guarded([&] {
    const TopoDS_Face own = findIn(model, face);
    const Atlas atlas(own, options.curve.tolerance);
    if (curves.empty())
      fail(ErrorCode::InvalidCut, "there is no curve to cut with");
    std::vector<TopoDS_Wire> wires;
    for (const TopoDS_Shape& curve : curves)
      try {
        wires.push_back(toWire(atlas, options.extend ? extend(atlas, own, curve) : Cutter{curve, {}, {}}, {}));
      } catch (const Error& error) {
        throw curves.size() == 1 ? error : error.within(text("curve ", Index{wires.size()}));
      }
    return cut(model, own, wires, progress);
  });
}

} // namespace shapespline
