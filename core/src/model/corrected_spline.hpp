/// The variable-degree spline and the nu-spline of Ginnis and Kaklis, "Shape preserving interpolation
/// on surfaces". Both add a polynomial correction to a base curve g through the points: the chords in
/// space, or the geodesics' pre-images in a surface's chart.
///
///     vd:  q = g(tau) + h^2 (q''_0 - g''(0)) F(1 - tau) + h^2 (q''_1 - g''(1)) F(tau)
///          F = (tau^k - tau) / (k (k - 1))
///     nu:  q = g(3 tau^2 - 2 tau^3) + h q'_0 tau (1 - tau)^2 - h q'_1 tau^2 (1 - tau)
///
/// Primes are derivatives in t = t_0 + h tau.
#pragma once

#include "model/layout.hpp"
#include "numerics/tridiagonal.hpp"

namespace shapespline::detail {

/// A span of the base curve. The jets' values are not used.
struct BaseSpan {
  double width = 0;
  Jet<Vec> start;
  Jet<Vec> end;
};

/// What a span's measurement tells the tension loop.
struct Verdict {
  double excess = 0;       ///< Zero if the span passes; otherwise the larger, the worse.
  bool startWrong = false; ///< The curve turns against the polygon at the span's start.
  bool endWrong = false;
  double clearance = infinity; ///< Its least radius, over that of a near-cusp.
};

/// The degree of each span or the nu of each point, for a whole curve.
class Tensions {
public:
  Tensions(const VariableDegree& method, const Layout& layout, int maxDegree);
  Tensions(const Nu& method, const Layout& layout);

  /// Writes the values in use into the method, by input index.
  void report(VariableDegree& method) const;
  void report(Nu& method) const;

private:
  friend class CorrectedSpline;
  const Layout& layout_;
  bool isNu_;
  bool automatic_;
  double maxDegree_ = 0;
  std::vector<double> values_;
};

class CorrectedSpline {
public:
  /// `tangents` of the section must be derivatives of q, not only directions.
  CorrectedSpline(const Section& section, std::vector<BaseSpan> base, Tensions& settings);

  /// The tension loop. `measure` gives a verdict for each of the listed spans, for the spline as it then
  /// is. Ends with the best spline found, since more tension can make one on a surface worse.
  using Measure = std::function<void(const std::vector<std::size_t>& spans, std::vector<Verdict>& verdicts)>;
  /// Says whether every span was measured and passed.
  bool solve(const Measure& measure);

  /// The place on the base curve at `tau`, with derivatives in tau, and the inverse of that map.
  [[nodiscard]] Jet<double> warp(double tau) const;
  [[nodiscard]] double unwarp(double place) const;

  /// The correction, with derivatives in tau, and its degree.
  [[nodiscard]] Jet<Vec> correction(std::size_t span, double tau) const;
  [[nodiscard]] int degree(std::size_t span) const { return isNu_ ? 3 : static_cast<int>(tension_[span]); }

  /// The correction's two coefficients: q'' - g'' at the span's ends for vd, and q' for nu.
  [[nodiscard]] std::pair<Vec, Vec> coefficients(std::size_t span) const;

  /// No tension is added to a span with less clearance than this. A step of nu can divide the radius by
  /// four, and a step of degree by one and a half.
  [[nodiscard]] double leastClearance() const { return isNu_ ? 20 : 7.5; }

  [[nodiscard]] bool isNu() const { return isNu_; }
  [[nodiscard]] bool isTightened(std::size_t span) const;
  /// The order of continuity in t at the start of a span.
  [[nodiscard]] int continuity(std::size_t span) const { return isNu_ && tension_[span] > 0 ? 1 : 2; }

private:
  [[nodiscard]] std::size_t next(std::size_t point) const { return (point + 1) % section_.count(); }
  [[nodiscard]] Response<Vec> response(std::size_t span) const;
  [[nodiscard]] Row<Vec> endRow(bool last) const;
  [[nodiscard]] double raised(std::size_t i) const;
  void solveSystem();
  [[nodiscard]] bool isTight(std::size_t i, const std::vector<Verdict>& verdicts) const;
  bool tighten(const Measure& measure);
  bool raise(const std::vector<Verdict>& verdicts);

  Section section_;
  std::vector<BaseSpan> base_;
  Tensions& settings_; ///< Used by `solve` only, so the spline may outlive it.
  bool isNu_;
  bool automatic_;
  std::vector<double> tension_; ///< The degree of each span, or the nu of each point.
  std::vector<Vec> unknowns_;   ///< q'' at each point for vd, and q' for nu.
};

/// Throws if there is a tangent at an inner point, which neither method can honour.
void refuseInnerTangents(const Layout& layout, const std::vector<Tangent>& tangents, const char* method);

} // namespace shapespline::detail
