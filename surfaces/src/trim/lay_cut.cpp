#include "trim/lay_cut.hpp"

#include "edge/chains.hpp"
#include "model/clamped.hpp"
#include "runtime/watch.hpp"
#include "trim/passages.hpp"
#include "trim/refit.hpp"

#include <BRep_Tool.hxx>
#include <TopExp.hxx>

#include <map>

namespace shapespline::detail {
namespace {

/// An end that misses its node by less than this is left as it is: the areas cannot show it.
constexpr double negligibleGap = 1e-8;

/// The shifts by whole periods that bring some of a box onto the face.
std::vector<Uv> lapsOnto(const FaceGeometry& geometry, const UvBox& box) {
  std::vector<Uv> laps{Uv()};
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const double period = geometry.axes[axis].period;
    if (period == 0)
      continue;
    const double overlap =
        sameParameter * period; // A curve that only ends on a seam does not reach the next lap.
    const auto first =
        static_cast<long>(std::ceil((at(geometry.box.low - box.high, axis) + overlap) / period));
    const auto last =
        static_cast<long>(std::floor((at(geometry.box.high - box.low, axis) - overlap) / period));
    std::vector<Uv> shifted;
    for (long lap = first; lap <= last; ++lap)
      for (const Uv& other : laps)
        shifted.push_back(with(other, axis, period * static_cast<double>(lap)));
    laps = std::move(shifted);
  }
  return laps;
}

class Laying {
public:
  Laying(Arrangement& arrangement, const FaceGeometry& geometry, const TopoDS_Wire& wire, std::size_t curve,
         CurveEnds ends)
      : ends_(ends), arrangement_(arrangement), geometry_(geometry), edges_(orderedEdges(wire)),
        trail_(geometry, wire), closed_(wire.Closed()), curve_(curve),
        trimCurves_(arrangement.trimCurves().size()) {}

  bool run() {
    for (std::size_t k = 0; k < edges_.size(); ++k) {
      stopIfCancelled();
      const Trail::TrailPiece& leg = trail_.legs()[k];
      const double a = leg.offset + leg.sense * leg.first;
      const double b = leg.offset + leg.sense * leg.last;
      const Arc arc(leg.pcurve, std::min(a, b), std::max(a, b));
      for (const Uv& lap : lapsOnto(geometry_, arc.box()))
        if (lap.SquareModulus() == 0)
          layLeg(k, arc);
        else
          layLeg(k, Arc(Handle(Geom2d_Curve)::DownCast(leg.pcurve->Translated(gp_Vec2d(lap))), arc.first(),
                        arc.last()));
    }
    arrangement_.finishCurve();
    return arrangement_.trimCurves().size() > trimCurves_;
  }

private:
  /// Whether a closed wire's ends are so far apart that only one of them may touch a trim curve.
  [[nodiscard]] bool hasGap() const {
    return BRep_Tool::Tolerance(TopExp::FirstVertex(edges_.front(), true)) >
           4 * BRep_Tool::Tolerance(edges_.front()) + 4 * BRep_Tool::Tolerance(edges_.back());
  }

  void layLeg(std::size_t k, const Arc& arc) {
    // Joint k is where edge k starts along the wire.
    const bool reversed = edges_[k].Orientation() == TopAbs_REVERSED;
    const std::size_t firstJoint = reversed ? k + 1 : k;
    const std::size_t lastJoint = reversed ? k : k + 1;
    const auto isLoose = [&](std::size_t joint) {
      return ends_ == CurveEnds::Picked && joint % edges_.size() == 0 && (!closed_ || hasGap());
    };
    for (const Passage& passage :
         findPassages(arrangement_, arc, {isLoose(firstJoint), isLoose(lastJoint)})) {
      const std::size_t from = nodeOf(passage.from, arc, firstJoint);
      const std::size_t to = nodeOf(passage.to, arc, lastJoint);
      const double first = passage.from.parameter;
      const double last = passage.to.parameter;
      const EdgeForms forms = formsOf(edges_[k], arc, first, last, arrangement_.nodes()[from].place,
                                      arrangement_.nodes()[to].place);
      arrangement_.addCut(forms, edges_[k].Orientation(), curve_, {first, from}, {last, to});
    }
  }

  std::size_t nodeOf(const PassageEnd& end, const Arc& arc, std::size_t joint) {
    if (end.contact)
      return arrangement_.nodeAt(*end.contact);
    const auto [known, isNew] = joints_.try_emplace(closed_ ? joint % edges_.size() : joint, 0);
    if (isNew)
      known->second = arrangement_.addNode(arc.at(end.parameter));
    return known->second;
  }

  /// The given edge's own curves, if they fit; otherwise new ones.
  [[nodiscard]] EdgeForms formsOf(const TopoDS_Edge& given, const Arc& arc, double first, double last,
                                  const Uv& start, const Uv& end) const {
    const SurfaceEvaluator& evaluator = arrangement_.evaluator();
    const auto reaches = [&](double parameter, const Uv& node) {
      return (evaluator.point(arc.at(parameter)) - evaluator.point(node)).Modulus() <=
             negligibleGap + 16 * geometry_.rounding;
    };
    double ignored = 0;
    const Handle(Geom_Curve) curve = BRep_Tool::Curve(given, ignored, ignored);
    if (!curve.IsNull() && reaches(first, start) && reaches(last, end)) {
      EdgeForms own{clamped(curve, first, last), clamped(arc.pcurve(), first, last), 0};
      own.deviation = deviationOf(geometry_, own, arc.samplesBetween(first, last));
      if (own.deviation <= BRep_Tool::Tolerance(given))
        return own;
    }
    return refit(geometry_, arc.pcurve(), first, last, start, end);
  }

  CurveEnds ends_;
  Arrangement& arrangement_;
  const FaceGeometry& geometry_;
  std::vector<TopoDS_Edge> edges_;
  Trail trail_;
  bool closed_;
  std::size_t curve_;
  std::size_t trimCurves_;                    ///< Those that were there before this curve.
  std::map<std::size_t, std::size_t> joints_; ///< The node of each joint that lies on no trim curve.
};

} // namespace

bool layCut(Arrangement& arrangement, const FaceGeometry& geometry, const TopoDS_Wire& wire,
            std::size_t curve, CurveEnds ends) {
  return Laying(arrangement, geometry, wire, curve, ends).run();
}

} // namespace shapespline::detail
