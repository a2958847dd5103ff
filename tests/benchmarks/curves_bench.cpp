#include "benchmarks/ratio.hpp"
#include "occt_collections.hpp"
#include "support/samples.hpp"

#include <shapespline/approximate.hpp>
#include <shapespline/interpolate.hpp>

#include <GeomAPI_Interpolate.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <GeomConvert_ApproxCurve.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_Ellipse.hxx>

#include <malloc.h>

using namespace shapespline;
using namespace support;

namespace {

PointList pointsFor(const benchmark::State& state, bool rough) {
  Random random(1);
  const auto count = static_cast<std::size_t>(state.range(0));
  return rough ? walk(random, count, {10, 0.02, 1.5, 0, false}) : smoothPoints(count);
}

void curve(benchmark::State& state, const CurveMethod& method, bool rough) {
  const PointList points = pointsFor(state, rough);
  CurveOptions options;
  options.method = method;
  const Handle(occt::PointArray) array = new occt::PointArray(1, static_cast<int>(points.size()));
  std::copy(points.begin(), points.end(), array->begin());
  const CurveResult result = interpolate(points, options);
  const Geom_BSplineCurve& c = *result.curve;
  const Work occt = [&] { GeomAPI_Interpolate(array, false, 1e-7).Perform(); };
  const Work floor = [&] {
    benchmark::DoNotOptimize(Handle(Geom_BSplineCurve)(
        new Geom_BSplineCurve(c.Poles(), c.Knots(), c.Multiplicities(), c.Degree())));
  };
  compare(state, [&] { benchmark::DoNotOptimize(interpolate(points, options)); },
          {{"occt", occt}, {"floor", floor}});
  state.counters["tightened"] = real(result.tightenedSpans.size()) / real(points.size());
}

void batch(benchmark::State& state, const CurveMethod& method) {
  Random random(2);
  std::vector<PointList> curves(10000);
  for (PointList& points : curves)
    points = walk(random, 20, {});
  CurveOptions options;
  options.method = method;
  // Freeing the results is the caller's work, and is left out of the times.
  const auto timeAfresh = [&](const std::function<std::vector<CurveResult>()>& work) {
    std::vector<CurveResult> results;
    malloc_trim(0);
    return timeOf([&] { results = work(); });
  };
  std::vector<double> speedups;
  while (state.KeepRunning()) {
    const double parallel = timeAfresh([&] { return interpolateAll(curves, options); });
    const double serial = timeAfresh([&] {
      std::vector<CurveResult> results(curves.size());
      std::transform(curves.begin(), curves.end(), results.begin(),
                     [&](const PointList& points) { return interpolate(points, options); });
      return results;
    });
    state.SetIterationTime(parallel);
    speedups.push_back(serial / parallel);
  }
  state.counters["speedup"] = median(speedups);
}

/// The growth of the resident set during a call, over the size of the finished curve.
void memory(benchmark::State& state, const CurveMethod& method, bool rough) {
  const PointList points = pointsFor(state, rough);
  CurveOptions options;
  options.method = method;
  while (state.KeepRunning()) {
    Handle(Geom_BSplineCurve) c;
    const double peak = peakGrowth([&] { c = interpolate(points, options).curve; });
    state.counters["peak/curve"] =
        peak / (24.0 * c->NbPoles() + 12.0 * c->NbKnots() + 8.0 * c->KnotSequence().Length());
    state.counters["bytes/point"] = peak / real(points.size());
  }
}

/// The greatest distance from points of `from` to `to`, walking along both.
double distance(const Geom_Curve& from, const Geom_BSplineCurve& to) {
  double worst = 0;
  double u = to.FirstParameter();
  for (int k = 0; k <= 5000; ++k) {
    const gp_Pnt point =
        from.Value(from.FirstParameter() + (from.LastParameter() - from.FirstParameter()) * k / 5000);
    for (int i = 0; i < 5; ++i)
      u = std::clamp(u + gp_Vec(to.Value(u), point).Dot(to.DN(u, 1)) / to.DN(u, 1).SquareMagnitude(),
                     to.FirstParameter(), to.LastParameter());
    worst = std::max(worst, to.Value(u).Distance(point));
  }
  return worst;
}

/// OCCT makes a cubic, which it can only do as C1; we are then asked for the error that it really reached.
void approximation(benchmark::State& state, const Handle(Geom_Curve)& source) {
  const double asked = std::pow(10.0, -static_cast<double>(state.range(0)));
  const auto occt = [&] { return GeomConvert_ApproxCurve(source, asked, GeomAbs_C1, 10000, 3).Curve(); };
  const double reached = distance(*source, *occt());
  compare(state, [&] { approximate(source, {reached}); }, {{"occt", occt}});
  state.counters["error"] = reached;
  state.counters["poles"] = approximate(source, {reached}).curve->NbPoles();
  state.counters["occt_poles"] = occt()->NbPoles();
}

Handle(Geom_Curve) spaceBezier() {
  const PointList poles = arc(10, 1.1, 10, 1);
  return new Geom_BezierCurve(NCollection_Array1<gp_Pnt>(poles[0], 1, 10));
}

void allSizes(benchmark::internal::Benchmark* benchmark) {
  turnAbout(benchmark->RangeMultiplier(10)->Range(10, 1'000'000));
}

void modestSizes(benchmark::internal::Benchmark* benchmark) {
  turnAbout(benchmark->RangeMultiplier(10)->Range(10, 100'000));
}

void once(benchmark::internal::Benchmark* benchmark) {
  benchmark->Arg(100'000)->Arg(1'000'000)->Arg(10'000'000)->Iterations(1)->Unit(benchmark::kMicrosecond);
}

} // namespace

BENCHMARK_CAPTURE(curve, l1, L1{}, true)->Apply(allSizes);
BENCHMARK_CAPTURE(curve, g1, G1{}, true)->Apply(allSizes);
BENCHMARK_CAPTURE(curve, cardinal, Cardinal{}, true)->Apply(allSizes);
BENCHMARK_CAPTURE(curve, tension_smooth, Tension{}, false)->Apply(allSizes);
BENCHMARK_CAPTURE(curve, tension_rough, Tension{}, true)->Apply(allSizes);
BENCHMARK_CAPTURE(curve, l1_c2, L1{2}, true)->Arg(10000)->Apply(turnAbout);
BENCHMARK_CAPTURE(curve, l1_c5, L1{5}, true)->Arg(10000)->Apply(turnAbout);
BENCHMARK_CAPTURE(curve, vd_smooth, VariableDegree{}, false)->Apply(modestSizes);
BENCHMARK_CAPTURE(curve, vd_rough, VariableDegree{}, true)->Apply(modestSizes);
BENCHMARK_CAPTURE(curve, nu_smooth, Nu{}, false)->Apply(modestSizes);
BENCHMARK_CAPTURE(curve, nu_rough, Nu{}, true)->Apply(modestSizes);
BENCHMARK_CAPTURE(batch, l1, L1{})->Apply(turnAbout);
BENCHMARK_CAPTURE(batch, tension, Tension{})->Apply(turnAbout);
BENCHMARK_CAPTURE(memory, l1, L1{}, true)->Apply(once);
BENCHMARK_CAPTURE(memory, tension, Tension{}, true)->Apply(once);
BENCHMARK_CAPTURE(memory, vd, VariableDegree{}, true)->Arg(1'000'000)->Iterations(1);
BENCHMARK_CAPTURE(approximation, ellipse, new Geom_Ellipse(gp::XOY(), 50, 20))
    ->Arg(3)
    ->Arg(6)
    ->Apply(turnAbout);
BENCHMARK_CAPTURE(approximation, degree_9, spaceBezier())->Arg(3)->Arg(6)->Apply(turnAbout);
