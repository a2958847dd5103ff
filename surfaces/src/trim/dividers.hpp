/// The edges of a cut part that its curves run along: the new ones, and those of the model that a curve has
/// followed.
#pragma once

#include "part/part.hpp"
#include "trim/split_face.hpp"

namespace shapespline::detail {

struct Divider {
  TopoDS_Edge edge; ///< Oriented along the curve.
  std::size_t curve;
  bool hasWay; ///< It is long enough to show which way the curve runs.
};

class Dividers {
public:
  /// `images` leads from the part's shapes, and from those of the cuts, to what they are in the end.
  Dividers(const Part& part, const occt::ShapeImages& images) : part_(part), images_(images) {}

  /// A new edge, oriented along its curve.
  void addCut(const TopoDS_Edge& edge, std::size_t curve);

  /// Looks for edges of a face that stretches of curves run along, and where they have left none of `cuts`.
  /// `curves` has the curve that each stretch is of.
  void addRuns(std::size_t face, const std::vector<TopoDS_Wire>& stretches,
               const std::vector<std::size_t>& curves, const std::vector<Cut>& cuts);

  [[nodiscard]] bool empty() const { return dividers_.IsEmpty(); }
  /// Null for any other edge.
  [[nodiscard]] const Divider* find(const TopoDS_Shape& edge) const { return dividers_.Seek(edge); }

private:
  const Part& part_;
  const occt::ShapeImages& images_;
  NCollection_DataMap<TopoDS_Shape, Divider, TopTools_ShapeMapHasher> dividers_;
};

} // namespace shapespline::detail
