// Points to an edge: locate, join by geodesics, divide at corners, let the method draw each run, deliver.
#include <shapespline/interpolate_on_surface.hpp>

#include "common/criterion.hpp"
#include "common/sections.hpp"
#include "edge/deliver.hpp"
#include "spans.hpp"
#include "spline/intrinsic.hpp"
#include "spline/judge.hpp"
#include "spline/paper_methods.hpp"
#include "spline/tangles.hpp"

namespace shapespline {
namespace detail {
namespace {

/// Beyond this a span differs from its geodesic by less than it can be fitted.
constexpr int maxSurfaceDegree = 200;

/// The slope limit of the first fit. It is enough wherever the curve bends clearly.
constexpr double looseSlope = 5e-6;

/// Steps of tension grow, so that by then a span's hats reach less than a thousandth of it.
constexpr int mostUntanglings = 8;

class SurfaceInterpolation {
public:
  SurfaceInterpolation(std::shared_ptr<const Atlas> atlas, const Located& located,
                       const SurfaceOptions& options, const Message_ProgressRange& progress)
      : options_(options), scope_(progress, "Interpolating", 10), atlas_(std::move(atlas)),
        polygon_(*atlas_, located, options.closed, scope_.Next(3)), layout_(polygon_.layout()),
        intrinsic_(std::holds_alternative<Intrinsic>(options.method)) {
    result_.method = options.method;
    result_.largestMove = located.largestMove;
    result_.mergedPoints = layout_.merged();
  }

  SurfaceResult run() {
    const std::vector<Tangent> tangents = findTangents();
    std::vector<std::size_t> corners = findCorners();
    ChartCurve curve{atlas_, std::vector<SpanCurve>(layout_.spans()), layout_.closed(), {}};
    std::vector<double> t = parametrise([&](std::size_t j) { return polygon_.chord(j).length; });
    draw(corners, tangents, widthsOf(t), curve.spans);
    for (const std::size_t corner : corners) {
      curve.spans[corner].corner = true;
      result_.corners.push_back(layout_.input(corner));
    }
    if (intrinsic_ && options_.parameters.empty() && options_.parametrisation == Parametrisation::Default)
      t = parametrise([&](std::size_t j) { return curve.spans[j].length; });
    else if (intrinsic_)
      reparametrise(curve.spans, widthsOf(t), curve.closed);
    for (std::size_t j = 0; j < curve.spans.size(); ++j)
      std::tie(curve.spans[j].first, curve.spans[j].last) = std::pair(t[j], t[j + 1]);

    const double scale = std::clamp(options_.limits.wrongTurning / SurfaceLimits().wrongTurning, 0.005, 1.0);
    judge(t, deliver(curve, looseSlope * scale, result_, scope_.Next(3)));
    if (intrinsic_ && !result_.failingSpans.empty())
      judge(t, deliver(curve, closeSlope * scale, result_, scope_.Next()));
    result_.parameters = layout_.inputParameters(std::move(t));
    for (auto* list :
         {&result_.tightenedSpans, &result_.failingSpans, &result_.outsideSpans, &result_.contraryTangents})
      sortUnique(*list);
    return std::move(result_);
  }

private:
  template <class LengthOf>
  [[nodiscard]] std::vector<double> parametrise(const LengthOf& lengthOf) const {
    std::vector<double> t{0};
    for (std::size_t j = 0; j < layout_.spans(); ++j)
      t.push_back(lengthOf(j));
    layout_.parametrise(options_, Parametrisation::ChordLength, t);
    return t;
  }

  static std::vector<double> widthsOf(const std::vector<double>& t) {
    std::vector<double> widths(t.size() - 1);
    std::transform(t.begin() + 1, t.end(), t.begin(), widths.begin(), std::minus<>());
    return widths;
  }

  /// The chart's splines have no meaning on a span that meets a pole, which stays a geodesic.
  [[nodiscard]] bool meetsPole(std::size_t span) const {
    return polygon_.site(span).pole != nullptr || polygon_.site(span + 1).pole != nullptr ||
           polygon_.chord(span).path->crossesPole();
  }

  [[nodiscard]] std::vector<Tangent> findTangents() const {
    std::vector<Tangent> tangents = layout_.tangents(options_);
    if (!intrinsic_)
      refuseInnerTangents(layout_, tangents, std::holds_alternative<Nu>(options_.method) ? "nu" : "vd");
    for (auto& [i, direction] : tangents) {
      if (polygon_.site(i).isApex() || (!intrinsic_ && meetsPole(std::min(i, layout_.spans() - 1))))
        fail(ErrorCode::UnsupportedOption, "the tangent at point ", Index{layout_.input(i)},
             " cannot be honoured at an apex, or by vd and nu beside a pole");
      direction = startAlong(Chart(*atlas_), polygon_.site(i), direction.XYZ(), layout_.input(i)).heading;
    }
    return tangents;
  }

  /// Those that are asked for, or that the face needs. `Intrinsic` finds more as it draws.
  [[nodiscard]] std::vector<std::size_t> findCorners() const {
    std::vector<std::size_t> corners = layout_.corners(options_);
    const Chart chart(*atlas_);
    for (std::size_t i = layout_.closed() ? 0 : 1; i < layout_.spans(); ++i) {
      const bool needed = intrinsic_ ? polygon_.site(i).isApex() || isInFaceCorner(chart, polygon_, i)
                                     : meetsPole(i) || meetsPole(i + layout_.spans() - 1);
      if (needed || std::abs(polygon_.turn(i)) >= options_.cornerAngle.value_or(infinity) - 1e-9)
        corners.push_back(i);
    }
    return corners;
  }

  [[nodiscard]] SurfaceRun runOf(const Section& section) const {
    return {*atlas_, polygon_, section, polygon_.turns(section), options_, scope_};
  }

  void draw(std::vector<std::size_t>& corners, const std::vector<Tangent>& tangents,
            const std::vector<double>& widths, std::vector<SpanCurve>& spans) {
    std::optional<PaperSettings> settings;
    if (const auto* vd = std::get_if<VariableDegree>(&options_.method))
      settings.emplace(*vd, layout_, maxSurfaceDegree);
    if (const auto* nu = std::get_if<Nu>(&options_.method))
      settings.emplace(*nu, layout_);
    std::vector<Levels> leastLevels(layout_.spans());
    const auto drawAll = [&](DrawnSections<DrawnRun>& some, const std::vector<std::size_t>& pending) {
      for (const std::size_t k : pending)
        some.drawn[k] = settings ? drawPaperSpline(runOf(some.sections[k]), widths, *settings)
                                 : drawIntrinsic(runOf(some.sections[k]), leastLevels);
    };
    DrawnSections<DrawnRun> all = drawSections<DrawnRun>(layout_, corners, tangents, drawAll);
    for (int round = 0; round < mostUntanglings && intrinsic_ && untangle(all, round, leastLevels); ++round)
      all = drawSections<DrawnRun>(layout_, corners, tangents, drawAll);
    for (std::size_t k = 0; k < all.sections.size(); ++k)
      collect(runOf(all.sections[k]), all.drawn[k], spans);
    scope_.Next(3);
    if (auto* vd = std::get_if<VariableDegree>(&result_.method))
      settings->report(*vd);
    if (auto* nu = std::get_if<Nu>(&result_.method))
      settings->report(*nu);
  }

  /// Asks for more tension where spans cross, and says whether any do.
  bool untangle(const DrawnSections<DrawnRun>& all, int round, std::vector<Levels>& leastLevels) const {
    std::vector<const DrawnSpan*> drawn(layout_.spans());
    std::vector<SpanCurve> spans(layout_.spans());
    for (std::size_t k = 0; k < all.sections.size(); ++k)
      for (std::size_t j = 0; j < all.sections[k].spans; ++j) {
        const std::size_t span = (all.sections[k].first + j) % layout_.count();
        drawn[span] = &all.drawn[k].spans[j];
        spans[span] = drawn[span]->curve;
      }
    bool tangled = false;
    for (const auto& pair : findTangles(*atlas_, polygon_, spans)) {
      if (drawn[pair[0]]->excused || drawn[pair[1]]->excused)
        continue;
      tangled = true;
      for (const std::size_t span : pair)
        leastLevels[span] = {drawn[span]->levels.start + 2 + round, drawn[span]->levels.end + 2 + round};
    }
    return tangled;
  }

  void collect(const SurfaceRun& run, DrawnRun& drawn, std::vector<SpanCurve>& spans) {
    for (std::size_t j = 0; j < run.spans(); ++j) {
      DrawnSpan& span = drawn.spans[j];
      const std::size_t index = layout_.inputSpan(run.kept(j));
      if (run.chord(j).leavesFace) { // The curve may go round what its chord crosses.
        const auto place = [&](double tau) { return span.curve.at(tau, tau).value; };
        span.outside = run.depthBeyond(Chart(*atlas_), j, place, Limit::Face, 0) > 0;
      }
      if (span.tightened)
        result_.tightenedSpans.push_back(index);
      if (span.outside)
        result_.outsideSpans.push_back(index);
      span.curve.straight = run.turns.isStraight(j);
      spans[run.kept(j)] = std::move(span.curve);
    }
    for (const std::size_t point : drawn.contraryTangents)
      result_.contraryTangents.push_back(layout_.input(run.kept(point)));
  }

  /// Lists the spans of the delivered pcurves that miss the criterion.
  void judge(const std::vector<double>& t, const Trail& trail) {
    ShapeReport report = summarise(
        judgeSpans(*atlas_, polygon_, trail, t, options_.limits, Sampling::AsNeeded), layout_.inputCount());
    result_.failingSpans = std::move(report.failingSpans);
    result_.leastRadius = report.leastRadius;
    result_.leastRadiusPoint = report.leastRadiusPoint;
  }

  const SurfaceOptions& options_;
  Message_ProgressScope scope_;
  std::shared_ptr<const Atlas> atlas_;
  GeodesicPolygon polygon_;
  const Layout& layout_;
  bool intrinsic_;
  SurfaceResult result_;
};

template <class View>
SurfaceResult interpolateView(const Support& support, View points, const SurfaceOptions& options,
                              const Message_ProgressRange& progress) {
  requireValid(options);
  requireValid(options.limits);
  const auto atlas = std::make_shared<const Atlas>(support, options.tolerance);
  return SurfaceInterpolation(atlas, locate(*atlas, points, options.maxDistance), options, progress).run();
}

} // namespace
} // namespace detail

SurfaceResult interpolateOnSurface(const Support& support, Points points, const SurfaceOptions& options,
                                   const Message_ProgressRange& progress) {
  return detail::guarded([&] { return detail::interpolateView(support, points, options, progress); });
}

SurfaceResult interpolateOnSurface(const Support& support, Points2d uv, const SurfaceOptions& options,
                                   const Message_ProgressRange& progress) {
  return detail::guarded([&] { return detail::interpolateView(support, uv, options, progress); });
}

} // namespace shapespline
