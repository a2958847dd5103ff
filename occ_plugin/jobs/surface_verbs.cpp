// The verbs for curves on faces and parts.
#include "jobs/advice.hpp"
#include "jobs/faces.hpp"
#include "jobs/peer.hpp"
#include "jobs/scene.hpp"
#include "jobs/verbs.hpp"

#include <shapespline/measure_size.hpp>
#include <shapespline/surface_warnings.hpp>

#include <BRep_Tool.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

namespace shapespline::jobs {
namespace {

using io::refuse;
using Role = io::Stroke::Role;

/// Calls `body` with the set's points, or with its (u, v) pairs.
template <class Body>
auto withPoints(const Job& job, const io::PointSet& set, const Body& body) {
  if (!isUv(job, set))
    try {
      return body(set.points);
    } catch (const Error& error) {
      throw error.code() == ErrorCode::PointOffFace && set.dimension == 2
          ? error.within("the pairs were read as x and y, since there is no --uv")
          : error;
    }
  std::vector<gp_Pnt2d> pairs;
  pairs.reserve(set.points.size());
  for (const gp_Pnt& point : set.points)
    pairs.emplace_back(point.X(), point.Y());
  return body(pairs);
}

template <class Result>
void reportDelivered(const Job& job, const Support& support, const Result& result, Report& report) {
  report["edges"] = result.wire.NbChildren();
  if (!support.part().IsNull())
    report["on_faces"] = numbersOf(result.faces, job.model);
  reportCurve(*result.curve, report);
  reportFields(result, report);
  // On a face that stands alone it is rare, and only reported if it happens.
  if (support.part().IsNull() && report.value("resting_spans", Report()).empty())
    report.erase("resting_spans");
}

/// A path between two points is reported as a polygon with one side.
void reportPath(const Job& job, const Support& support, const GeodesicResult& path, Report& report) {
  report["outside_spans"] = path.leavesFace ? Report{1} : Report::array();
  report["resting_spans"] = path.rests ? Report{1} : Report::array();
  reportDelivered(job, support, path, report);
}

void describe(const Job& job, const io::PointSet& set, const Support& support, const SurfaceResult& result,
              Report& report, Outcome& outcome) {
  report["method"] = job.settings.method();
  reportDelivered(job, support, result, report);
  const SurfaceOptions options = surfaceOptions(job.settings, set.points.size());
  const RoundingReport rounding = isUv(job, set) ? RoundingReport() : roundingOf(set, options.closed);
  warn(findWarnings(result, set.points, options, {rounding}), outcome);
  if (job.settings.plot.empty())
    return;
  io::Scene& scene = outcome.scene;
  addEdges(scene, result.wire, Role::Curve, &support);
  ShapeReport failing{{}, result.failingSpans};
  for (const std::size_t i : result.failingSpans) {
    SpanShape& span = failing.spans.emplace_back();
    span.first = result.parameters[i];
    span.last = i + 1 < result.parameters.size() ? result.parameters[i + 1] : result.curve->LastParameter();
    span.passes = false;
  }
  addFailing(scene, result.curve, failing);
  for (const double t : result.parameters)
    scene.points.push_back(result.exact.evaluate(t).point.XYZ());
  if (job.settings.compare && support.part().IsNull())
    addPeer(scene, result, options, support);
  else if (job.settings.compare)
    addPeer(scene, set.points, options.closed, options.tangents);
}

TopoDS_Wire fitSet(const Job& job, const io::PointSet& set, const Support& support, Report& report,
                   Outcome& outcome, const Message_ProgressRange& progress) {
  const SurfaceFitOptions options = fitOptions(job.settings, set.points.size());
  const SurfaceFitResult result = withPoints(
      job, set, [&](const auto& points) { return fitOnSurface(support, points, options, progress); });
  report["method"] = "fit";
  reportDelivered(job, support, result, report);
  warn(findWarnings(result), outcome);
  if (job.settings.plot.empty())
    return result.wire;
  addEdges(outcome.scene, result.wire, Role::Curve, &support);
  std::vector<gp_Pnt> points = set.points;
  for (gp_Pnt& point : points)
    point = isUv(job, set) ? surfaceOf(support)->Value(point.X(), point.Y()) : point;
  plotFit(job, points, result.within, outcome);
  return result.wire;
}

void finishScene(const Job& job, const Support& support, io::Scene& scene) {
  if (!job.settings.plot.empty())
    addSupport(scene, support, job.model);
}

/// The faces on one side of a cut. Their number and area go into the report.
TopoDS_Shape sideOf(const Support& support, const std::vector<TopoDS_Face>& faces, const std::string& name,
                    Report& report) {
  TopoDS_Shape side = support.part().IsNull() ? together({faces.begin(), faces.end()}) : io::patchesOf(faces);
  report[name + "_faces"] = faces.size();
  report[name + "_area"] = measureSize(side).area;
  return side;
}

TrimResult trimThrough(const TopoDS_Shape& model, const Support& support, const std::vector<gp_Pnt>& points,
                       const TrimOptions& options, const Message_ProgressRange& progress) {
  return trim(model, support, points, options, progress);
}

TrimResult trimThrough(const TopoDS_Shape& model, const Support& support, const std::vector<gp_Pnt2d>& pairs,
                       const TrimOptions& options, const Message_ProgressRange& progress) {
  if (support.face().IsNull())
    refuse(ErrorCode::UnsupportedOption, "(u, v) pairs need one face; across faces, give points in space");
  return trim(model, support.face(), pairs, options, progress);
}

} // namespace

void takeCut(const Job& job, const Support& support, const TrimResult& cut, Outcome& outcome) {
  outcome.left = sideOf(support, cut.left, "left", outcome.report);
  outcome.right = sideOf(support, cut.right, "right", outcome.report);
  outcome.history = cut.history;
  const std::string& keep = job.settings.keep;
  outcome.shape = keep == "both"                       ? cut.shape
                  : keep == "left" || keep == "inside" ? outcome.left
                                                       : outcome.right;
  warn(checkTrimmed(job.model, outcome.shape), outcome);
}

void drawOnSurface(const Job& job, Outcome& outcome, const Message_ProgressRange& progress) {
  const Support support = supportOf(job, outcome.report);
  std::vector<TopoDS_Shape> shapes;
  forEachSet(job, outcome, progress,
             [&](const io::PointSet& set, Report& report, const Message_ProgressRange& range) {
               if (job.settings.fit)
                 return shapes.push_back(edgeOrWire(fitSet(job, set, support, report, outcome, range)));
               const SurfaceOptions options = surfaceOptions(job.settings, set.points.size());
               const SurfaceResult result = withPoints(job, set, [&](const auto& points) {
                 return interpolateOnSurface(support, points, options, range);
               });
               describe(job, set, support, result, report, outcome);
               shapes.push_back(edgeOrWire(result.wire));
             });
  outcome.shape = together(shapes);
  finishScene(job, support, outcome.scene);
}

void drawGeodesics(const Job& job, Outcome& outcome, const Message_ProgressRange& progress) {
  const TraceOptions options = traceOptions(job.settings);
  const Support support = supportOf(job, outcome.report);
  std::vector<TopoDS_Shape> shapes;
  forEachSet(job, outcome, progress,
             [&](const io::PointSet& set, Report& report, const Message_ProgressRange& range) {
               const std::optional<gp_XYZ> direction = FlagSource(job.settings.flags, 0).vector("direction");
               if (direction ? set.points.size() != 1 : set.points.size() < 2)
                 refuse(ErrorCode::InvalidOption,
                        "a geodesic takes two points or more, or one point and --direction; got ",
                        set.points.size());
               withPoints(job, set, [&](const auto& points) {
                 if (points.size() > 2) {
                   const GeodesicPolygonResult result = geodesicPolygon(support, points, options, range);
                   reportDelivered(job, support, result, report);
                   warn(findWarnings(result), outcome);
                   return shapes.push_back(edgeOrWire(result.wire));
                 }
                 const GeodesicResult path =
                     direction ? traceGeodesic(support, points[0], *direction, options, range)
                               : shortestPath(support, points[0], points[1], options, range);
                 reportPath(job, support, path, report);
                 warn(findWarnings(path), outcome);
                 shapes.push_back(edgeOrWire(path.wire));
               });
               for (const char* said : {"leaves_face", "rests"}) // The lists of spans say that.
                 report.erase(said);
               if (!direction)
                 report.erase("reached_boundary");
             });
  outcome.shape = together(shapes);
  if (job.settings.plot.empty())
    return;
  addEdges(outcome.scene, outcome.shape, Role::Curve, &support);
  for (TopExp_Explorer it(outcome.shape, TopAbs_VERTEX); it.More(); it.Next())
    outcome.scene.points.push_back(BRep_Tool::Pnt(TopoDS::Vertex(it.Current())).XYZ());
  addSupport(outcome.scene, support, job.model);
}

void checkOnSurface(const Job& job, Outcome& outcome, const Message_ProgressRange& progress) {
  requireOneSet(job);
  if (job.settings.compare)
    refuse(ErrorCode::UnsupportedOption, "--compare is not an option of a check on a surface");
  const Support support = supportOf(job, outcome.report);
  forEachSet(job, outcome, progress,
             [&](const io::PointSet& set, Report& report, const Message_ProgressRange& range) {
               const ShapeReport shape = withPoints(job, set, [&](const auto& points) {
                 return checkShape(support, job.curves.at(0), points, surfaceCheckOptions(job.settings),
                                   range);
               });
               reportShape(shape, true, report);
               outcome.passes = shape.failingSpans.empty();
               if (job.settings.plot.empty())
                 return;
               addEdges(outcome.scene, job.curves[0], Role::Curve, &support);
               for (const gp_Pnt& point : set.points)
                 outcome.scene.points.push_back(
                     (isUv(job, set) ? surfaceOf(support)->Value(point.X(), point.Y()) : point).XYZ());
               addFailing(outcome.scene, job.curves[0], shape);
             });
  outcome.report["passes"] = outcome.passes;
  finishScene(job, support, outcome.scene);
}

void trimModel(const Job& job, Outcome& outcome, const Message_ProgressRange& progress) {
  if (job.sets.empty() == job.curves.empty())
    refuse(ErrorCode::InvalidOption, "give either points or --with to cut with");
  if (job.sets.empty() && job.settings.fit)
    refuse(ErrorCode::UnsupportedOption, "--within and --fit need points, not --with");
  if (job.model.IsNull())
    refuse(ErrorCode::InvalidGeometry, "a surface cannot be trimmed; make a face of it");
  const Support support = supportOf(job, outcome.report);
  auto options = optionsOf<TrimOptions>(job.settings);
  Message_ProgressScope scope(progress, nullptr, 3);
  TrimResult result;
  std::vector<TopoDS_Shape> curves = job.curves;
  forEachSet(job, outcome, scope.Next(),
             [&](const io::PointSet& set, Report& report, const Message_ProgressRange& range) {
               if (job.settings.fit)
                 return curves.push_back(fitSet(job, set, support, report, outcome, range));
               options.curve = surfaceOptions(job.settings, set.points.size());
               const SurfaceResult curve = withPoints(job, set, [&](const auto& points) {
                 if (job.sets.size() > 1)
                   return interpolateOnSurface(support, points, options.curve, range);
                 result = trimThrough(job.model, support, points, options, range);
                 return result.curve.value_or(SurfaceResult());
               });
               describe(job, set, support, curve, report, outcome);
               curves.push_back(curve.wire);
             });
  if (result.shape.IsNull())
    result = trim(job.model, support, curves, options, scope.Next());
  takeCut(job, support, result, outcome);
  for (std::size_t i = 0; i < job.curves.size() && !job.settings.plot.empty(); ++i)
    addEdges(outcome.scene, job.curves[i], Role::Curve, &support);
  finishScene(job, support, outcome.scene);
}

} // namespace shapespline::jobs
