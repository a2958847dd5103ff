/// The options of the tool and of the DRAW commands, as the user gave them.
#pragma once

#include "io/point_file.hpp"
#include "jobs/flags.hpp"

#include <shapespline/make_wire.hpp>

namespace shapespline::jobs {

struct Verb;

/// Faces and curves count from 1 here.
struct Settings {
  const Verb* verb = nullptr;
  /// Those that are options of the libraries. The fields below are for the front ends' own.
  Flags flags;

  io::ReadOptions reading;
  std::optional<long> curve;
  std::vector<long> faces;
  bool across = false;
  bool sew = false;
  std::optional<double> sewTolerance;
  bool splitRuns = false;
  std::optional<double> runTolerance;
  bool fit = false; ///< The curve is to pass near the points, not through them.
  std::string keep = "both";
  std::vector<std::string> with; ///< Files or DRAW shapes to cut with.
  std::string on;                ///< The file or DRAW shape that a curve to check lies on.
  bool cut = false;
  std::string plot;
  bool compare = false;

  [[nodiscard]] bool has(const char* flag) const { return flags.count(flag) > 0; }
  [[nodiscard]] bool hasAny(std::initializer_list<const char*> some) const;
  /// The one that is named, or the verb's default.
  [[nodiscard]] std::string method() const;
};

/// The libraries' options for a set of `count` points.
template <class Options>
Options optionsOf(const Settings& settings, std::size_t count = 0) {
  FlagSource source(settings.flags, count);
  Options options;
  fields::read(source, options);
  return options;
}

/// The same, for those verbs whose flags do not all go together. These throw for one that does not fit.
CurveOptions curveOptions(const Settings& settings, std::size_t count);
SurfaceOptions surfaceOptions(const Settings& settings, std::size_t count);
SurfaceFitOptions fitOptions(const Settings& settings, std::size_t count);
CheckOptions checkOptions(const Settings& settings);
SurfaceCheckOptions surfaceCheckOptions(const Settings& settings);
TraceOptions traceOptions(const Settings& settings);

/// `rounding` is the step that the points were rounded to, or 0.
WireOptions wireOptions(const Settings& settings, double rounding);

} // namespace shapespline::jobs
