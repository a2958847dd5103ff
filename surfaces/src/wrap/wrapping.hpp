/// The exponential map at the place that a sketch's origin goes to.
#pragma once

#include "geodesic/shot.hpp"
#include "wrap/holes.hpp"

namespace shapespline::detail {

class Wrapping {
public:
  /// `probes` are some places of the sketch. Where solids touch at the origin, the one is taken that keeps
  /// the most of those on one face. The ground must outlive it.
  Wrapping(const Ground& ground, const WrapOptions& options, const std::vector<Uv>& probes);

  [[nodiscard]] SketchMap map(PassedHoles passed) const;

  [[nodiscard]] const Holes& holes() const { return holes_; }
  [[nodiscard]] const FaceGeometry& originFace() const { return *origin_.site.geometry; }
  [[nodiscard]] bool startsOverHole() const { return startsOverHole_; }

private:
  [[nodiscard]] Shot shotTo(const Start& origin, const Uv& place, PassedHoles passed) const;
  [[nodiscard]] Image imageOf(const Uv& place, PassedHoles passed) const;
  void watchHoles(const Shot& shot, const Uv& place, PassedHoles passed) const;

  bool clips_;
  bool startsOverHole_ = false;
  Start origin_;
  Holes holes_;
};

} // namespace shapespline::detail
