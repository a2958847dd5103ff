#pragma once

#include "chart/atlas.hpp"
#include "trim/split_face.hpp"

#include <TopTools_DataMapOfShapeShape.hxx>
#include <TopoDS_Edge.hxx>

#include <memory>
#include <optional>

namespace shapespline::detail {

/// A stand-in for a face whose edges have large tolerances.
///
/// OCCT's splitter works in space, where it takes all that is within an edge's tolerance to be on it.
/// On such a face it leaves gaps in the chart, and loses or gains area. The stand-in has the same
/// pcurves, but 3D curves that follow them closely, so that it is split exactly where the pcurves cross.
class TidyFace {
public:
  TidyFace(const std::shared_ptr<const Atlas>& atlas, const TopoDS_Face& face);

  /// Whether a face is worth the trouble.
  static bool isNeeded(const TopoDS_Face& face);

  [[nodiscard]] const TopoDS_Face& face() const { return standIn_; }

  /// The split of the real face that matches one of the stand-in, unless the cut has replaced part of the
  /// boundary by running along it.
  [[nodiscard]] std::optional<Split> restore(const Split& split) const;

private:
  TopoDS_Edge standInFor(const std::shared_ptr<const Atlas>& atlas, const TopoDS_Edge& edge);
  [[nodiscard]] std::optional<TopoDS_Edge> partOf(const TopoDS_Edge& edge, const TopoDS_Edge& image,
                                                  const TopTools_DataMapOfShapeListOfShape& back) const;

  TopoDS_Face real_;
  TopoDS_Face standIn_;
  TopTools_DataMapOfShapeShape standIns_; ///< Of the real edges and vertices.
};

} // namespace shapespline::detail
