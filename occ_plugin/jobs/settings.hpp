/// The options of the tool and of the DRAW commands, as the user gave them.
#pragma once

#include "io/point_file.hpp"

#include <shapespline/check_surface_shape.hpp>
#include <shapespline/fit_on_surface.hpp>
#include <shapespline/geodesic.hpp>
#include <shapespline/interpolate.hpp>
#include <shapespline/make_wire.hpp>
#include <shapespline/wrap.hpp>

#include <optional>
#include <string>
#include <vector>

namespace shapespline::jobs {

enum class Verb { Curve, Check, Hermite, Approximate, Geodesic, Surface, Trim, Faces, Wrap, Fit };

/// Points and faces count from 1 here. Lists are text, with commas or blanks between their numbers.
struct Settings {
  Verb verb = Verb::Curve;
  io::ReadOptions reading;
  std::optional<long> curve;
  std::vector<long> faces;
  bool across = false;
  bool sew = false;
  std::optional<double> sewTolerance;
  std::optional<double> maxDistance;
  std::optional<double> tolerance;

  std::string method;
  std::optional<int> continuity;
  std::optional<double> alpha;
  std::optional<std::string> before;
  std::optional<std::string> after;
  std::optional<std::string> degrees;
  std::optional<std::string> tensions;

  bool closed = false;
  std::string parametrisation;
  std::optional<std::string> parameters;
  std::vector<std::string> tangents;
  std::optional<std::string> corners;
  std::optional<double> cornerAngle;
  std::optional<std::string> monotone;
  std::optional<double> wrongTurning;
  std::optional<double> bow;
  std::optional<double> straightness;
  bool noAutomaticCorners = false;
  bool splitRuns = false;
  std::optional<double> runTolerance;

  bool fit = false; ///< On a surface; `within` implies it.
  std::optional<double> within;
  std::optional<std::string> exact;

  std::optional<double> z;
  std::optional<double> c;
  std::optional<std::string> direction;
  std::optional<double> length;
  std::string keep = "both";
  bool noExtend = false;
  std::vector<std::string> with; ///< Files or DRAW shapes to cut with.
  std::string on;                ///< The file or DRAW shape that a curve to check lies on.

  std::optional<std::string> at;
  std::optional<std::string> towards;
  std::optional<std::string> along;
  bool clip = false;
  bool cut = false;

  std::string plot;
  bool compare = false;
};

/// The library's options for a set of `count` points. These throw for an option that does not fit the method.
CurveOptions curveOptions(const Settings& settings, std::size_t count);
SurfaceOptions surfaceOptions(const Settings& settings, std::size_t count);
SurfaceFitOptions fitOptions(const Settings& settings, std::size_t count);
CheckOptions checkOptions(const Settings& settings);
SurfaceCheckOptions surfaceCheckOptions(const Settings& settings);
TraceOptions traceOptions(const Settings& settings);
WrapOptions wrapOptions(const Settings& settings);

/// `rounding` is the step that the points were rounded to, or 0.
WireOptions wireOptions(const Settings& settings, double rounding);

/// The curve is to pass near the points, not through them.
bool isFit(const Settings& settings);

/// The method tries to meet the shape criterion, and lists the spans that miss it.
bool judgesItself(const Settings& settings);

/// Two or three numbers; `name` is the option's, for the error.
gp_XYZ readVector(const std::string& text, const char* name);

} // namespace shapespline::jobs
