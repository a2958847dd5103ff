/// A pcurve that can say quickly which of its points is nearest to another.
#pragma once

#include "chart/boundary.hpp"

#include <Geom2dAdaptor_Curve.hxx>

namespace shapespline::detail {

/// Measures steps in the chart as the surface does at one point.
class Metric {
public:
  /// `box` is the face's. It keeps the measure from vanishing at a pole.
  Metric(const Frame& frame, const UvBox& box);
  /// That in which the face's box is a unit square.
  explicit Metric(const UvBox& box);

  [[nodiscard]] double dot(const Uv& a, const Uv& b) const {
    return e_ * a.X() * b.X() + f_ * (a.X() * b.Y() + a.Y() * b.X()) + g_ * a.Y() * b.Y();
  }
  [[nodiscard]] double length(const Uv& step) const { return std::sqrt(std::max(0.0, dot(step, step))); }
  /// The fraction of `step` at which it comes nearest to `offset`.
  [[nodiscard]] double fractionAlong(const Uv& offset, const Uv& step) const {
    return std::clamp(dot(offset, step) / (dot(step, step) + tiny), 0.0, 1.0);
  }
  /// No step that goes at least as far along both axes is shorter than this.
  [[nodiscard]] double atLeast(const Uv& step) const;

private:
  double e_;
  double f_;
  double g_;
};

/// The nearest point of an arc.
struct Foot {
  double parameter = 0;
  Uv place;
  double distance = infinity;
  double side = 0; ///< 1 if the point lies to the left of the arc in the chart, and -1 if to the right.
};

class Arc {
public:
  struct ArcSample {
    double parameter;
    Uv place;
    Uv sag; ///< From the middle of the segment before it to the curve.
  };

  Arc(const Handle(Geom2d_Curve)& pcurve, double first, double last);

  [[nodiscard]] const Handle(Geom2d_Curve)& pcurve() const { return pcurve_; }
  [[nodiscard]] Uv at(double parameter) const { return adaptor_.Value(parameter).XY(); }
  [[nodiscard]] double first() const { return samples_.front().parameter; }
  [[nodiscard]] double last() const { return samples_.back().parameter; }
  [[nodiscard]] const UvBox& box() const { return box_; }
  /// A polygon that the curve leaves by about a fiftieth of each side at most.
  [[nodiscard]] const std::vector<ArcSample>& samples() const { return samples_; }

  /// Both parameters, and its samples between them. They may rise or fall.
  [[nodiscard]] std::vector<double> samplesBetween(double from, double to) const;

  /// Its distance is infinite if no point is nearer than `within`.
  [[nodiscard]] Foot nearest(const Uv& uv, const Metric& metric, double within = infinity) const;

  /// The angle that it sweeps, seen from a place that is not on it.
  [[nodiscard]] double angleRound(const Uv& place) const;

private:
  [[nodiscard]] double angleRound(const Uv& place, const ArcSample& from, const ArcSample& to,
                                  double margin) const;
  void addSamples(double parameter, int depth);
  [[nodiscard]] Foot descend(const Uv& uv, const Metric& metric, std::size_t segment, double fraction) const;

  Handle(Geom2d_Curve) pcurve_;
  Geom2dAdaptor_Curve adaptor_;
  std::vector<ArcSample> samples_;
  UvBox box_; ///< Round the curve, not only its samples.
};

} // namespace shapespline::detail
