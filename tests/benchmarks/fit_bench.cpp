#include "benchmarks/ratio.hpp"
#include "support/scans.hpp"
#include "support/surfaces.hpp"

#include <shapespline/fit_on_surface.hpp>

using namespace shapespline;
using namespace support;

namespace {

/// Medians over every figure, at three distances and with new noise each time, of our measures over OCCT's.
void fitBesideOcct(benchmark::State& state) {
  Random random(1);
  std::map<std::string, std::vector<double>> ratios;
  while (state.KeepRunning())
    for (const Figure& figure : figures())
      for (const double within : {0.056, 0.075, 0.15}) {
        const PointList points = scanOf(figure, static_cast<std::size_t>(state.range(0)), 0.05, random);
        Handle(Geom_BSplineCurve) ours;
        Handle(Geom_BSplineCurve) theirs;
        const double time = timeOf([&] { ours = fit(points, {within, figure.closed}).curve; });
        ratios["time"].push_back(time / timeOf([&] { theirs = occtFit(points, figure.closed, within); }));
        ratios["variation"].push_back(combOf(ours).variation / combOf(theirs).variation);
        ratios["poles"].push_back(double(ours->NbPoles()) / theirs->NbPoles());
        state.counters["our extra inflections"] += real(combOf(ours).inflections) - real(figure.inflections);
        state.counters["its extra inflections"] +=
            real(combOf(theirs).inflections) - real(figure.inflections);
        state.counters["worst time"] = std::max<double>(state.counters["worst time"], ratios["time"].back());
      }
  for (const auto& [name, values] : ratios)
    state.counters[name] = median(values);
}

/// One ellipse scanned more and more densely, or a wave that grows longer by an inflection every 50 points.
void fitGrowth(benchmark::State& state, bool longer) {
  Random random(2);
  const auto count = static_cast<std::size_t>(state.range(0));
  const Figure wave{"wave", false, 0, [&](double t) {
                      return gp_Pnt(real(count) * t / 2, 10 * std::sin(real(count) * t * pi / 50), 0);
                    }};
  const PointList points = scanOf(longer ? wave : figures()[0], count, 0.05, random);
  FitResult result;
  while (state.KeepRunning())
    state.counters["bytes a point"] = peakGrowth([&] {
                                        result = fit(points, {0.075, !longer});
                                      }) /
                                      real(count);
  state.counters["poles"] = result.curve->NbPoles();
}

void fitOnFace(benchmark::State& state) {
  Random random(3);
  const Surface wavy = wavyPatch();
  const Figure loop{"loop", true, 0, [&](double t) {
                      return wavy->Value(0.5 + 0.3 * std::cos(2 * pi * t), 0.5 + 0.2 * std::sin(2 * pi * t));
                    }};
  const PointList points = scanOf(loop, static_cast<std::size_t>(state.range(0)), 0.007, random, true);
  while (state.KeepRunning())
    state.counters["poles"] = fitOnSurface(wavy, points, {{0.01, true}}).curve->NbPoles();
}

void sizes(benchmark::internal::Benchmark* benchmark) {
  benchmark->RangeMultiplier(10)->Range(1000, 1'000'000)->Iterations(1)->Unit(benchmark::kMillisecond);
}

} // namespace

BENCHMARK(fitBesideOcct)->Arg(400)->Arg(1000)->Iterations(3)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(fitGrowth, denser, false)->Apply(sizes);
BENCHMARK_CAPTURE(fitGrowth, longer, true)->Apply(sizes);
BENCHMARK(fitOnFace)->Arg(2000)->Arg(100'000)->Iterations(1)->Unit(benchmark::kMillisecond);
