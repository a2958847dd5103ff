/// The edges of a face and the cuts across it, as a graph drawn in the chart.
///
/// A seam is two walls of one edge, and a pole a wall that is one point in space. So one vertex may be
/// several nodes.
#pragma once

#include "chart/chart.hpp"
#include "edge/deliver.hpp"
#include "trim/arc.hpp"

#include <TopoDS_Edge.hxx>
#include <TopoDS_Vertex.hxx>

#include <functional>
#include <optional>

namespace shapespline::detail {

/// A place on a wall where it is divided, or one of its ends.
struct Stop {
  double parameter;
  std::size_t node;
};

struct Wall {
  TopoDS_Edge edge; ///< Oriented as the forward face has it, or for a cut along its curve.
  Arc arc;
  double reach = 0;                 ///< A curve this near touches it.
  std::vector<Stop> stops;          ///< Rising.
  std::optional<std::size_t> twin;  ///< The other side of a seam.
  std::optional<std::size_t> curve; ///< The curve that made it, if it is a cut.

  [[nodiscard]] bool isReversed() const { return edge.Orientation() == TopAbs_REVERSED; }
  [[nodiscard]] bool isPole() const;
};

/// The part of a wall from one stop to the next, walked with a region on its left.
struct Side {
  std::size_t wall = 0;
  std::size_t part = 0;
  bool backwards = false; ///< Against the wall's parameter.
};

/// The nearest point of all walls.
struct Nearest : Foot {
  std::size_t wall = 0;
  double reach = 0; ///< That of the wall, or at its end that of the node.

  [[nodiscard]] bool touches() const { return distance <= reach; }
};

class Network {
public:
  struct Node {
    Uv place;
    std::size_t vertex;
    double reach;
    bool attracts = false; ///< A cut that ends within a pick's reach ends here.
  };
  struct Vertex {
    TopoDS_Vertex original; ///< Null if it is new.
    Vec point;
    double tolerance;
  };

  /// `face` is forward.
  Network(const Chart& chart, const TopoDS_Face& face);

  [[nodiscard]] const Chart& chart() const { return chart_; }
  [[nodiscard]] const std::vector<Wall>& walls() const { return walls_; }
  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
  [[nodiscard]] const std::vector<Vertex>& vertices() const { return vertices_; }

  [[nodiscard]] const Stop& stopOf(const Side& side, bool atEnd) const {
    return walls_[side.wall].stops[side.part + (atEnd != side.backwards ? 1 : 0)];
  }

  /// How far from a wall or a node of this reach a point may be that was picked on it.
  [[nodiscard]] double pickReach(double reach) const;

  /// Among the first `count` walls, from a place where the surface has the given frame.
  [[nodiscard]] Nearest nearest(const Uv& uv, const Frame& frame, std::size_t count) const;

  /// The node at a point of a wall: one that is within reach, or else a new one that divides the wall.
  std::size_t nodeAt(const Nearest& place);

  /// Has cuts end on those of the face's vertices at which its neighbours' cuts have ended.
  void attract(const std::function<bool(const TopoDS_Vertex&)>& isEndOfCut);

  /// A new node that lies on no wall.
  std::size_t addNode(const Uv& place);

  /// Adds a cut along the given curves, between two stops.
  void addCut(const EdgeForms& forms, TopAbs_Orientation orientation, std::size_t curve, const Stop& first,
              const Stop& last);

  /// Gives a cut other curves, with the same parameter, and the nodes at their ends.
  void redrawCut(std::size_t wall, const EdgeForms& forms, std::size_t firstNode, std::size_t lastNode);

private:
  [[nodiscard]] Wall cutAlong(const EdgeForms& forms, TopAbs_Orientation orientation,
                              std::vector<Stop> stops);
  [[nodiscard]] double reachFor(double tolerance) const;
  [[nodiscard]] bool isSameNode(const Node& node, const Uv& place) const;
  void addBoundary(const TopoDS_Face& face);
  void joinBoundary();

  const Chart& chart_;
  const Atlas& atlas_;
  std::vector<Wall> walls_;
  std::vector<Node> nodes_;
  std::vector<Vertex> vertices_;
  std::vector<std::size_t> poles_; ///< Their walls.
};

} // namespace shapespline::detail
