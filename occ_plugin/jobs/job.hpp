/// The work behind each verb. The tool and DRAW only fetch the inputs and put the outcome away.
#pragma once

#include "io/plot.hpp"
#include "jobs/settings.hpp"

#include <BRepTools_History.hxx>
#include <nlohmann/json.hpp>

namespace shapespline::jobs {

/// Indices in it count from 1.
using Report = nlohmann::ordered_json;

struct Job {
  Settings settings;
  std::vector<io::PointSet> sets;
  TopoDS_Shape model;               ///< What a curve is to lie on: a shape with faces,
  Handle(Geom_Surface) surface;     ///< or a surface.
  std::vector<TopoDS_Shape> curves; ///< To check, to approximate or to cut with.
  bool inPlane = false;             ///< Make curves in the plane, not in space.
};

struct Outcome {
  TopoDS_Shape shape;
  std::vector<Handle(Geom_Geometry)> curves; ///< In space; `shape` has their edges.
  std::vector<Handle(Geom2d_Curve)> planeCurves;
  TopoDS_Shape left; ///< The two sides of a cut.
  TopoDS_Shape right;
  Handle(BRepTools_History) history; ///< From the job's model, before it was sewn.

  Report report = Report::object();
  std::vector<std::string> warnings;
  std::string note;   ///< A hint for the tool's user, where nothing is wrong.
  io::Scene scene;    ///< Filled in if a plot was asked for.
  bool passes = true; ///< False if a checked curve misses the criterion.
};

Outcome run(Job job, const Message_ProgressRange& progress);

/// The sets of a file, or the one that `--curve` names.
std::vector<io::PointSet> readSets(const std::string& path, const Settings& settings);

/// The path of the plot, which must end in .svg.
const std::string& checkedPlotPath(const Settings& settings);

/// The message of the exception that is being handled, with indices from 1.
std::string describeException();

/// A few lines for people.
std::string summarise(const Report& report);

} // namespace shapespline::jobs
