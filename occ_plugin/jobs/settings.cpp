#include "jobs/settings.hpp"

#include "jobs/verbs.hpp"

#include <algorithm>

namespace shapespline::jobs {
namespace {

using io::refuse;

void requireOwnMethods(const Settings& s) {
  constexpr std::array<std::array<const char*, 2>, 6> owners{{{"continuity", "l1"},
                                                              {"alpha", "cardinal"},
                                                              {"before", "cardinal"},
                                                              {"after", "cardinal"},
                                                              {"degrees", "vd"},
                                                              {"tensions", "nu"}}};
  for (const auto& [flag, method] : owners)
    if (s.has(flag) && s.method() != method)
      refuse(ErrorCode::UnsupportedOption, "--", flag, " is an option of --method ", method, " only");
}

} // namespace

bool Settings::hasAny(std::initializer_list<const char*> some) const {
  return std::any_of(some.begin(), some.end(), [&](const char* flag) { return has(flag); });
}

std::string Settings::method() const {
  return has("method") ? flags.at("method").words.back() : verb->defaultMethod;
}

CurveOptions curveOptions(const Settings& s, std::size_t count) {
  requireOwnMethods(s);
  return optionsOf<CurveOptions>(s, count);
}

SurfaceOptions surfaceOptions(const Settings& s, std::size_t count) {
  if (s.has("exact-points"))
    refuse(ErrorCode::UnsupportedOption,
           "--exact-points needs --within or --fit; without them every point is met");
  requireOwnMethods(s);
  return optionsOf<SurfaceOptions>(s, count);
}

SurfaceFitOptions fitOptions(const Settings& s, std::size_t count) {
  if ((s.has("method") && s.method() != "intrinsic") ||
      s.hasAny({"parametrisation", "parameters", "wrong-turning", "straightness", "no-automatic-corners"}))
    refuse(ErrorCode::UnsupportedOption,
           "--method, --parametrisation, --parameters, --wrong-turning, --straightness and "
           "--no-automatic-corners are options of a curve through the points, not of a fit");
  requireOwnMethods(s);
  return optionsOf<SurfaceFitOptions>(s, count);
}

CheckOptions checkOptions(const Settings& s) {
  if (s.hasAny({"straightness", "max-distance", "across-holes"}) || !s.faces.empty() || s.across || s.sew ||
      s.reading.uv)
    refuse(ErrorCode::UnsupportedOption,
           "--straightness, --max-distance, --face, --across, --across-holes, --sew and --uv are "
           "options of a curve on a surface; name it with --on");
  return optionsOf<CheckOptions>(s);
}

SurfaceCheckOptions surfaceCheckOptions(const Settings& s) {
  if (s.hasAny({"bow", "monotone"}))
    refuse(ErrorCode::UnsupportedOption,
           "--bow and --monotone are options of a curve in space, not of one on a surface");
  return optionsOf<SurfaceCheckOptions>(s);
}

TraceOptions traceOptions(const Settings& s) {
  if (s.has("length") && !s.has("direction"))
    refuse(ErrorCode::UnsupportedOption, "--length needs --direction");
  return optionsOf<TraceOptions>(s);
}

WireOptions wireOptions(const Settings& s, double rounding) {
  // Rounding moves a point up to 0.9 steps off its line, and the ends the other way; the curve bows further.
  return {s.splitRuns, s.runTolerance.value_or(std::max(WireOptions().runTolerance, 3 * rounding))};
}

} // namespace shapespline::jobs
