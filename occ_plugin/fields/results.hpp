/// The fields of the libraries' results by their names, once for Python, the tool and DRAW. Geometry is left
/// to each front end.
#pragma once

#include <shapespline/fit_on_surface.hpp>
#include <shapespline/geodesic.hpp>
#include <shapespline/interpolate.hpp>
#include <shapespline/interpolate_on_surface.hpp>
#include <shapespline/wrap.hpp>

namespace shapespline::fields {

/// Takes the fields, in a front end's own types and with its own way of counting points and spans.
class ResultSink {
public:
  ResultSink() = default;
  ResultSink(const ResultSink&) = delete;
  ResultSink& operator=(const ResultSink&) = delete;
  virtual ~ResultSink() = default;

  virtual void flag(const char* name, bool value) = 0;
  virtual void number(const char* name, double value) = 0;
  virtual void count(const char* name, std::size_t value) = 0;
  virtual void index(const char* name, std::size_t value) = 0;
  virtual void text(const char* name, const std::string& value) = 0;
  virtual void vector(const char* name, const gp_XYZ& value) = 0;
  virtual void numbers(const char* name, const std::vector<double>& values) = 0;
  virtual void wholeNumbers(const char* name, const std::vector<int>& values) = 0;
  virtual void indices(const char* name, const std::vector<std::size_t>& values) = 0;
  /// The parameter at each point, which may be a very long list.
  virtual void parameters(const std::vector<double>& values) = 0;
};

void write(const CurveResult& result, ResultSink& sink);
void write(const FitReport& result, ResultSink& sink);
void write(const SurfaceCurve& result, ResultSink& sink);
void write(const SurfaceResult& result, ResultSink& sink);
void write(const SurfaceFitResult& result, ResultSink& sink);
void write(const GeodesicResult& result, ResultSink& sink);
void write(const GeodesicPolygonResult& result, ResultSink& sink);
void write(const WrapResult& result, ResultSink& sink);

} // namespace shapespline::fields
