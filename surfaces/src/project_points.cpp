#include <shapespline/project_points.hpp>

#include "chart/locate.hpp"
#include "chart/prepared.hpp"
#include "model/layout.hpp"
#include "part/locate_on_part.hpp"
#include "runtime/fail.hpp"

#include <Precision.hxx>

namespace shapespline {

std::vector<ProjectedPoint> projectPoints(const Support& support, Points points) {
  return projectPoints(support, points, {});
}

std::vector<ProjectedPoint> projectPoints(const Support& support, Points points,
                                          const Message_ProgressRange& progress) {
  using namespace detail;
  return guarded(progress, [&] {
    const Ground ground = Prepared::groundOf(support, Precision::Confusion());
    std::vector<ProjectedPoint> result;
    const auto add = [&](const Chart& chart, const Uv& uv) {
      stopIfCancelled();
      const gp_Pnt point = chart.point(uv);
      result.push_back({point, uv, point.Distance(points[result.size()]), faceOf(chart.atlas())});
    };
    if (ground.atlas) {
      const Chart chart(*ground.atlas);
      for (const Uv& foot : feetOf(chart, points))
        add(chart, intoFace(chart, foot));
      return result;
    }
    Landing landing;
    for (std::size_t i = 0; i < points.size(); ++i) {
      requireFinite(points[i].XYZ(), i);
      landing = landingOf(*ground.part, points[i].XYZ(), landing.atlas);
      add(Chart(*landing.atlas), landing.uv);
    }
    return result;
  });
}

} // namespace shapespline
