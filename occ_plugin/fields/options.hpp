/// The libraries' options by their names, once for Python, the tool and DRAW.
///
/// A name is written as a Python keyword is, as in "corner_angle". The tool's flag has a dash for each
/// underscore.
#pragma once

#include <shapespline/check_surface_shape.hpp>
#include <shapespline/fit_on_surface.hpp>
#include <shapespline/geodesic.hpp>
#include <shapespline/hermite.hpp>
#include <shapespline/interpolate.hpp>
#include <shapespline/trim.hpp>
#include <shapespline/wrap.hpp>

namespace shapespline::fields {

/// The options that a front end was given. It converts their values: from its own syntax, from its own way of
/// counting points, and from its own unit of angles. Each function gives nothing if the option was not given.
class OptionSource {
public:
  OptionSource() = default;
  OptionSource(const OptionSource&) = delete;
  OptionSource& operator=(const OptionSource&) = delete;
  virtual ~OptionSource() = default;

  virtual std::optional<bool> flag(const char* name) = 0;
  virtual std::optional<double> number(const char* name) = 0;
  virtual std::optional<double> angle(const char* name) = 0;
  virtual std::optional<int> wholeNumber(const char* name) = 0;
  virtual std::optional<std::string> text(const char* name) = 0;
  virtual std::optional<gp_XYZ> vector(const char* name) = 0;
  virtual std::optional<std::vector<double>> numbers(const char* name) = 0;
  virtual std::optional<std::vector<int>> wholeNumbers(const char* name) = 0;
  virtual std::optional<std::vector<std::size_t>> pointIndices(const char* name) = 0;
  virtual std::optional<std::vector<Tangent>> tangents() = 0;

  /// An option as its users write it, for messages.
  [[nodiscard]] virtual std::string spelled(const char* name) const = 0;
};

/// Each sets the fields whose options are given, and leaves the others.
void read(OptionSource& source, CurveOptions& options);
void read(OptionSource& source, FitOptions& options);
void read(OptionSource& source, CheckOptions& options);
void read(OptionSource& source, HermiteOptions& options);
void read(OptionSource& source, SurfaceOptions& options);
void read(OptionSource& source, SurfaceFitOptions& options);
void read(OptionSource& source, SurfaceCheckOptions& options);
void read(OptionSource& source, GeodesicOptions& options);
void read(OptionSource& source, TraceOptions& options);
void read(OptionSource& source, WrapOptions& options);
/// All but those of its curve.
void read(OptionSource& source, TrimOptions& options);

} // namespace shapespline::fields
