/// Shapes with several faces, and seeded points on them, for tests and benchmarks.
#pragma once

#include "support/surfaces.hpp"

#include <shapespline/surface_curve.hpp>

namespace support {

/// From the origin to (x, y, z).
TopoDS_Shape box(double x, double y, double z);
/// A cube of 20 without its quarter at x, y > 10.
TopoDS_Shape ell();
/// A plate of 40 by 40 round the z axis, from z = 0 down to -thickness, with a hole along that axis.
TopoDS_Shape drilledPlate(double radius, double thickness);
/// A box of 40 by 30 by 20 with all its edges rounded by 4.
TopoDS_Shape roundedBox();
/// A cylinder of radius 10 from z = 0 to 30, with a half sphere on top and a disc below.
TopoDS_Shape vessel();

/// A face's rectangle of the chart as a sewn shell of patches, each with a surface of its own if that is a
/// B-spline.
TopoDS_Shape patchesOf(const TopoDS_Face& face, int columns, int rows);
/// The same with open borders, built directly, which is quick for many. They share one surface.
TopoDS_Shape gridOf(const Surface& surface, int columns, int rows);

/// The solids of a model, and the shells and faces that are in none.
std::vector<TopoDS_Shape> bodiesOf(const TopoDS_Shape& model);
double sizeOf(const TopoDS_Shape& shape);

/// Within a face, or now and then on an edge or a vertex.
gp_Pnt seededPoint(Random& random, const std::vector<TopoDS_Face>& faces);

/// Evenly along each closed curve in which a ball meets a shape, by OCCT's section.
std::vector<PointList> loopsRound(const TopoDS_Shape& shape, const gp_Pnt& centre, double radius, int count);

/// The largest tolerance, or the largest distance found between an edge and a face if that is more.
double gapOf(const TopoDS_Shape& shape);

/// What is wrong with the wire of a result, by OCCT's checker, classifier and evaluation. Empty if nothing
/// is.
std::string faultOf(const shapespline::SurfaceCurve& result, double statedGap = 0);

double lengthOf(const TopoDS_Shape& edges);
/// Those that only one face has.
TopoDS_Shape freeEdgesOf(const TopoDS_Shape& shape);
TopoDS_Shape compoundOf(const std::vector<TopoDS_Face>& faces);
TopoDS_Shape together(const std::vector<TopoDS_Shape>& shapes);

/// Wires in the xy plane.
TopoDS_Shape circle(const gp_XY& centre, double radius);
TopoDS_Shape polygon(const std::vector<gp_XY>& corners, bool closed);
TopoDS_Shape rectangle(const gp_XY& low, const gp_XY& high);

} // namespace support
