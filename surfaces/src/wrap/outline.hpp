/// The chains of a sketch, as they are seen in its plane.
#pragma once

#include "trim/arc.hpp"

#include <TopoDS_Edge.hxx>
#include <gp_Ax3.hxx>

namespace shapespline::detail {

struct SketchEdge {
  Handle(Geom2d_Curve) curve; ///< In the coordinates of the sketch's plane.
  double first = 0;
  double last = 0;
  bool reversed = false;
  TopoDS_Edge given{}; ///< Null if the edge is new, or has been changed.

  /// An edge in space as it is seen along the plane's normal.
  static SketchEdge seenIn(const gp_Ax3& plane, const TopoDS_Edge& edge);

  [[nodiscard]] Uv end(bool atEnd) const { return curve->Value(atEnd != reversed ? last : first).XY(); }
  /// The unit vector from one of its ends into it.
  [[nodiscard]] Uv inwardsFrom(bool atEnd) const;

  /// Bends it a little, so that one of its ends is at a place.
  void moveEnd(bool atEnd, const Uv& place);

  /// Oriented as it runs.
  [[nodiscard]] TopoDS_Edge inSpace(const gp_Ax3& plane) const;
};

struct Chain {
  std::vector<SketchEdge> edges;
  bool closed = false;
  std::size_t group = 0; ///< The wires of one face are a group, and so are all that are in no face.

  [[nodiscard]] Uv end(bool atEnd) const { return atEnd ? edges.back().end(true) : edges.front().end(false); }
  void turnRound();
};

/// A closed chain, ready for questions. Threads may not share it.
class Outline {
public:
  explicit Outline(const Chain& chain);

  [[nodiscard]] const std::vector<Arc>& arcs() const { return arcs_; } ///< Of each edge.
  [[nodiscard]] const UvBox& box() const { return box_; }
  /// Positive if it runs anticlockwise. It is good to a few parts in a thousand.
  [[nodiscard]] double area() const { return area_; }

  /// How often it goes anticlockwise round a place.
  [[nodiscard]] int windingRound(const Uv& place) const;

private:
  std::vector<Arc> arcs_;
  std::vector<bool> reversed_;
  UvBox box_;
  double area_ = 0;
};

} // namespace shapespline::detail
