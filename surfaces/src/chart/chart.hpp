#pragma once

#include "chart/atlas.hpp"

#include <GeomAdaptor_Surface.hxx>

namespace shapespline::detail {

using Cell = std::array<long, 2>;

/// A point of the surface that a curve passes through.
struct Site {
  Uv uv;
  Vec point;
  Vec normal;
  Vec reference; ///< The unit tangent that bearings are measured from; along the crease, if there is one.
  const Pole* pole = nullptr;

  /// There is no tangent plane, so a curve can only have a corner here.
  [[nodiscard]] bool isApex() const { return pole != nullptr && !pole->smooth; }

  /// The angle of a heading here, or close to here. `ownNormal` is that of the side that it lies on.
  [[nodiscard]] double bearing(const Vec& heading, const Vec& ownNormal) const {
    return signedAngle(reference, heading, ownNormal);
  }
};

/// Evaluates an atlas's surface. OCCT's adaptors keep a cache, so a chart belongs to one thread.
class Chart {
public:
  explicit Chart(const Atlas& atlas);
  Chart(const Chart&) = delete;
  Chart& operator=(const Chart&) = delete;

  [[nodiscard]] const Atlas& atlas() const { return atlas_; }
  [[nodiscard]] Cell cellOf(const Uv& uv) const {
    return {atlas_.axes[0].cellOf(uv.X()), atlas_.axes[1].cellOf(uv.Y())};
  }

  /// The frame of one cell's piece of the surface, which is continued smoothly a little beyond the cell.
  [[nodiscard]] Frame frame(const Uv& uv, const Cell& cell) const;
  [[nodiscard]] Frame frame(const Uv& uv) const { return frame(uv, cellOf(uv)); }
  /// A frame without its second derivatives.
  [[nodiscard]] Frame slopes(const Uv& uv) const;
  [[nodiscard]] Vec point(const Uv& uv) const;

  /// Within a quarter of the tolerance of a pole, the site is that pole.
  [[nodiscard]] Site site(const Uv& uv) const;

  /// The place at `distance` from a pole, on its line `around`.
  [[nodiscard]] Uv nearPole(const Pole& pole, double around, double side, double distance) const;
  /// The line from a smooth pole on which the point `offset` from it lies.
  [[nodiscard]] double aroundPole(const Pole& pole, const Vec& offset) const;

private:
  const Atlas& atlas_;
  GeomAdaptor_Surface adaptor_;
  bool located_;
  gp_Mat turn_; ///< The location, unpacked for speed.
  Vec offset_;
  // The cell last used: where OCCT can be asked about it, and its shift by whole periods.
  mutable Cell cell_{std::numeric_limits<long>::min(), 0};
  mutable UvBox inner_;
  mutable Uv shift_;
};

} // namespace shapespline::detail
