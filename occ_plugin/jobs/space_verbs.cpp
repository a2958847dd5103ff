// The verbs for curves in the plane and in space.
#include "jobs/advice.hpp"
#include "jobs/peer.hpp"
#include "jobs/scene.hpp"
#include "jobs/verbs.hpp"

#include <shapespline/approximate.hpp>
#include <shapespline/hermite.hpp>
#include <shapespline/make_wire.hpp>

#include <BRepAdaptor_Curve.hxx>
#include <GeomAPI.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <gp_Pln.hxx>

namespace shapespline::jobs {
namespace {

using Curve = Handle(Geom_BSplineCurve);

int linesIn(const TopoDS_Wire& wire) {
  int lines = 0;
  for (TopExp_Explorer it(wire, TopAbs_EDGE); it.More(); it.Next())
    lines += BRepAdaptor_Curve(TopoDS::Edge(it.Current())).GetType() == GeomAbs_Line ? 1 : 0;
  return lines;
}

/// Collects the curves that a verb makes.
class Collector {
public:
  Collector(const Job& job, Outcome& outcome) : job_(job), outcome_(outcome) {}

  void add(const Curve& curve, Report& report, const WireOptions& options = {}) {
    reportCurve(*curve, report);
    const TopoDS_Wire wire = makeWire(curve, options);
    if (options.splitRuns) {
      report["edges"] = wire.NbChildren();
      report["straight_runs"] = linesIn(wire);
    }
    shapes_.push_back(edgeOrWire(wire));
    outcome_.curves.emplace_back(curve);
    if (job_.inPlane)
      outcome_.planeCurves.push_back(GeomAPI::To2d(curve, gp_Pln()));
    if (!job_.settings.plot.empty())
      addEdges(outcome_.scene, shapes_.back(), io::Stroke::Role::Curve);
  }

  void finish() { outcome_.shape = together(shapes_); }

private:
  const Job& job_;
  Outcome& outcome_;
  std::vector<TopoDS_Shape> shapes_;
};

void plotJudged(const Job& job, const io::PointSet& set, const Curve& curve, const ShapeReport& shape,
                const std::vector<Tangent>& tangents, io::Scene& scene) {
  if (job.settings.plot.empty())
    return;
  for (const gp_Pnt& point : set.points)
    scene.points.push_back(point.XYZ());
  addFailing(scene, curve, shape);
  if (job.settings.compare)
    addPeer(scene, set.points, job.settings.has("closed"), tangents);
}

void mentionRuns(const Curve& curve, double runTolerance, Report& report, Outcome& outcome) {
  const int runs = linesIn(makeWire(curve, {true, runTolerance}));
  if (runs == 0)
    return;
  report["straight_runs"] = runs;
  outcome.note = "--split-runs makes line edges of the straight runs, which OCCT sweeps and cuts better";
}

void requireInPlane(const Job& job, const std::vector<Tangent>& tangents) {
  for (const Tangent& tangent : tangents)
    if (job.inPlane && tangent.direction.Z() != 0)
      io::refuse(ErrorCode::InvalidOption, "a tangent has a z, but the curve is in the plane");
}

void fitCurve(const Job& job, const io::PointSet& set, Collector& collector, Report& report, Outcome& outcome,
              const Message_ProgressRange& progress) {
  FitOptions options = fitOptions(job.settings, set.points.size());
  requireInPlane(job, options.tangents);
  const FitResult result = fit(set.points, options, progress);
  report["method"] = "fit";
  reportFields<FitReport>(result, report);
  // A fit leaves about a hundredth of its distance unused.
  collector.add(result.curve, report,
                {job.settings.splitRuns, job.settings.runTolerance.value_or(0.01 * result.within)});
  warn(findWarnings(result), outcome);
  plotFit(job, set.points, result.within, outcome);
}

void drawCurve(const Job& job, const io::PointSet& set, Collector& collector, Report& report,
               Outcome& outcome, const Message_ProgressRange& progress) {
  const CurveOptions options = curveOptions(job.settings, set.points.size());
  requireInPlane(job, options.tangents);
  const CurveResult result = interpolate(set.points, options, progress);
  const RoundingReport rounding = roundingOf(set, options.closed);
  const WireOptions wire = wireOptions(job.settings, rounding.step);
  report["method"] = job.settings.method();
  collector.add(result.curve, report, wire);
  reportFields(result, report);
  // Judging a local method's curve takes far longer than drawing it, so a long one is left to `check`.
  ShapeReport shape;
  KnownFindings known{rounding};
  if (set.points.size() <= mostPointsSearched) {
    shape =
        checkShape(result.curve, set.points,
                   {options.closed, result.parameters, options.tolerance, options.monotone, options.limits});
    reportShape(shape, false, report);
    known.shape = &shape;
    if (!wire.splitRuns)
      mentionRuns(result.curve, wire.runTolerance, report, outcome);
  } else if (!promisesShape(result.method)) {
    report.erase("failing_spans");
  }
  warn(findWarnings(result, set.points, options, known), outcome);
  plotJudged(job, set, result.curve, shape, options.tangents, outcome.scene);
}

} // namespace

void drawCurves(const Job& job, Outcome& outcome, const Message_ProgressRange& progress) {
  Collector collector(job, outcome);
  forEachSet(job, outcome, progress,
             [&](const io::PointSet& set, Report& report, const Message_ProgressRange& range) {
               drawCurve(job, set, collector, report, outcome, range);
             });
  collector.finish();
}

void fitCurves(const Job& job, Outcome& outcome, const Message_ProgressRange& progress) {
  Collector collector(job, outcome);
  forEachSet(job, outcome, progress,
             [&](const io::PointSet& set, Report& report, const Message_ProgressRange& range) {
               fitCurve(job, set, collector, report, outcome, range);
             });
  collector.finish();
}

void plotFit(const Job& job, const std::vector<gp_Pnt>& points, double within, Outcome& outcome) {
  if (job.settings.plot.empty())
    return;
  for (const gp_Pnt& point : points)
    outcome.scene.points.push_back(point.XYZ());
  if (job.settings.compare && !addPeerFit(outcome.scene, points, job.settings.has("closed"), within))
    outcome.warnings.push_back(io::text("OCCT's fit in the plot is of about ", mostPeerPoints,
                                        " of the points, since all would take minutes"));
}

void drawHermite(const Job& job, Outcome& outcome, const Message_ProgressRange& progress) {
  Collector collector(job, outcome);
  forEachSet(job, outcome, progress,
             [&](const io::PointSet& set, Report& report, const Message_ProgressRange& range) {
               std::vector<HermitePoint> data;
               for (std::size_t i = 0; i + 2 < set.points.size(); i += 3) {
                 data.push_back({set.points[i], set.points[i + 1].XYZ(), set.points[i + 2].XYZ()});
                 outcome.scene.points.push_back(set.points[i].XYZ());
               }
               const HermiteResult result =
                   interpolateHermite(data, optionsOf<HermiteOptions>(job.settings), range);
               collector.add(result.curve, report);
               report["subdivided_spans"] = fromOne(result.subdividedSpans);
               report["parameters"] = result.parameters;
             });
  collector.finish();
}

void approximateEdges(const Job& job, Outcome& outcome, const Message_ProgressRange& progress) {
  Collector collector(job, outcome);
  const std::vector<TopoDS_Edge> edges = io::edgesOf(job.curves.at(0));
  Message_ProgressScope scope(progress, nullptr, static_cast<double>(edges.size()));
  for (const TopoDS_Edge& edge : edges) {
    const ApproximationResult result = approximate(
        BRepAdaptor_Curve(edge),
        {FlagSource(job.settings.flags, 0).number("tolerance").value_or(ApproximationOptions().tolerance)},
        scope.Next());
    if (edge.Orientation() == TopAbs_REVERSED)
      result.curve->Reverse();
    Report report;
    collector.add(result.curve, report);
    report["deviation"] = result.deviation;
    outcome.report["curves"].push_back(std::move(report));
  }
  collector.finish();
}

void checkCurve(const Job& job, Outcome& outcome, const Message_ProgressRange& progress) {
  if (!job.settings.on.empty())
    return checkOnSurface(job, outcome, progress);
  requireOneSet(job);
  const Curve curve = io::joined(job.curves.at(0));
  forEachSet(job, outcome, progress,
             [&](const io::PointSet& set, Report& report, const Message_ProgressRange& range) {
               const ShapeReport shape = checkShape(curve, set.points, checkOptions(job.settings), range);
               reportShape(shape, true, report);
               outcome.passes = shape.failingSpans.empty();
               if (!job.settings.plot.empty())
                 addEdges(outcome.scene, job.curves[0], io::Stroke::Role::Curve);
               plotJudged(job, set, curve, shape, {}, outcome.scene);
             });
  outcome.report["passes"] = outcome.passes;
}

} // namespace shapespline::jobs
