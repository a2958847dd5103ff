#include "spline/judge.hpp"

#include "model/criterion.hpp"
#include "spans.hpp"

namespace shapespline::detail {
namespace {

constexpr int closeSteps = 32;
constexpr int firstSteps = 8;

/// The inner points at which the trail's direction jumps.
std::vector<std::size_t> cornersOf(const Atlas& atlas, const Layout& layout, const Trail& trail,
                                   const std::vector<double>& t) {
  // Over this share of a span, a bend that is no cusp turns by less than `leastKink`.
  constexpr double inset = sideStep;
  constexpr double leastKink = 2 * inset / cuspRadius;
  const Chart chart(atlas);
  Trail::Cursor cursor(trail);
  const auto headingAt = [&](double from, double towards) {
    const Jet<Uv> q = cursor.at(trail.wrapped(from + inset * (towards - from)));
    return chart.frame(q.value).push(q.d1);
  };
  std::vector<std::size_t> corners;
  for (std::size_t i = layout.closed() ? 0 : 1; i < layout.spans(); ++i) {
    const std::size_t arrival = i > 0 ? i : layout.spans();
    if (angleBetween(headingAt(t[arrival], t[arrival - 1]), headingAt(t[i], t[i + 1])) > leastKink)
      corners.push_back(i);
  }
  return corners;
}

} // namespace

std::vector<SpanShape> judgeSpans(const Atlas& atlas, const GeodesicPolygon& polygon, const Trail& trail,
                                  const std::vector<double>& t, const SurfaceLimits& limits,
                                  Sampling sampling) {
  const Layout& layout = polygon.layout();
  const Criterion criterion(polygon.turns({0, layout.spans(), layout.closed(), {}}), layout,
                            cornersOf(atlas, layout, trail, t));
  std::vector<SpanShape> spans(layout.spans());
  forSpans(atlas, spans.size(), {}, [&](const Chart& chart, std::size_t i) {
    spans[i] = criterion.judge(i, [&](std::size_t span, const Demand& demand) -> SpanShape {
      const SurfaceRule rule = ruleOf(demand, polygon.chord(span).length);
      if (sampling == Sampling::AsNeeded) {
        const Measured first = measureSpan(chart, trail, t[span], t[span + 1], firstSteps, rule, limits);
        const bool hairpin = first.leastRadius < 2 * cuspRadius * rule.length;
        if (first.passes && !hairpin && first.wrongTurning < 0.3 * limits.wrongTurning)
          return first;
      }
      return measureSpan(chart, trail, t[span], t[span + 1], closeSteps, rule, limits);
    });
    spans[i].index = layout.inputSpan(i);
    spans[i].first = t[i];
    spans[i].last = t[i + 1];
  });
  return spans;
}

} // namespace shapespline::detail
