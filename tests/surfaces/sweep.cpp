// Seeded curves and cuts on the curved faces of OCCT's sample models.
//
//     sweep curves|cuts [STRIDE [MODEL [SEED]]]
//
// takes every STRIDE-th face of the models whose path holds MODEL. It prints each fault, then the counts
// and the median ratios to OCCT in the same run, and exits with 1 if there was a fault.
#include "occt_collections.hpp"
#include "support/surfaces.hpp"
#include "support/tally.hpp"

#include <shapespline/check_surface_shape.hpp>
#include <shapespline/geodesic.hpp>
#include <shapespline/trim.hpp>

#include <BRepAdaptor_Curve.hxx>
#include <BRepAlgoAPI_Splitter.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Compound.hxx>

#include <map>

using namespace shapespline;
using namespace support;

namespace {

struct Case {
  std::string name;
  TopoDS_Shape model;
  TopoDS_Face face;
  UvList pairs;
  SurfaceOptions options;
};

/// Judged side by side, so that this does not rest on what the methods report of themselves.
bool polygonIsInside(const Case& c) {
  SurfaceOptions options = c.options;
  options.cornerAngle = 1e-9;
  try {
    const SurfaceResult polygon = interpolateOnSurface(c.face, c.pairs, options);
    return polygon.outsideSpans.empty() || liesInside(polygon.wire, c.face, 0);
  } catch (const Error& error) {
    if (error.code() != ErrorCode::LeavesSurface)
      throw;
    return false;
  }
}

void sweepCurves(const Case& c, Tally& tally) {
  tally.count("point sets");
  if (!polygonIsInside(c))
    return;
  tally.count("polygon inside the face");
  const SurfaceCheckOptions check{c.options.closed, 1e-7, {}, {}};
  TopoDS_Edge occt;
  const double occtTime = bestTimeOf([&] { occt = occtEdge(c.face, c.pairs, c.options.closed); });
  const ShapeReport occtShape = checkShape(c.face, occt, c.pairs, check);
  tally.count("occt: keeps the shape, inside", occtShape.failingSpans.empty() && liesInside(occt, c.face));
  tally.count("occt: deviation at most 1e-6", sampledDeviation(occt, c.face).second <= 1e-6);
  const BRepAdaptor_Curve occtCurve(occt);

  const std::map<std::string, SurfaceMethod> methods{
      {"intrinsic", Intrinsic{}}, {"vd", VariableDegree{}}, {"nu", Nu{}}};
  for (const auto& [name, method] : methods) {
    SurfaceOptions options = c.options;
    options.method = method;
    SurfaceResult result;
    tally.record(name + ": time over occt's",
                 bestTimeOf([&] { result = interpolateOnSurface(c.face, c.pairs, options); }) / occtTime);
    const ShapeReport shape = checkShape(c.face, result.wire, c.pairs, check);
    const bool keeps = shape.failingSpans.empty() && liesInside(result.wire, c.face);
    if (name == "intrinsic")
      tally.require(c.name, name + ": keeps the shape, inside", keeps);
    else
      tally.count(name + ": keeps the shape, inside", keeps);
    const auto [share, deviation] = sampledDeviation(result.wire, c.face);
    tally.require(c.name, name + ": valid, deviation at most 1e-6",
                  isValid(result.wire) && share <= 1 && deviation <= 1e-6);
    tally.require(c.name, name + ": reports its failing spans", result.failingSpans == shape.failingSpans);
    tally.record(name + ": deviation", deviation);
    tally.record(name + ": energy over occt's", shape.bendingEnergy / occtShape.bendingEnergy);
    if (occtCurve.GetType() == GeomAbs_BSplineCurve)
      tally.record(name + ": poles over occt's", double(result.curve->NbPoles()) / occtCurve.NbPoles());
  }
}

/// What a cut takes out of a model, and what it puts in.
std::pair<TopoDS_Shape, TopoDS_Shape> changedFaces(const Case& c, const TrimResult& result) {
  const BRep_Builder builder;
  TopoDS_Compound before;
  TopoDS_Compound after;
  builder.MakeCompound(before);
  builder.MakeCompound(after);
  for (const TopoDS_Face& face : facesOf(c.model)) {
    if (!result.history->Modified(face).IsEmpty())
      builder.Add(before, face);
    for (const TopoDS_Shape& image : result.history->Modified(face))
      builder.Add(after, image.Oriented(face.Orientation()));
  }
  return {before, after};
}

bool meshes(const TopoDS_Shape& shape, double deflection) {
  const TopoDS_Shape copy = BRepBuilderAPI_Copy(shape, false);
  const BRepMesh_IncrementalMesh mesh(copy, deflection);
  const std::vector<TopoDS_Face> faces = facesOf(copy);
  TopLoc_Location location;
  return std::all_of(faces.begin(), faces.end(), [&](const TopoDS_Face& face) {
    return !BRep_Tool::Triangulation(face, location).IsNull();
  });
}

/// A curve may cross itself only if its polygon does.
bool polygonCuts(const Case& c) {
  TrimOptions options{true, c.options};
  options.curve.cornerAngle = 1e-9;
  try {
    return !trim(c.face, c.face, c.pairs, options).shape.IsNull();
  } catch (const Error&) {
    return false;
  }
}

struct Whole {
  double area;
  double volume;
  bool survivesStep;
};

void sweepCuts(const Case& c, const Whole& whole, Tally& tally) {
  tally.count("point sets");
  if (!polygonIsInside(c))
    return;
  tally.count("polygon inside the face");
  TrimResult result;
  double time = 0;
  try {
    time = timeOf([&] { result = trim(c.model, c.face, c.pairs, {true, c.options}); });
  } catch (const Error& error) {
    if (error.code() != ErrorCode::InvalidCut)
      throw;
    if (std::pow(BRep_Tool::Tolerance(c.face), 2) > areaOf(c.face))
      return tally.count("refused: the face is smaller than its own tolerance");
    const auto says = [&](const char* words) { return error.message().find(words) != std::string::npos; };
    tally.count(says("carried on")       ? "refused: its extension crosses it"
                : says("crosses itself") ? "refused: crosses itself"
                                         : "refused: does not divide");
    if (says("carried on") ? false : says("crosses itself") ? polygonCuts(c) : c.options.closed)
      tally.fault(c.name, error.message());
    return;
  }
  tally.count("cut");
  tally.record("time over the curve's and BRepAlgoAPI_Splitter's",
               time / timeOf([&] {
                 occt::ShapeList arguments;
                 occt::ShapeList tools;
                 arguments.Append(c.model);
                 tools.Append(interpolateOnSurface(c.face, c.pairs, c.options).wire);
                 BRepAlgoAPI_Splitter splitter;
                 splitter.SetArguments(arguments);
                 splitter.SetTools(tools);
                 splitter.SetNonDestructive(true);
                 splitter.Build();
               }));
  const auto [before, after] = changedFaces(c, result);
  tally.require(c.name, "valid", isValid(result.shape));
  tally.require(c.name, "keeps its area", std::abs(areaOf(after) - areaOf(before)) <= 1e-6 * whole.area);
  tally.require(c.name, "keeps its volume",
                whole.volume == 0 ||
                    std::abs(volumeOf(result.shape) - whole.volume) <= 1e-6 * std::abs(whole.volume));
  const double deflection = 2e-3 * std::sqrt(areaOf(c.face));
  tally.require(c.name, "meshes", meshes(after, deflection) || !meshes(before, deflection));
  tally.count("of a model that comes back valid from STEP", whole.survivesStep);
  if (whole.survivesStep)
    tally.require(c.name, "comes back valid from STEP", isValid(throughStep(result.shape)));
}

} // namespace

int main(int argc, char** argv) {
  const std::vector<std::string> arguments(argv, argv + argc);
  const bool cuts = argc > 1 && arguments[1] == "cuts";
  const std::size_t stride = argc > 2 ? std::stoul(arguments[2]) : 1;
  const std::uint64_t seed = argc > 4 ? std::stoul(arguments[4]) : 0;
  Tally tally;
  for (const std::string& path : sampleModelPaths()) {
    if (argc > 3 && path.find(arguments[3]) == std::string::npos)
      continue;
    const TopoDS_Shape model = sampleModel(path);
    const std::vector<TopoDS_Face> faces = curvedFacesOf(model);
    if (faces.empty() || (cuts && !isValid(model)))
      continue;
    const Whole whole =
        cuts ? Whole{areaOf(model), TopExp_Explorer(model, TopAbs_SOLID).More() ? volumeOf(model) : 0,
                     isValid(throughStep(model))}
             : Whole{};
    for (std::size_t i = seed % stride; i < faces.size(); i += stride)
      for (const bool closed : {false, true}) {
        Random random(1000003 * seed + 2 * i + (closed ? 1 : 0));
        Case c{path + " curved face " + std::to_string(i) + (closed ? " closed" : " open"),
               model,
               faces[i],
               seededPairs(random, 8, closed, faces[i]),
               {}};
        c.options.closed = closed;
        try {
          if (!c.pairs.empty())
            cuts ? sweepCuts(c, whole, tally) : sweepCurves(c, tally);
        } catch (const Standard_Failure& failure) {
          tally.fault(c.name, shapespline::detail::messageOf(failure));
        }
      }
  }
  return tally.print();
}
