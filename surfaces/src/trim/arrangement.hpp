/// The edges of a face and the cuts across it, as a graph drawn in the chart.
///
/// A seam is two trim curves of one edge, and a pole a trim curve that is one point in space. So one vertex
/// may be several nodes.
#pragma once

#include "chart/surface_evaluator.hpp"
#include "edge/deliver.hpp"
#include "trim/box_tree.hpp"

#include <TopoDS_Edge.hxx>
#include <TopoDS_Vertex.hxx>

#include <functional>
#include <optional>

namespace shapespline::detail {

/// A place on a trim curve where it is divided, or one of its ends.
struct Stop {
  double parameter;
  std::size_t node;
};

struct TrimCurve {
  TopoDS_Edge edge; ///< Oriented as the forward face has it, or for a cut along its curve.
  Arc arc;
  double snapDistance = 0;          ///< A curve this near touches it.
  std::vector<Stop> stops;          ///< Rising.
  std::optional<std::size_t> twin;  ///< The other side of a seam.
  std::optional<std::size_t> curve; ///< The curve that made it, if it is a cut.

  [[nodiscard]] bool isReversed() const { return edge.Orientation() == TopAbs_REVERSED; }
  [[nodiscard]] bool hasTwoSides() const { return curve || edge.Orientation() == TopAbs_INTERNAL; }
  [[nodiscard]] bool isPole() const;
};

/// The part of a trim curve from one stop to the next, walked with a region on its left.
struct HalfEdge {
  std::size_t trimCurve = 0;
  std::size_t part = 0;
  bool backwards = false; ///< Against the trim curve's parameter.
};

/// The nearest point of all trim curves.
struct Nearest : Foot {
  std::size_t trimCurve = 0;
  double snapDistance = 0; ///< That of the trim curve, or at its end that of the node.

  [[nodiscard]] bool touches() const { return distance <= snapDistance; }
};

class Arrangement {
public:
  struct ArrangementNode {
    Uv place;
    std::size_t vertex;
    double snapDistance;
    bool attracts = false; ///< A cut that ends within the pick distance ends here.
  };
  struct ArrangementVertex {
    TopoDS_Vertex original; ///< Null if it is new.
    Vec point;
    double tolerance;
  };

  /// `face` is forward.
  Arrangement(const SurfaceEvaluator& evaluator, const TopoDS_Face& face);

  [[nodiscard]] const SurfaceEvaluator& evaluator() const { return evaluator_; }
  [[nodiscard]] const std::vector<TrimCurve>& trimCurves() const { return trimCurves_; }
  [[nodiscard]] const std::vector<ArrangementNode>& nodes() const { return nodes_; }
  [[nodiscard]] const std::vector<ArrangementVertex>& vertices() const { return vertices_; }

  [[nodiscard]] const Stop& stopOf(const HalfEdge& halfEdge, bool atEnd) const {
    return trimCurves_[halfEdge.trimCurve].stops[halfEdge.part + (atEnd != halfEdge.backwards ? 1 : 0)];
  }

  /// How far from a trim curve or a node of this snap distance a point may be that was picked on it.
  [[nodiscard]] double pickDistance(double snapDistance) const;

  /// From a place where the surface has the given frame. Cuts count once their curve is finished.
  [[nodiscard]] Nearest nearest(const Uv& uv, const Frame& frame) const;
  void finishCurve();

  /// Whether a trim curve other than this one is within a distance of a place.
  [[nodiscard]] bool hasOtherNear(const Uv& uv, double distance, std::size_t trimCurve) const;

  /// The node at a point of a trim curve: one that is within the snap distance, or else a new one that
  /// divides the trim curve.
  std::size_t nodeAt(const Nearest& place);

  /// Has cuts end on those of the face's vertices at which its neighbours' cuts have ended.
  void attract(const std::function<bool(const TopoDS_Vertex&)>& isEndOfCut);

  /// A new node that lies on no trim curve.
  std::size_t addNode(const Uv& place);

  /// Adds a cut along the given curves, between two stops.
  void addCut(const EdgeForms& forms, TopAbs_Orientation orientation, std::size_t curve, const Stop& first,
              const Stop& last);

  /// Gives a cut other curves, with the same parameter, and the nodes at their ends.
  void redrawCut(std::size_t trimCurve, const EdgeForms& forms, std::size_t firstNode, std::size_t lastNode);

private:
  [[nodiscard]] TrimCurve cutAlong(const EdgeForms& forms, TopAbs_Orientation orientation,
                                   std::vector<Stop> stops);
  [[nodiscard]] double snapDistanceFor(double tolerance) const;
  [[nodiscard]] bool isSameNode(const ArrangementNode& node, const Uv& place) const;
  void addBoundary(const TopoDS_Face& face);
  void joinBoundary();

  const SurfaceEvaluator& evaluator_;
  const FaceGeometry& geometry_;
  std::vector<TrimCurve> trimCurves_;
  BoxTree boxes_; ///< Of the first so many trim curves:
  std::size_t finished_ = 0;
  std::vector<ArrangementNode> nodes_;
  std::vector<ArrangementVertex> vertices_;
  std::vector<std::size_t> poles_; ///< Their trim curves.
};

} // namespace shapespline::detail
