#include "jobs/settings.hpp"

#include "io/fail.hpp"
#include "io/fields.hpp"

#include <algorithm>
#include <cmath>

namespace shapespline::jobs {
namespace {

using io::refuse;

std::vector<double> readList(std::string text, const char* name) {
  std::replace(text.begin(), text.end(), ',', ' ');
  std::istringstream words(text);
  std::vector<double> values;
  for (std::string word; words >> word;) {
    const io::Field field = io::readField(word);
    if (!field.isNumber())
      refuse(ErrorCode::InvalidOption, "--", name, " has '", word, "' where a number should be");
    values.push_back(field.value);
  }
  if (values.empty())
    refuse(ErrorCode::InvalidOption, "--", name, " has no numbers");
  return values;
}

std::vector<int> readCounts(const std::string& text, const char* name) {
  std::vector<int> counts;
  for (const double value : readList(text, name)) {
    if (value < 1 || value > 1e9 || value != std::floor(value))
      refuse(ErrorCode::InvalidOption, "--", name, " takes whole numbers from 1, not ", value);
    counts.push_back(static_cast<int>(value));
  }
  return counts;
}

/// The index of a point that is given by its number, or as first or last.
std::size_t readPoint(const std::string& text, std::size_t count, const char* name) {
  return text == "first"  ? 0
         : text == "last" ? count - 1
                          : static_cast<std::size_t>(readCounts(text, name).front() - 1);
}

Tangent readTangent(const std::string& text, std::size_t count) {
  const std::size_t colon = text.find(':');
  if (colon == std::string::npos)
    refuse(ErrorCode::InvalidOption,
           "--tangent takes a point and a direction, as in 3:1,0,0 or last:0,1; got '", text, "'");
  return {readPoint(text.substr(0, colon), count, "tangent"), readVector(text.substr(colon + 1), "tangent")};
}

Axes readAxes(const std::optional<std::string>& text) {
  if (text && (text->find_first_not_of("xyzXYZ, ") != std::string::npos ||
               text->find_first_of("xyzXYZ") == std::string::npos))
    refuse(ErrorCode::InvalidOption, "--monotone takes the letters x, y and z, not '", *text, "'");
  const auto has = [&](const char* letters) {
    return text && text->find_first_of(letters) != std::string::npos;
  };
  return {has("xX"), has("yY"), has("zZ")};
}

void readCommon(const Settings& s, std::size_t count, InterpolationOptions& options) {
  const auto requireMethod = [&](bool given, const char* name, const char* method) {
    if (given && s.method != method)
      refuse(ErrorCode::UnsupportedOption, "--", name, " is an option of --method ", method, " only");
  };
  requireMethod(s.continuity.has_value(), "continuity", "l1");
  requireMethod(s.alpha.has_value(), "alpha", "cardinal");
  requireMethod(s.before.has_value(), "before", "cardinal");
  requireMethod(s.after.has_value(), "after", "cardinal");
  requireMethod(s.degrees.has_value(), "degrees", "vd");
  requireMethod(s.tensions.has_value(), "tensions", "nu");

  options.closed = s.closed;
  options.tolerance = s.tolerance.value_or(options.tolerance);
  options.parametrisation = s.parametrisation.empty()            ? Parametrisation::Default
                            : s.parametrisation == "centripetal" ? Parametrisation::Centripetal
                            : s.parametrisation == "uniform"     ? Parametrisation::Uniform
                                                                 : Parametrisation::ChordLength;
  if (s.parameters)
    options.parameters = readList(*s.parameters, "parameters");
  for (const std::string& tangent : s.tangents)
    options.tangents.push_back(readTangent(tangent, count));
  for (const int corner : s.corners ? readCounts(*s.corners, "corners") : std::vector<int>())
    options.corners.push_back(static_cast<std::size_t>(corner - 1));
  if (s.cornerAngle)
    options.cornerAngle = *s.cornerAngle / 180 * M_PI;
}

template <class Method>
void readPaperMethod(const Settings& s, Method& method) {
  if (s.method == "vd")
    method = VariableDegree{s.degrees ? readCounts(*s.degrees, "degrees") : std::vector<int>()};
  if (s.method == "nu")
    method = Nu{s.tensions ? readList(*s.tensions, "tensions") : std::vector<double>()};
}

} // namespace

gp_XYZ readVector(const std::string& text, const char* name) {
  const std::vector<double> values = readList(text, name);
  if (values.size() != 2 && values.size() != 3)
    refuse(ErrorCode::InvalidOption, "--", name, " takes two or three numbers; got ", values.size());
  return {values[0], values[1], values.size() == 3 ? values[2] : 0};
}

CurveOptions curveOptions(const Settings& s, std::size_t count) {
  CurveOptions options;
  readCommon(s, count, options);
  options.monotone = readAxes(s.monotone);
  options.automaticCorners = !s.noAutomaticCorners;
  options.limits = checkOptions(s).limits;
  const auto point = [](const std::optional<std::string>& text, const char* name) {
    return text ? std::optional(gp_Pnt(readVector(*text, name))) : std::nullopt;
  };
  if (s.method == "l1")
    options.method = L1{s.continuity.value_or(1)};
  if (s.method == "g1")
    options.method = G1{};
  if (s.method == "cardinal")
    options.method = Cardinal{s.alpha, point(s.before, "before"), point(s.after, "after")};
  readPaperMethod(s, options.method);
  return options;
}

SurfaceOptions surfaceOptions(const Settings& s, std::size_t count) {
  if (s.exact)
    refuse(ErrorCode::UnsupportedOption,
           "--exact-points needs --within or --fit; without them every point is met");
  SurfaceOptions options;
  readCommon(s, count, options);
  options.limits = surfaceCheckOptions(s).limits;
  options.maxDistance = s.maxDistance;
  options.automaticCorners = !s.noAutomaticCorners;
  readPaperMethod(s, options.method);
  return options;
}

bool isFit(const Settings& s) {
  return s.verb == Verb::Fit || s.fit || s.within;
}

SurfaceFitOptions fitOptions(const Settings& s, std::size_t count) {
  if ((!s.method.empty() && s.method != "intrinsic") || !s.parametrisation.empty() || s.parameters ||
      s.wrongTurning || s.straightness || s.noAutomaticCorners)
    refuse(ErrorCode::UnsupportedOption,
           "--method, --parametrisation, --parameters, --wrong-turning, --straightness and "
           "--no-automatic-corners are options of a curve through the points, not of a fit");
  InterpolationOptions common;
  readCommon(s, count, common);
  SurfaceFitOptions options{{s.within, s.closed, common.corners, common.cornerAngle, {}, common.tangents},
                            common.tolerance,
                            s.maxDistance};
  std::string exact = s.exact.value_or("");
  std::replace(exact.begin(), exact.end(), ',', ' ');
  std::istringstream words(exact);
  for (std::string word; words >> word;)
    options.exactPoints.push_back(readPoint(word, count, "exact-points"));
  return options;
}

CheckOptions checkOptions(const Settings& s) {
  if (s.straightness || s.maxDistance || !s.faces.empty() || s.across || s.sew || s.reading.uv)
    refuse(ErrorCode::UnsupportedOption,
           "--straightness, --max-distance, --face, --across, --sew and --uv are "
           "options of a curve on a surface; name it with --on");
  CheckOptions options{
      s.closed, {}, s.tolerance.value_or(CheckOptions().tolerance), readAxes(s.monotone), {}};
  options.limits = {s.wrongTurning.value_or(options.limits.wrongTurning), s.bow.value_or(options.limits.bow)};
  return options;
}

SurfaceCheckOptions surfaceCheckOptions(const Settings& s) {
  if (s.bow || s.monotone)
    refuse(ErrorCode::UnsupportedOption,
           "--bow and --monotone are options of a curve in space, not of one on a surface");
  SurfaceCheckOptions options{
      s.closed, s.tolerance.value_or(SurfaceCheckOptions().tolerance), {}, s.maxDistance};
  options.limits = {s.wrongTurning.value_or(options.limits.wrongTurning),
                    s.straightness.value_or(options.limits.straightness)};
  return options;
}

WireOptions wireOptions(const Settings& s, double rounding) {
  // Rounding moves a point up to 0.9 steps off its line, and the ends the other way; the curve bows further.
  return {s.splitRuns, s.runTolerance.value_or(std::max(WireOptions().runTolerance, 3 * rounding))};
}

bool judgesItself(const Settings& s) {
  return s.method != "l1" && s.method != "g1" && s.method != "cardinal";
}

WrapOptions wrapOptions(const Settings& s) {
  WrapOptions options;
  options.tolerance = s.tolerance.value_or(options.tolerance);
  options.maxDistance = s.maxDistance;
  if (s.at)
    options.at = readVector(*s.at, "at");
  if (s.towards)
    options.towards = readVector(*s.towards, "towards");
  if (s.along)
    options.along = readVector(*s.along, "along");
  return options;
}

TraceOptions traceOptions(const Settings& s) {
  if (s.length && !s.direction)
    refuse(ErrorCode::UnsupportedOption, "--length needs --direction");
  return {{s.tolerance.value_or(GeodesicOptions().tolerance), s.maxDistance}, s.length};
}

} // namespace shapespline::jobs
