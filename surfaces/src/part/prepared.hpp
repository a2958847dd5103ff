#pragma once

#include "chart/locate.hpp"

#include <mutex>

namespace shapespline::detail {

class Part;

/// What curves are drawn on: a face or a surface that stands alone, or else a part.
struct Ground {
  std::shared_ptr<const FaceGeometry> geometry;
  std::shared_ptr<const Part> part;

  [[nodiscard]] Located locate(Points points, std::optional<double> maxDistance, double noise = 0) const;
  [[nodiscard]] Located locate(Points2d pairs, std::optional<double> maxDistance) const;

  /// Keeps all its face geometries alive.
  [[nodiscard]] std::shared_ptr<const void> owner() const;
};

/// What a `Support` keeps from one call to the next.
class Prepared {
public:
  static Ground groundOf(const Support& support, double tolerance);

  /// The faces of a support as a part, with their holes. A whole surface stays as it is.
  static Support asPart(const Support& support);

private:
  std::mutex mutex_;
  Ground ground_;
  std::size_t fingerprint_ = 0; ///< Of the surface or the face that the `FaceGeometry` was made from.
};

/// The face of a face geometry as its support has it; null for a whole surface.
TopoDS_Face faceOf(const FaceGeometry& geometry);

} // namespace shapespline::detail
