#include "wrap/closing.hpp"

#include "edge/wire_builder.hpp"
#include "trim/cut_faces.hpp"
#include "trim/rebuild.hpp"
#include "trim/regions.hpp"
#include "wrap/silhouettes.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepBndLib.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>

namespace shapespline::detail {
namespace {

/// A piece is judged at so many places.
constexpr std::size_t samples = 24;

/// A face that the outline is on for less than this fraction of the sketch's size may be missed. And where
/// one face ends in front of another, a third may show for so long between them, by the gaps at their edges.
constexpr double glimpse = 2e-3;

/// A piece with more than this share on each side of the outline has not been cut along it.
constexpr double mostAstray = 0.05;

double glimpseOf(const Sketch& sketch) {
  return glimpse * (sketch.box().high - sketch.box().low).Modulus();
}

[[noreturn]] void refuseOpen(const Vec& place) {
  fail(ErrorCode::NoSolution, "the clipped sketch cannot be closed near ", place, "; move it a little");
}

/// The geodesic that carries a curve on over the silhouette near one of its ends.
PlacedCurve stubFrom(const Support& support, const Part& part, const Vec& eye, const SurfaceCurve& curve,
                     bool atEnd) {
  constexpr double overshoot = 4;         // times the way to the silhouette, if the sine went on falling so
  constexpr double longestFraction = 0.1; // of the face, where it hardly falls
  const double t = atEnd ? curve.curve->LastParameter() : curve.curve->FirstParameter();
  const CurvePoint end = curve.exact.evaluate(t);
  const FaceGeometry& geometry = part.partFace(part.numberOf(end.face)).geometry();
  const SurfaceEvaluator evaluator(geometry);
  const Uv onwards = end.uvD1.XY() * ((atEnd ? 1 : -1) / end.d1.Magnitude());
  const double step = besidePole * geometry.size;
  const double sine = std::abs(evaluator.site(end.uv.XY()).normal.Dot(eye));
  const double fall = (std::abs(evaluator.site(end.uv.XY() - onwards * step).normal.Dot(eye)) - sine) / step;
  const double length = std::min(overshoot * sine / std::max(fall, tiny), longestFraction * geometry.size);
  try {
    return placed(
        part, traceGeodesic(support, end.point, end.d1 * (atEnd ? 1 : -1), {{part.tolerance(), {}}, length}));
  } catch (const Error& error) { // It ends on a free boundary.
    if (error.code() != ErrorCode::LeavesSurface)
      throw;
    return {};
  }
}

/// Joins edges into loops that pass no vertex twice.
std::vector<TopoDS_Shape> loopsOf(const std::vector<TopoDS_Edge>& edges) {
  occt::IndexedShapes vertices;
  const auto endOf = [&](std::size_t k, bool atEnd) {
    return vertices.Add(atEnd ? TopExp::LastVertex(edges[k], true) : TopExp::FirstVertex(edges[k], true));
  };
  std::multimap<int, std::size_t> leaving;
  for (std::size_t k = 0; k < edges.size(); ++k)
    leaving.emplace(endOf(k, false), k);
  std::vector<TopoDS_Shape> loops;
  std::vector<std::size_t> open;
  while (!leaving.empty()) {
    const auto next = open.empty() ? leaving.begin() : leaving.find(endOf(open.back(), true));
    if (next == leaving.end())
      refuseOpen(BRep_Tool::Pnt(TopExp::LastVertex(edges[open.back()], true)).XYZ());
    open.push_back(leaving.extract(next).mapped());
    const auto start = std::find_if(
        open.begin(), open.end(), [&](std::size_t k) { return endOf(k, false) == endOf(open.back(), true); });
    WireBuilder wire;
    for (auto it = start; it != open.end(); ++it)
      wire.add(TopoDS::Edge(edges[*it].EmptyCopied()), it + 1 == open.end());
    if (start != open.end())
      loops.push_back(wire.wire());
    open.erase(start, open.end());
  }
  return loops;
}

class Closing {
public:
  Closing(const Support& support, const Part& part, const Sketch& sketch, const Projection& projection)
      : support_(support), part_(part), sketch_(sketch), projection_(projection) {
    for (std::size_t face = 0; face < part.faceCount(); ++face)
      if (mayBeCovered(part.face(face)))
        candidates_.push_back(face);
  }

  /// Returns the number of each curve of a loop that is more than a glimpse. Its cuts are known by that.
  std::vector<std::size_t> add(const LaidSketch& laid) {
    std::vector<std::size_t> numbers;
    for (const auto& [curve, isOfLoop, grazes] : laid.curves) {
      if (!isOfLoop)
        continue;
      const std::size_t number = add(placed(part_, curve));
      const double lengthInSketch = curve.curve->LastParameter() - curve.curve->FirstParameter();
      if (lengthInSketch > glimpseOf(sketch_))
        numbers.push_back(number);
      for (const bool atEnd : {false, true})
        if (grazes[atEnd ? 1 : 0])
          add(stubFrom(support_, part_, projection_.eye(), curve, atEnd));
    }
    return numbers;
  }

  void addSilhouettes() {
    for (const std::size_t face : candidates_) {
      stopIfCancelled();
      const FaceGeometry& geometry = part_.partFace(face).geometry();
      for (const TopoDS_Edge& edge : silhouettesOf(geometry, projection_.eye())) {
        WireBuilder wire;
        wire.add(edge, BRepAdaptor_Curve(edge).IsClosed());
        work_.add({{face, {wire.wire()}}}, curves_++);
      }
    }
  }

  /// Each of the `visible` curves must be on the boundary.
  std::vector<TopoDS_Shape> boundary(const std::vector<std::size_t>& visible) {
    const occt::ShapeImages images = work_.cut(part_, {});
    occt::IndexedShapes edges;
    std::vector<int> uses;
    for (const std::size_t face : candidates_)
      for (const TopoDS_Shape& piece : imagesOf(part_.face(face), images))
        if (isInDecal(part_.partFace(face).geometry(), TopoDS::Face(piece)))
          for (TopExp_Explorer it(part_.isTurned(face) ? piece.Reversed() : piece, TopAbs_EDGE); it.More();
               it.Next())
            if (boundsFace(TopoDS::Edge(it.Current()))) {
              const auto number = static_cast<std::size_t>(edges.Add(it.Current()));
              uses.resize(static_cast<std::size_t>(edges.Extent()));
              ++uses[number - 1];
            }
    std::vector<TopoDS_Edge> rim;
    for (std::size_t k = 0; k < uses.size(); ++k)
      if (uses[k] == 1)
        rim.push_back(TopoDS::Edge(edges(static_cast<int>(k) + 1)));
    requireOnBoundary(visible, images, rim);
    return loopsOf(rim);
  }

private:
  std::size_t add(const PlacedCurve& curve) {
    if (!curve.empty())
      work_.add(stretchesOf(curve), curves_);
    return curves_++;
  }

  [[nodiscard]] bool mayBeCovered(const TopoDS_Face& face) const {
    Bnd_Box box;
    BRepBndLib::Add(face, box, false);
    UvBox seen;
    for (int corner = 0; corner < 8 && !box.IsVoid(); ++corner) {
      const auto pick = [&](int bit) { return corner / bit % 2 == 0 ? box.CornerMin() : box.CornerMax(); };
      seen.add(projection_.placeOf({pick(1).X(), pick(2).Y(), pick(4).Z()}));
    }
    return seen.overlaps(sketch_.box());
  }

  [[nodiscard]] bool isInDecal(const FaceGeometry& geometry, const TopoDS_Face& piece) const {
    stopIfCancelled();
    const SurfaceEvaluator evaluator(geometry);
    const Arrangement arrangement(evaluator, TopoDS::Face(piece.Oriented(TopAbs_FORWARD)));
    const SketchMap sketchMap = projection_.map();
    double within = 0; // Places count by their clearance, so that those beside an edge count little.
    double seen = 0;
    double all = 0;
    Vec somewhere;
    for (const Region& region : findRegions(arrangement))
      for (const InnerPlace& inner : placesWithin(arrangement, region, samples)) {
        const Vec point = evaluator.point(inner.place);
        const Uv place = projection_.placeOf(point);
        all += inner.clearance;
        if (!sketch_.holds(place))
          continue;
        within += inner.clearance;
        somewhere = point;
        const Image image = sketchMap(place);
        if (image.geometry == &geometry && (image.point - point).Modulus() < inner.clearance / 2)
          seen += inner.clearance;
      }
    if (seen > 0 && std::min(within, all - within) > mostAstray * all)
      refuseOpen(somewhere);
    return within > all / 2 && seen > 0;
  }

  void requireOnBoundary(const std::vector<std::size_t>& visible, const occt::ShapeImages& images,
                         const std::vector<TopoDS_Edge>& rim) const {
    occt::ShapeSet onRim;
    for (const TopoDS_Edge& edge : rim)
      onRim.Add(edge);
    std::map<std::size_t, std::pair<TopoDS_Edge, bool>>
        bounds; // A cut of each curve, and whether any is on the rim.
    for (const auto& [face, own] : work_.faces())
      for (const Cut& made : own.cuts)
        for (const TopoDS_Shape& edge : imagesOf(made.edge, images)) {
          bool& isOnRim = bounds.try_emplace(own.curves[made.wire], made.edge, false).first->second.second;
          isOnRim = isOnRim || onRim.Contains(edge);
        }
    for (const std::size_t curve : visible)
      if (const auto found = bounds.find(curve); found != bounds.end() && !found->second.second)
        refuseOpen(BRep_Tool::Pnt(TopExp::FirstVertex(found->second.first)).XYZ());
  }

  const Support& support_;
  const Part& part_;
  const Sketch& sketch_;
  const Projection& projection_;
  std::vector<std::size_t> candidates_; ///< The faces that may be within the sketch.
  FaceCuts work_;
  std::size_t curves_ = 0;
};

} // namespace

std::vector<TopoDS_Shape> closedBoundaryOf(const Support& support, const Ground& ground, const Sketch& sketch,
                                           const Projection& projection, const WrapOptions& options) {
  Closing closing(support, *ground.part, sketch, projection);
  closing.addSilhouettes();
  const std::vector<std::size_t> numbers =
      closing.add(layOut(ground, sketch, projection.map(), options, {}, glimpseOf(sketch)));
  for (std::size_t layer = 1;; ++layer) {
    const LaidSketch hidden =
        layOut(ground, sketch, projection.hiddenMap(layer), options, {}, glimpseOf(sketch));
    if (hidden.curves.empty())
      return closing.boundary(numbers);
    closing.add(hidden);
  }
}

} // namespace shapespline::detail
