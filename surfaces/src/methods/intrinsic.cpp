// intrinsic: the geodesic curvature is a sum of hats, tightened until the curve meets the shape criterion.
// It honours every option.
#include "methods/surface_method.hpp"
#include "numerics/bernstein.hpp"
#include "numerics/solvers.hpp"
#include "runtime/fail.hpp"
#include "spline/intrinsic_loop.hpp"
#include "spline/tangles.hpp"
#include "spline/touch.hpp"

namespace shapespline::detail {
namespace {

/// Steps of tension grow, so that by then a span's hats reach less than a thousandth of it.
constexpr int mostUntanglings = 8;

/// Two spans that rest keep their own directions. They meet in a corner unless those agree to this angle.
constexpr double noKinkAtRest = 1e-6;

/// Gives spans that are parametrised by length the parameters `t`, and keeps them C2.
void reparametrise(std::vector<SpanCurve>& spans, const std::vector<double>& t, bool closed) {
  const std::size_t count = spans.size();
  const auto speedAt = [&](std::size_t point, std::size_t span) {
    const bool alone = (!closed && point % count == 0) || spans[point % count].corner;
    const auto speed = [&](std::size_t j) {
      return spans[j % count].length / (t[j % count + 1] - t[j % count]);
    };
    return (alone ? speed(span) : jointSpeed(speed(point + count - 1), speed(point))) / speed(span);
  };
  for (std::size_t j = 0; j < count; ++j) {
    // This quintic rises as long as its end slopes are at most 2.
    const Bernstein<double> map = withEnds<double>({0, speedAt(j, j), 0}, {1, speedAt(j + 1, j), 0}, 1);
    const auto unmap = [&](double& place) {
      place = findRoot([&](double x) { return evaluate(map, x) - place; }, 0, 1, -place, 1 - place);
    };
    for (Break& place : spans[j].breaks)
      unmap(place.place);
    for (Portion& portion : spans[j].portions) {
      unmap(portion.first);
      unmap(portion.last);
    }
    spans[j].at = [map, byLength = std::move(spans[j].at)](double tau, double inside) {
      const Jet<double> s = jetAt(map, tau);
      const Jet<Uv> q = byLength(s.value, s.value + (inside - tau));
      return Jet<Uv>{q.value, q.d1 * s.d1, q.d2 * square(s.d1) + q.d1 * s.d2};
    };
  }
}

class IntrinsicMethod : public MethodOnSurface {
public:
  explicit IntrinsicMethod(const Canvas& canvas)
      : canvas_(canvas), leastLevels_(canvas.polygon.layout().spans()) {}

  void requireTangents(const std::vector<Tangent>& tangents) const override {
    const GeodesicPolygon& polygon = canvas_.polygon;
    const Layout& layout = polygon.layout();
    for (const Tangent& tangent : tangents)
      if (const std::size_t i = tangent.index;
          ((layout.closed() || i > 0) && restsBefore(i)) || (i < layout.spans() && polygon.chord(i).rests))
        fail(ErrorCode::UnsupportedOption, "the tangent at point ", Index{layout.input(i)},
             " cannot be honoured, since the path from there rests on an edge or a vertex; add a point "
             "before that");
  }

  [[nodiscard]] bool needsCorner(std::size_t point) const override {
    const GeodesicPolygon& polygon = canvas_.polygon;
    if (restsBefore(point) && polygon.chord(point).rests)
      return std::abs(polygon.turn(point)) > noKinkAtRest;
    return polygon.site(point).isSharp() || touchAt(polygon, point).value_or(Touch()).corner;
  }

  DrawnRun draw(const SurfaceRun& run) override { return drawIntrinsic(run, leastLevels_); }

  /// Asks for more tension where spans cross.
  bool revise(const std::vector<DrawnSpan>& spans) override {
    if (untanglings_ == mostUntanglings)
      return false;
    const int step = 2 + untanglings_++;
    bool tangled = false;
    for (const auto& pair : findTangles(canvas_.polygon, spans)) {
      if (spans[pair[0]].excused || spans[pair[1]].excused)
        continue;
      tangled = true;
      for (const std::size_t j : pair)
        leastLevels_[j] = {spans[j].levels.start + step, spans[j].levels.end + step};
    }
    return tangled;
  }

  std::vector<double> parametrise(std::vector<SpanCurve>& spans) const override {
    const SurfaceOptions& options = canvas_.options;
    if (!options.parameters.empty() || options.parametrisation != Parametrisation::Default) {
      reparametrise(spans, canvas_.t, options.closed);
      return canvas_.t;
    }
    std::vector<double> t{0};
    for (const SpanCurve& span : spans)
      t.push_back(span.length);
    canvas_.polygon.layout().parametrise(options, Parametrisation::ChordLength, t);
    return t;
  }

  [[nodiscard]] bool isGuaranteed() const override { return true; }
  [[nodiscard]] SurfaceMethod settings() const override { return Intrinsic{}; }

private:
  [[nodiscard]] bool restsBefore(std::size_t point) const {
    return canvas_.polygon.chord(point + canvas_.polygon.layout().spans() - 1).rests;
  }

  Canvas canvas_;
  std::vector<Levels> leastLevels_;
  int untanglings_ = 0;
};

} // namespace

std::unique_ptr<MethodOnSurface> methodOf(const Intrinsic& /*settings*/, const Canvas& canvas) {
  return std::make_unique<IntrinsicMethod>(canvas);
}

} // namespace shapespline::detail
