/// Planes, cylinders, cones, spheres and tori, evaluated in place.
#pragma once

#include "chart/frame.hpp"
#include "numerics/direction.hpp"

#include <GeomAdaptor_Surface.hxx>

namespace shapespline::detail {

/// All but the plane are a line or a circle, at v, turned by u about an axis.
class Elementary {
public:
  Elementary(const GeomAdaptor_Surface& surface, const gp_Trsf& location);

  [[nodiscard]] Vec point(const Uv& uv) const {
    if (kind_ == Kind::Plane)
      return origin_ + (x_ * uv.X() + y_ * uv.Y());
    const Uv round = directionAt(uv.X());
    const Uv place = profile(uv.Y()).value;
    return origin_ + ((x_ * round.X() + y_ * round.Y()) * place.X() + z_ * place.Y());
  }

  [[nodiscard]] Frame frame(const Uv& uv) const {
    if (kind_ == Kind::Plane)
      return {point(uv), x_, y_, {}, {}, {}};
    const Uv round = directionAt(uv.X());
    const Vec out = x_ * round.X() + y_ * round.Y();
    const Vec along = y_ * round.X() - x_ * round.Y();
    const Jet<Uv> p = profile(uv.Y());
    return {origin_ + (out * p.value.X() + z_ * p.value.Y()),
            along * p.value.X(),
            out * p.d1.X() + z_ * p.d1.Y(),
            out * -p.value.X(),
            along * p.d1.X(),
            out * p.d2.X() + z_ * p.d2.Y()};
  }

private:
  enum class Kind { Plane, Line, Circle };

  /// The distance from the axis, and the height along it.
  [[nodiscard]] Jet<Uv> profile(double v) const {
    if (kind_ == Kind::Line)
      return {Uv(radius_, 0) + slant_ * v, slant_, {}};
    const Uv spoke = directionAt(v) * minorRadius_;
    return {Uv(radius_, 0) + spoke, {-spoke.Y(), spoke.X()}, spoke * -1};
  }

  Kind kind_ = Kind::Plane;
  Vec origin_;
  Vec x_; ///< The axes carry the location's scale.
  Vec y_;
  Vec z_;
  double radius_ = 0;
  double minorRadius_ = 0;
  Uv slant_{0, 1};
};

} // namespace shapespline::detail
