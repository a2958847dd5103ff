// Sketches, and points that are placed as a sketch is.
#include "jobs/advice.hpp"
#include "jobs/faces.hpp"
#include "jobs/scene.hpp"
#include "jobs/verbs.hpp"

#include <shapespline/surface_warnings.hpp>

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
  auto options = optionsOf<TrimOptions>(job.settings);
  options.curve.tolerance = optionsOf<WrapOptions>(job.settings).tolerance;
  const TrimResult cut = trimDecal(job.model, support, decal, options, progress);
  takeCut(job, decal.facing.empty() ? support : Support(decal.facing), cut, outcome);
}

/// A sketch that is to cut is clipped if it does not fit as a whole.
WrapResult wrapOrClip(const Job& job, const Support& support, const TopoDS_Shape& sketch, bool cuts,
                      Outcome& outcome, const Message_ProgressRange& progress) {
  auto options = optionsOf<WrapOptions>(job.settings);
  try {
    return wrap(support, sketch, options, progress);
  } catch (const Error& error) {
    if (!cuts || options.clip ||
        (error.code() != ErrorCode::LeavesSurface && error.code() != ErrorCode::NoSolution))
      throw;
  }
  options.clip = true;
  outcome.warnings.emplace_back("the sketch overhangs the faces, and cuts where it is on them");
  return wrap(support, sketch, options);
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
  const TopoDS_Shape sketch = job.sets.empty() ? job.curves.at(0) : drawSketch(job, outcome, scope.Next());
  const WrapResult decal = wrapOrClip(job, support, sketch, cuts, outcome, scope.Next());

  std::vector<TopoDS_Face> faces;
  std::vector<TopoDS_Shape> wires;
  for (const SurfaceCurve& curve : decal.curves) {
    faces.insert(faces.end(), curve.faces.begin(), curve.faces.end());
    wires.push_back(curve.wire);
  }
  outcome.shape = together(wires);
  report["wires"] = wires.size();
  if (!job.model.IsNull())
    report["on_faces"] = numbersOf(faces, job.model).get<std::set<int>>();
  reportFields(decal, report);
  if (!cuts)
    warn(findWarnings(decal), outcome);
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
