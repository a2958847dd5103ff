#include "global/corrected_chords.hpp"

#include "runtime/parallel.hpp"
#include "shape/measure.hpp"

namespace shapespline::detail {
namespace {

/// The derivative of a span in its parameter.
Bernstein<Vec> velocityOf(const Run& run, const CorrectedSpline& spline, std::size_t span) {
  const auto [start, end] = spline.coefficients(span);
  const Vec slope = run.slope(span);
  if (spline.isNu())
    return {start, slope * 3 - start - end, end};
  // Only the first and the last coefficient of tau^(k-1) and its mirror image are not zero.
  const auto k = static_cast<std::size_t>(spline.degree(span));
  const double reach = run.width(span) / real(k - 1);
  Bernstein<Vec> velocity(k, slope + (start - end) * (reach / real(k)));
  velocity.front() -= start * reach;
  velocity.back() += end * reach;
  return velocity;
}

Verdict judge(const Run& run, const Polygon& polygon, const CorrectedSpline& spline, std::size_t span,
              const ShapeLimits& limits) {
  const Bernstein<Vec> velocity = velocityOf(run, spline, span);
  SpanRule rule = ruleOf(run, span, polygon.turns().demand(span), {});
  const Pieces pieces{{run.width(span), integral(velocity, Vec(), run.width(span)), {1.0}, velocity}};
  const double nearCusp = std::exchange(rule.leastRadius, 0); // Tension is no cure for that.
  const double clearance = findSharpest(pieces, spline.leastClearance() * nearCusp).radius / nearCusp;
  const SpanShape shape = measureShape(pieces, rule, {0.9 * limits.wrongTurning, 0.9 * limits.bow});
  // No tension helps against a contrary tangent.
  if (shape.passes || polygon.isContradicted(span, false) || polygon.isContradicted(span, true))
    return {0, false, false, clearance};
  const std::size_t last = velocity.size() - 1;
  return {1 + shape.wrongTurning / limits.wrongTurning + (rule.straight ? shape.bow / limits.bow : 0),
          (velocity[0] ^ velocity[1]).Dot(rule.startAxis) < 0,
          (velocity[last - 1] ^ velocity[last]).Dot(rule.endAxis) < 0, clearance};
}

} // namespace

Drawn drawCorrectedChords(const Run& run, Tensions& settings, const ShapeLimits& limits) {
  Section section = run.section;
  for (Tangent& tangent : section.tangents)
    tangent.direction *= run.speed(tangent.index);
  std::vector<BaseSpan> base;
  for (std::size_t span = 0; span < run.spans(); ++span)
    base.push_back({run.width(span), {{}, run.slope(span), {}}, {{}, run.slope(span), {}}});
  CorrectedSpline spline(section, std::move(base), settings);
  const Polygon polygon(run, {});
  spline.solve([&](const std::vector<std::size_t>& spans, std::vector<Verdict>& verdicts) {
    forBlocks(spans.size(), 256, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i)
        verdicts[spans[i]] = judge(run, polygon, spline, spans[i], limits);
    });
  });

  Drawn drawn;
  int degree = 3;
  for (std::size_t span = 0; span < run.spans(); ++span) {
    degree = std::max(degree, spline.degree(span));
    drawn.doubtful.push_back(span);
    if (spline.isTightened(span))
      drawn.tightened.push_back(span);
  }
  std::vector<Bezier> pieces;
  for (std::size_t span = 0; span < run.spans(); ++span) {
    Bernstein<Vec> poles = elevated(integral(velocityOf(run, spline, span), Vec(), run.width(span)),
                                    static_cast<std::size_t>(degree));
    for (Vec& pole : poles)
      pole += run.point(span);
    poles.back() = run.point(run.next(span));
    pieces.push_back({run.t[span], run.t[span + 1], spline.continuity(span), poles});
  }
  drawn.spline = assemble(pieces, run.closed());
  return drawn;
}

} // namespace shapespline::detail
