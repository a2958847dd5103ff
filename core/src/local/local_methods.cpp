#include "local/local_methods.hpp"

#include "common/fail.hpp"
#include "common/simd.hpp"
#include "local/hermite_spline.hpp"
#include "local/l1_rule.hpp"
#include "shape/polygon.hpp"

namespace shapespline::detail {
namespace {

/// The weight of the earlier slope in a blend at a point: a half, or that of the parabola.
template <bool Parabolic>
SHAPESPLINE_KERNEL inline double earlierWeight(double before, double after) {
  return Parabolic ? after / (before + after) : 0.5;
}

template <bool Parabolic>
Vec blendAt(const Run& run, std::size_t i) {
  const double weight = earlierWeight<Parabolic>(run.width(run.previous(i)), run.width(i));
  return run.slope(run.previous(i)) * weight + run.slope(i) * (1 - weight);
}

template <bool Parabolic>
SHAPESPLINE_KERNEL inline void blendRange(const double* __restrict p, const double* __restrict t,
                                          double scale, double* __restrict out, std::size_t begin,
                                          std::size_t end) {
  for (std::size_t i = begin; i < end; ++i) {
    const double before = t[i] - t[i - 1];
    const double after = t[i + 1] - t[i];
    const double weight = earlierWeight<Parabolic>(before, after);
    const double earlier = scale * weight / before;
    const double later = scale * (1 - weight) / after;
    for (std::size_t d = 3 * i; d < 3 * i + 3; ++d)
      out[3 * i + d] = (p[d] - p[d - 3]) * earlier + (p[d + 3] - p[d]) * later;
  }
}

/// `scale` times a blend of the two slopes at each point. The ends of an open run are left unset.
template <bool Parabolic>
HermiteSpline blendSlopes(const Run& run, double scale) {
  HermiteSpline result(run, 1);
  vectorised(1, run.count() - 1,
             [p = coordinates(run.points), t = run.t, scale, out = result.coordinatesOf(1)](std::size_t begin,
                                                                                            std::size_t end)
                 SHAPESPLINE_KERNEL { blendRange<Parabolic>(p, t, scale, out, begin, end); });
  if (run.closed()) {
    result[0] = blendAt<Parabolic>(run, 0) * scale;
    result[run.count() - 1] = blendAt<Parabolic>(run, run.count() - 1) * scale;
  }
  return result;
}

void imposeTangents(const Run& run, HermiteSpline& derivatives) {
  for (const auto& [i, direction] : run.section.tangents)
    derivatives[i] = direction.XYZ() * run.speed(i);
}

/// Sets the ends of an open run that have no given tangent to `rule(point, span, derivative across it)`.
template <class Rule>
void finishEnds(const Run& run, HermiteSpline& derivatives, const Rule& rule) {
  if (run.closed())
    return;
  if (run.spans() == 1 && run.section.tangentAt(1) == nullptr)
    derivatives[1] = run.slope(0);
  for (const std::size_t i : {std::size_t{0}, run.spans()})
    if (run.section.tangentAt(i) == nullptr)
      derivatives[i] = rule(i, run.spanAfter(i), derivatives[i == 0 ? 1 : i - 1]);
}

/// A cubic is monotone if its end derivatives have the sign of its slope and at most three times its
/// size (Fritsch and Carlson, "Monotone piecewise cubic interpolation").
void keepMonotone(const Run& run, const Axes& monotone, HermiteSpline& derivatives) {
  if (!any(monotone))
    return;
  const Polygon polygon(run, monotone);
  for (std::size_t i = 0; i < run.count(); ++i) {
    const bool given = run.section.tangentAt(i) != nullptr;
    Vec& derivative = derivatives[i];
    if (!given && polygon.mustBeLevel(i))
      derivative = polygon.levelTangent(i).value_or(Vec()) * run.speed(i);
    const Vec before = run.slope(run.spanBefore(i));
    const Vec after = run.slope(run.spanAfter(i));
    for (int c = 1; c <= 3 && !given; ++c) {
      const double sign = signOf(after.Coord(c));
      const double most = 3 * std::min(std::abs(before.Coord(c)), std::abs(after.Coord(c)));
      if (has(monotone, c)) // Short of both bounds the curve's speed cannot vanish.
        derivative.SetCoord(c, sign * std::clamp(sign * derivative.Coord(c), 0.01 * most, 0.95 * most));
    }
    if (!given)
      derivative = polygon.levelled(i, derivative);
    for (int c = 1; c <= 3 && given; ++c) {
      const double most = 2.85 * std::min(std::abs(before.Coord(c)), std::abs(after.Coord(c)));
      if (has(monotone, c) && most > 0 && std::abs(derivative.Coord(c)) > most)
        derivative *= most / std::abs(derivative.Coord(c));
    }
  }
}

/// How far a unit direction at a point leads along the spans before and after it, for each unit of parameter.
std::pair<double, double> progress(const Run& run, std::size_t i, const Vec& direction) {
  return {direction.Dot(run.slope(run.spanBefore(i))), direction.Dot(run.slope(run.spanAfter(i)))};
}

/// The auxiliary point of a cardinal spline at an open end of a run, if that ends the whole curve.
std::optional<gp_Pnt> auxiliary(const Run& run, std::size_t i, const Cardinal& method) {
  if (run.layout.closed() || !run.isEnd(i))
    return std::nullopt;
  return run.kept(i) == 0 ? method.before : run.kept(i) == run.layout.spans() ? method.after : std::nullopt;
}

/// The cardinal spline's derivative over alpha, at an end with an auxiliary point.
Vec acrossEnd(const Run& run, std::size_t i, const gp_Pnt& beyond) {
  return (i == 0 ? run.point(1) - beyond.XYZ() : beyond.XYZ() - run.point(i - 1)) /
         run.width(run.spanAfter(i));
}

/// The alpha with the least integral of the squared third derivative: on a span that is the square of
/// alpha (D0 + D1) - 2 slope, over the cubed width. A free end makes its span's share zero.
double bestAlpha(const std::vector<Run>& runs, const Cardinal& method) {
  double numerator = 0;
  double denominator = 0;
  double scale = 0;
  for (const Run& run : runs) {
    HermiteSpline directions = blendSlopes<true>(run, 2);
    const auto add = [&](std::size_t span, const Vec& sum) {
      const double inverse = 1 / run.width(span);
      const double weight = inverse * inverse * inverse;
      const Vec slope = run.chord(span) * inverse;
      numerator += 2 * weight * sum.Dot(slope);
      denominator += weight * sum.SquareModulus();
      scale += weight * slope.SquareModulus();
    };
    const auto at = [&](std::size_t i) -> std::optional<Vec> {
      if (!run.isEnd(i))
        return directions[i];
      const auto beyond = auxiliary(run, i, method);
      return beyond ? std::optional(acrossEnd(run, i, *beyond)) : std::nullopt;
    };
    for (std::size_t span = 1; span + 1 < run.spans(); ++span)
      add(span, directions[span] + directions[span + 1]);
    for (std::size_t span = 0; span < run.spans(); span += std::max<std::size_t>(run.spans() - 1, 1))
      if (const auto start = at(span), end = at(run.next(span)); start && end)
        add(span, *start + *end);
  }
  // Where the energy does not depend on alpha, or is least for a curve that runs backwards: Catmull-Rom.
  return denominator > 1e-18 * scale && numerator > 1e-9 * denominator ? numerator / denominator : 0.5;
}

} // namespace

Spline drawL1(const Run& run, const L1& method, const Axes& monotone) {
  const auto k = static_cast<std::size_t>(method.continuity);
  HermiteSpline derivatives(run, k);
  Samples samples{coordinates(run.points), run.t, run.count(), 3, run.closed(), 3, derivatives.stride()};
  l1Derivatives(samples, derivatives.coordinatesOf(1));
  imposeTangents(run, derivatives);
  keepMonotone(run, monotone, derivatives);
  samples.stride = derivatives.stride();
  for (std::size_t order = 2; order <= k; ++order) {
    samples.values = derivatives.coordinatesOf(order - 1);
    l1Derivatives(samples, derivatives.coordinatesOf(order));
  }
  return derivatives.assemble();
}

void fitG1Parameters(const Run& whole, std::vector<double>& t) {
  if (whole.section.tangents.empty())
    return;
  std::vector<double> stretch(whole.spans(), 0.0); // The logarithm of the change at each span's start.
  double total = 0;
  for (const auto& [i, direction] : whole.section.tangents) {
    const auto [before, after] = progress(whole, i, direction.XYZ());
    if (std::min(before, after) < 1e-9)
      fail(ErrorCode::InvalidOption, "the tangent at point ", Index{whole.input(i)},
           " must make an acute angle with the chords beside it for the g1 method");
    if (!whole.isEnd(i))
      total += stretch[i] = std::log(after / before);
  }
  // A closed curve must come back to the pace that it started with.
  for (const Tangent& tangent : whole.section.tangents)
    if (whole.closed())
      stretch[tangent.index] -= total / real(whole.section.tangents.size());
  double pace = 0;
  for (std::size_t span = 0; span < whole.spans(); ++span) {
    pace += stretch[span];
    t[span + 1] = t[span] + whole.chord(span).Modulus() * std::exp(pace);
  }
  whole.layout.requireRising(t);
}

Spline drawG1(const Run& run, const Axes& monotone) {
  HermiteSpline derivatives = blendSlopes<false>(run, 1);
  for (const auto& [i, direction] : run.section.tangents) {
    const auto [before, after] = progress(run, i, direction.XYZ());
    derivatives[i] = direction.XYZ() * std::sqrt(before * after);
  }
  for (std::size_t i = run.closed() ? 0 : 1; i < run.spans(); ++i)
    if (derivatives[i].SquareModulus() < 1e-18 && run.section.tangentAt(i) == nullptr &&
        angleBetween(run.chord(run.previous(i)), run.chord(i)) > pi / 2)
      fail(ErrorCode::InvalidOption, "the polygon doubles back at point ", Index{run.input(i)},
           ", where the g1 method has no tangent; make it a corner");
  // A free end mirrors its neighbour's derivative in the chord, as a circular arc does.
  finishEnds(run, derivatives, [&](std::size_t /*i*/, std::size_t span, const Vec& neighbour) {
    return neighbour - across(neighbour, unit(run.chord(span))) * 2;
  });
  keepMonotone(run, monotone, derivatives);
  return derivatives.assemble();
}

Cardinal completeCardinal(const std::vector<Run>& runs, Cardinal method) {
  if (method.alpha)
    requirePositive(*method.alpha, "alpha");
  for (const auto& [beyond, run, end] : {std::tuple(method.before, &runs.front(), std::size_t{0}),
                                         std::tuple(method.after, &runs.back(), runs.back().spans())}) {
    if (beyond && !isFinite(beyond->XYZ()))
      fail(ErrorCode::NotFinite, "an auxiliary point is not finite: ", beyond->XYZ());
    if (beyond && (run->layout.closed() || run->section.tangentAt(end) != nullptr))
      fail(ErrorCode::UnsupportedOption, "an auxiliary point needs an open end without a tangent");
  }
  const double alpha = method.alpha ? *method.alpha : bestAlpha(runs, method);
  method.alpha = alpha;
  // The best auxiliary point makes the end span a parabola: T0 + T1 = 2 slope.
  const auto best = [&](const Run& run, std::size_t i) -> std::optional<gp_Pnt> {
    const std::size_t inner = i == 0 ? 1 : i - 1;
    if (run.layout.closed() || run.spans() == 1 || run.section.tangentAt(i) != nullptr)
      return std::nullopt;
    const Vec* given = run.section.tangentAt(inner);
    const Vec neighbour =
        given != nullptr ? *given * run.speed(inner) : blendAt<true>(run, inner) * (2 * alpha);
    const std::size_t span = run.spanAfter(i);
    return run.point(inner) +
           (run.slope(span) * 2 - neighbour) * (run.width(span) / (i == 0 ? -alpha : alpha));
  };
  method.before = method.before ? method.before : best(runs.front(), 0);
  method.after = method.after ? method.after : best(runs.back(), runs.back().spans());
  return method;
}

Spline drawCardinal(const Run& run, const Cardinal& method, const Axes& monotone) {
  const double alpha = method.alpha.value_or(0.5);
  HermiteSpline derivatives = blendSlopes<true>(run, 2 * alpha);
  imposeTangents(run, derivatives);
  finishEnds(run, derivatives, [&](std::size_t i, std::size_t span, const Vec& neighbour) {
    const auto beyond = auxiliary(run, i, method);
    return beyond ? acrossEnd(run, i, *beyond) * alpha : run.slope(span) * 2 - neighbour;
  });
  keepMonotone(run, monotone, derivatives);
  return derivatives.assemble();
}

} // namespace shapespline::detail
