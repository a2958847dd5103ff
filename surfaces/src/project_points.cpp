#include <shapespline/project_points.hpp>

#include "chart/locate.hpp"
#include "chart/prepared.hpp"
#include "runtime/fail.hpp"

#include <Precision.hxx>

namespace shapespline {

std::vector<ProjectedPoint> projectPoints(const Support& support, Points points) {
  using namespace detail;
  return guarded([&] {
    const std::shared_ptr<const Atlas> prepared = Prepared::atlasOf(support, Precision::Confusion());
    const Atlas& atlas = *prepared;
    const Chart chart(atlas);
    std::vector<ProjectedPoint> result;
    for (const Uv& foot : feetOf(chart, points)) {
      const Uv uv = intoFace(chart, foot);
      const gp_Pnt point = chart.point(uv);
      result.push_back({point, uv, point.Distance(points[result.size()])});
    }
    return result;
  });
}

} // namespace shapespline
