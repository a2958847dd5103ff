/// Python's values as the libraries' own, and back. Arrays come as buffers and go as bytes, so that the
/// module works with any version of NumPy.
#pragma once

#include "fields/options.hpp"
#include "fields/results.hpp"

#include <shapespline/warnings.hpp>

#include <TopoDS_Shape.hxx>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <functional>
#include <string>

namespace shapespline::python {

namespace py = pybind11;
using namespace py::literals;

using Progress = const Message_ProgressRange&;

void bindCurves(py::module_& module);
void bindShapes(py::module_& module);
void bindSurfaces(py::module_& module);

struct Curve {
  Handle(Geom_BSplineCurve) handle;
};

/// It comes and goes as BREP text or as a file, since its host may have an OCCT of its own.
struct Shape {
  TopoDS_Shape shape;
};

/// The search for a result's warnings, which the package makes when it needs them.
struct WarningSearch {
  std::function<std::vector<Warning>()> run;
};

/// For a result whose warnings are known already.
WarningSearch found(std::vector<Warning> warnings);

/// A contiguous array of doubles, which it keeps alive.
class Array {
public:
  explicit Array(const py::buffer& buffer);

  [[nodiscard]] bool isPairs() const { return info_.ndim == 2 && info_.shape[1] == 2; }
  [[nodiscard]] std::size_t rows() const { return static_cast<std::size_t>(info_.shape.at(0)); }
  [[nodiscard]] Points points() const;
  [[nodiscard]] Points2d pairs() const;
  [[nodiscard]] std::vector<double> values() const;

private:
  py::buffer_info info_;
};

template <class T>
py::bytes bytesOf(const std::vector<T>& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)};
}

/// The way back.
template <class T>
std::vector<T> valuesIn(const py::bytes& data) {
  const std::string bytes = data;
  std::vector<T> values(bytes.size() / sizeof(T));
  std::copy_n(bytes.data(), values.size() * sizeof(T), reinterpret_cast<char*>(values.data()));
  return values;
}

/// The numbers of a sequence of rows, and the length of a row. It is several times faster than NumPy.
py::tuple flatten(const py::handle& rows);

py::tuple tupleOf(const gp_XYZ& point);
gp_XYZ vectorOf(const py::handle& value, const char* name);

/// The keyword arguments of a call. Those that are None are not given.
class Keywords : public fields::OptionSource {
public:
  /// Indices below zero count back from `count`.
  Keywords(py::dict given, std::size_t count) : given_(std::move(given)), count_(count) {}

  std::optional<bool> flag(const char* name) override;
  std::optional<double> number(const char* name) override;
  std::optional<double> angle(const char* name) override { return number(name); }
  std::optional<int> wholeNumber(const char* name) override;
  std::optional<std::string> text(const char* name) override;
  std::optional<gp_XYZ> vector(const char* name) override;
  std::optional<std::vector<double>> numbers(const char* name) override;
  std::optional<std::vector<int>> wholeNumbers(const char* name) override;
  std::optional<std::vector<std::size_t>> pointIndices(const char* name) override;
  std::optional<std::vector<Tangent>> tangents() override;
  [[nodiscard]] std::string spelled(const char* name) const override { return name; }

  /// Throws if one has not been asked for. `what` is the function or the method.
  void finish(const std::string& what) const;

private:
  template <class T>
  std::optional<T> cast(const char* name, const char* kind);
  template <class T>
  std::optional<std::vector<T>> castList(const char* name, const char* kind);
  py::object find(const char* name);
  [[nodiscard]] std::size_t indexOf(long index, const char* name) const;

  py::dict given_;
  std::size_t count_;
  std::vector<const char*> taken_;
};

/// The options of a call on `count` points. Any other keyword is refused as no option of `what`.
template <class Options>
Options optionsOf(const py::dict& given, std::size_t count, const std::string& what) {
  Keywords keywords(given, count);
  Options options;
  fields::read(keywords, options);
  keywords.finish(what);
  return options;
}

/// The method that the keywords name, for messages.
std::string methodOf(const py::dict& given, const char* byDefault);

/// Puts a result's fields into a dict.
class DictSink : public fields::ResultSink {
public:
  explicit DictSink(py::dict& dict) : dict_(dict) {}

  void flag(const char* name, bool value) override { dict_[name] = value; }
  void number(const char* name, double value) override { dict_[name] = value; }
  void count(const char* name, std::size_t value) override { dict_[name] = value; }
  void index(const char* name, std::size_t value) override { dict_[name] = value; }
  void text(const char* name, const std::string& value) override { dict_[name] = value; }
  void vector(const char* name, const gp_XYZ& value) override { dict_[name] = tupleOf(value); }
  void numbers(const char* name, const std::vector<double>& values) override { dict_[name] = values; }
  void wholeNumbers(const char* name, const std::vector<int>& values) override { dict_[name] = values; }
  void indices(const char* name, const std::vector<std::size_t>& values) override { dict_[name] = values; }
  void parameters(const std::vector<double>& values) override { dict_["parameters"] = bytesOf(values); }

private:
  py::dict& dict_;
};

template <class Result>
void report(const Result& result, py::dict& dict) {
  DictSink sink(dict);
  fields::write(result, sink);
}

py::dict fieldsOf(const ShapeReport& shape);

/// Does work without the interpreter's lock. A signal's handler runs meanwhile, and what it raises stops the
/// work.
void unlocked(const std::function<void(const Message_ProgressRange&)>& work);

/// The same for work that has a result.
template <class Work>
auto compute(const Work& work) {
  std::optional<decltype(work(Message_ProgressRange()))> result;
  unlocked([&](const Message_ProgressRange& progress) { result.emplace(work(progress)); });
  return std::move(result).value();
}

} // namespace shapespline::python
