#include <shapespline/interpolate.hpp>

int main() {
  const std::vector<gp_Pnt> points{{0, 0, 0}, {1, 2, 0}, {3, 3, 1}};
  shapespline::CurveOptions options;
  options.method = shapespline::L1{};
  const Handle(Geom_BSplineCurve) curve = shapespline::interpolate(points, options).curve;
  try {
    shapespline::interpolate(std::vector<gp_Pnt>());
  } catch (const shapespline::Error& error) {
    return curve->EndPoint().IsEqual(points.back(), 1e-12) &&
                   error.code() == shapespline::ErrorCode::TooFewPoints
               ? 0
               : 1;
  }
  return 1;
}
