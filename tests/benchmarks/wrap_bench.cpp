// A sketch of many small shapes, beside OCCT's projection of it.
#include "benchmarks/ratio.hpp"
#include "support/parts.hpp"

#include <shapespline/trim.hpp>
#include <shapespline/wrap.hpp>

#include <BRepProj_Projection.hxx>

using namespace shapespline;
using namespace support;

namespace {

/// Squares with circles in them, in rows round the origin and within 2.5 of it each way.
std::vector<TopoDS_Shape> shapesOf(long edges) {
  const auto side = static_cast<long>(std::ceil(std::sqrt(static_cast<double>(edges) / 5)));
  const double step = 5 / static_cast<double>(side);
  std::vector<TopoDS_Shape> shapes;
  for (long k = 0; k < edges / 5; ++k) {
    const long row = k / side;
    const gp_XY low = gp_XY(static_cast<double>(k % side), static_cast<double>(row)) * step - gp_XY(2.5, 2.5);
    shapes.push_back(rectangle(low, low + gp_XY(0.8, 0.8) * step));
    shapes.push_back(circle(low + gp_XY(0.4, 0.4) * step, 0.3 * step));
  }
  return shapes;
}

void sketchOn(benchmark::State& state, bool freeForm, bool projected) {
  const TopoDS_Shape model = freeForm ? patchesOf(faceOf(wavyPatch()), 2, 2) : roundedBox();
  WrapOptions options;
  options.at = freeForm ? wavyPatch()->Value(0.5, 0.5) : gp_Pnt(36, 15, 20);
  if (projected)
    options.along = -gp::DZ();
  const std::vector<TopoDS_Shape> shapes = shapesOf(state.range(0));
  const TopoDS_Shape sketch = together(shapes);
  gp_Trsf place;
  place.SetTranslation(options.at->XYZ());
  const WrapResult result = wrap(model, sketch, options);
  state.counters["trim ms"] = 1000 * timeOf([&] { trim(model, result.wires); });
  state.counters["deviation"] = result.deviation;
  const auto project = [&] {
    for (const TopoDS_Shape& shape : shapes)
      benchmark::DoNotOptimize(BRepProj_Projection(shape.Moved(place), model, -gp::DZ()).IsDone());
  };
  compare(state, [&] { wrap(model, sketch, options); }, {{"BRepProj_Projection", project}});
}

/// The time of a cut over that of one with a tenth of the input.
void growthOfCut(benchmark::State& state, const std::function<std::function<void()>(long)>& cutOf) {
  const std::function<void()> large = cutOf(state.range(0));
  const std::function<void()> small = cutOf(state.range(0) / 10);
  compare(state, large, {{"a tenth", small}});
}

/// Its waves have ten points each, and one shape whatever their number.
std::function<void()> cutOfWavyLoop(long count) {
  const double half = 0.25 * static_cast<double>(count);
  PointList points;
  for (long k = 0; k < count; ++k) {
    const double angle = 2 * pi * static_cast<double>(k) / static_cast<double>(count);
    const double radius = 0.6 * half + std::sin(2 * pi * static_cast<double>(k) / 10);
    points.emplace_back(half + radius * std::cos(angle), half + radius * std::sin(angle), 10);
  }
  const TopoDS_Shape model = box(2 * half, 2 * half, 10);
  TrimOptions options;
  options.curve.closed = true;
  return [=] { trim(model, points, options); };
}

std::function<void()> cutOfSketch(long edges) {
  const TopoDS_Shape model = vessel();
  WrapOptions options;
  options.at = gp_Pnt(0, -10, 15);
  const WrapResult decal = wrap(model, together(shapesOf(edges)), options);
  return [=] { trimDecal(model, model, decal); };
}

void sizes(benchmark::internal::Benchmark* benchmark) {
  benchmark->Arg(200)->Arg(2000)->UseManualTime()->Iterations(1)->Unit(benchmark::kMillisecond);
}

} // namespace

BENCHMARK_CAPTURE(sketchOn, wrapped_on_fillet, false, false)->Apply(sizes);
BENCHMARK_CAPTURE(sketchOn, projected_on_fillet, false, true)->Apply(sizes);
BENCHMARK_CAPTURE(sketchOn, wrapped_on_free_form, true, false)->Apply(sizes);
BENCHMARK_CAPTURE(sketchOn, projected_on_free_form, true, true)->Apply(sizes);
BENCHMARK_CAPTURE(growthOfCut, wavy_loop, cutOfWavyLoop)
    ->Arg(2000)
    ->Arg(20000)
    ->UseManualTime()
    ->Iterations(1)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(growthOfCut, sketch, cutOfSketch)
    ->Arg(20000)
    ->UseManualTime()
    ->Iterations(1)
    ->Unit(benchmark::kMillisecond);
