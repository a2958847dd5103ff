#include <shapespline/geodesic.hpp>

#include <Geom_CylindricalSurface.hxx>

int main() {
  const Handle(Geom_CylindricalSurface) cylinder = new Geom_CylindricalSurface(gp_Ax3(), 3);
  return std::abs(shapespline::shortestPath(cylinder, gp_Pnt2d(0, 0), gp_Pnt2d(1, 4)).length - 5) < 1e-9 ? 0
                                                                                                         : 1;
}
