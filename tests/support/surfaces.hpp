/// Surfaces of every kind, and seeded points on faces, for tests and benchmarks.
#pragma once

#include "support/samples.hpp"

#include <Geom_BSplineSurface.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <gp_Pnt2d.hxx>

#include <functional>
#include <string>

namespace support {

using Surface = Handle(Geom_Surface);
using UvList = std::vector<gp_Pnt2d>;

/// A B-spline patch over [0, 1]^2 with `count` poles each way, evenly spaced simple knots, and its
/// poles at `place(u, v)`.
Handle(Geom_BSplineSurface) patch(int degree, int count, const std::function<gp_Pnt(double, double)>& place);

/// A bicubic with hills and saddles, 10 units across.
Surface wavyPatch();
/// The plane z = 0 in a chart that is far from uniform.
Surface unevenPlane();
Surface nurbsOf(const Surface& surface);
Surface revolvedEllipsoid(double equatorial, double polar);

TopoDS_Face faceOf(const Surface& surface);
TopoDS_Face faceOf(const Surface& surface, double u0, double u1, double v0, double v1);

PointList imagesOf(const Surface& surface, const UvList& pairs);

/// Pairs in a box: a zigzag across it, or a star-shaped loop round its middle.
UvList seededPairs(Random& random, std::size_t count, bool closed, const gp_Pnt2d& low, const gp_Pnt2d& high);

/// The same in a part of a face's box in which all lie inside the face; empty if none is found.
UvList seededPairs(Random& random, std::size_t count, bool closed, const TopoDS_Face& face);

/// The usual way with OCCT: a spline in (u, v), and its 3D curve asked for to 1e-7.
TopoDS_Edge occtEdge(const TopoDS_Face& face, const UvList& pairs, bool closed);

/// Whether 200 places on each edge's pcurve are in the face, by OCCT's classifier, or within `slack`
/// times its edges' tolerance of the boundary.
bool liesInside(const TopoDS_Shape& edges, const TopoDS_Face& face, double slack = 2);

/// The largest distance between each edge's 3D curve and its pcurve's image, over its tolerance, and as such.
std::pair<double, double> sampledDeviation(const TopoDS_Shape& edges, const TopoDS_Face& face);

std::vector<TopoDS_Face> facesOf(const TopoDS_Shape& shape);
bool isValid(const TopoDS_Shape& shape);
double areaOf(const TopoDS_Shape& shape);
double volumeOf(const TopoDS_Shape& shape);

/// The shape after it has been written as STEP and read again.
TopoDS_Shape throughStep(const TopoDS_Shape& shape);

/// A model of OCCT's sample data, by its path within that; or any other, by its absolute path.
TopoDS_Shape sampleModel(const std::string& path);
std::vector<std::string> sampleModelPaths();
std::vector<TopoDS_Face> curvedFacesOf(const TopoDS_Shape& shape);

} // namespace support
