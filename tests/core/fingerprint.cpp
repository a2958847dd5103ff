// Prints a hash of the bits of many curves. It must not depend on the instruction set or on the
// number of threads, which is the first argument.
#include "support/awkward.hpp"

#include <shapespline/geodesic.hpp>
#include <shapespline/interpolate.hpp>
#include <shapespline/interpolate_on_surface.hpp>

#include <OSD_Parallel.hxx>
#include <OSD_ThreadPool.hxx>

#include <iostream>
#include <string_view>

using namespace shapespline;
using namespace support;

namespace {

void print(const Geom_BSplineCurve& curve) {
  const std::string_view bytes(reinterpret_cast<const char*>(&curve.Poles().First()),
                               sizeof(gp_Pnt) * static_cast<std::size_t>(curve.NbPoles()));
  std::cout << std::hash<std::string_view>()(bytes) << '\n';
}

void printInSpace(const PointList& points) {
  for (const CurveMethod& method :
       std::vector<CurveMethod>{L1{}, L1{3}, G1{}, Cardinal{}, Tension{}, VariableDegree{}, Nu{}}) {
    CurveOptions options;
    options.method = method;
    options.closed = points.size() % 2 == 1;
    print(*interpolate(points, options).curve);
  }
}

void printOnFace(const TopoDS_Face& face, const UvList& pairs, bool closed) {
  try {
    print(*shortestPath(face, pairs[0], pairs[pairs.size() / 2]).curve);
    for (const SurfaceMethod& method : std::vector<SurfaceMethod>{Intrinsic{}, VariableDegree{}, Nu{}}) {
      SurfaceOptions options;
      options.method = method;
      options.closed = closed;
      print(*interpolateOnSurface(face, pairs, options).curve);
    }
  } catch (const Error& error) {
    std::cout << error.what() << '\n';
  }
}

} // namespace

int main(int argc, char** argv) {
  OSD_Parallel::SetUseOcctThreads(true);
  OSD_ThreadPool::DefaultPool(argc > 1 ? std::stoi(argv[1]) : 1);
  Random random(1);
  for (const std::size_t count : {3U, 4U, 5U, 10U, 131U, 1000U, 70000U})
    printInSpace(walk(random, count, {20, 1e-3, 1.5, count > 5 ? 0.2 : 0, false}));
  std::vector<TopoDS_Face> faces = facesOf(sampleModel("occ/solid.brep"));
  for (const auto& [name, face] : awkwardFaces())
    faces.push_back(face);
  for (const TopoDS_Face& face : faces)
    for (const bool closed : {false, true})
      if (const UvList pairs = seededPairs(random, 8, closed, face); !pairs.empty())
        printOnFace(face, pairs, closed);
  const TopoDS_Face wavy = faceOf(wavyPatch());
  printOnFace(wavy, seededPairs(random, 150, false, wavy), false);
}
