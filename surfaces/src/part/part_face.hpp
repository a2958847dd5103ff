#pragma once

#include "chart/face_geometry.hpp"
#include "part/offset_boundary.hpp"

#include <TopoDS_Edge.hxx>

namespace shapespline::detail {

class Part;

/// One face of a part, ready to be walked over. A seam is a coedge like any other, whose twin is on the same
/// face, so a path on one face stays on one lap of its chart.
class PartFace {
public:
  /// `face` is oriented as its neighbours are.
  PartFace(const Part& part, std::size_t index, const TopoDS_Face& face);
  PartFace(const PartFace&) = delete;
  PartFace& operator=(const PartFace&) = delete;

  [[nodiscard]] const Part& part() const { return part_; }
  [[nodiscard]] std::size_t index() const { return index_; }
  [[nodiscard]] const FaceGeometry& geometry() const { return geometry_; }
  [[nodiscard]] const std::vector<Coedge>& coedges() const { return coedges_; }
  [[nodiscard]] const OffsetBoundary& offsetBoundary() const { return *offsetBoundary_; }

private:
  const Part& part_;
  std::size_t index_;
  FaceGeometry geometry_;
  std::vector<Coedge> coedges_;
  std::unique_ptr<const OffsetBoundary> offsetBoundary_;
};

/// Whether an edge, as a face has it, has that face on just one side and a length.
bool boundsFace(const TopoDS_Edge& edge);

/// All the wires of a face but its outer one.
std::vector<TopoDS_Shape> innerWiresOf(const TopoDS_Face& face);

/// At any of a face's edges and vertices: as measured, or as stated if that is credible.
double widestGapOf(const FaceGeometry& geometry);

/// The angle that a face fills at a pole between two of the pole's lines, by their places in the chart.
double angleRoundPole(const FaceGeometry& geometry, const Pole& pole, const Uv& from, const Uv& to);

} // namespace shapespline::detail
