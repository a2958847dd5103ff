// Points to a curve: clean and parametrise, divide at corners, let the method draw each run, and join.
#include <shapespline/interpolate.hpp>

#include "common/fail.hpp"
#include "common/sections.hpp"
#include "common/simd.hpp"
#include "global/paper_methods.hpp"
#include "global/tension.hpp"
#include "local/l1_rule.hpp"
#include "local/local_methods.hpp"
#include "shape/judge.hpp"
#include "shape/measure.hpp"

#include <array>
#include <atomic>

namespace shapespline {
namespace detail {
namespace {

constexpr std::array<const char*, std::variant_size_v<CurveMethod>> methodNames{"tension",  "l1", "g1",
                                                                                "cardinal", "vd", "nu"};

template <class... Methods>
bool isOneOf(const CurveMethod& method) {
  return (std::holds_alternative<Methods>(method) || ...);
}

void requireSupported(const CurveOptions& options) {
  requireValid(options);
  requireValid(options.limits);
  const auto* l1 = std::get_if<L1>(&options.method);
  if (l1 != nullptr)
    requireValidContinuity(l1->continuity);
  const bool smootherL1 = l1 != nullptr && l1->continuity > 1;
  if (any(options.monotone) && (smootherL1 || isOneOf<VariableDegree, Nu>(options.method)))
    fail(ErrorCode::UnsupportedOption, "the ", methodNames[options.method.index()], " method",
         smootherL1 ? " with a continuity above 1" : "",
         " cannot keep axes monotone; the tension method can");
  const bool chordLength = options.parametrisation == Parametrisation::Default ||
                           options.parametrisation == Parametrisation::ChordLength;
  if (isOneOf<G1>(options.method) && (!chordLength || !options.parameters.empty()))
    fail(ErrorCode::UnsupportedOption, "the g1 method cannot take ",
         chordLength ? "parameters" : "another parametrisation",
         ": it chooses its own, and its shape does not depend on them");
}

void requirePlanar(const CurveOptions& options) {
  for (const auto& [index, direction] : options.tangents)
    if (direction.Z() != 0)
      fail(ErrorCode::InvalidOption, "the tangent at point ", Index{index},
           " has a z, but the points are in the plane");
  if (const auto* cardinal = std::get_if<Cardinal>(&options.method))
    if (cardinal->before.value_or(gp_Pnt()).Z() != 0 || cardinal->after.value_or(gp_Pnt()).Z() != 0)
      fail(ErrorCode::InvalidOption, "an auxiliary point has a z, but the points are in the plane");
}

SHAPESPLINE_KERNEL inline bool measureRange(const double* __restrict p, double* __restrict lengths,
                                            double least, std::size_t begin, std::size_t end) {
  std::size_t unusual = 0;
  for (std::size_t i = begin; i < end; ++i) {
    const double x = p[3 * i] - p[3 * i - 3];
    const double y = p[3 * i + 1] - p[3 * i - 2];
    const double z = p[3 * i + 2] - p[3 * i - 1];
    lengths[i] = std::sqrt(x * x + y * y + z * z);
    unusual += (lengths[i] >= least ? 0U : 1U) + (lengths[i] < 1e30 ? 0U : 1U);
  }
  return unusual == 0;
}

/// Puts the distance from point i - 1 into `lengths[i]`, and says whether all are ordinary: finite,
/// and at least `least`.
bool measureChords(Points points, double least, std::vector<double>& lengths) {
  requireAtMost(points.size(), maxCurvePoints);
  lengths.resize(points.size() + 1);
  if (points.size() < 2)
    return false;
  std::atomic<bool> ordinary{true};
  vectorised(1, points.size(),
             [p = coordinates(points.begin()), out = lengths.data(), least,
              &ordinary](std::size_t begin, std::size_t end) SHAPESPLINE_KERNEL {
               if (!measureRange(p, out, least, begin, end))
                 ordinary = false;
             });
  return ordinary;
}

class Interpolation {
public:
  Interpolation(Points points, const CurveOptions& options)
      : options_(options),
        layout_(points, options.closed, options.tolerance, measureChords(points, options.tolerance, t_)),
        whole_{0, layout_.spans(), layout_.closed(), layout_.tangents(options)}, points_(points.begin()) {
    if (layout_.input(layout_.count() - 1) != layout_.count() - 1) {
      for (std::size_t i = 0; i < layout_.count(); ++i)
        copy_.push_back(points[layout_.input(i)]);
      points_ = copy_.data();
      measureChords(copy_, 0, t_);
    }
    t_[layout_.count()] = points_[layout_.count() - 1].Distance(points_[0]);
    t_.resize(layout_.spans() + 1);
    layout_.parametrise(
        options, isOneOf<Cardinal>(options.method) ? Parametrisation::Uniform : Parametrisation::ChordLength,
        t_);
    if (isOneOf<G1>(options.method))
      fitG1Parameters(wholeRun(), t_);
    if (isOneOf<VariableDegree, Nu>(options.method))
      refuseInnerTangents(layout_, whole_.tangents, methodNames[options.method.index()]);
  }

  /// Fills in the result but for its curve, which is returned as a spline.
  Spline draw(InterpolationResult& result, CurveMethod& method) {
    if (const auto* vd = std::get_if<VariableDegree>(&method))
      settings_.emplace(*vd, layout_, Geom_BSplineCurve::MaxDegree());
    if (const auto* nu = std::get_if<Nu>(&method))
      settings_.emplace(*nu, layout_);
    std::vector<std::size_t> corners = findCorners();
    DrawnSections<Drawn> all =
        drawSections<Drawn>(layout_, corners, whole_.tangents,
                            [&](DrawnSections<Drawn>& some, const std::vector<std::size_t>& pending) {
                              drawRuns(some, pending, method);
                            });
    if (auto* vd = std::get_if<VariableDegree>(&method))
      settings_->report(*vd);
    if (auto* nu = std::get_if<Nu>(&method))
      settings_->report(*nu);

    Spline spline;
    std::vector<std::size_t> doubtful;
    for (std::size_t k = 0; k < all.sections.size(); ++k) {
      const auto kept = [&](std::size_t i) { return (all.sections[k].first + i) % layout_.count(); };
      for (const std::size_t point : all.drawn[k].contraryTangents)
        result.contraryTangents.push_back(layout_.input(kept(point)));
      for (const std::size_t span : all.drawn[k].tightened)
        result.tightenedSpans.push_back(layout_.inputSpan(kept(span)));
      for (const std::size_t span : all.drawn[k].doubtful)
        doubtful.push_back(kept(span));
      append(spline, std::move(all.drawn[k].spline));
    }
    if (layout_.closed() && !corners.empty())
      closeAt(spline, t_.back(), t_.back() - t_.front());
    for (const std::size_t corner : corners)
      result.corners.push_back(layout_.input(corner));
    result.failingSpans = failingAmong(doubtful, spline);
    for (auto* list : {&result.tightenedSpans, &result.failingSpans, &result.contraryTangents})
      sortUnique(*list);
    result.mergedPoints = layout_.merged();
    result.parameters = layout_.inputParameters(std::move(t_));
    return spline;
  }

private:
  [[nodiscard]] Run wholeRun() const { return {whole_, layout_, points_, t_.data()}; }

  /// The legs of a C1 L1 or G1 spline are bounded by the chords, unless the user gives parameters.
  [[nodiscard]] bool canOverflow() const {
    const auto* l1 = std::get_if<L1>(&options_.method);
    return !options_.parameters.empty() ||
           (l1 != nullptr ? l1->continuity > 1 : !isOneOf<G1>(options_.method));
  }

  /// Those that are asked for. `Tension` finds its own as it draws.
  [[nodiscard]] std::vector<std::size_t> findCorners() const {
    std::vector<std::size_t> corners = layout_.corners(options_);
    const Run whole = wholeRun();
    const std::size_t first = layout_.closed() ? 0 : 1;
    for (std::size_t i = first; i < layout_.spans() && options_.cornerAngle; ++i)
      if (angleBetween(whole.chord(whole.previous(i)), whole.chord(i)) >= *options_.cornerAngle - 1e-12)
        corners.push_back(i);
    if (any(options_.monotone) && !isOneOf<Tension>(options_.method)) {
      const Polygon polygon(whole, options_.monotone);
      for (std::size_t i = first; i < layout_.spans(); ++i)
        if (polygon.mustBeLevel(i) && !polygon.levelTangent(i))
          corners.push_back(i);
    }
    return corners;
  }

  /// A closed curve with corners is drawn as an open one from its first corner, so its points and
  /// parameters are repeated up to there.
  std::vector<Run> runsOf(const std::vector<Section>& sections) {
    const gp_Pnt* points = points_;
    const double* t = t_.data();
    if (layout_.closed() && !sections.front().closed) {
      const double period = t_.back() - t_.front();
      unrolledPoints_.assign(points_, points_ + layout_.count());
      unrolledPoints_.insert(unrolledPoints_.end(), points_, points_ + sections.front().first + 1);
      unrolledT_ = t_;
      for (std::size_t i = 1; i <= sections.front().first; ++i) {
        unrolledT_.push_back(t_[i] + period);
        t_[i] = unrolledT_.back() - period; // The knot that it will be, to the last bit.
      }
      unrolledT_[sections.front().first] = t_[sections.front().first];
      layout_.requireRising(t_);
      points = unrolledPoints_.data();
      t = unrolledT_.data();
    }
    std::vector<Run> runs;
    runs.reserve(sections.size());
    for (const Section& section : sections)
      runs.push_back({section, layout_, points + section.first, t + section.first});
    return runs;
  }

  void drawRuns(DrawnSections<Drawn>& all, const std::vector<std::size_t>& pending, CurveMethod& method) {
    const std::vector<Run> runs = runsOf(all.sections);
    if (auto* cardinal = std::get_if<Cardinal>(&method))
      *cardinal = completeCardinal(runs, *cardinal);
    std::size_t spans = 0;
    for (const std::size_t k : pending)
      spans += runs[k].spans();
    constexpr std::size_t taskSpans = 1024; // Enough work for `Tension` to be worth a thread.
    const std::size_t grain =
        isOneOf<Tension>(method) ? 1 + pending.size() * taskSpans / spans : pending.size();
    forBlocks(pending.size(), grain, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i)
        all.drawn[pending[i]] = drawRun(runs[pending[i]], method);
    });
  }

  Drawn drawRun(const Run& run, const CurveMethod& method) {
    Drawn drawn;
    if (settings_)
      drawn = drawPaperSpline(run, *settings_, options_.limits);
    else if (const auto* l1 = std::get_if<L1>(&method))
      drawn.spline = drawL1(run, *l1, options_.monotone);
    else if (const auto* cardinal = std::get_if<Cardinal>(&method))
      drawn.spline = drawCardinal(run, *cardinal, options_.monotone);
    else if (isOneOf<G1>(method))
      drawn.spline = drawG1(run, options_.monotone);
    else
      drawn = drawTension(run, options_);
    if (canOverflow())
      requireFinite(drawn.spline);
    if (!run.section.tangents.empty() && !isOneOf<Tension>(method))
      for (const Contradiction& contradiction : Polygon(run, options_.monotone).contradictions())
        drawn.contraryTangents.push_back(contradiction.point);
    return drawn;
  }

  /// Those of the spans that miss the criterion on the delivered curve, by input index.
  [[nodiscard]] std::vector<std::size_t> failingAmong(const std::vector<std::size_t>& spans,
                                                      const Spline& spline) const {
    if (spans.empty())
      return {};
    const Handle(Geom_BSplineCurve) curve = toCurve(spline);
    const Run whole = wholeRun();
    const Judge judge(*curve, whole, options_.monotone, options_.limits, options_.tolerance);
    std::vector<char> passes(spans.size());
    forBlocks(spans.size(), 256, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i)
        passes[i] = judge.measure(spans[i], judge.piecesOf(spans[i])).passes ? 1 : 0;
    });
    std::vector<std::size_t> failing;
    for (std::size_t i = 0; i < spans.size(); ++i)
      if (passes[i] == 0)
        failing.push_back(layout_.inputSpan(spans[i]));
    return failing;
  }

  const CurveOptions& options_;
  std::vector<double> t_;
  Layout layout_;
  Section whole_;
  const gp_Pnt* points_; ///< The kept points: the input itself, or `copy_`.
  std::vector<gp_Pnt> copy_;
  std::vector<gp_Pnt> unrolledPoints_;
  std::vector<double> unrolledT_;
  std::optional<PaperSettings> settings_;
};

template <class Point>
auto interpolateEach(const std::vector<std::vector<Point>>& curves, const CurveOptions& options) {
  return guarded([&] {
    std::vector<decltype(interpolate(curves.front(), options))> results(curves.size());
    forBlocks(curves.size(), std::clamp<std::size_t>(curves.size() / 64, 1, 64),
              [&](std::size_t begin, std::size_t end) {
                for (std::size_t i = begin; i < end; ++i)
                  try {
                    results[i] = interpolate(curves[i], options);
                  } catch (const Error& error) {
                    throw error.within(text("curve ", Index{i}));
                  }
              });
    return results;
  });
}

} // namespace
} // namespace detail

using namespace detail;

CurveResult interpolate(Points points, const CurveOptions& options) {
  return guarded([&] {
    requireSupported(options);
    CurveResult result{{}, {}, options.method};
    result.curve = toCurve(Interpolation(points, options).draw(result, result.method));
    return result;
  });
}

CurveResult2d interpolate(Points2d points, const CurveOptions& options) {
  return guarded([&] {
    requireSupported(options);
    requirePlanar(options);
    CurveResult2d result{{}, {}, options.method};
    Spline spline = Interpolation(inSpace(points), options).draw(result, result.method);
    result.curve = toCurve2d(std::move(spline));
    return result;
  });
}

std::vector<CurveResult> interpolateAll(const std::vector<std::vector<gp_Pnt>>& curves,
                                        const CurveOptions& options) {
  return interpolateEach(curves, options);
}

std::vector<CurveResult2d> interpolateAll(const std::vector<std::vector<gp_Pnt2d>>& curves,
                                          const CurveOptions& options) {
  return interpolateEach(curves, options);
}

} // namespace shapespline
