// Points to a curve: clean and parametrise, divide at corners, let the method draw each run, and join.
#include <shapespline/interpolate.hpp>

#include "methods/method.hpp"
#include "model/sections.hpp"
#include "runtime/fail.hpp"
#include "runtime/simd.hpp"
#include "shape/judge.hpp"
#include "shape/measure.hpp"

#include <atomic>

namespace shapespline {
namespace detail {
namespace {

/// The spans that are drawn between two reports of progress.
constexpr std::size_t batchSpans = 16 * taskSpans;

std::unique_ptr<Method> methodFor(const CurveOptions& options) {
  requireValid(options);
  requireValid(options.limits);
  return std::visit([&](const auto& settings) { return methodOf(settings, options); }, options.method);
}

void requirePlanar(const CurveOptions& options, const Method& method) {
  for (const auto& [index, direction] : options.tangents)
    if (direction.Z() != 0)
      fail(ErrorCode::InvalidOption, "the tangent at point ", Index{index},
           " has a z, but the points are in the plane");
  method.requirePlanar();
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
  Interpolation(Points points, const CurveOptions& options, Method& method)
      : options_(options), method_(method),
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
    layout_.parametrise(options, method.defaultParametrisation(), t_);
    method.start(wholeRun(), t_);
  }

  /// Fills in the result but for its curve, which is returned as a spline.
  Spline draw(InterpolationResult& result, CurveMethod& settings, const Message_ProgressRange& progress) {
    Message_ProgressScope scope(progress, "Interpolating", 10);
    // Finding corners may take any number of passes, of which the first is the longest.
    Message_ProgressScope passes(scope.Next(8), nullptr, 0.25, true);
    std::vector<std::size_t> corners = findCorners();
    DrawnSections<Drawn> all =
        drawSections<Drawn>(layout_, corners, whole_.tangents,
                            [&](DrawnSections<Drawn>& some, const std::vector<std::size_t>& pending) {
                              drawRuns(some, pending, passes.Next());
                            });
    passes.Close();
    settings = method_.settings();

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
      for (const std::size_t span : all.drawn[k].failing)
        result.failingSpans.push_back(layout_.inputSpan(kept(span)));
      append(spline, std::move(all.drawn[k].spline));
    }
    if (layout_.closed() && !corners.empty())
      closeAt(spline, t_.back(), t_.back() - t_.front());
    for (const std::size_t corner : corners)
      result.corners.push_back(layout_.input(corner));
    addFailing(doubtful, spline, result.failingSpans, scope.Next(2));
    for (auto* list : {&result.tightenedSpans, &result.failingSpans, &result.contraryTangents})
      sortUnique(*list);
    result.mergedPoints = layout_.merged();
    result.parameters = layout_.inputParameters(std::move(t_));
    return spline;
  }

private:
  [[nodiscard]] Run wholeRun() const { return {whole_, layout_, points_, t_.data()}; }

  /// Those that are asked for. A method may find more as it draws.
  [[nodiscard]] std::vector<std::size_t> findCorners() const {
    std::vector<std::size_t> corners = layout_.corners(options_);
    const Run whole = wholeRun();
    const std::size_t first = layout_.closed() ? 0 : 1;
    for (std::size_t i = first; i < layout_.spans() && options_.cornerAngle; ++i)
      if (angleBetween(whole.chord(whole.previous(i)), whole.chord(i)) >= *options_.cornerAngle - 1e-12)
        corners.push_back(i);
    if (any(options_.monotone) && !method_.findsConflicts()) {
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

  /// Runs go in batches, between which the calling thread reports. A long one is alone, and does so itself.
  void drawRuns(DrawnSections<Drawn>& all, const std::vector<std::size_t>& pending,
                const Message_ProgressRange& progress) {
    const std::vector<Run> runs = runsOf(all.sections);
    method_.survey(runs);
    std::size_t total = 0;
    for (const std::size_t k : pending)
      total += runs[k].spans();
    Message_ProgressScope scope(progress, nullptr, real(total));
    for (std::size_t first = 0, count = 0; first < pending.size(); first += count) {
      stopIfCancelled();
      std::size_t spans = runs[pending[first]].spans();
      for (count = 1;
           first + count < pending.size() && spans + runs[pending[first + count]].spans() <= batchSpans;
           ++count)
        spans += runs[pending[first + count]].spans();
      const Message_ProgressRange range = scope.Next(real(spans));
      const std::size_t grain = method_.drawsInParallel() ? 1 + count * taskSpans / spans : count;
      forBlocks(count, grain, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = first + begin; i < first + end; ++i)
          all.drawn[pending[i]] =
              count == 1 ? drawRun(runs[pending[i]], range) : drawRun(runs[pending[i]], {});
      });
    }
  }

  Drawn drawRun(const Run& run, const Message_ProgressRange& progress) {
    Drawn drawn = method_.draw(run, progress);
    if (!method_.isBounded())
      requireFinite(drawn.spline);
    if (!run.section.tangents.empty() && !method_.findsConflicts())
      for (const Contradiction& contradiction : Polygon(run, options_.monotone).contradictions())
        drawn.contraryTangents.push_back(contradiction.point);
    return drawn;
  }

  /// Adds those of the spans that miss the criterion on the delivered curve, by input index.
  void addFailing(const std::vector<std::size_t>& spans, const Spline& spline,
                  std::vector<std::size_t>& failing, const Message_ProgressRange& progress) const {
    if (spans.empty())
      return;
    const Handle(Geom_BSplineCurve) curve = toCurve(spline);
    const Run whole = wholeRun();
    const Judge judge(*curve, whole, options_.monotone, options_.limits, options_.tolerance);
    std::vector<char> passes(spans.size());
    constexpr std::size_t grain = 64; // A span takes microseconds.
    Message_ProgressScope scope(progress, nullptr, real(spans.size()));
    for (std::size_t first = 0; first < spans.size(); first += 64 * grain) {
      stopIfCancelled();
      const std::size_t count = std::min(64 * grain, spans.size() - first);
      forBlocks(count, grain, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = first + begin; i < first + end; ++i)
          passes[i] = judge.measure(spans[i], judge.piecesOf(spans[i])).passes ? 1 : 0;
      });
      scope.Next(real(count));
    }
    for (std::size_t i = 0; i < spans.size(); ++i)
      if (passes[i] == 0)
        failing.push_back(layout_.inputSpan(spans[i]));
  }

  const CurveOptions& options_;
  Method& method_;
  std::vector<double> t_;
  Layout layout_;
  Section whole_;
  const gp_Pnt* points_; ///< The kept points: the input itself, or `copy_`.
  std::vector<gp_Pnt> copy_;
  std::vector<gp_Pnt> unrolledPoints_;
  std::vector<double> unrolledT_;
};

template <class Point>
auto interpolateEach(const std::vector<std::vector<Point>>& curves, const CurveOptions& options,
                     const Message_ProgressRange& progress) {
  return guarded(progress, [&] {
    std::vector<decltype(interpolate(curves.front(), options))> results(curves.size());
    forBlocks(curves.size(), std::clamp<std::size_t>(curves.size() / 64, 1, 64),
              [&](std::size_t begin, std::size_t end) {
                for (std::size_t i = begin; i < end; ++i)
                  try {
                    stopIfCancelled();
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
  return interpolate(points, options, {});
}

CurveResult2d interpolate(Points2d points, const CurveOptions& options) {
  return interpolate(points, options, {});
}

CurveResult interpolate(Points points, const CurveOptions& options, const Message_ProgressRange& progress) {
  return guarded(progress, [&] {
    const std::unique_ptr<Method> method = methodFor(options);
    CurveResult result;
    result.curve = toCurve(Interpolation(points, options, *method).draw(result, result.method, progress));
    return result;
  });
}

CurveResult2d interpolate(Points2d points, const CurveOptions& options,
                          const Message_ProgressRange& progress) {
  return guarded(progress, [&] {
    const std::unique_ptr<Method> method = methodFor(options);
    requirePlanar(options, *method);
    CurveResult2d result;
    Spline spline = Interpolation(inSpace(points), options, *method).draw(result, result.method, progress);
    result.curve = toCurve2d(std::move(spline));
    return result;
  });
}

std::vector<CurveResult> interpolateAll(const std::vector<std::vector<gp_Pnt>>& curves,
                                        const CurveOptions& options) {
  return interpolateEach(curves, options, {});
}

std::vector<CurveResult2d> interpolateAll(const std::vector<std::vector<gp_Pnt2d>>& curves,
                                          const CurveOptions& options) {
  return interpolateEach(curves, options, {});
}

std::vector<CurveResult> interpolateAll(const std::vector<std::vector<gp_Pnt>>& curves,
                                        const CurveOptions& options, const Message_ProgressRange& progress) {
  return interpolateEach(curves, options, progress);
}

std::vector<CurveResult2d> interpolateAll(const std::vector<std::vector<gp_Pnt2d>>& curves,
                                          const CurveOptions& options,
                                          const Message_ProgressRange& progress) {
  return interpolateEach(curves, options, progress);
}

} // namespace shapespline
