/// Follows the image of a sketch's edge, from face to face.
#pragma once

#include "wrap/series.hpp"
#include "wrap/sketch.hpp"
#include "wrap/sketch_map.hpp"

#include <TopoDS_Edge.hxx>

namespace shapespline::detail {

/// A stretch of the image that is smooth and lies on one face, or off the support.
struct ImageSegment {
  Image start;
  std::vector<Series> pieces{}; ///< By a parameter that is about the length in the sketch. None if it is off.
  double length = 0;            ///< Roughly.
  double error = 0;             ///< The largest of its series, and of the gaps at their ends.
  double leastStretch = infinity;
  double greatestStretch = 0;
  Uv from{}; ///< Its ends in the sketch.
  Uv to{};
  bool startsEdge = false;
  bool endGrazes = false;
  bool isTear = false;                     ///< It is off, and has no length: the image jumps here.
  std::vector<std::size_t> crossedHoles{}; ///< Of its face.

  [[nodiscard]] bool isOff() const { return pieces.empty(); }
};

/// In the edge's direction. Throws where the image tears or runs off, unless it is clipped there.
/// No face is missed that the image is on for more than `spacing` of the sketch, which may be infinite.
std::vector<ImageSegment> traceImage(const TopoDS_Edge& edge, const Sketch& sketch,
                                     const SketchMap& sketchMap, const WrapOptions& options, double spacing);

} // namespace shapespline::detail
