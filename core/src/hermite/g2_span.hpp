/// One span of a curvature-continuous cubic, and the chain that such spans form.
///
/// As in the paper on G2 Hermite interpolation, the poles are b0 to b4, the unit tangents d0
/// and d1, the legs l0 = |b1 - b0| and l1 = |b4 - b3|, and the inner knot z.
#pragma once

#include "model/spline.hpp"

#include <shapespline/hermite.hpp>

namespace shapespline::detail {

/// A point with its unit tangent and its curvature vector, at right angles to it.
struct G2Point {
  Vec point;
  Vec tangent;
  Vec curvature;
};

/// A cubic B-spline over [0, 1] with one or two inner knots, in Bezier pieces.
struct G2Span {
  boost::container::small_vector<Bezier, 3> pieces;
  double length = 0; ///< An estimate.

  [[nodiscard]] Jet<Vec> at(double x) const;
  [[nodiscard]] bool isSubdivided() const { return pieces.size() > 2; }

  /// The offset from the span to `point`. `x` is a guess at the nearest place, which is improved.
  [[nodiscard]] Vec offsetOf(const Vec& point, double& x) const;
};

/// Joins spans into one B-spline. Each span's parameter interval is chosen to make the joint C1, which
/// fixes the speed along the whole chain; the choice of spans keeps it from drifting far from 1.
class G2Chain {
public:
  /// The span to add next. If it `closes` the chain, it ends at the speed that the chain starts with.
  [[nodiscard]] G2Span propose(const G2Point& from, const G2Point& to, const HermiteOptions& options,
                               bool closes) const;

  void add(const G2Span& span);

  /// The next span starts in a new direction.
  void addCorner();

  [[nodiscard]] double end() const { return pieces_.empty() ? 0 : pieces_.back().last; }
  [[nodiscard]] Handle(Geom_BSplineCurve) curve(bool periodic) const {
    return toCurve(assemble(pieces_, periodic));
  }

private:
  std::vector<Bezier> pieces_;
  double speed_ = 1;
  int continuity_ = 1;
};

} // namespace shapespline::detail
