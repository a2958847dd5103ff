/// Turns the chains of a sketch into curves on the support, under one map.
#pragma once

#include "wrap/holes.hpp"

#include <set>

namespace shapespline::detail {

struct LaidCurve {
  SurfaceCurve curve;
  bool isOfLoop = false;
  std::array<bool, 2> grazes{}; ///< It starts, or it ends, just short of a silhouette.
};

struct LaidSketch {
  std::vector<LaidCurve> curves;
  double deviation = 0;
  double leastStretch = infinity;
  double greatestStretch = 0;
  bool clipped = false;
  bool losesChain = false; ///< One is clipped away as a whole.
  /// It is clipped at a silhouette or at a step, or goes from one solid to another.
  bool isTorn = false;
  std::optional<Vec> overlap; ///< A point of the sketch whose image is that of another loop's too.

  Image sample;                      ///< Any that is on the support.
  std::vector<Correspondence> known; ///< At the start of each curve's spans.
  std::set<const FaceGeometry*> faces;
  std::set<std::pair<const PartFace*, std::size_t>> crossedHoles;
};

/// Loops have the sketch's region on their left, seen from outside the faces.
/// `spacing` is as in `traceImage`.
LaidSketch layOut(const Ground& ground, const Sketch& sketch, const SketchMap& sketchMap,
                  const WrapOptions& options, const Message_ProgressRange& progress,
                  double spacing = infinity);

} // namespace shapespline::detail
