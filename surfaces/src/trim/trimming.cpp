#include "trim/trimming.hpp"

#include "part/carriers.hpp"
#include "part/prepared.hpp"
#include "part/star.hpp"
#include "trim/cut_faces.hpp"
#include "trim/one_face.hpp"
#include "trim/picks.hpp"
#include "trim/replace.hpp"
#include "trim/retraced.hpp"
#include "trim/sides.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRep_Tool.hxx>
#include <Message_ProgressScope.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Vertex.hxx>

namespace shapespline::detail {
namespace {

/// The support, once it is sure that its faces are the model's. A lone face takes the model's orientation.
Support supportIn(const TopoDS_Shape& model, const Support& support) {
  if (!support.surface().IsNull())
    fail(ErrorCode::InvalidGeometry, "a surface cannot be trimmed; make a face of it");
  if (model.IsNull() || (support.face().IsNull() && support.part().IsNull()))
    fail(ErrorCode::InvalidGeometry, "the model or the face is null");
  if (model.IsSame(support.part()))
    return support;
  occt::IndexedShapes faces;
  TopExp::MapShapes(model, TopAbs_FACE, faces);
  if (!support.face().IsNull()) {
    if (!faces.Contains(support.face()))
      fail(ErrorCode::InvalidGeometry, "the face is not a face of the model");
    const TopoDS_Face& face = TopoDS::Face(faces(faces.FindIndex(support.face())));
    requireRigid(face);
    return face.IsEqual(support.face()) ? support : Support(face);
  }
  for (TopExp_Explorer it(support.part(), TopAbs_FACE); it.More(); it.Next())
    if (!faces.Contains(it.Current()))
      fail(ErrorCode::InvalidGeometry, "the faces to cut are not all faces of the model");
  return support;
}

Vec middleOf(const PlacedCurve& curve) {
  const BRepAdaptor_Curve edge(curve[curve.size() / 2].edge);
  return edge.Value((edge.FirstParameter() + edge.LastParameter()) / 2).XYZ();
}

class Trimming {
public:
  Trimming(const TopoDS_Shape& model, const Support& support, const TrimOptions& options,
           CurvesAre curvesAre = CurvesAre::Unrelated)
      : curvesAre_(curvesAre), model_(model), support_(supportIn(model, support)), options_(options),
        isAlone_(!support.face().IsNull()), faces_(Prepared::asPart(support_)) {
    requirePositive(options.curve.tolerance, "the tolerance");
    part_ = Prepared::groundOf(faces_, options.curve.tolerance).part;
  }

  template <class Point>
  TrimResult through(PointView<Point> points, const Message_ProgressRange& progress) {
    Message_ProgressScope scope(progress, "Trimming", 2);
    const Ground ground = Prepared::groundOf(support_, options_.curve.tolerance);
    const std::vector<Site> sites = ground.locate(points, options_.curve.maxDistance).sites;
    if (const auto face = isAlone_ ? std::nullopt : faceToDivide(*part_, sites, options_.curve))
      return Trimming(model_, *face, options_).through(points, scope.Next(2));

    std::vector<Point> picked(points.begin(), points.end());
    const double move = movePicks(sites, options_.curve.maxDistance, picked);
    SurfaceResult curve = interpolateOnSurface(support_, picked, options_.curve, scope.Next());
    curve.largestMove = std::max(curve.largestMove, move);
    parameters_ = curve.parameters;
    TrimResult result = cutWhereItDivides({placed(*part_, curve)}, scope.Next());
    result.curve = std::move(curve);
    return result;
  }

  TrimResult along(const std::vector<TopoDS_Shape>& shapes, const Message_ProgressRange& progress) {
    std::vector<PlacedCurve> curves;
    const std::optional<std::size_t> component = isAlone_ ? std::nullopt : componentHolding(*part_, shapes);
    forEachCurve(shapes, [&](const TopoDS_Shape& shape) {
      for (PlacedCurve& curve : isAlone_ ? placedOnSurface(part_->partFace(0).geometry(), shape)
                                         : placed(*part_, shape, component))
        curves.push_back(std::move(curve));
    });
    return cutWhereItDivides(curves, progress);
  }

private:
  enum class AtSeam { GoOn, Stop };

  TrimResult cutWhereItDivides(const std::vector<PlacedCurve>& curves,
                               const Message_ProgressRange& progress) {
    if (const auto face = isAlone_ ? std::nullopt : faceToDivide(*part_, curves)) {
      std::vector<TopoDS_Shape> wires;
      wires.reserve(curves.size());
      for (const PlacedCurve& curve : curves)
        wires.push_back(stretchesOf(curve).begin()->second.front());
      return Trimming(model_, *face, options_).along(wires, progress);
    }
    // An end on a lone face's seam is carried on, since the surface goes on there. If that does not divide
    // the face, the end was picked on the seam in order to stop there.
    try {
      return cut(curves, AtSeam::GoOn, progress);
    } catch (const Error& error) {
      if (error.code() != ErrorCode::InvalidCut || !hasPassedSeam_)
        throw;
    }
    return cut(curves, AtSeam::Stop, {});
  }

  bool stopsAt(const Site& end, AtSeam atSeam) {
    if (!end.star || !end.star->closed || !isAlone_)
      return end.star && !end.star->closed;
    hasPassedSeam_ = hasPassedSeam_ || end.pole == nullptr;
    return end.pole != nullptr || atSeam == AtSeam::Stop;
  }

  void requireLoopOnSolid(const PlacedCurve& curve) const {
    if (!isAlone_ && !options_.imprint && isOpenOnSolid(*part_, curve))
      fail(ErrorCode::InvalidCut,
           "an open curve cannot divide a closed solid, which has no free boundary for its end at ",
           BRep_Tool::Pnt(TopExp::LastVertex(curve.back().edge, true)).XYZ(),
           " to run on to; close the curve, or choose the faces to cut, or imprint it");
  }

  void refuseCrossing(const Stretches& stretches) const {
    const std::optional<WireCrossing> crossing = crossingAmong(*part_, stretches);
    if (!crossing)
      return;
    if (curvesAre_ == CurvesAre::BoundaryOfRegion)
      refuseLap(crossing->point);
    const auto pointsBefore = static_cast<std::size_t>(
        std::upper_bound(parameters_.begin(), parameters_.end(), crossing->parameter) - parameters_.begin());
    fail(ErrorCode::InvalidCut, "the curve crosses itself at ", crossing->point,
         pointsBefore > 0 ? text(", after point ", Index{pointsBefore - 1}) : "");
  }

  /// Of a curve that has been carried on, if the options ask for that.
  Stretches stretchesToCut(PlacedCurve curve, AtSeam atSeam) {
    std::vector<TopoDS_Edge> edges;
    for (const PlacedEdge& placedEdge : curve)
      edges.push_back(placedEdge.edge);
    refuseRetraced(edges);
    Stretches stretches = stretchesOf(curve);
    refuseCrossing(stretches);
    if (!options_.extend || options_.imprint || isClosed(curve))
      return stretches;
    // A cut that ended in a hole would seldom divide a lone face.
    const Support onwards = isAlone_ ? Support(faces_, AtHoles::GoAcross) : support_;
    const StopsAt stops = [&](const Site& end) { return stopsAt(end, atSeam); };
    if (!extend(onwards, *part_, stops, curve))
      return stretches;
    stretches = stretchesOf(curve);
    if (const std::optional<WireCrossing> crossing = crossingAmong(*part_, stretches))
      fail(ErrorCode::InvalidCut, "carried on to the boundary, the curve crosses itself at ", crossing->point,
           "; end it on the boundary, or close it");
    return stretches;
  }

  /// A curve may run outside a lone face, but not all the way. One that lies within a hole or on its rim is
  /// let pass, as a letter of a label may.
  void requireEachToCut(const std::vector<PlacedCurve>& curves, const FaceCuts::OnFace& work) const {
    std::vector<bool> cuts(curves.size());
    for (const Cut& made : work.cuts)
      cuts[work.curves[made.wire]] = true;
    forEachCurve(curves, [&](const PlacedCurve& curve) {
      if (cuts[static_cast<std::size_t>(&curve - curves.data())] ||
          (!work.cuts.empty() && isOverHole(part_->partFace(0).geometry(), middleOf(curve))))
        return;
      fail(ErrorCode::InvalidCut, "the curve near ", middleOf(curve),
           " does not divide the face: it misses it, or runs only along its boundary");
    });
  }

  TrimResult cut(const std::vector<PlacedCurve>& curves, AtSeam atSeam,
                 const Message_ProgressRange& progress) {
    if (curves.size() == 1) // Several may close a loop together.
      requireLoopOnSolid(curves.front());
    FaceCuts work;
    std::vector<bool> areLoops;
    forEachCurve(curves, [&](const PlacedCurve& curve) {
      work.add(stretchesToCut(curve, atSeam), areLoops.size());
      areLoops.push_back(isClosed(curve));
    });
    occt::ShapeImages images = work.cut(*part_, progress);
    if (isAlone_)
      requireEachToCut(curves, work.faces().at(0));

    Dividers dividers(*part_, images);
    for (const auto& [face, own] : work.faces()) {
      for (const Cut& made : own.cuts)
        dividers.addCut(made.edge, own.curves[made.wire]);
      if (!isAlone_)
        dividers.addRuns(face, own.wires, own.curves, own.cuts);
    }
    Sides sides =
        findSides(*part_, images, dividers,
                  {areLoops, isAlone_, options_.imprint, curvesAre_ == CurvesAre::BoundaryOfRegion});
    if (options_.imprint ? dividers.empty() : sides.left.empty() || sides.right.empty())
      fail(ErrorCode::InvalidCut, "the curve near ", middleOf(curves.front()), " does not divide the ",
           part_->noun(), ": it runs only along its free boundary, or within its tolerances");
    TrimResult result = replaceFaces(model_, images);
    result.left = std::move(sides.left);
    result.right = std::move(sides.right);
    return result;
  }

  CurvesAre curvesAre_;
  const TopoDS_Shape& model_;
  Support support_; ///< That curves are drawn on.
  const TrimOptions& options_;
  bool isAlone_;
  Support faces_; ///< Its faces as a part, with their holes.
  std::shared_ptr<const Part> part_;
  std::vector<double> parameters_; ///< Of the points, if a curve was drawn through some.
  bool hasPassedSeam_ = false;
};

} // namespace

TrimResult trimThrough(const TopoDS_Shape& model, const Support& support, Points points,
                       const TrimOptions& options, const Message_ProgressRange& progress) {
  return Trimming(model, support, options).through(points, progress);
}

TrimResult trimThrough(const TopoDS_Shape& model, const Support& support, Points2d uv,
                       const TrimOptions& options, const Message_ProgressRange& progress) {
  return Trimming(model, support, options).through(uv, progress);
}

TrimResult trimAlong(const TopoDS_Shape& model, const Support& support,
                     const std::vector<TopoDS_Shape>& curves, const TrimOptions& options, CurvesAre curvesAre,
                     const Message_ProgressRange& progress) {
  const std::vector<TopoDS_Shape> rings = withoutRetraced(curves);
  if (rings.empty())
    fail(ErrorCode::InvalidCut, "there is no curve to cut with");
  return Trimming(model, support, options, curvesAre).along(rings, progress);
}

} // namespace shapespline::detail
