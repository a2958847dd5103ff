// Seeded paths, curves, cuts and sketches across the faces of whole parts.
//
//     parts_sweep paths|curves|cuts|wraps [CASES [MODEL [SEED [FOLDER [ONLY]]]]]
//     parts_sweep table FILE.csv
//
// draws CASES on each model whose path holds MODEL: OCCT's samples, some built here, and those in FOLDER.
// ONLY is the number of one case. It prints each fault and each refusal, then the counts, and exits with 1 if
// there was a fault or if more than a hundredth was refused. A table has a model, two points, the length of
// the path on a fine mesh, and the milliseconds that that took.
#include "support/parts.hpp"
#include "support/tally.hpp"

#include <shapespline/check_surface_shape.hpp>
#include <shapespline/geodesic.hpp>
#include <shapespline/measure_size.hpp>
#include <shapespline/project_points.hpp>
#include <shapespline/trim.hpp>
#include <shapespline/wrap.hpp>

#include <BRepBuilderAPI_Sewing.hxx>
#include <BRep_Tool.hxx>
#include <GeomLProp_SLProps.hxx>
#include <Geom_SphericalSurface.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

#include <filesystem>
#include <fstream>
#include <sstream>

using namespace shapespline;
using namespace support;

namespace {

/// A connected shape of a model, with what is known of it.
struct Body {
  TopoDS_Shape shape;
  Support support;
  std::vector<TopoDS_Face> faces;
  double size;
  double gaps; ///< Its largest tolerance, as far as that is credible.
  bool isValid;

  explicit Body(const TopoDS_Shape& own)
      : shape(own), support(own), faces(facesOf(own)), size(sizeOf(own)),
        gaps(std::min(gapOf(own), 1e-3 * size)), isValid(support::isValid(own)) {}
};

struct Case {
  std::string name;
  const Body& body;
  Random random;
  Tally& tally;

  bool require(const std::string& what, bool holds) { return tally.require(name, what, holds); }

  bool requireSound(const SurfaceCurve& curve, double statedGap = 0) {
    const std::string fault = faultOf(curve, statedGap);
    return fault.empty() || tally.fault(name, fault);
  }

  /// Every other time as CAD systems show them.
  void mayRound(PointList& points) {
    if (body.size > 5 && random.chance(0.5))
      for (gp_Pnt& p : points)
        p.SetCoord(std::round(1000 * p.X()) / 1000, std::round(1000 * p.Y()) / 1000,
                   std::round(1000 * p.Z()) / 1000);
  }
};

void sweepPath(Case& c) {
  PointList ends{seededPoint(c.random, c.body.faces), seededPoint(c.random, c.body.faces)};
  c.mayRound(ends);
  if (ends[0].Distance(ends[1]) < 1e-6 * c.body.size + c.body.gaps)
    return;
  c.tally.count("cases");
  const Support& part = c.body.support;
  GeodesicResult path;
  c.tally.record("milliseconds", 1000 * timeOf([&] { path = shortestPath(part, ends[0], ends[1]); }));
  c.tally.count("rests", path.rests);
  c.requireSound(path);
  const double noise = 1e-8 * path.length + 4 * c.body.gaps * real(path.faces.size());
  c.require("has its length", std::abs(lengthOf(path.wire) - path.length) < noise);
  const double reach = path.largestMove + 4 * c.body.gaps + 1e-6;
  c.require("joins its points", path.curve->StartPoint().Distance(ends[0]) < reach &&
                                    path.curve->EndPoint().Distance(ends[1]) < reach);
  // These find a wrong route unless all make the same mistake.
  const auto excess = [&](double other) { return (std::abs(path.length - other) - noise) / path.length; };
  const gp_Pnt between = path.exact.evaluate(path.length * c.random.uniform(0.2, 0.8)).point;
  const double back = shortestPath(part, ends[1], ends[0]).length;
  const double halves =
      shortestPath(part, ends[0], between).length + shortestPath(part, between, ends[1]).length;
  const double worst = std::max({0.0, excess(back), excess(halves)});
  c.tally.record("difference from the way back, and from two halves", worst);
  if (worst > 0)
    c.tally.fault(c.name, "the lengths there, back and in two halves differ by " + std::to_string(worst));
}

/// Points on each curve in which a ball meets the body; none unless all are closed. Together they divide it.
/// Now and then one point is a vertex.
std::vector<PointList> seededLoops(Case& c) {
  const gp_Pnt centre = seededPoint(c.random, c.body.faces);
  double radius = c.body.size * c.random.logUniform(0.03, 0.25);
  std::optional<gp_Pnt> vertex;
  const auto misfit = [&](const gp_Pnt& point) { return std::abs(point.Distance(centre) / radius - 1); };
  for (TopExp_Explorer it(c.body.shape, TopAbs_VERTEX); it.More(); it.Next())
    if (const gp_Pnt point = BRep_Tool::Pnt(TopoDS::Vertex(it.Current()));
        misfit(point) < (vertex ? misfit(*vertex) : 0.3))
      vertex = point;
  if (!c.random.chance(0.4))
    vertex.reset();
  radius = vertex ? vertex->Distance(centre) * 1.001 : radius;
  std::vector<PointList> loops =
      loopsRound(c.body.shape, centre, radius, 8 + static_cast<int>(c.random.below(9)));
  for (PointList& points : loops) {
    if (points.empty())
      return {};
    const auto isAtVertex = [&](const gp_Pnt& point) {
      return vertex && point.Distance(*vertex) < points[0].Distance(points[1]) / 2;
    };
    if (const auto nearest = std::find_if(points.begin(), points.end(), isAtVertex);
        nearest != points.end() && loops.size() == 1)
      *nearest = vertex.value_or(*nearest);
    c.mayRound(points);
  }
  return loops;
}

void sweepCurve(Case& c) {
  const std::vector<PointList> loops = seededLoops(c);
  PointList points = loops.empty() ? PointList() : loops[c.random.below(loops.size())];
  if (points.empty())
    return;
  c.tally.count("cases");
  SurfaceOptions options;
  options.closed = c.random.chance(0.5);
  points.resize(options.closed ? points.size() : points.size() * 2 / 3);
  SurfaceResult curve;
  c.tally.record("milliseconds",
                 1000 * timeOf([&] { curve = interpolateOnSurface(c.body.support, points, options); }));
  c.tally.count("with a span that rests", !curve.restingSpans.empty());
  c.tally.count("with a corner", !curve.corners.empty());
  c.tally.record("edges", real(curve.faces.size()));
  c.requireSound(curve);
  c.require("keeps the shape, inside", curve.failingSpans.empty() && curve.outsideSpans.empty());
  c.require("passes the check",
            checkShape(c.body.support, curve.wire, points, {options.closed, 1e-6, {}, {}}).failingSpans ==
                curve.failingSpans);
}

TrimResult cutAlong(const Support& part, const std::vector<PointList>& loops, const TrimOptions& options) {
  if (loops.size() == 1)
    return trim(part, loops[0], options);
  std::vector<TopoDS_Shape> wires;
  wires.reserve(loops.size());
  for (const PointList& points : loops)
    wires.push_back(interpolateOnSurface(part, points, options.curve).wire);
  return trim(part, wires, options);
}

/// Whether the shortest paths between the points cross each other, or go round a handle.
bool polygonFails(const Case& c, const std::vector<PointList>& loops) {
  TrimOptions options;
  options.curve.closed = true;
  options.curve.cornerAngle = 1e-9;
  try {
    return cutAlong(c.body.support, loops, options).shape.IsNull();
  } catch (const Error& error) {
    return error.code() == ErrorCode::InvalidCut;
  }
}

/// A few points of a loop, carried on to the boundary of the faces that they cross. That need not divide
/// them.
void sweepOpenCut(Case& c, PointList points) {
  points.resize(3);
  const Support faces(facesOf(compoundOf(interpolateOnSurface(c.body.support, points).faces)));
  try {
    const TrimResult cut = trim(c.body.shape, faces, points);
    c.require("open, and valid", isValid(cut.shape));
    const ShapeSize before = measureSize(faces.part(), {1e-8});
    const double after =
        measureSize(compoundOf(cut.left), {1e-8}).area + measureSize(compoundOf(cut.right), {1e-8}).area;
    c.require("open, and keeps its area",
              std::abs(after - before.area) < 1e-7 * after + 4 * c.body.gaps * c.body.size);
  } catch (const Error& error) {
    if (error.code() != ErrorCode::InvalidCut)
      throw;
    c.tally.count("open, and does not divide its faces");
  }
}

void sweepCut(Case& c) {
  const std::vector<PointList> loops = c.body.isValid ? seededLoops(c) : std::vector<PointList>();
  if (loops.empty() || loops[0][0].Distance(loops[0][1]) < 10 * c.body.gaps)
    return;
  c.tally.count("cases");
  if (c.random.chance(0.25))
    return sweepOpenCut(c, loops[0]);
  TrimOptions options;
  options.curve.closed = true;
  TrimResult cut;
  try {
    c.tally.record("milliseconds", 1000 * timeOf([&] { cut = cutAlong(c.body.support, loops, options); }));
  } catch (const Error& error) {
    if (error.code() != ErrorCode::InvalidCut || !polygonFails(c, loops))
      throw;
    return c.tally.count("refused, as its polygon is");
  }
  c.require("valid", isValid(cut.shape));
  c.require("each face is on one side",
            cut.left.size() + cut.right.size() == facesOf(cut.shape).size() || c.body.shape.NbChildren() > 1);
  std::vector<TopoDS_Face> before;
  std::vector<TopoDS_Face> after;
  for (const TopoDS_Face& face : c.body.faces) {
    if (!cut.history->Modified(face).IsEmpty())
      before.push_back(face);
    for (const TopoDS_Shape& image : cut.history->Modified(face))
      after.push_back(TopoDS::Face(image));
  }
  const double length = cut.curve ? lengthOf(cut.curve->wire) : c.body.size;
  const ShapeSize pieces = measureSize(compoundOf(after), {1e-8});
  c.require("keeps its area", std::abs(pieces.area - measureSize(compoundOf(before), {1e-8}).area) <
                                  1e-7 * pieces.area + 2 * c.body.gaps * length);
  c.require("leaves no sliver",
            std::all_of(pieces.faces.begin(), pieces.faces.end(),
                        [](const FaceSize& face) { return face.area > 1e-7 * face.perimeter; }));
  const TopoDS_Shape& smaller = compoundOf(cut.left.size() < cut.right.size() ? cut.left : cut.right);
  if (cut.curve && lengthOf(freeEdgesOf(c.body.shape)) == 0)
    c.require("the curve is the rim of a side",
              std::abs(lengthOf(freeEdgesOf(smaller)) - length) <
                  1e-4 * length + 20 *
                                      std::max(gapOf(compoundOf(before)),
                                               BRep_Tool::MaxTolerance(compoundOf(before), TopAbs_EDGE)) *
                                      real(after.size()));
  if (c.random.chance(0.1) && c.body.faces.size() < 200 && isValid(throughStep(c.body.shape)))
    c.require("comes back valid from STEP", isValid(throughStep(cut.shape)));
}

/// A square with a round hole, wrapped or projected. It need not fit where it is put.
void sweepWrap(Case& c) {
  const ProjectedPoint origin = projectPoints(c.body.support, {seededPoint(c.random, c.body.faces)}).front();
  const double size = c.body.size * c.random.logUniform(0.005, 0.1);
  GeomLProp_SLProps ground(BRep_Tool::Surface(origin.face), origin.uv.X(), origin.uv.Y(), 1, 1e-12);
  if (!c.body.isValid || !ground.IsNormalDefined())
    return;
  WrapOptions options;
  options.at = origin.point;
  options.towards = gp_Vec(ground.Normal()).Crossed({c.random.uniform(-1, 1), 0.4, 0.7});
  if (c.random.chance(0.4))
    options.along = gp_Vec(ground.Normal()) * (origin.face.Orientation() == TopAbs_REVERSED ? 1 : -1);
  const TopoDS_Shape sketch = together({rectangle({-size, -size}, {size, size}), circle({0, 0}, size / 2)});
  WrapResult decal;
  try {
    c.tally.record("milliseconds", 1000 * timeOf([&] { decal = wrap(c.body.support, sketch, options); }));
  } catch (const Error& error) {
    for (const std::string cause : {"tears", "folds", "runs off", "misses", "silhouette", "sharp vertex"})
      if (error.message().find(cause) != std::string::npos)
        return c.tally.count("that do not fit: " + cause);
    c.tally.count("cases");
    throw;
  }
  c.tally.count("cases");
  const TrimResult cut = trimDecal(c.body.support.part(), c.body.support, decal);
  c.require("valid", isValid(cut.shape));
  if (decal.clipped) { // Its curves run on over a hole, whose rim then bounds it.
    const double most = std::pow(size * decal.greatestStretch, 2) * (4 - pi / 4);
    c.require("a hole is left out", options.along || areaOf(compoundOf(cut.left)) < 1.01 * most);
    return;
  }
  c.tally.record("edges", real(decal.curves.at(0).faces.size() + decal.curves.at(1).faces.size()));
  c.requireSound(decal.curves[0], decal.deviation);
  c.requireSound(decal.curves[1], decal.deviation);
  const double stretch = lengthOf(together(decal.wires)) / lengthOf(sketch);
  const double noise = 1e-3 + 10 * gapOf(compoundOf(decal.curves[0].faces)) / size;
  c.require("stretches as it says",
            stretch > decal.leastStretch - noise && stretch < decal.greatestStretch + noise);
  c.require("the wires are the decal's rim",
            std::abs(lengthOf(freeEdgesOf(compoundOf(cut.left))) / lengthOf(together(decal.wires)) - 1) <
                noise);
}

std::map<std::string, TopoDS_Shape> modelsOf(const std::string& filter, const std::string& folder) {
  std::map<std::string, TopoDS_Shape> models;
  const auto add = [&](const std::string& name, const std::function<TopoDS_Shape()>& make) {
    if (name.find(filter) != std::string::npos)
      models[name] = make();
  };
  add("built/ell", ell);
  add("built/plate", [] { return drilledPlate(5, 6); });
  add("built/rounded", roundedBox);
  add("built/vessel", vessel);
  add("built/wavy", [] { return patchesOf(faceOf(wavyPatch()), 3, 4); });
  add("built/sphere", [] { return patchesOf(faceOf(new Geom_SphericalSurface(gp_Ax3(), 10)), 2, 1); });
  std::vector<std::string> paths = sampleModelPaths();
  if (!folder.empty())
    for (const auto& entry : std::filesystem::directory_iterator(folder))
      if (entry.path().extension() != ".csv")
        paths.push_back(std::filesystem::absolute(entry.path()));
  for (const std::string& path : paths)
    add(path, [&] {
      TopoDS_Shape model = sampleModel(path);
      if (std::filesystem::path(path).extension() != ".iges")
        return model;
      BRepBuilderAPI_Sewing sewing(1e-4 * sizeOf(model));
      sewing.Add(model);
      sewing.Perform();
      return sewing.SewedShape();
    });
  return models;
}

int sweepTable(const std::filesystem::path& table) {
  Tally tally;
  std::ifstream rows(table);
  std::string known;
  std::optional<Support> part;
  std::string row;
  for (std::getline(rows, row); std::getline(rows, row);) {
    std::replace(row.begin(), row.end(), ',', ' ');
    std::istringstream fields(row);
    std::string name;
    std::array<double, 8> values{};
    fields >> name;
    for (double& value : values)
      fields >> value;
    const gp_Pnt from(values[0], values[1], values[2]);
    const gp_Pnt to(values[3], values[4], values[5]);
    if (name != std::exchange(known, name)) {
      const std::filesystem::path path = std::filesystem::absolute(table).parent_path() / name;
      TopoDS_Shape model;
      const double reading =
          timeOf([&] { model = sampleModel(exists(path) ? path.string() : "step/" + name); });
      part.emplace(model);
      tally.record("preparing over reading",
                   timeOf([&] { projectPoints(part.value_or(model), {from}); }) / reading);
    }
    try {
      double length = 0;
      const double time =
          1000 * timeOf([&] { length = shortestPath(part.value_or(TopoDS_Shape()), from, to).length; });
      tally.record("milliseconds", time);
      tally.record(name + ": time over the mesh method's", time / values[7]);
      tally.record("difference in length", std::abs(length / values[6] - 1));
      tally.require(row + " " + std::to_string(length), "within 0.3 %",
                    std::abs(length / values[6] - 1) < 0.003);
    } catch (const Error& error) {
      tally.fault(row, error.what());
    }
  }
  return tally.print();
}

} // namespace

int main(int argc, char** argv) {
  const auto argument = [&](int index, const char* otherwise) {
    return std::string(index < argc ? argv[index] : otherwise);
  };
  const std::string kind = argument(1, "paths");
  if (kind == "table")
    return sweepTable(argument(2, ""));
  const auto sweep = kind == "wraps"    ? sweepWrap
                     : kind == "cuts"   ? sweepCut
                     : kind == "curves" ? sweepCurve
                                        : sweepPath;
  Tally tally;
  for (const auto& [path, model] : modelsOf(argument(3, ""), argument(5, ""))) {
    std::vector<Body> bodies;
    std::vector<std::size_t> lots; // A body is drawn as often as it has faces.
    for (const TopoDS_Shape& shape : bodiesOf(model)) {
      const Body& body = bodies.emplace_back(shape);
      lots.resize(lots.size() + body.faces.size(), bodies.size() - 1);
    }
    for (unsigned long k = 0; k < std::stoul(argument(2, "10")) && !lots.empty(); ++k) {
      Random random(1000003 * std::stoul(argument(4, "0")) + 7919 * lots.size() + k);
      Case c{path + " " + std::to_string(k), bodies[lots[random.below(lots.size())]], random, tally};
      try {
        if (argc < 7 || k == std::stoul(argv[6]))
          if (const double seconds = timeOf([&] { sweep(c); }); seconds > 30)
            std::cout << c.name << ": took " << seconds << " s" << std::endl;
      } catch (const Error& error) {
        std::cout << c.name << ": refused: " << error.what() << std::endl;
        tally.count("refused");
      } catch (const Standard_Failure& failure) {
        tally.fault(c.name,
                    std::string("OCCT could not set it up or judge it: ") + detail::messageOf(failure));
      }
    }
  }
  if (100 * tally.countOf("refused") > tally.countOf("cases"))
    tally.fault("all", "more than a hundredth was refused");
  return tally.print();
}
