#include "trim/dividers.hpp"

#include "chart/surface_evaluator.hpp"
#include "edge/trail.hpp"
#include "runtime/fail.hpp"
#include "trim/arc.hpp"
#include "trim/box_tree.hpp"
#include "trim/rebuild.hpp"

#include <BRep_Tool.hxx>
#include <Precision.hxx>

#include <map>

namespace shapespline::detail {
namespace {

/// A curve runs along an edge within so many times the tolerances there. That is a little more than the snap
/// distance within which it has made no cut.
constexpr double tolerances = 3;

/// An edge of so many snap distances, all within one of a curve, shows which way that runs.
constexpr double leastSnapDistances = 10;

/// Wires or edges on one face.
class CurvesOnFace {
public:
  explicit CurvesOnFace(const FaceGeometry& geometry) : evaluator_(geometry), tree_(geometry.box) {}

  void add(const TopoDS_Shape& edges, std::size_t number) {
    const FaceGeometry& geometry = evaluator_.geometry();
    const Trail trail(geometry, edges);
    for (const Trail::TrailPiece& piece : trail.legs()) {
      const auto [first, last] =
          std::minmax({piece.offset + piece.sense * piece.first, piece.offset + piece.sense * piece.last});
      const UvBox& box =
          pieces_.emplace_back(Piece{{piece.pcurve, first, last}, piece.sense, number}).arc.box();
      // Both sides of a seam are looked at, so one lap of the chart is enough.
      const Uv lap = geometry.imageNear(box.middle(), geometry.box.middle()) - box.middle();
      tree_.add({box.low + lap, box.high + lap}, pieces_.size() - 1);
    }
  }

  /// The direction in the chart of each that passes within `snapDistance` of a place, by its number.
  [[nodiscard]] std::map<std::size_t, Uv> directionsNear(const Uv& place, double snapDistance) const {
    const FaceGeometry& geometry = evaluator_.geometry();
    const Metric metric(evaluator_.frame(place), geometry.box);
    std::map<std::size_t, Uv> directions;
    const auto look = [&](std::size_t k) {
      const Piece& piece = pieces_[k];
      const Uv image = geometry.imageNear(place, piece.arc.box().middle());
      if (const Foot foot = piece.arc.nearest(image, metric, 2 * snapDistance); foot.distance <= snapDistance)
        directions.try_emplace(piece.number, piece.arc.pcurve()->DN(foot.parameter, 1).XY() * piece.sense);
      return 2 * snapDistance;
    };
    for (const double u : {0.0, -1.0, 1.0})
      for (const double v : {0.0, -1.0, 1.0})
        if ((u == 0 || geometry.axes[0].period > 0) && (v == 0 || geometry.axes[1].period > 0))
          tree_.visitNear(place + Uv(u * geometry.axes[0].period, v * geometry.axes[1].period), metric,
                          2 * snapDistance, look);
    return directions;
  }

private:
  struct Piece {
    Arc arc;
    double sense;
    std::size_t number;
  };

  SurfaceEvaluator evaluator_;
  std::vector<Piece> pieces_;
  BoxTree tree_;
};

/// The first number that both have.
std::optional<std::size_t> firstOfBoth(const std::map<std::size_t, Uv>& a,
                                       const std::map<std::size_t, Uv>& b) {
  for (const auto& entry : a)
    if (b.count(entry.first) > 0)
      return entry.first;
  return std::nullopt;
}

} // namespace

void Dividers::addCut(const TopoDS_Edge& edge, std::size_t curve) {
  for (const TopoDS_Shape& part : imagesOf(edge, images_))
    dividers_.Bind(part, {TopoDS::Edge(part), curve, true});
}

void Dividers::addRuns(std::size_t face, const std::vector<TopoDS_Wire>& stretches,
                       const std::vector<std::size_t>& curves, const std::vector<Cut>& cuts) {
  const PartFace& partFace = part_.partFace(face);
  const SurfaceEvaluator evaluator(partFace.geometry());
  CurvesOnFace given(partFace.geometry());
  for (std::size_t k = 0; k < stretches.size(); ++k)
    given.add(stretches[k], k);
  std::optional<CurvesOnFace> made;
  for (const Coedge& coedge : partFace.coedges())
    for (const TopoDS_Shape& image : imagesOf(part_.edge(coedge.edge).Oriented(TopAbs_FORWARD), images_)) {
      stopIfCancelled();
      const TopoDS_Edge& edge = TopoDS::Edge(image);
      const double snapDistance =
          tolerances * std::max({2 * Precision::Confusion(), coedge.slack,
                                 std::min(BRep_Tool::MaxTolerance(edge, TopAbs_VERTEX),
                                          mostReach * partFace.geometry().size)});
      double first = 0;
      double last = 0;
      BRep_Tool::Range(edge, first, last);
      const auto placeAt = [&](double fraction) {
        return coedge.pcurve->Value(first + fraction * (last - first)).XY();
      };
      std::map<std::size_t, Uv> along = given.directionsNear(placeAt(0.5), snapDistance);
      for (const double fraction : {0.2, 0.8})
        for (auto it = along.begin(); it != along.end();)
          it = given.directionsNear(placeAt(fraction), snapDistance).count(it->first) > 0 ? std::next(it)
                                                                                          : along.erase(it);
      if (along.empty() || dividers_.IsBound(edge))
        continue;
      if (!made) {
        made.emplace(partFace.geometry());
        for (std::size_t k = 0; k < cuts.size(); ++k)
          made->add(cuts[k].edge, k);
      }
      const bool hasWay = (evaluator.point(placeAt(0.2)) - evaluator.point(placeAt(0.8))).Modulus() >
                          leastSnapDistances * snapDistance;
      // A cut may run close beside the edge. A short edge that does so links two cuts.
      if (hasWay && firstOfBoth(made->directionsNear(placeAt(0.2), snapDistance),
                                made->directionsNear(placeAt(0.8), snapDistance)))
        continue;
      const auto& [stretch, direction] = *along.begin();
      const Frame frame = evaluator.frame(placeAt(0.5));
      const bool agrees =
          frame.push(direction).Dot(frame.push(coedge.pcurve->DN((first + last) / 2, 1).XY())) > 0;
      dividers_.Bind(edge, {agrees ? edge : TopoDS::Edge(edge.Reversed()), curves[stretch], hasWay});
    }
}

} // namespace shapespline::detail
