// Sketches, and points that are placed as a sketch is.
#include "jobs/faces.hpp"
#include "jobs/scene.hpp"
#include "jobs/verbs.hpp"

#include <shapespline/wrap.hpp>

#include <set>

namespace shapespline::jobs {
namespace {

using io::refuse;

/// The faces that are named, or all.
Support wholeSupportOf(const Job& job, Report& report) {
  Job whole{job.settings, {}, job.model, job.surface, {}};
  whole.settings.across = job.surface.IsNull() && (job.settings.across || job.settings.faces.empty());
  return supportOf(whole, report);
}

/// The curves through the job's points, as `curve` draws them.
TopoDS_Shape drawSketch(const Job& job, Outcome& outcome, const Message_ProgressRange& progress) {
  Job flat{job.settings, job.sets, {}, {}, {}};
  Settings& settings = flat.settings;
  settings.faces.clear();
  settings.plot.clear();
  settings.across = settings.sew = false;
  Outcome drawn;
  drawCurves(flat, drawn, progress);
  outcome.warnings = drawn.warnings;
  return drawn.shape;
}

void cutWith(const Job& job, const Support& support, const WrapResult& decal, Outcome& outcome,
             const Message_ProgressRange& progress) {
  if (job.model.IsNull())
    refuse(ErrorCode::InvalidGeometry, "a surface cannot be trimmed; make a face of it");
  if (decal.overlap)
    refuse(ErrorCode::InvalidCut, "two loops of the sketch cross near (", decal.overlap->X(), ", ",
           decal.overlap->Y(), "), so it has no inside; unite them first");
  const Support faces = decal.facing.empty() ? support : Support(decal.facing);
  auto options = optionsOf<TrimOptions>(job.settings);
  options.curve.tolerance = optionsOf<WrapOptions>(job.settings).tolerance;
  takeCut(job, faces, trim(job.model, faces, decal.wires, options, progress), outcome);
}

} // namespace

void placePoints(Job& job) {
  Report ignored;
  const Support support = wholeSupportOf(job, ignored);
  if (job.sets.empty())
    refuse(ErrorCode::UnsupportedOption, "--at and --along place points; for a curve, use wrap");
  for (io::PointSet& set : job.sets) {
    if (isUv(job, set))
      refuse(ErrorCode::UnsupportedOption, "--at and --along place the points of a sketch, not (u, v) pairs");
    set.points = wrapPoints(support, set.points, optionsOf<WrapOptions>(job.settings));
    set.dimension = 3;
  }
}

void wrapSketch(const Job& job, Outcome& outcome, const Message_ProgressRange& progress) {
  const Settings& settings = job.settings;
  if (!settings.hasAny({"at", "along"}))
    refuse(ErrorCode::InvalidOption, "say where the sketch goes, with --at or --along");
  if (job.sets.empty() && settings.hasAny({"closed", "corners", "corner-angle"}))
    refuse(ErrorCode::UnsupportedOption,
           "--closed, --corners and --corner-angle are options of points, not of edges");
  Message_ProgressScope scope(progress, nullptr, 3);
  Report& report = outcome.report;
  const Support support = wholeSupportOf(job, report);
  const bool cuts = settings.cut || settings.keep != "both";
  auto options = optionsOf<WrapOptions>(settings);
  options.clip = options.clip || cuts;
  const TopoDS_Shape sketch = job.sets.empty() ? job.curves.at(0) : drawSketch(job, outcome, scope.Next());
  const WrapResult decal = wrap(support, sketch, options, scope.Next());

  std::vector<TopoDS_Face> faces;
  for (const SurfaceCurve& curve : decal.curves)
    faces.insert(faces.end(), curve.faces.begin(), curve.faces.end());
  outcome.shape = together(decal.wires);
  report["wires"] = decal.wires.size();
  if (!job.model.IsNull())
    report["on_faces"] = numbersOf(faces, job.model).get<std::set<int>>();
  reportFields(decal, report);
  if (decal.clipped && !settings.has("clip"))
    outcome.warnings.emplace_back("the sketch overhangs the faces, and cuts where it is on them");
  if (!settings.plot.empty()) {
    addEdges(outcome.scene, outcome.shape, io::Stroke::Role::Curve);
    addSupport(outcome.scene, support.face().IsNull() ? support : Support(faces), job.model);
    // A sketch's bends are as they were drawn, and need no comb.
    for (io::Stroke& stroke : outcome.scene.strokes)
      for (io::CombSample& sample : stroke.samples)
        sample.curvature = {};
  }
  if (cuts)
    cutWith(job, support, decal, outcome, scope.Next());
}

} // namespace shapespline::jobs
