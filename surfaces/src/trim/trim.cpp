#include <shapespline/trim.hpp>

#include "spans.hpp"
#include "trim/cutter.hpp"
#include "trim/rebuild.hpp"
#include "trim/tidy_face.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Precision.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Shell.hxx>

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
  if (!std::all_of(before.begin(), before.end(), isValid))
    fail(ErrorCode::InvalidGeometry,
         "the face or its neighbours are invalid before the cut; repair the model with ShapeFix_Shape");
  fail(ErrorCode::NoSolution,
       "the cut would leave an invalid face; the curve may graze the boundary or pass too close to a vertex");
}

/// An edge's tolerance was found at a few places, and may not hold at those where its parts are checked.
void coverDeviation(const TopoDS_Edge& part) {
  constexpr int steps = 88; // Four times those of BRepCheck.
  const BRepAdaptor_Curve curve(part);
  Handle(Geom2d_Curve) pcurve;
  Handle(Geom_Surface) surface;
  TopLoc_Location location;
  double first = 0;
  double last = 0;
  for (int index = 1;
       BRep_Tool::CurveOnSurface(part, pcurve, surface, location, first, last, index), !pcurve.IsNull();
       ++index)
    for (int k = 0; k <= steps; ++k) {
      const double t = first + (last - first) * k / steps;
      const gp_Pnt2d uv = pcurve->Value(t);
      if (const double gap = surface->Value(uv.X(), uv.Y()).Transformed(location).Distance(curve.Value(t));
          gap > BRep_Tool::Tolerance(part))
        BRep_Builder().UpdateEdge(part, 1.01 * gap);
    }
}

TrimResult replaceFace(const TopoDS_Shape& model, Split split) {
  for (TopTools_DataMapOfShapeListOfShape::Iterator it(split.images); it.More(); it.Next())
    for (const TopoDS_Shape& image : it.Value())
      if (image.ShapeType() == TopAbs_EDGE)
        coverDeviation(TopoDS::Edge(image));
  const TopTools_ListOfShape whole = rebuild(model, split.images);
  requireValidFaces(split.images);
  TrimResult result{
      whole.First(), std::move(split.left), std::move(split.right), new BRepTools_History(), {}};
  if (model.ShapeType() == TopAbs_FACE) {
    TopoDS_Shell shell;
    BRep_Builder().MakeShell(shell);
    for (const TopoDS_Shape& piece : whole)
      BRep_Builder().Add(shell, piece);
    result.shape = shell;
  }
  for (TopTools_DataMapOfShapeListOfShape::Iterator it(split.images); it.More(); it.Next())
    for (const TopoDS_Shape& image : it.Value())
      if (BRepTools_History::IsSupportedType(image))
        result.history->AddModified(it.Key(), image);
  return result;
}

TrimResult cut(const TopoDS_Shape& model, const TopoDS_Face& face, const std::shared_ptr<const Atlas>& atlas,
               const std::vector<TopoDS_Wire>& wires, const Message_ProgressRange& progress) {
  Message_ProgressScope scope(progress, nullptr, 1);
  if (TidyFace::isNeeded(face)) {
    const TidyFace tidy(atlas, face);
    if (std::optional<Split> split = tidy.restore(splitFace(tidy.face(), wires, scope.Next())))
      return replaceFace(model, std::move(*split));
  }
  return replaceFace(model, splitFace(face, wires, scope.Next()));
}

void moveTo(gp_Pnt& point, const Extension& extension, const Atlas& /*atlas*/) {
  point = extension.end;
}

void moveTo(gp_Pnt2d& uv, const Extension& extension, const Atlas& atlas) {
  uv = atlas.imageNear(extension.endUv, uv.XY());
}

template <class Point>
TrimResult trimThrough(const TopoDS_Shape& model, const TopoDS_Face& given, PointView<Point> points,
                       const TrimOptions& options, const Message_ProgressRange& progress) {
  Message_ProgressScope scope(progress, "Trimming", 3);
  const TopoDS_Face face = findIn(model, given);
  const auto shared = std::make_shared<const Atlas>(face, Precision::Confusion());
  const Atlas& atlas = *shared;
  const auto cutterOf = [&](const SurfaceResult& curve) {
    return options.extend ? extend(atlas, face, curve.wire) : Cutter{curve.wire, {}, {}};
  };
  SurfaceResult curve = interpolateOnSurface(face, points, options.curve, scope.Next());
  Cutter cutter = cutterOf(curve);

  // An end that was meant to be on the boundary is moved there, rather than given a tiny edge.
  std::vector<Point> moved(points.begin(), points.end());
  double move = 0;
  for (const auto& [extension, end] :
       {std::pair(cutter.before, curve.parameters.front()), std::pair(cutter.after, curve.parameters.back())})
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
  TrimResult result = cut(model, face, shared, {toWire(atlas, cutter, curve.parameters)}, scope.Next());
  result.curve = std::move(curve);
  return result;
}

} // namespace
} // namespace detail

using namespace detail;

TrimResult trim(const TopoDS_Shape& model, const TopoDS_Face& face, Points points, const TrimOptions& options,
                const Message_ProgressRange& progress) {
  return guarded([&] { return trimThrough(model, face, points, options, progress); });
}

TrimResult trim(const TopoDS_Shape& model, const TopoDS_Face& face, Points2d uv, const TrimOptions& options,
                const Message_ProgressRange& progress) {
  return guarded([&] { return trimThrough(model, face, uv, options, progress); });
}

TrimResult trim(const TopoDS_Shape& model, const TopoDS_Face& face, const std::vector<TopoDS_Shape>& curves,
                const TrimOptions& options, const Message_ProgressRange& progress) {
  return guarded([&] {
    const TopoDS_Face own = findIn(model, face);
    const auto shared = std::make_shared<const Atlas>(own, Precision::Confusion());
    const Atlas& atlas = *shared;
    if (curves.empty())
      fail(ErrorCode::InvalidCut, "there is no curve to cut with");
    std::vector<TopoDS_Wire> wires;
    for (const TopoDS_Shape& curve : curves)
      try {
        wires.push_back(
            toWire(atlas, options.extend ? extend(atlas, own, curve) : Cutter{curve, {}, {}}, {}));
      } catch (const Error& error) {
        throw curves.size() == 1 ? error : error.within(text("curve ", Index{wires.size()}));
      }
    return cut(model, own, shared, wires, progress);
  });
}

} // namespace shapespline
