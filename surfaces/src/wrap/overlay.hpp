/// Loops of a sketch that cross or touch, laid over each other. They divide the plane into cells.
///
/// This is the arrangement that a cut makes of a face, here of a flat face that is larger than the loops. So
/// crossing, touching and running side by side are one case, as they are there.
#pragma once

#include "trim/regions.hpp"
#include "wrap/outline.hpp"

namespace shapespline::detail {

class Overlay {
public:
  /// `box` is round all the loops.
  Overlay(const std::vector<const Chain*>& loops, const UvBox& box);
  Overlay(const Overlay&) = delete;
  Overlay& operator=(const Overlay&) = delete;
  ~Overlay() = default;

  /// After all, no loop meets itself or another.
  [[nodiscard]] bool isPlain() const;

  /// A place within each cell. A cell that is too thin to have one is left empty, and has none.
  [[nodiscard]] std::vector<std::optional<Uv>> cellPlaces() const;

  /// The loops between the cells that are filled and the others, with the filled ones on their left. Where
  /// two would touch, they are drawn apart by a few tolerances.
  [[nodiscard]] std::vector<Chain> boundaryOf(const std::vector<bool>& filled) const;

private:
  void lay(const SketchEdge& edge);

  FaceGeometry geometry_;
  SurfaceEvaluator evaluator_;
  Arrangement arrangement_;
  std::size_t laid_ = 0; ///< The pieces of edges so far.
  std::vector<Region> cells_;
};

} // namespace shapespline::detail
