#include "benchmarks/ratio.hpp"
#include "support/surfaces.hpp"

#include <shapespline/interpolate_on_surface.hpp>

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>

#include <map>

using namespace shapespline;
using namespace support;

namespace {

/// Eight points, open and closed, on every tenth curved face of OCCT's sample models: from points to
/// edge, beside `Geom2dAPI_Interpolate` and `BuildCurve3d`. The time is the median over the faces.
void realFaces(benchmark::State& state, const SurfaceMethod& method) {
  std::vector<double> times;
  std::vector<double> ratios;
  std::vector<double> poles;
  std::vector<double> kept;
  std::map<std::string, std::vector<double>> byType;
  for (const std::string& path : sampleModelPaths()) {
    const std::vector<TopoDS_Face> faces = curvedFacesOf(sampleModel(path));
    for (std::size_t k = 0; k < 2 * faces.size(); k += k % 2 == 0 ? 1 : 19) {
      const TopoDS_Face& face = faces[k / 2];
      SurfaceOptions options;
      options.method = method;
      options.closed = k % 2 == 1;
      Random random(k);
      const UvList pairs = seededPairs(random, 8, options.closed, face);
      SurfaceResult ours;
      TopoDS_Edge occt;
      try {
        times.push_back(bestTimeOf([&] { ours = interpolateOnSurface(face, pairs, options); }));
      } catch (const Error&) { // Its polygon leaves the surface; the sweep counts those.
        continue;
      }
      ratios.push_back(times.back() / bestTimeOf([&] { occt = occtEdge(face, pairs, options.closed); }));
      constexpr std::array<const char*, 7> types{"plane", "cylinder", "cone",   "sphere",
                                                 "torus", "bezier",   "bspline"};
      if (const auto type = static_cast<std::size_t>(BRepAdaptor_Surface(face, false).GetType());
          type < types.size())
        byType[types[type]].push_back(ratios.back());
      const Support prepared(face);
      kept.push_back(bestTimeOf([&] { ours = interpolateOnSurface(prepared, pairs, options); }) /
                     times.back());
      if (const BRepAdaptor_Curve curve(occt); curve.GetType() == GeomAbs_BSplineCurve)
        poles.push_back(double(ours.curve->NbPoles()) / curve.NbPoles());
    }
  }
  while (state.KeepRunning())
    state.SetIterationTime(median(times));
  state.counters["time/occt"] = median(ratios);
  for (const auto& [type, own] : byType)
    state.counters[type] = median(own);
  state.counters["kept/fresh"] = median(kept);
  state.counters["poles/occt"] = median(poles);
}

/// Eight points in space on a patch of 100 by 100 poles, as when one of them is dragged.
void dragging(benchmark::State& state) {
  const Surface surface = patch(
      3, 100, [](double u, double v) { return gp_Pnt(10 * u, 10 * v, std::sin(7 * u) * std::cos(5 * v)); });
  const TopoDS_Face face = faceOf(surface);
  Random random(1);
  const PointList points = imagesOf(surface, seededPairs(random, 8, false, {0.1, 0.1}, {0.3, 0.3}));
  const Support kept(face);
  compare(state, [&] { interpolateOnSurface(kept, points); },
          {{"fresh", [&] { interpolateOnSurface(face, points); }}});
}

/// A rough spiral on a wavy patch.
void longCurve(benchmark::State& state, const SurfaceMethod& method) {
  Random random(1);
  const auto count = static_cast<double>(state.range(0));
  UvList pairs;
  for (double angle = 10; real(pairs.size()) < count; angle += 2 * random.uniform(0.7, 1.3) / angle) {
    const double radius = 0.45 * (angle + random.uniform(-0.3, 0.3)) / std::sqrt(120 + 4.2 * count);
    pairs.emplace_back(0.5 + radius * std::cos(angle), 0.5 + radius * std::sin(angle));
  }
  SurfaceOptions options;
  options.method = method;
  const TopoDS_Face face = faceOf(wavyPatch());
  while (state.KeepRunning()) {
    SurfaceResult result;
    state.counters["bytes/point"] =
        peakGrowth([&] {
          state.SetIterationTime(timeOf([&] { result = interpolateOnSurface(face, pairs, options); }));
        }) /
        count;
    state.counters["failing"] = real(result.failingSpans.size());
  }
}

void once(benchmark::internal::Benchmark* benchmark) {
  benchmark->UseManualTime()->Iterations(1)->Unit(benchmark::kMillisecond);
}

} // namespace

BENCHMARK_CAPTURE(realFaces, intrinsic, Intrinsic{})->Apply(once);
BENCHMARK_CAPTURE(realFaces, vd, VariableDegree{})->Apply(once);
BENCHMARK_CAPTURE(realFaces, nu, Nu{})->Apply(once);
BENCHMARK(dragging)->Apply(turnAbout);
BENCHMARK_CAPTURE(longCurve, intrinsic, Intrinsic{})->RangeMultiplier(10)->Range(100, 100'000)->Apply(once);
BENCHMARK_CAPTURE(longCurve, vd, VariableDegree{})->RangeMultiplier(10)->Range(100, 100'000)->Apply(once);
