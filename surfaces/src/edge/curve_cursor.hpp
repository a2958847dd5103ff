#pragma once

#include "chart/frame.hpp"

#include <Geom2dAdaptor_Curve.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <Geom_BSplineCurve.hxx>

#include <array>
#include <optional>

namespace shapespline::detail {

/// Evaluates a `Geom_Curve` or a `Geom2d_Curve` for one thread. Like OCCT's adaptors it keeps one piece of a
/// B-spline in powers, but it finds that much sooner where knots are multiple, as those of our curves are.
template <class Curve>
class CurveCursor {
  static constexpr bool inSpace = std::is_same_v<Curve, Geom_Curve>;
  using BSpline = std::conditional_t<inSpace, Geom_BSplineCurve, Geom2d_BSplineCurve>;
  using Adaptor = std::conditional_t<inSpace, GeomAdaptor_Curve, Geom2dAdaptor_Curve>;
  using V = std::conditional_t<inSpace, Vec, Uv>;

public:
  explicit CurveCursor(const Handle(Curve)& curve) : spline_(Handle(BSpline)::DownCast(curve)) {
    if (spline_.IsNull() || spline_->IsRational() || spline_->Degree() > mostDegree)
      adaptor_.emplace(curve);
    else
      degree_ = static_cast<std::size_t>(spline_->Degree());
  }

  [[nodiscard]] V value(double t) {
    if (adaptor_)
      return adaptor_->Value(t).Coord();
    const double x = placeOf(t);
    V sum = powers_[degree_];
    for (std::size_t k = degree_; k-- > 0;)
      sum = sum * x + powers_[k];
    return sum;
  }

  [[nodiscard]] Jet<V> jet(double t) {
    if (adaptor_) {
      std::conditional_t<inSpace, gp_Pnt, gp_Pnt2d> point;
      std::array<std::conditional_t<inSpace, gp_Vec, gp_Vec2d>, 2> derivatives;
      adaptor_->D2(t, point, derivatives[0], derivatives[1]);
      return {point.Coord(), coordinatesOf(derivatives[0]), coordinatesOf(derivatives[1])};
    }
    const double x = placeOf(t);
    return jetOfPowers(powers_.data(), degree_, x, perWidth_);
  }

private:
  /// Powers lose digits at higher degrees.
  static constexpr int mostDegree = 11;

  static Vec coordinatesOf(const gp_Vec& v) { return v.XYZ(); }
  static Uv coordinatesOf(const gp_Vec2d& v) { return v.XY(); }

  /// The fraction of its piece.
  double placeOf(double t) {
    if (!(t >= first_ && t < last_))
      load(t);
    return (t - first_) * perWidth_;
  }

  void load(double t) {
    const double start = spline_->FirstParameter();
    const double period = spline_->LastParameter() - start;
    const double shift = spline_->IsPeriodic() ? period * std::floor((t - start) / period) : 0;
    const NCollection_Array1<double>& flat = spline_->KnotSequence();
    const double* low = &flat.First() + degree_ + 1;
    const double* high = &flat.Last() - degree_;
    const double* next = std::upper_bound(low, high, std::max(start, t - shift));
    while (next[-1] == next[0]) // The last knot of a periodic curve.
      --next;
    first_ = next[-1] + shift;
    last_ = next[0] + shift;
    perWidth_ = 1 / (next[0] - next[-1]);
    const int count = spline_->NbPoles();
    const V origin = spline_->Pole(1 + static_cast<int>(next - low) % count).Coord();
    for (std::size_t i = 0; i <= degree_; ++i)
      powers_[i] =
          spline_->Pole(1 + (static_cast<int>(next - low) + static_cast<int>(i)) % count).Coord() - origin;
    toBezier(next - degree_);
    toPowers();
    powers_[0] += origin;
  }

  /// Inserts the piece's two knots, which are `knots[degree - 1]` and `knots[degree]`, as often as they lack.
  void toBezier(const double* knots) {
    const double from = knots[degree_ - 1];
    const double to = knots[degree_];
    for (std::size_t round = 0; knots[round] < from; ++round)
      for (std::size_t i = 0; knots[i + round] < from; ++i)
        powers_[i] += (powers_[i + 1] - powers_[i]) *
                      ((from - knots[i + round]) / (knots[i + degree_] - knots[i + round]));
    for (const double* outermost = knots + 2 * degree_ - 1; *outermost > to; --outermost)
      for (std::size_t i = degree_; *(outermost - (degree_ - i)) > to; --i)
        powers_[i] = powers_[i - 1] +
                     (powers_[i] - powers_[i - 1]) * ((to - from) / (*(outermost - (degree_ - i)) - from));
  }

  void toPowers() {
    double binomial = 1;
    for (std::size_t order = 1; order <= degree_; ++order) {
      for (std::size_t i = degree_; i >= order; --i)
        powers_[i] -= powers_[i - 1];
    }
    for (std::size_t k = 1; k <= degree_; ++k) {
      binomial = binomial * real(degree_ + 1 - k) / real(k);
      powers_[k] *= binomial;
    }
  }

  Handle(BSpline) spline_;
  std::optional<Adaptor> adaptor_; ///< For all other curves.
  std::size_t degree_ = 0;
  double first_ = infinity;
  double last_ = infinity;
  double perWidth_ = 0;
  std::array<V, mostDegree + 1> powers_;
};

} // namespace shapespline::detail
