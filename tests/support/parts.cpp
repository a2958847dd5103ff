#include "support/parts.hpp"

#include "occt_collections.hpp"

#include <BRepAdaptor_CompCurve.hxx>
#include <BRepAdaptor_Curve.hxx>
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepAlgoAPI_Section.hxx>
#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepTools.hxx>
#include <BRepTopAdaptor_FClass2d.hxx>
#include <BRep_Builder.hxx>
#include <Bnd_Box.hxx>
#include <GCPnts_AbscissaPoint.hxx>
#include <Geom2d_Line.hxx>
#include <ShapeAnalysis_FreeBounds.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Iterator.hxx>
#include <TopoDS_Shell.hxx>
#include <gp_Circ.hxx>

namespace support {
namespace {

TopoDS_Shape solidOf(const TopoDS_Shape& shape) {
  return TopExp_Explorer(shape, TopAbs_SOLID).Current();
}

} // namespace

TopoDS_Shape box(double x, double y, double z) {
  return BRepPrimAPI_MakeBox(x, y, z).Shape();
}

TopoDS_Shape ell() {
  return solidOf(BRepAlgoAPI_Cut(box(20, 20, 20), BRepPrimAPI_MakeBox({10, 10, -1}, {21, 21, 21}).Shape()));
}

TopoDS_Shape drilledPlate(double radius, double thickness) {
  return solidOf(BRepAlgoAPI_Cut(
      BRepPrimAPI_MakeBox({-20, -20, -thickness}, {20, 20, 0}).Shape(),
      BRepPrimAPI_MakeCylinder(gp_Ax2({0, 0, -thickness - 1}, gp::DZ()), radius, thickness + 2).Shape()));
}

TopoDS_Shape roundedBox() {
  const TopoDS_Shape sharp = box(40, 30, 20);
  BRepFilletAPI_MakeFillet fillet(sharp);
  for (TopExp_Explorer it(sharp, TopAbs_EDGE); it.More(); it.Next())
    fillet.Add(4, TopoDS::Edge(it.Current()));
  return solidOf(fillet.Shape());
}

TopoDS_Shape vessel() {
  return solidOf(BRepAlgoAPI_Fuse(BRepPrimAPI_MakeCylinder(10, 30).Shape(),
                                  BRepPrimAPI_MakeSphere(gp_Pnt(0, 0, 30), 10, 0, pi / 2).Shape()));
}

TopoDS_Shape patchesOf(const TopoDS_Face& face, int columns, int rows) {
  gp_XY low;
  gp_XY high;
  BRepTools::UVBounds(face, low.ChangeCoord(1), high.ChangeCoord(1), low.ChangeCoord(2), high.ChangeCoord(2));
  const auto corner = [&](int i, int j) {
    return low + (high - low).Multiplied({double(i) / columns, double(j) / rows});
  };
  BRepBuilderAPI_Sewing sewing(1e-7);
  for (int i = 0; i < columns; ++i)
    for (int j = 0; j < rows; ++j) {
      const gp_XY from = corner(i, j);
      const gp_XY to = corner(i + 1, j + 1);
      const Surface own = Surface::DownCast(BRep_Tool::Surface(face)->Copy());
      if (const auto spline = Handle(Geom_BSplineSurface)::DownCast(own))
        spline->Segment(from.X(), to.X(), from.Y(), to.Y());
      sewing.Add(faceOf(own, from.X(), to.X(), from.Y(), to.Y()));
    }
  sewing.Perform();
  return sewing.SewedShape();
}

TopoDS_Shape gridOf(const Surface& surface, int columns, int rows) {
  const BRep_Builder builder;
  const auto index = [&](int i, int j) {
    const int number = i * (rows + 1) + j;
    return static_cast<std::size_t>(number);
  };
  std::vector<TopoDS_Vertex> vertices(index(columns, rows) + 1);
  for (int i = 0; i <= columns; ++i)
    for (int j = 0; j <= rows; ++j)
      vertices[index(i, j)] =
          BRepBuilderAPI_MakeVertex(surface->Value(double(i) / columns, double(j) / rows));
  std::vector<TopoDS_Edge> alongU(vertices.size());
  std::vector<TopoDS_Edge> alongV(vertices.size());
  for (int j = 0; j <= rows; ++j) {
    const Handle(Geom_Curve) curve = surface->VIso(double(j) / rows);
    for (int i = 0; i < columns; ++i) {
      alongU[index(i, j)] = BRepBuilderAPI_MakeEdge(curve, vertices[index(i, j)], vertices[index(i + 1, j)],
                                                    double(i) / columns, double(i + 1) / columns);
      builder.UpdateEdge(alongU[index(i, j)], new Geom2d_Line({0, double(j) / rows}, gp::DX2d()), surface, {},
                         1e-7);
    }
  }
  for (int i = 0; i <= columns; ++i) {
    const Handle(Geom_Curve) curve = surface->UIso(double(i) / columns);
    for (int j = 0; j < rows; ++j) {
      alongV[index(i, j)] = BRepBuilderAPI_MakeEdge(curve, vertices[index(i, j)], vertices[index(i, j + 1)],
                                                    double(j) / rows, double(j + 1) / rows);
      builder.UpdateEdge(alongV[index(i, j)], new Geom2d_Line({double(i) / columns, 0}, gp::DY2d()), surface,
                         {}, 1e-7);
    }
  }
  TopoDS_Shell shell;
  builder.MakeShell(shell);
  for (int i = 0; i < columns; ++i)
    for (int j = 0; j < rows; ++j) {
      TopoDS_Wire wire;
      builder.MakeWire(wire);
      for (const TopoDS_Shape& edge :
           {TopoDS_Shape(alongU[index(i, j)]), TopoDS_Shape(alongV[index(i + 1, j)]),
            alongU[index(i, j + 1)].Reversed(), alongV[index(i, j)].Reversed()})
        builder.Add(wire, edge);
      wire.Closed(true);
      TopoDS_Face face;
      builder.MakeFace(face, surface, 1e-7);
      builder.Add(face, wire);
      builder.Add(shell, face);
    }
  return shell;
}

std::vector<TopoDS_Shape> bodiesOf(const TopoDS_Shape& model) {
  std::vector<TopoDS_Shape> bodies;
  for (TopExp_Explorer it(model, TopAbs_SOLID); it.More(); it.Next())
    bodies.push_back(it.Current());
  for (TopExp_Explorer it(model, TopAbs_SHELL, TopAbs_SOLID); it.More(); it.Next())
    bodies.push_back(it.Current());
  for (TopExp_Explorer it(model, TopAbs_FACE, TopAbs_SHELL); it.More(); it.Next())
    bodies.push_back(compoundOf({TopoDS::Face(it.Current())}));
  return bodies;
}

double sizeOf(const TopoDS_Shape& shape) {
  Bnd_Box bounds;
  BRepBndLib::Add(shape, bounds, false);
  return std::sqrt(bounds.SquareExtent());
}

gp_Pnt seededPoint(Random& random, const std::vector<TopoDS_Face>& faces) {
  for (;;) {
    const TopoDS_Face& face = faces[random.below(faces.size())];
    if (random.chance(0.2)) {
      occt::IndexedShapes edges;
      TopExp::MapShapes(face, TopAbs_EDGE, edges);
      const TopoDS_Edge& edge =
          TopoDS::Edge(edges(1 + static_cast<int>(random.below(static_cast<std::size_t>(edges.Extent())))));
      if (BRep_Tool::Degenerated(edge) || random.chance(0.4))
        return BRep_Tool::Pnt(TopExp::FirstVertex(edge));
      const BRepAdaptor_Curve curve(edge);
      return curve.Value(random.uniform(curve.FirstParameter(), curve.LastParameter()));
    }
    gp_XY low;
    gp_XY high;
    BRepTools::UVBounds(face, low.ChangeCoord(1), high.ChangeCoord(1), low.ChangeCoord(2),
                        high.ChangeCoord(2));
    const double u = random.uniform(low.X(), high.X());
    const double v = random.uniform(low.Y(), high.Y());
    if (BRepTopAdaptor_FClass2d(face, 1e-9).Perform({u, v}) == TopAbs_IN)
      return BRep_Tool::Surface(face)->Value(u, v);
  }
}

std::vector<PointList> loopsRound(const TopoDS_Shape& shape, const gp_Pnt& centre, double radius, int count) {
  BRepAlgoAPI_Section section(shape, BRepPrimAPI_MakeSphere(gp_Ax2(centre, {0.3, 0.5, 0.8}), radius).Shape(),
                              false);
  section.SetNonDestructive(true);
  section.Build();
  if (!section.IsDone())
    return {};
  TopoDS_Shape edges = section.Shape();
  Handle(occt::ShapeSequence) loose = new occt::ShapeSequence();
  for (TopExp_Explorer it(edges, TopAbs_EDGE); it.More(); it.Next())
    loose->Append(it.Current());
  if (loose->IsEmpty())
    return {};
  Handle(occt::ShapeSequence) wires;
  ShapeAnalysis_FreeBounds::ConnectEdgesToWires(loose, 0, true, wires);
  std::vector<PointList> loops;
  for (const TopoDS_Shape& wire : *wires) {
    PointList& points = loops.emplace_back();
    if (!BRep_Tool::IsClosed(wire))
      continue;
    const BRepAdaptor_CompCurve curve(TopoDS::Wire(wire), true);
    for (int k = 0; k < count; ++k)
      points.push_back(curve.Value(curve.LastParameter() * (k + 0.37) / count));
  }
  return loops;
}

double gapOf(const TopoDS_Shape& shape) {
  double gap = BRep_Tool::MaxTolerance(shape, TopAbs_VERTEX);
  for (const TopoDS_Face& face : facesOf(shape))
    for (TopExp_Explorer it(face, TopAbs_EDGE); it.More(); it.Next()) {
      const BRepAdaptor_Curve inSpace(TopoDS::Edge(it.Current()));
      const BRepAdaptor_Curve onFace(inSpace.Edge(), face);
      for (const double x : {0.02, 0.15, 0.39, 0.66, 0.84, 0.98}) {
        const double t = inSpace.FirstParameter() * (1 - x) + inSpace.LastParameter() * x;
        gap = std::max(gap, inSpace.Value(t).Distance(onFace.Value(t)));
      }
    }
  return gap;
}

std::string faultOf(const shapespline::SurfaceCurve& result, double statedGap) {
  if (!isValid(result.wire))
    return "the wire is invalid";
  if (result.faces.size() != static_cast<std::size_t>(result.wire.NbChildren()))
    return "not every edge has its face";
  const double gap = gapOf(compoundOf(result.faces));
  auto face = result.faces.begin();
  for (TopoDS_Iterator it(result.wire); it.More(); it.Next(), ++face) {
    const auto [share, deviation] = sampledDeviation(it.Value(), *face);
    if (share > 1 || deviation > 1e-5)
      return "an edge is off its face's surface";
    if (!liesInside(it.Value(), *face, 2 + 2 * gapOf(*face) / BRep_Tool::MaxTolerance(*face, TopAbs_EDGE)))
      return "an edge leaves its face";
    if (BRep_Tool::MaxTolerance(it.Value(), TopAbs_VERTEX) > 2e-5 + 10 * gap + 2 * statedGap)
      return "the wire has a gap";
  }
  return {};
}

double lengthOf(const TopoDS_Shape& edges) {
  double length = 0;
  for (TopExp_Explorer it(edges, TopAbs_EDGE); it.More(); it.Next())
    if (!BRep_Tool::Degenerated(TopoDS::Edge(it.Current())))
      length += GCPnts_AbscissaPoint::Length(BRepAdaptor_Curve(TopoDS::Edge(it.Current())), 1e-11);
  return length;
}

TopoDS_Shape freeEdgesOf(const TopoDS_Shape& shape) {
  occt::ShapeSet odd;
  for (TopExp_Explorer it(shape, TopAbs_EDGE); it.More(); it.Next())
    if (!odd.Remove(it.Current()))
      odd.Add(it.Current());
  TopoDS_Compound edges;
  BRep_Builder().MakeCompound(edges);
  for (occt::ShapeSet::Iterator it(odd); it.More(); it.Next())
    BRep_Builder().Add(edges, it.Value());
  return edges;
}

TopoDS_Shape compoundOf(const std::vector<TopoDS_Face>& faces) {
  return together({faces.begin(), faces.end()});
}

TopoDS_Shape together(const std::vector<TopoDS_Shape>& shapes) {
  TopoDS_Compound all;
  BRep_Builder().MakeCompound(all);
  for (const TopoDS_Shape& shape : shapes)
    BRep_Builder().Add(all, shape);
  return all;
}

TopoDS_Shape circle(const gp_XY& centre, double radius) {
  return BRepBuilderAPI_MakeWire(
      BRepBuilderAPI_MakeEdge(gp_Circ(gp_Ax2({centre.X(), centre.Y(), 0}, gp::DZ(), gp::DX()), radius)));
}

TopoDS_Shape polygon(const std::vector<gp_XY>& corners, bool closed) {
  BRepBuilderAPI_MakePolygon maker;
  for (const gp_XY& corner : corners)
    maker.Add(gp_Pnt(corner.X(), corner.Y(), 0));
  if (closed)
    maker.Close();
  return maker.Shape();
}

TopoDS_Shape rectangle(const gp_XY& low, const gp_XY& high) {
  return polygon({low, {high.X(), low.Y()}, high, {low.X(), high.Y()}}, true);
}

} // namespace support
