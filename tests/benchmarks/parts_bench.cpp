// What crossing faces costs, and how that grows with the part.
#include "benchmarks/ratio.hpp"
#include "support/parts.hpp"

#include <shapespline/geodesic.hpp>
#include <shapespline/project_points.hpp>
#include <shapespline/trim.hpp>

using namespace shapespline;
using namespace support;

namespace {

/// Twelve points round an oval of this size in the chart of a surface over [0, 1]^2.
PointList ovalOn(const Surface& surface, double size) {
  UvList pairs;
  for (int k = 0; k < 12; ++k)
    pairs.emplace_back(0.5 + 0.5 * size * std::cos(pi * (k + 0.3) / 6),
                       0.5 + 0.42 * size * std::sin(pi * (k + 0.3) / 6));
  return imagesOf(surface, pairs);
}

/// The same loop on a face, and on that face in twelve patches, of which it crosses ten.
void loopOverTenFaces(benchmark::State& state) {
  const Surface surface = wavyPatch();
  const Support face(faceOf(surface));
  const Support part(patchesOf(face.face(), 3, 4));
  const PointList points = ovalOn(surface, 0.85);
  SurfaceOptions options;
  options.closed = true;
  state.counters["edges"] = real(interpolateOnSurface(part, points, options).faces.size());
  compare(state, [&] { interpolateOnSurface(part, points, options); },
          {{"one face", [&] { interpolateOnSurface(face, points, options); }}});
}

/// Each call is five faces across, and the first on its part.
void growingPart(benchmark::State& state) {
  const Surface surface = wavyPatch();
  const auto side = static_cast<int>(std::lround(std::sqrt(state.range(0))));
  const TopoDS_Shape grid = gridOf(surface, side, side);
  const PointList points = ovalOn(surface, 5.0 / side);
  TrimOptions options;
  options.curve.closed = true;
  while (state.KeepRunning()) {
    const Support part(grid);
    const auto measure = [&](const std::string& name, const Work& work) {
      state.counters[name + " kB"] =
          peakGrowth([&] { state.counters[name + " ms"] = 1000 * timeOf(work); }) / 1000;
    };
    measure("prepare", [&] { projectPoints(part, {points[0]}); });
    measure("path", [&] { shortestPath(part, points[0], points[6]); });
    measure("loop", [&] { interpolateOnSurface(part, points, options.curve); });
    measure("trim", [&] { trim(part, points, options); });
    measure("long path", [&] { shortestPath(part, surface->Value(0.03, 0.06), surface->Value(0.96, 0.91)); });
  }
}

} // namespace

BENCHMARK(loopOverTenFaces)->Apply(turnAbout);
BENCHMARK(growingPart)->Arg(100)->Arg(1024)->Arg(10'000)->Iterations(1)->Unit(benchmark::kMillisecond);
