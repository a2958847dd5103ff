#include "chart/elementary.hpp"

#include <gp_Cone.hxx>
#include <gp_Cylinder.hxx>
#include <gp_Pln.hxx>
#include <gp_Sphere.hxx>
#include <gp_Torus.hxx>

namespace shapespline::detail {

Elementary::Elementary(const GeomAdaptor_Surface& surface, const gp_Trsf& location) {
  gp_Ax3 position;
  switch (surface.GetType()) {
  case GeomAbs_Cylinder:
    kind_ = Kind::Line;
    position = surface.Cylinder().Position();
    radius_ = surface.Cylinder().Radius();
    break;
  case GeomAbs_Cone:
    kind_ = Kind::Line;
    position = surface.Cone().Position();
    radius_ = surface.Cone().RefRadius();
    slant_ = {std::sin(surface.Cone().SemiAngle()), std::cos(surface.Cone().SemiAngle())};
    break;
  case GeomAbs_Sphere:
    kind_ = Kind::Circle;
    position = surface.Sphere().Position();
    minorRadius_ = surface.Sphere().Radius();
    break;
  case GeomAbs_Torus:
    kind_ = Kind::Circle;
    position = surface.Torus().Position();
    radius_ = surface.Torus().MajorRadius();
    minorRadius_ = surface.Torus().MinorRadius();
    break;
  default:
    position = surface.Plane().Position();
  }
  origin_ = position.Location().Transformed(location).XYZ();
  x_ = gp_Vec(position.XDirection()).Transformed(location).XYZ();
  y_ = gp_Vec(position.YDirection()).Transformed(location).XYZ();
  z_ = gp_Vec(position.Direction()).Transformed(location).XYZ();
}

} // namespace shapespline::detail
