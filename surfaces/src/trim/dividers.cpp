#include "trim/sides.hpp"

#include "chart/surface_evaluator.hpp"
#include "edge/trail.hpp"
#include "runtime/fail.hpp"
#include "trim/arc.hpp"
#include "trim/rebuild.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRep_Tool.hxx>
#include <Precision.hxx>
#include <TopExp_Explorer.hxx>

#include <boost/pending/disjoint_sets.hpp>

#include <map>

namespace shapespline::detail {
namespace {

/// A curve runs along an edge within so many times the tolerances there. That is a little more than the snap
/// distance within which it has made no cut.
constexpr double tolerances = 3;

/// An edge of so many reaches, all within one of a curve, shows which way that runs.
constexpr double leastReaches = 10;

bool bounds(const TopoDS_Shape& edge) {
  return (edge.Orientation() == TopAbs_FORWARD || edge.Orientation() == TopAbs_REVERSED) &&
         !BRep_Tool::Degenerated(TopoDS::Edge(edge));
}

/// A stretch of a curve on one face.
class Stretches {
public:
  Stretches(const FaceGeometry& geometry, const TopoDS_Shape& edges)
      : evaluator_(geometry), trail_(geometry, edges) {
    for (const Trail::TrailPiece& leg : trail_.legs()) {
      const auto [first, last] =
          std::minmax({leg.offset + leg.sense * leg.first, leg.offset + leg.sense * leg.last});
      arcs_.emplace_back(leg.pcurve, first, last);
    }
  }

  /// Its direction in the chart, if it passes within `snapDistance` of a place.
  [[nodiscard]] std::optional<Uv> directionNear(const Uv& place, double snapDistance) const {
    const Metric metric(evaluator_.frame(place), evaluator_.geometry().box);
    for (std::size_t k = 0; k < arcs_.size(); ++k)
      if (const Foot foot = arcs_[k].nearest(evaluator_.geometry().imageNear(place, arcs_[k].box().middle()),
                                             metric, 2 * snapDistance);
          foot.distance <= snapDistance)
        return arcs_[k].pcurve()->DN(foot.parameter, 1).XY() * trail_.legs()[k].sense;
    return std::nullopt;
  }

private:
  SurfaceEvaluator evaluator_;
  Trail trail_;
  std::vector<Arc> arcs_;
};

} // namespace

void Sides::addCut(const TopoDS_Edge& edge, std::size_t curve) {
  for (const TopoDS_Shape& part : imagesOf(edge, images_))
    dividers_.Bind(part, {TopoDS::Edge(part), curve, true});
}

void Sides::addRuns(std::size_t face, const TopoDS_Wire& stretch, const std::vector<Cut>& cuts,
                    std::size_t curve) {
  const PartFace& partFace = part_.partFace(face);
  const SurfaceEvaluator evaluator(partFace.geometry());
  const Stretches stretches(partFace.geometry(), stretch);
  for (const Coedge& coedge : partFace.coedges())
    for (const TopoDS_Shape& image : imagesOf(part_.edge(coedge.edge).Oriented(TopAbs_FORWARD), images_)) {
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
      const std::optional<Uv> direction = stretches.directionNear(placeAt(0.5), snapDistance);
      if (!direction || !stretches.directionNear(placeAt(0.2), snapDistance) ||
          !stretches.directionNear(placeAt(0.8), snapDistance))
        continue;
      const bool hasWay = (evaluator.point(placeAt(0.2)) - evaluator.point(placeAt(0.8))).Modulus() >
                          leastReaches * snapDistance;
      const auto runsBeside = [&](const Cut& cut) {
        const Stretches made(partFace.geometry(), cut.edge);
        return made.directionNear(placeAt(0.2), snapDistance) &&
               made.directionNear(placeAt(0.8), snapDistance);
      };
      if (hasWay && std::any_of(cuts.begin(), cuts.end(), runsBeside)) // A short one links two cuts.
        continue;
      const Frame frame = evaluator.frame(placeAt(0.5));
      const bool agrees =
          frame.push(*direction).Dot(frame.push(coedge.pcurve->DN((first + last) / 2, 1).XY())) > 0;
      if (!dividers_.IsBound(edge))
        dividers_.Bind(edge, {agrees ? edge : TopoDS::Edge(edge.Reversed()), curve, hasWay});
    }
}

void Sides::refuse(const Divider& divider) const {
  const BRepAdaptor_Curve curve(divider.edge);
  fail(ErrorCode::InvalidCut, curves_ > 1 ? text("curve ", Index{divider.curve}, ": ") : "",
       "the curve does not divide the part: the same region lies on both sides of it near ",
       curve.Value((curve.FirstParameter() + curve.LastParameter()) / 2).XYZ(),
       ". It stops short, or goes round a handle or a through hole; add a second curve, or choose the faces "
       "to cut");
}

void Sides::divide(TrimResult& result) const {
  struct Vote {
    std::size_t piece;
    const Divider* divider;
    bool left;
  };
  std::vector<TopoDS_Face> pieces;
  std::vector<Vote> votes;
  occt::IndexedShapes edges;
  std::vector<boost::container::small_vector<std::size_t, 2>> piecesOfEdges;
  for (std::size_t face = 0; face < part_.faceCount(); ++face)
    for (const TopoDS_Shape& piece : imagesOf(part_.face(face), images_)) {
      const bool reversed = (piece.Orientation() == TopAbs_REVERSED) != part_.isTurned(face);
      for (TopExp_Explorer it(piece.Oriented(TopAbs_FORWARD), TopAbs_EDGE); it.More(); it.Next()) {
        if (!bounds(it.Current()))
          continue;
        const auto number = static_cast<std::size_t>(edges.Add(it.Current()));
        piecesOfEdges.resize(static_cast<std::size_t>(edges.Extent()));
        piecesOfEdges[number - 1].push_back(pieces.size());
        if (const Divider* divider = dividers_.Seek(it.Current()); divider != nullptr && divider->hasWay)
          votes.push_back({pieces.size(), divider,
                           (it.Current().Orientation() == divider->edge.Orientation()) != reversed});
      }
      pieces.push_back(TopoDS::Face(piece));
    }

  boost::disjoint_sets_with_storage<> regions(pieces.size());
  std::vector<std::array<std::size_t, 2>> divided;
  for (std::size_t k = 0; k < piecesOfEdges.size(); ++k)
    if (const auto& two = piecesOfEdges[k];
        two.size() == 2 && dividers_.IsBound(edges(static_cast<int>(k) + 1)))
      divided.push_back({two[0], two[1]});
    else if (two.size() == 2)
      regions.union_set(two[0], two[1]);

  std::map<std::size_t, std::map<std::size_t, bool>> leftOf; // Of each region, by each curve that borders it.
  for (const Vote& vote : votes)
    if (leftOf[regions.find_set(vote.piece)].try_emplace(vote.divider->curve, vote.left).first->second !=
        vote.left)
      refuse(*vote.divider);
  // A face that is no wider than the tolerances goes with a neighbour.
  for (const std::array<std::size_t, 2>& two : divided)
    for (const std::size_t k : {0U, 1U})
      if (const auto known = leftOf.find(regions.find_set(two[k])); known != leftOf.end())
        leftOf.try_emplace(regions.find_set(two[1 - k]), known->second);
  for (std::size_t k = 0; k < pieces.size(); ++k)
    if (const auto known = leftOf.find(regions.find_set(k)); known != leftOf.end())
      (known->second.begin()->second ? result.left : result.right).push_back(pieces[k]);
}

} // namespace shapespline::detail
