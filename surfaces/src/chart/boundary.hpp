/// The boundary of a face in its chart.
#pragma once

#include "chart/frame.hpp"
#include "numerics/uv_box.hpp"

#include <Geom2d_Curve.hxx>
#include <TopoDS_Face.hxx>

#include <vector>

namespace shapespline::detail {

/// A curve lies within this many times its middle's sag from a segment of its polygon.
constexpr double sagMargin = 3;

/// Whether the ray from `uv` towards greater u crosses the segment from `a` to `b`.
inline bool rayCrosses(const Uv& uv, const Uv& a, const Uv& b) {
  return (a.Y() > uv.Y()) != (b.Y() > uv.Y()) &&
         uv.X() < a.X() + (b.X() - a.X()) * (uv.Y() - a.Y()) / (b.Y() - a.Y());
}

/// For each end of a wire's pcurves, the nearest of their starts.
std::vector<Uv> nearestStarts(const std::vector<Uv>& ends, std::vector<Uv> starts);

/// The nearest point of a boundary.
struct Contact {
  double clearance = infinity; ///< The distance to it, negative from outside; exact only when small.
  Uv place;
  Uv direction;
  double tolerance = 0; ///< That of the edge there.
};

class Boundary {
public:
  Boundary() = default;
  explicit Boundary(const TopoDS_Face& face);

  [[nodiscard]] bool empty() const { return runs_.empty(); }
  [[nodiscard]] const UvBox& box() const { return box_; }
  /// The extent of each degenerate edge, and of each side of a seam.
  [[nodiscard]] const std::vector<UvBox>& poles() const { return poles_; }
  [[nodiscard]] const std::vector<UvBox>& seams() const { return seams_; }

  /// `images` are the (u, v) pairs that stand for one point, where the surface has the given frame.
  /// Seams and degenerate edges are no boundary.
  [[nodiscard]] Contact contact(const Uv* images, std::size_t count, const Frame& frame) const;

  /// Whether the boundary surely does not pass through a box, on this lap of the chart.
  [[nodiscard]] bool avoids(const UvBox& box) const;

  /// Whether the boundary's polygon goes round a place, on this lap of the chart.
  [[nodiscard]] bool encloses(const Uv& uv) const;

private:
  struct BoundaryEdge {
    Handle(Geom2d_Curve) curve;
    double first;
    double last;
    double side; ///< 1 if the face is to its left in the chart.
    double tolerance;
  };
  struct BoundaryVertex {
    Uv place;
    double parameter;
    Uv sag; ///< From the middle of the segment before it to the curve.
  };
  /// A few segments of a polyline, with their box.
  struct SegmentGroup {
    std::size_t first;
    std::size_t last;
    std::size_t edge;
    bool solid;
    UvBox box;
    Uv bulge; ///< How far the curve may be outside the box.
  };

  UvBox addEdge(const BoundaryEdge& edge, bool solid);
  void refine(const Geom2d_Curve& curve, double parameter, const Uv& place, int depth);
  void addRuns(std::size_t first, bool solid);
  void closeGaps(const std::vector<Uv>& ends, const std::vector<Uv>& starts);

  std::vector<BoundaryEdge> edges_;
  std::vector<BoundaryVertex> vertices_;
  std::vector<SegmentGroup> runs_;
  std::vector<UvBox> poles_;
  std::vector<UvBox> seams_;
  UvBox box_;
};

} // namespace shapespline::detail
