// Prints a hash of the bits of many curves. It must not depend on the instruction set or on the
// number of threads, which is the first argument.
#include "support/samples.hpp"

#include <shapespline/interpolate.hpp>

#include <OSD_Parallel.hxx>
#include <OSD_ThreadPool.hxx>

#include <iostream>
#include <string_view>

int main(int argc, char** argv) {
  using namespace shapespline;
  OSD_Parallel::SetUseOcctThreads(true);
  OSD_ThreadPool::DefaultPool(argc > 1 ? std::stoi(argv[1]) : 1);
  support::Random random(1);
  for (const std::size_t count : {3U, 4U, 5U, 10U, 131U, 1000U, 70000U}) {
    const support::PointList points =
        support::walk(random, count, {20, 1e-3, 1.5, count > 5 ? 0.2 : 0, false});
    for (const CurveMethod& method : std::vector<CurveMethod>{L1{}, L1{3}, G1{}, Cardinal{}, Tension{}}) {
      CurveOptions options;
      options.method = method;
      options.closed = count % 2 == 1;
      const Handle(Geom_BSplineCurve) curve = interpolate(points, options).curve;
      const std::string_view bytes(reinterpret_cast<const char*>(&curve->Poles().First()),
                                   sizeof(gp_Pnt) * static_cast<std::size_t>(curve->NbPoles()));
      std::cout << std::hash<std::string_view>()(bytes) << '\n';
    }
  }
}
