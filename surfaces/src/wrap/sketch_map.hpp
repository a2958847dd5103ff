/// Lays a flat sketch on a support. This is the main header of the folder.
///
/// A `SketchMap` takes one point of the sketch to its `Image` on the support. There are two:
/// - `wrapping` is the exponential map at the sketch's origin: a point at a distance and an angle goes where
///   the geodesic at that angle is after that length. The manual of geometry-central, "Tracing Geodesic
///   Paths", has the same map on meshes. It keeps all lengths on a surface that unrolls, and elsewhere it
///   reports its stretch.
/// - `Projection` takes the first face that a line through the point meets.
///
/// Both can only be evaluated point by point, and the image of a smooth edge breaks wherever it changes face.
/// The rest of the folder turns such samples into curves, and does not know which map it has.
///
/// 1. `Sketch` joins the edges into chains, closes small gaps, and unites the loops into one region, which
///    has its inside on the left (`region.hpp`).
/// 2. `traceImage` samples the image of an edge at Chebyshev points. If the samples are on one face and their
///    `Series` has small last terms, that series is the image. If they are on two faces, bisection finds the
///    place of the change, and both sides are traced anew. Otherwise the stretch is halved.
/// 3. The two images at such a break must be as near as the faces' gaps allow. If they are not, the map tears
///    the sketch, as it does behind a sharp vertex or at a step. That is an error, unless a projection is
///    clipped.
/// 4. `layOut` makes a span of each `ImageSegment`, and delivers each chain as other curves on surfaces are.
/// 5. The decal's boundary is completed: by the rims of the holes that it leaves out (`holes.hpp`), or by the
///    silhouettes and the edges at which it is clipped (`closing.hpp`).
///
/// What stays true, and is asserted:
/// - A segment has series exactly if it is on the support.
/// - The series of an edge follow its direction, and do not overlap.
///
/// Halving ends, since a Chebyshev series converges quickly wherever the image is smooth, and a stretch that
/// is as short as the rounding of the parameter is dropped. Faces that are too noisy for the tolerance meet a
/// bound on the number of stretches, and are refused.
#pragma once

#include "part/prepared.hpp"

#include <shapespline/wrap.hpp>

#include <functional>

namespace shapespline::detail {

struct Image {
  const FaceGeometry* geometry = nullptr; ///< Null if it is off the support.
  Uv uv{};
  Vec point{};
  double leastStretch = 1;
  double greatestStretch = 1;
  bool isMirrored = false; ///< The face is seen from behind.
  /// It is at a silhouette. If it is on the support, it is the last of its curve that is.
  bool grazes = false;
};

/// From the coordinates of the sketch's plane. Threads may share it. It throws where the map folds.
using SketchMap = std::function<Image(const Uv& place)>;

} // namespace shapespline::detail
