#include "fields/options.hpp"

#include "io/fail.hpp"

namespace shapespline::fields {
namespace {

using io::refuse;

template <class Value, class Field>
void assign(const std::optional<Value>& given, Field& field) {
  if (given)
    field = *given;
}

void readAxes(OptionSource& source, const char* name, Axes& axes) {
  const std::optional<std::string> letters = source.text(name);
  if (!letters)
    return;
  if (letters->find_first_not_of("xyzXYZ, ") != std::string::npos)
    refuse(ErrorCode::InvalidOption, source.spelled(name), " takes the letters x, y and z, not '", *letters,
           "'");
  const auto has = [&](const char* some) { return letters->find_first_of(some) != std::string::npos; };
  axes = {has("xX"), has("yY"), has("zZ")};
}

template <class Options>
void readAccuracy(OptionSource& source, Options& options) {
  assign(source.number("tolerance"), options.tolerance);
  assign(source.number("max_distance"), options.maxDistance);
}

template <class Options>
void readCornersAndTangents(OptionSource& source, Options& options) {
  assign(source.flag("closed"), options.closed);
  assign(source.pointIndices("corners"), options.corners);
  assign(source.angle("corner_angle"), options.cornerAngle);
  assign(source.tangents(), options.tangents);
}

void readLimits(OptionSource& source, ShapeLimits& limits) {
  assign(source.number("wrong_turning"), limits.wrongTurning);
  assign(source.number("bow"), limits.bow);
}

void readLimits(OptionSource& source, SurfaceLimits& limits) {
  assign(source.number("wrong_turning"), limits.wrongTurning);
  assign(source.number("straightness"), limits.straightness);
}

/// What curves through points have in common, in space and on surfaces.
template <class Options>
void readInterpolation(OptionSource& source, Options& options) {
  if (const std::optional<std::string> name = source.text("parametrisation")) {
    if (name != "chord" && name != "centripetal" && name != "uniform")
      refuse(ErrorCode::InvalidOption, source.spelled("parametrisation"),
             " is chord, centripetal or uniform, not '", *name, "'");
    options.parametrisation = name == "chord"     ? Parametrisation::ChordLength
                              : name == "uniform" ? Parametrisation::Uniform
                                                  : Parametrisation::Centripetal;
  }
  assign(source.numbers("parameters"), options.parameters);
  assign(source.number("tolerance"), options.tolerance);
  assign(source.flag("automatic_corners"), options.automaticCorners);
  readCornersAndTangents(source, options);
  readLimits(source, options.limits);
}

/// Says whether the name is that of one of the two methods that serve in space and on surfaces.
template <class Method>
bool readSharedMethod(OptionSource& source, const std::string& name, Method& method) {
  if (name == "vd")
    assign(source.wholeNumbers("degrees"), method.template emplace<VariableDegree>().degrees);
  if (name == "nu")
    assign(source.numbers("tensions"), method.template emplace<Nu>().tensions);
  return name == "vd" || name == "nu";
}

} // namespace

void read(OptionSource& source, CurveOptions& options) {
  readInterpolation(source, options);
  readAxes(source, "monotone", options.monotone);
  const std::string method = source.text("method").value_or("tension");
  if (method == "l1") {
    assign(source.wholeNumber("continuity"), options.method.emplace<L1>().continuity);
  } else if (method == "g1") {
    options.method = G1{};
  } else if (method == "cardinal") {
    Cardinal& cardinal = options.method.emplace<Cardinal>();
    assign(source.number("alpha"), cardinal.alpha);
    assign(source.vector("before"), cardinal.before);
    assign(source.vector("after"), cardinal.after);
  } else if (!readSharedMethod(source, method, options.method) && method != "tension") {
    refuse(ErrorCode::InvalidOption, source.spelled("method"),
           " is tension, l1, g1, cardinal, vd or nu, not '", method, "'");
  }
}

void read(OptionSource& source, FitOptions& options) {
  assign(source.number("within"), options.within);
  assign(source.pointIndices("exact_points"), options.exactPoints);
  readCornersAndTangents(source, options);
}

void read(OptionSource& source, CheckOptions& options) {
  assign(source.flag("closed"), options.closed);
  assign(source.numbers("parameters"), options.parameters);
  assign(source.number("tolerance"), options.tolerance);
  readAxes(source, "monotone", options.monotone);
  readLimits(source, options.limits);
}

void read(OptionSource& source, HermiteOptions& options) {
  assign(source.flag("closed"), options.closed);
  assign(source.number("z"), options.z);
  assign(source.number("c"), options.c);
}

void read(OptionSource& source, SurfaceOptions& options) {
  readInterpolation(source, options);
  assign(source.number("max_distance"), options.maxDistance);
  const std::string method = source.text("method").value_or("intrinsic");
  if (!readSharedMethod(source, method, options.method) && method != "intrinsic")
    refuse(ErrorCode::InvalidOption, source.spelled("method"), " is intrinsic, vd or nu, not '", method, "'");
}

void read(OptionSource& source, SurfaceFitOptions& options) {
  read(source, static_cast<FitOptions&>(options));
  readAccuracy(source, options);
}

void read(OptionSource& source, SurfaceCheckOptions& options) {
  assign(source.flag("closed"), options.closed);
  readAccuracy(source, options);
  readLimits(source, options.limits);
}

void read(OptionSource& source, GeodesicOptions& options) {
  readAccuracy(source, options);
}

void read(OptionSource& source, TraceOptions& options) {
  readAccuracy(source, options);
  assign(source.number("length"), options.length);
}

void read(OptionSource& source, WrapOptions& options) {
  readAccuracy(source, options);
  assign(source.vector("at"), options.at);
  assign(source.vector("towards"), options.towards);
  assign(source.vector("along"), options.along);
  assign(source.flag("clip"), options.clip);
}

void read(OptionSource& source, TrimOptions& options) {
  assign(source.flag("extend"), options.extend);
  assign(source.flag("imprint"), options.imprint);
}

} // namespace shapespline::fields
