#include "jobs/scene.hpp"

#include "occt_collections.hpp"

#include <shapespline/project_points.hpp>

#include <BRepAdaptor_Curve.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepTools.hxx>
#include <BRepTopAdaptor_FClass2d.hxx>
#include <BRep_Builder.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <GeomLProp_SLProps.hxx>
#include <ShapeAnalysis_Surface.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>

#include <algorithm>
#include <map>

namespace shapespline::jobs {
namespace {

using Role = io::Stroke::Role;

/// Enough for a smooth picture, and few enough for a small file.
constexpr int samplesInAll = 700;
constexpr int mostSamples = 40000;

gp_XYZ normalAt(const Handle(Geom_Surface)& surface, const gp_Pnt2d& uv) {
  GeomLProp_SLProps properties(surface, uv.X(), uv.Y(), 1, 1e-12);
  return properties.IsNormalDefined() ? properties.Normal().XYZ() : gp_XYZ();
}

/// Towards the outside.
gp_XYZ normalAt(const ProjectedPoint& foot) {
  return normalAt(BRep_Tool::Surface(foot.face), foot.uv) *
         (foot.face.Orientation() == TopAbs_REVERSED ? -1 : 1);
}

/// Where a stroke lies on a part. Its ends may be on edges, so they are drawn in a little.
std::vector<ProjectedPoint> feetOf(const io::Stroke& stroke, const Support& part) {
  std::vector<gp_Pnt> points;
  for (const io::CombSample& sample : stroke.samples)
    points.emplace_back(sample.point);
  if (points.size() > 1) {
    points.front().BaryCenter(1, points[1], 0.001);
    points.back().BaryCenter(1, points[points.size() - 2], 0.001);
  }
  return projectPoints(part, points);
}

/// Leaves the geodesic curvature.
void removeNormalCurvature(io::Stroke& stroke, const Support& support) {
  std::vector<gp_XYZ> normals;
  if (support.part().IsNull()) {
    ShapeAnalysis_Surface surface(surfaceOf(support));
    gp_Pnt2d uv;
    for (const io::CombSample& sample : stroke.samples) {
      uv = normals.empty() ? surface.ValueOfUV(sample.point, 1e-6)
                           : surface.NextValueOfUV(uv, sample.point, 1e-6);
      normals.push_back(normalAt(surface.Surface(), uv));
    }
  } else {
    for (const ProjectedPoint& foot : feetOf(stroke, support))
      normals.push_back(normalAt(foot));
  }
  for (std::size_t i = 0; i < normals.size(); ++i)
    stroke.samples[i].curvature -= normals[i] * normals[i].Dot(stroke.samples[i].curvature);
}

/// Normals whose mean is shorter are those of a curve that goes round its support.
constexpr double leastMeanNormal = 0.4;

void addFacesCrossed(io::Scene& scene, const Support& part, const TopoDS_Shape& model) {
  occt::IndexedShapes all;
  TopExp::MapShapes(model, TopAbs_FACE, all);
  std::map<int, std::vector<gp_XYZ>> placesOn;
  gp_XYZ normals;
  double length = 0;
  for (const io::Stroke& stroke : scene.strokes) {
    const std::vector<ProjectedPoint> feet =
        stroke.role == Role::Curve ? feetOf(stroke, part) : std::vector<ProjectedPoint>();
    for (std::size_t i = 1; i < feet.size(); ++i) {
      const double step = feet[i].point.Distance(feet[i - 1].point);
      placesOn[all.FindIndex(feet[i].face)].push_back(feet[i].point.XYZ());
      normals += normalAt(feet[i]) * step;
      length += step;
    }
  }
  if (normals.Modulus() > leastMeanNormal * length)
    scene.towardsEye = normals;
  for (const auto& [number, places] : placesOn) {
    addEdges(scene, all(number), Role::Outline);
    scene.labels.push_back({places[places.size() / 3], std::to_string(number)});
  }
}

io::CombSample sampleAt(const Adaptor3d_Curve& curve, double t) {
  gp_Pnt point;
  gp_Vec d1;
  gp_Vec d2;
  curve.D2(t, point, d1, d2);
  const double speed2 = d1.SquareMagnitude();
  return {point.XYZ(), speed2 > 0 ? (d2 - d1 * (d1.Dot(d2) / speed2)).XYZ() / speed2 : gp_XYZ()};
}

/// Its length, roughly.
double extentOf(const Adaptor3d_Curve& curve) {
  const double step = (curve.LastParameter() - curve.FirstParameter()) / 8;
  double length = 0;
  for (int k = 0; k < 8; ++k)
    length += curve.Value(curve.FirstParameter() + k * step)
                  .Distance(curve.Value(curve.FirstParameter() + (k + 1) * step));
  return length;
}

/// About `count` even steps, with the knots among them while they are not too many.
std::vector<double> placesAlong(const Adaptor3d_Curve& curve, int count, int most) {
  const double first = curve.FirstParameter();
  const double last = curve.LastParameter();
  std::vector<double> knots{first, last};
  if (const int intervals = curve.NbIntervals(GeomAbs_CN); intervals < most) {
    knots.resize(static_cast<std::size_t>(intervals) + 1);
    NCollection_Array1<double> ends(knots.front(), 1, intervals + 1);
    curve.Intervals(ends, GeomAbs_CN);
  } else {
    count = most;
  }
  std::vector<double> places;
  for (std::size_t i = 0; i + 1 < knots.size(); ++i) {
    const double width = knots[i + 1] - knots[i];
    const int steps = std::max(knots.size() < 1000 ? 3 : 1, static_cast<int>(count * width / (last - first)));
    for (int k = 0; k < steps; ++k)
      places.push_back(knots[i] + width * (k + 1e-6) / steps);
  }
  places.push_back(last);
  return places;
}

template <class PointAt>
void addFailingSpans(io::Scene& scene, const ShapeReport& shape, const PointAt& pointAt) {
  const int steps = std::clamp(mostSamples / static_cast<int>(shape.failingSpans.size() + 1), 1, 40);
  for (const SpanShape& span : shape.spans) {
    if (span.passes)
      continue;
    scene.strokes.push_back({Role::Failing, {}});
    for (int k = 0; k <= steps; ++k)
      scene.strokes.back().samples.push_back(
          {pointAt(span.first + (span.last - span.first) * k / steps).XYZ(), {}});
  }
}

} // namespace

Handle(Geom_Surface) surfaceOf(const Support& support) {
  return support.face().IsNull() ? support.surface() : BRep_Tool::Surface(support.face());
}

void addEdges(io::Scene& scene, const TopoDS_Shape& edges, Role role, const Support* support) {
  std::vector<TopoDS_Edge> all;
  for (TopExp_Explorer it(edges, TopAbs_EDGE); it.More(); it.Next())
    if (!BRep_Tool::Degenerated(TopoDS::Edge(it.Current())))
      all.push_back(TopoDS::Edge(it.Current()));
  const int share = std::max(1, static_cast<int>(all.size()));
  double total = 0;
  for (const TopoDS_Edge& edge : all)
    total += extentOf(BRepAdaptor_Curve(edge));
  for (const TopoDS_Edge& edge : all) {
    const BRepAdaptor_Curve curve(edge);
    const auto count = static_cast<int>(total > 0 ? samplesInAll * (extentOf(curve) / total) : 0);
    io::Stroke stroke{role, {}};
    for (const double t :
         placesAlong(curve, role == Role::Outline ? 48 : count / (support != nullptr ? 2 : 1),
                     std::max(8, mostSamples / share))) {
      const io::CombSample sample = sampleAt(curve, t);
      stroke.samples.push_back({sample.point, role == Role::Outline ? gp_XYZ() : sample.curvature});
    }
    if (support != nullptr)
      removeNormalCurvature(stroke, *support);
    scene.strokes.push_back(std::move(stroke));
  }
}

void addFailing(io::Scene& scene, const Handle(Geom_Curve)& curve, const ShapeReport& shape) {
  const GeomAdaptor_Curve adaptor(curve);
  addFailingSpans(scene, shape, [&](double t) { return adaptor.Value(t); });
}

void addFailing(io::Scene& scene, const TopoDS_Shape& edges, const ShapeReport& shape) {
  std::vector<BRepAdaptor_Curve> curves;
  for (TopExp_Explorer it(edges, TopAbs_EDGE); it.More(); it.Next())
    curves.emplace_back(TopoDS::Edge(it.Current()));
  addFailingSpans(scene, shape, [&](double t) {
    t -= curves.front().FirstParameter();
    for (std::size_t i = 0;; i = (i + 1) % curves.size()) {
      const BRepAdaptor_Curve& curve = curves[i];
      if (const double width = curve.LastParameter() - curve.FirstParameter(); t > width * (1 + 1e-9))
        t -= width;
      else
        return curve.Value(curve.Edge().Orientation() == TopAbs_REVERSED ? curve.LastParameter() - t
                                                                         : curve.FirstParameter() + t);
    }
  });
}

void addSupport(io::Scene& scene, const Support& support, const TopoDS_Shape& model) {
  if (!support.part().IsNull())
    return addFacesCrossed(scene, support, model);
  const Handle(Geom_Surface) surface = surfaceOf(support);
  ShapeAnalysis_Surface projector(surface);
  gp_XYZ normals;
  int count = 0;
  for (std::size_t i = 0; i < scene.points.size(); i += 1 + scene.points.size() / 32, ++count)
    normals += normalAt(surface, projector.ValueOfUV(scene.points[i], 1e-6));
  const TopoDS_Face& face = support.face();
  if (normals.Modulus() > leastMeanNormal * count)
    scene.towardsEye = normals * (!face.IsNull() && face.Orientation() == TopAbs_REVERSED ? -1 : 1);
  if (face.IsNull())
    return;
  addEdges(scene, face, Role::Outline);
  gp_XY low;
  gp_XY high;
  BRepTools::UVBounds(face, low.ChangeCoord(1), high.ChangeCoord(1), low.ChangeCoord(2), high.ChangeCoord(2));
  const BRepTopAdaptor_FClass2d classifier(face, 1e-9);
  for (int line = 0; line < 14; ++line) {
    scene.strokes.push_back({Role::Outline, {}});
    for (int k = 0; k <= 80; ++k) {
      const double across = (line % 7 + 1) / 8.0;
      const gp_XY uv =
          low + (high - low).Multiplied(line < 7 ? gp_XY(across, k / 80.0) : gp_XY(k / 80.0, across));
      if (classifier.Perform(uv) != TopAbs_OUT)
        scene.strokes.back().samples.push_back({surface->Value(uv.X(), uv.Y()).XYZ(), {}});
      else if (!scene.strokes.back().samples.empty())
        scene.strokes.push_back({Role::Outline, {}});
    }
  }
}

TopoDS_Shape combOf(const io::Scene& scene) {
  const io::CombScale scale(scene);
  TopoDS_Compound comb;
  BRep_Builder().MakeCompound(comb);
  for (const io::Stroke& stroke : scene.strokes) {
    BRepBuilderAPI_MakePolygon outline;
    for (std::size_t i = 0; i < stroke.samples.size(); ++i) {
      const gp_Pnt tip = scale.tip(stroke.samples[i]);
      outline.Add(tip);
      if (i % 3 == 0 && tip.Distance(stroke.samples[i].point) > 1e-6)
        BRep_Builder().Add(comb, BRepBuilderAPI_MakeEdge(gp_Pnt(stroke.samples[i].point), tip));
    }
    if (outline.IsDone())
      BRep_Builder().Add(comb, outline.Wire());
  }
  return comb;
}

} // namespace shapespline::jobs
