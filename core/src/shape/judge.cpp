#include "shape/judge.hpp"

#include "shape/measure.hpp"

namespace shapespline::detail {
namespace {

/// The inner points that lie on knots of full multiplicity.
std::vector<std::size_t> cornersOf(const Geom_BSplineCurve& curve, const Run& run) {
  constexpr double sameKnot = 1e-4; // of a span: a point's parameter may have been found by search
  std::vector<double> knots;
  for (int k = 1; k <= curve.NbKnots(); ++k)
    if (curve.Multiplicity(k) >= curve.Degree())
      knots.push_back(curve.Knot(k));
  const double first = curve.FirstParameter();
  const double period = curve.LastParameter() - first;
  std::vector<std::size_t> corners;
  for (std::size_t i = run.closed() ? 0 : 1; i < run.spans(); ++i) {
    const double t = run.t[i] - period * std::floor((run.t[i] - first) / period);
    const double slack = sameKnot * std::min(run.width(run.previous(i)), run.width(i));
    const auto knot = std::lower_bound(knots.begin(), knots.end(), t - slack);
    if (knot != knots.end() && *knot <= t + slack)
      corners.push_back(i);
  }
  return corners;
}

} // namespace

Judge::Judge(const Geom_BSplineCurve& curve, const Run& whole, const Axes& monotone,
             const ShapeLimits& limits, double tolerance)
    : curve_(curve), run_(whole), monotone_(monotone), limits_(limits), tolerance_(tolerance),
      criterion_(turnsOf(whole), whole.layout, cornersOf(curve, whole)) {}

Pieces Judge::piecesOf(std::size_t span) const {
  return piecesBetween(curve_, run_.t[span], run_.t[span + 1], run_.point(span));
}

SpanShape Judge::measure(std::size_t span, const Pieces& pieces) const {
  SpanShape shape = criterion_.judge(span, [&](std::size_t which, const Demand& demand) {
    const SpanRule rule = ruleOf(run_, which, demand, monotone_);
    return which == span ? measureShape(pieces, rule, limits_) : measureShape(piecesOf(which), rule, limits_);
  });
  const SpanRule rule = ruleOf(run_, span, {}, monotone_);
  shape.distance = rule.chord.Modulus();
  if (!pieces.empty()) {
    const Vec start = pieces.front().position.front() / pieces.front().weight.front();
    const Vec finish = pieces.back().position.back() / pieces.back().weight.back();
    shape.distance = std::max(start.Modulus(), (finish - rule.chord).Modulus());
  }
  // No curve can be nearer to a point than the last digits of its poles.
  shape.passes = shape.passes && shape.distance <= std::max(tolerance_, 16 * rule.rounding);
  return shape;
}

} // namespace shapespline::detail
