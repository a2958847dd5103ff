/// Says which faces of a cut part lie to the left of its curves, and which to the right.
#pragma once

#include "part/part.hpp"
#include "trim/split_face.hpp"

#include <shapespline/trim.hpp>

namespace shapespline::detail {

class Sides {
public:
  /// `images` leads from the part's shapes, and from those of the cuts, to what they are in the end.
  Sides(const Part& part, const occt::ShapeImages& images, std::size_t curves)
      : part_(part), images_(images), curves_(curves) {}

  /// A new edge, oriented along its curve.
  void addCut(const TopoDS_Edge& edge, std::size_t curve);

  /// Looks for edges of a face that a stretch of a curve runs along. The curve has left none of `cuts` there.
  void addRuns(std::size_t face, const TopoDS_Wire& stretch, const std::vector<Cut>& cuts, std::size_t curve);

  /// Fills in the result's two sides. Throws unless each curve divides the part.
  void divide(TrimResult& result) const;

private:
  /// An edge that a curve runs along.
  struct Divider {
    TopoDS_Edge edge; ///< Oriented along the curve.
    std::size_t curve;
    bool hasWay; ///< It is long enough to show which way the curve runs.
  };

  [[noreturn]] void refuse(const Divider& divider) const;

  const Part& part_;
  const occt::ShapeImages& images_;
  std::size_t curves_;
  NCollection_DataMap<TopoDS_Shape, Divider, TopTools_ShapeMapHasher> dividers_;
};

} // namespace shapespline::detail
