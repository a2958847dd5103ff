#include "support/surfaces.hpp"

#include "occt_collections.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepClass_FaceClassifier.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRepGProp.hxx>
#include <BRepLib.hxx>
#include <BRepTools.hxx>
#include <BRepTopAdaptor_FClass2d.hxx>
#include <BRep_Builder.hxx>
#include <GProp_GProps.hxx>
#include <Geom2dAPI_Interpolate.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <GeomConvert.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <IGESControl_Reader.hxx>
#include <Message.hxx>
#include <Message_PrinterOStream.hxx>
#include <STEPControl_Reader.hxx>
#include <STEPControl_Writer.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

#include <unistd.h>

#include <filesystem>

namespace support {
namespace {

template <class Reader>
TopoDS_Shape read(const std::string& path) {
  Message::DefaultMessenger()->RemovePrinters(STANDARD_TYPE(Message_PrinterOStream));
  Reader reader;
  reader.ReadFile(path.c_str());
  reader.TransferRoots();
  return reader.OneShape();
}

} // namespace

Handle(Geom_BSplineSurface) patch(int degree, int count, const std::function<gp_Pnt(double, double)>& place) {
  NCollection_Array2<gp_Pnt> poles(1, count, 1, count);
  for (int i = 0; i < count; ++i)
    for (int j = 0; j < count; ++j)
      poles(i + 1, j + 1) = place(i / (count - 1.0), j / (count - 1.0));
  const int spans = count - degree;
  NCollection_Array1<double> knots(0, spans);
  NCollection_Array1<int> multiplicities(0, spans);
  for (int i = 0; i <= spans; ++i) {
    knots(i) = double(i) / spans;
    multiplicities(i) = i % spans == 0 ? degree + 1 : 1;
  }
  return new Geom_BSplineSurface(poles, knots, knots, multiplicities, multiplicities, degree, degree);
}

Surface wavyPatch() {
  return patch(3, 8, [](double u, double v) {
    return gp_Pnt(10 * u, 10 * v, 1.2 * std::sin(7 * u) * std::cos(5 * v));
  });
}

Surface unevenPlane() {
  return patch(3, 5, [](double u, double v) {
    return gp_Pnt(10 * u * (0.3 + 0.7 * u) + 2 * v * u, 10 * v * (0.4 + 0.6 * v * v), 0);
  });
}

Surface nurbsOf(const Surface& surface) {
  return GeomConvert::SurfaceToBSplineSurface(surface);
}

Surface revolvedEllipsoid(double equatorial, double polar) {
  const Handle(Geom_Curve) meridian = new Geom_Ellipse(gp_Ax2({}, -gp::DY(), gp::DX()), equatorial, polar);
  return new Geom_SurfaceOfRevolution(new Geom_TrimmedCurve(meridian, -pi / 2, pi / 2, true, false),
                                      gp::OZ());
}

TopoDS_Face faceOf(const Surface& surface) {
  return BRepBuilderAPI_MakeFace(surface, 1e-7);
}

TopoDS_Face faceOf(const Surface& surface, double u0, double u1, double v0, double v1) {
  return BRepBuilderAPI_MakeFace(surface, u0, u1, v0, v1, 1e-7);
}

PointList imagesOf(const Surface& surface, const UvList& pairs) {
  PointList points;
  for (const gp_Pnt2d& uv : pairs)
    points.push_back(surface->Value(uv.X(), uv.Y()));
  return points;
}

UvList seededPairs(Random& random, std::size_t count, bool closed, const gp_Pnt2d& low,
                   const gp_Pnt2d& high) {
  UvList pairs;
  const bool swapped = random.chance(0.5);
  for (std::size_t i = 0; i < count; ++i) {
    const double along = (real(i) + random.uniform(0.15, 0.85)) / real(count);
    const double radius = random.uniform(0.2, 0.5);
    const double x = closed ? 0.5 + radius * std::cos(2 * pi * along) : along;
    const double y = closed ? 0.5 + radius * std::sin(2 * pi * along)
                            : 0.5 + 0.25 * std::sin(5 * along) + random.uniform(-0.15, 0.15);
    pairs.emplace_back(low.X() + (high.X() - low.X()) * (swapped ? y : x),
                       low.Y() + (high.Y() - low.Y()) * (swapped ? x : y));
  }
  return pairs;
}

UvList seededPairs(Random& random, std::size_t count, bool closed, const TopoDS_Face& face) {
  gp_XY low;
  gp_XY high;
  BRepTools::UVBounds(face, low.ChangeCoord(1), high.ChangeCoord(1), low.ChangeCoord(2), high.ChangeCoord(2));
  const BRepTopAdaptor_FClass2d classifier(face, 1e-9);
  for (int attempt = 0; attempt < 200; ++attempt) {
    const double share = 0.9 * std::pow(0.985, attempt);
    const gp_XY size = (high - low) * share;
    const gp_XY corner = low + gp_XY{random.uniform(0, 1) * (high - low - size).X(),
                                     random.uniform(0, 1) * (high - low - size).Y()};
    UvList pairs = seededPairs(random, count, closed, corner, corner + size);
    if (std::all_of(pairs.begin(), pairs.end(),
                    [&](const gp_Pnt2d& uv) { return classifier.Perform(uv) == TopAbs_IN; }))
      return pairs;
  }
  return {};
}

TopoDS_Edge occtEdge(const TopoDS_Face& face, const UvList& pairs, bool closed) {
  const Handle(occt::PointArray2d) array = new occt::PointArray2d(1, static_cast<int>(pairs.size()));
  std::copy(pairs.begin(), pairs.end(), array->begin());
  Geom2dAPI_Interpolate spline(array, closed, 1e-12);
  spline.Perform();
  TopLoc_Location location;
  TopoDS_Edge edge = BRepBuilderAPI_MakeEdge(spline.Curve(), BRep_Tool::Surface(face, location));
  BRepLib::BuildCurve3d(edge, 1e-7);
  edge.Move(location);
  return edge;
}

bool liesInside(const TopoDS_Shape& edges, const TopoDS_Face& face, double slack) {
  const BRepTopAdaptor_FClass2d classifier(face, 1e-9);
  TopoDS_Compound boundary;
  BRep_Builder().MakeCompound(boundary);
  for (TopExp_Explorer it(face, TopAbs_WIRE); it.More(); it.Next())
    BRep_Builder().Add(boundary, it.Current());
  for (TopExp_Explorer it(edges, TopAbs_EDGE); it.More(); it.Next()) {
    const BRepAdaptor_Curve curve(TopoDS::Edge(it.Current()), face);
    for (int k = 0; k <= 200; ++k) {
      const double t = curve.FirstParameter() + (curve.LastParameter() - curve.FirstParameter()) * k / 200;
      const gp_Pnt2d uv = curve.CurveOnSurface().GetCurve()->Value(t);
      if (classifier.Perform(uv) == TopAbs_OUT &&
          BRepClass_FaceClassifier(face, uv, 1e-9).State() == TopAbs_OUT &&
          BRepExtrema_DistShapeShape(BRepBuilderAPI_MakeVertex(curve.Value(t)), boundary).Value() >
              slack * BRep_Tool::MaxTolerance(face, TopAbs_EDGE))
        return false;
    }
  }
  return true;
}

std::pair<double, double> sampledDeviation(const TopoDS_Shape& edges, const TopoDS_Face& face) {
  std::pair<double, double> worst{0, 0};
  for (TopExp_Explorer it(edges, TopAbs_EDGE); it.More(); it.Next()) {
    const BRepAdaptor_Curve inSpace(TopoDS::Edge(it.Current()));
    const BRepAdaptor_Curve onFace(inSpace.Edge(), face);
    for (int k = 0; k <= 1000; ++k) {
      const double t =
          inSpace.FirstParameter() + (inSpace.LastParameter() - inSpace.FirstParameter()) * k / 1000;
      const double distance = inSpace.Value(t).Distance(onFace.Value(t));
      worst = {std::max(worst.first, distance / inSpace.Tolerance()), std::max(worst.second, distance)};
    }
  }
  return worst;
}

std::vector<TopoDS_Face> facesOf(const TopoDS_Shape& shape) {
  occt::IndexedShapes map;
  TopExp::MapShapes(shape, TopAbs_FACE, map);
  std::vector<TopoDS_Face> faces;
  for (int i = 1; i <= map.Extent(); ++i)
    faces.push_back(TopoDS::Face(map(i)));
  return faces;
}

bool isValid(const TopoDS_Shape& shape) {
  return !shape.IsNull() && BRepCheck_Analyzer(shape).IsValid();
}

double areaOf(const TopoDS_Shape& shape) {
  GProp_GProps properties;
  BRepGProp::SurfaceProperties(shape, properties, 1e-9);
  return properties.Mass();
}

double volumeOf(const TopoDS_Shape& shape) {
  GProp_GProps properties;
  BRepGProp::VolumeProperties(shape, properties, 1e-9);
  return properties.Mass();
}

TopoDS_Shape throughStep(const TopoDS_Shape& shape) {
  Message::DefaultMessenger()->RemovePrinters(STANDARD_TYPE(Message_PrinterOStream));
  const std::string path =
      std::filesystem::temp_directory_path() / ("shapespline_" + std::to_string(getpid()) + ".step");
  STEPControl_Writer writer;
  writer.Transfer(shape, STEPControl_AsIs);
  writer.Write(path.c_str());
  TopoDS_Shape result = read<STEPControl_Reader>(path);
  std::filesystem::remove(path);
  return result;
}

TopoDS_Shape sampleModel(const std::string& path) {
  const std::filesystem::path file = std::filesystem::path(OCCT_SAMPLES) / path;
  if (file.extension() != ".brep")
    return file.extension() == ".step" ? read<STEPControl_Reader>(file) : read<IGESControl_Reader>(file);
  TopoDS_Shape shape;
  BRepTools::Read(shape, file.c_str(), BRep_Builder());
  return shape;
}

std::vector<std::string> sampleModelPaths() {
  std::vector<std::string> paths;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(OCCT_SAMPLES))
    if (const auto kind = entry.path().extension(); kind == ".brep" || kind == ".step" || kind == ".iges")
      paths.push_back(entry.path().lexically_relative(OCCT_SAMPLES));
  std::sort(paths.begin(), paths.end());
  return paths;
}

std::vector<TopoDS_Face> curvedFacesOf(const TopoDS_Shape& shape) {
  std::vector<TopoDS_Face> faces = facesOf(shape);
  faces.erase(std::remove_if(faces.begin(), faces.end(),
                             [](const TopoDS_Face& face) {
                               return BRepAdaptor_Surface(face, false).GetType() == GeomAbs_Plane;
                             }),
              faces.end());
  return faces;
}

} // namespace support
