#include "python/src/values.hpp"

#include "io/fail.hpp"

#include <Message_ProgressIndicator.hxx>

#include <atomic>
#include <chrono>
#include <thread>

namespace shapespline::python {
namespace {

using io::refuse;

/// Looks for signals now and then, on the thread that called.
class Interruption : public Message_ProgressIndicator {
public:
  bool UserBreak() override {
    constexpr std::chrono::milliseconds pause(50); // Taking the lock may have to wait for another thread.
    if (raised_ || std::this_thread::get_id() != caller_ || Clock::now() - looked_ < pause)
      return raised_;
    const py::gil_scoped_acquire locked;
    if (PyErr_CheckSignals() != 0) {
      error_ = std::make_exception_ptr(py::error_already_set());
      raised_ = true;
    }
    looked_ = Clock::now();
    return raised_;
  }

  void Show(const Message_ProgressScope& /*scope*/, bool /*force*/) override {}

  void rethrow() const {
    if (error_)
      std::rethrow_exception(error_);
  }

private:
  using Clock = std::chrono::steady_clock;
  std::thread::id caller_ = std::this_thread::get_id();
  Clock::time_point looked_ = Clock::now();
  std::atomic<bool> raised_ = false;
  std::exception_ptr error_;
};

} // namespace

void unlocked(const std::function<void(const Message_ProgressRange&)>& work) {
  Interruption interruption;
  try {
    const py::gil_scoped_release released;
    work(interruption.Start());
  } catch (const Error&) {
    interruption.rethrow();
    throw;
  }
  interruption.rethrow();
}

WarningSearch found(std::vector<Warning> warnings) {
  return {[warnings = std::move(warnings)] { return warnings; }};
}

Array::Array(const py::buffer& buffer) : info_(buffer.request()) {
  if (info_.format != "d" || info_.ndim < 1 || PyBuffer_IsContiguous(info_.view(), 'C') == 0)
    throw py::type_error("expected a contiguous array of float64");
}

Points Array::points() const {
  if (info_.ndim != 2 || info_.shape[1] != 3)
    throw py::type_error("expected three coordinates a point");
  return {static_cast<const gp_Pnt*>(info_.ptr), rows()};
}

Points2d Array::pairs() const {
  return {static_cast<const gp_Pnt2d*>(info_.ptr), isPairs() ? rows() : 0};
}

std::vector<double> Array::values() const {
  const auto* first = static_cast<const double*>(info_.ptr);
  return {first, first + info_.size};
}

py::tuple flatten(const py::handle& rows) {
  std::vector<double> values;
  Py_ssize_t columns = 0;
  for (const py::handle& given : rows) {
    const auto row =
        py::reinterpret_steal<py::object>(PySequence_Fast(given.ptr(), "a point is no sequence"));
    if (!row)
      throw py::error_already_set();
    const Py_ssize_t size = PySequence_Fast_GET_SIZE(row.ptr());
    if (size == 0) // A vertex of CadQuery is such a sequence.
      throw py::type_error("a point has no numbers");
    if (std::exchange(columns, size) != size && !values.empty())
      throw py::value_error("their lengths differ");
    for (Py_ssize_t k = 0; k < size; ++k) {
      values.push_back(PyFloat_AsDouble(PySequence_Fast_GET_ITEM(row.ptr(), k)));
      if (values.back() == -1 && PyErr_Occurred() != nullptr)
        throw py::error_already_set();
    }
  }
  return py::make_tuple(bytesOf(values), columns);
}

py::tuple tupleOf(const gp_XYZ& point) {
  return py::make_tuple(point.X(), point.Y(), point.Z());
}

gp_XYZ vectorOf(const py::handle& value, const char* name) {
  std::vector<double> values;
  for (const py::handle& coordinate : value)
    values.push_back(py::float_(py::reinterpret_borrow<py::object>(coordinate)));
  if (values.size() != 2 && values.size() != 3)
    refuse(ErrorCode::InvalidOption, name, " takes two or three numbers; got ", values.size());
  return {values[0], values[1], values.size() == 3 ? values[2] : 0};
}

py::object Keywords::find(const char* name) {
  PyObject* value = PyDict_GetItemString(given_.ptr(), name);
  if (value == nullptr || value == Py_None)
    return {};
  taken_.push_back(name);
  return py::reinterpret_borrow<py::object>(value);
}

template <class T>
std::optional<T> Keywords::cast(const char* name, const char* kind) {
  const py::object given = find(name);
  try {
    return given ? std::optional(given.cast<T>()) : std::nullopt;
  } catch (const py::cast_error&) {
    throw py::type_error(io::text(name, " takes ", kind, ", not ", std::string(py::repr(given))));
  }
}

/// One number will do for a list of one.
template <class T>
std::optional<std::vector<T>> Keywords::castList(const char* name, const char* kind) {
  if (const py::object given = find(name); given && !py::isinstance<py::iterable>(given))
    return std::vector{cast<T>(name, kind).value_or(T())};
  return cast<std::vector<T>>(name, kind);
}

std::size_t Keywords::indexOf(long index, const char* name) const {
  if (index < -static_cast<long>(count_))
    refuse(ErrorCode::InvalidOption, name, " has the index ", index, ", but there are only ", count_,
           " points");
  return static_cast<std::size_t>(index < 0 ? index + static_cast<long>(count_) : index);
}

std::optional<bool> Keywords::flag(const char* name) {
  return cast<bool>(name, "True or False");
}

std::optional<double> Keywords::number(const char* name) {
  return cast<double>(name, "a number");
}

std::optional<int> Keywords::wholeNumber(const char* name) {
  return cast<int>(name, "a whole number");
}

std::optional<std::string> Keywords::text(const char* name) {
  return cast<std::string>(name, "a string");
}

std::optional<gp_XYZ> Keywords::vector(const char* name) {
  const py::object given = find(name);
  return given ? std::optional(vectorOf(given, name)) : std::nullopt;
}

std::optional<std::vector<double>> Keywords::numbers(const char* name) {
  return castList<double>(name, "numbers");
}

std::optional<std::vector<int>> Keywords::wholeNumbers(const char* name) {
  return castList<int>(name, "whole numbers");
}

std::optional<std::vector<std::size_t>> Keywords::pointIndices(const char* name) {
  const std::optional<std::vector<long>> given = castList<long>(name, "indices");
  if (!given)
    return std::nullopt;
  std::vector<std::size_t> indices;
  for (const long index : *given)
    indices.push_back(indexOf(index, name));
  return indices;
}

std::optional<std::vector<Tangent>> Keywords::tangents() {
  const auto given = cast<std::map<long, py::object>>("tangents", "a dict of directions by index");
  if (!given)
    return std::nullopt;
  std::vector<Tangent> all;
  for (const auto& [index, direction] : *given)
    all.push_back({indexOf(index, "tangents"), vectorOf(direction, "a tangent")});
  return all;
}

void Keywords::finish(const std::string& what) const {
  for (const auto& [key, value] : given_) {
    const char* name = value.is_none() ? nullptr : PyUnicode_AsUTF8(key.ptr());
    const auto isSame = [&](const char* other) { return std::strcmp(name, other) == 0; };
    if (name != nullptr && std::none_of(taken_.begin(), taken_.end(), isSame))
      refuse(ErrorCode::UnsupportedOption, name, " is not an option of ", what);
  }
}

std::string methodOf(const py::dict& given, const char* byDefault) {
  return "the method " + Keywords(given, 0).text("method").value_or(byDefault);
}

py::dict fieldsOf(const ShapeReport& shape) {
  py::list spans;
  for (const SpanShape& s : shape.spans)
    spans.append(py::make_tuple(s.index, s.first, s.last, s.distance, s.wrongTurning, s.bow, s.backtracking,
                                s.bendingEnergy, s.curvatureVariation, s.straight, s.loop, s.cusp, s.passes,
                                s.leastRadius, s.leastRadiusPlace));
  py::dict fields;
  fields["spans"] = spans;
  fields["failing_spans"] = shape.failingSpans;
  fields["distance"] = shape.distance;
  fields["wrong_turning"] = shape.wrongTurning;
  fields["bending_energy"] = shape.bendingEnergy;
  fields["curvature_variation"] = shape.curvatureVariation;
  fields["least_radius"] = shape.leastRadius;
  fields["least_radius_point"] = shape.leastRadiusPoint;
  return fields;
}

} // namespace shapespline::python
