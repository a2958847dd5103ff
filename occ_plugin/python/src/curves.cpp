// The module, and the curves in space.
#include "python/src/values.hpp"

#include "io/fail.hpp"
#include "io/shapes.hpp"

#include <shapespline/approximate.hpp>
#include <shapespline/check_rounding.hpp>
#include <shapespline/find_self_crossings.hpp>
#include <shapespline/hermite.hpp>
#include <shapespline/interpolate_values.hpp>
#include <shapespline/make_wire.hpp>

#include <BRepAdaptor_Curve.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <GeomAdaptor_Curve.hxx>

namespace shapespline::python {
namespace {

using io::refuse;

/// Looking for a signal costs about as much as one value of a curve.
constexpr std::size_t valuesBetweenLooks = 1024;

template <class T>
std::vector<T> listOf(const NCollection_Array1<T>& array) {
  return {array.begin(), array.end()};
}

py::bytes evaluate(const Curve& curve, const py::buffer& buffer, int order) {
  const std::vector<double> parameters = Array(buffer).values();
  const double first = curve.handle->FirstParameter();
  const double last = curve.handle->LastParameter();
  const double slack = 1e-12 * (std::abs(first) + std::abs(last)); // for the rounding of a sum
  if (order < 0)
    refuse(ErrorCode::InvalidOption, "the order of a derivative cannot be ", order);
  return bytesOf(compute([&](Progress progress) {
    const GeomAdaptor_Curve adaptor(curve.handle);
    std::vector<gp_XYZ> values;
    values.reserve(parameters.size());
    for (const double t : parameters) {
      if (values.size() % valuesBetweenLooks == 0 && progress.UserBreak())
        break; // What the signal raised takes the place of the result.
      if (!std::isfinite(t) || (!curve.handle->IsPeriodic() && (t < first - slack || t > last + slack)))
        refuse(ErrorCode::InvalidParameters, "the parameter ", t, " is outside the curve's range, ", first,
               " to ", last);
      values.push_back(order == 0 ? adaptor.Value(t).XYZ() : adaptor.DN(t, order).XYZ());
    }
    return values;
  }));
}

/// The flat knots and the poles of the curve as one that is not periodic.
py::tuple unwrapped(const Curve& curve) {
  const auto copy = Handle(Geom_BSplineCurve)::DownCast(curve.handle->Copy());
  copy->SetNotPeriodic();
  return py::make_tuple(bytesOf(listOf(copy->KnotSequence())), bytesOf(listOf(copy->Poles())));
}

/// For pickle.
py::tuple stateOf(const Curve& curve) {
  const Geom_BSplineCurve& spline = *curve.handle;
  return py::make_tuple(bytesOf(listOf(spline.Poles())), bytesOf(listOf(spline.Knots())),
                        listOf(spline.Multiplicities()), spline.Degree(), spline.IsPeriodic());
}

template <class T>
NCollection_Array1<T> arrayOf(const std::vector<T>& list) {
  NCollection_Array1<T> array(1, static_cast<int>(list.size()));
  std::copy(list.begin(), list.end(), array.begin());
  return array;
}

Curve curveFrom(const py::tuple& state) {
  return {new Geom_BSplineCurve(arrayOf(valuesIn<gp_Pnt>(state[0])), arrayOf(valuesIn<double>(state[1])),
                                arrayOf(state[2].cast<std::vector<int>>()), state[3].cast<int>(),
                                state[4].cast<bool>())};
}

/// The code of each, and its message with points counted from 0 and from 1.
py::list runSearch(const WarningSearch& search) {
  const auto asKeyword = [](const SuggestedOption& option) {
    return option.name + "=" + (option.name == "corners" ? "[" + option.value + "]" : option.value);
  };
  py::list all;
  for (const Warning& warning : compute([&](Progress /*progress*/) { return search.run(); }))
    all.append(py::make_tuple(static_cast<int>(warning.code()), warning.message(0, asKeyword),
                              warning.message(1, asKeyword)));
  return all;
}

CurveOptions curveOptions(const py::dict& given, std::size_t count) {
  return optionsOf<CurveOptions>(given, count, methodOf(given, "tension"));
}

py::dict fieldsOf(CurveResult result, std::vector<gp_Pnt> points, const CurveOptions& options) {
  py::dict fields("_curve"_a = Curve{result.curve});
  report(result, fields);
  fields["_search"] = WarningSearch{[result = std::move(result), points = std::move(points), options] {
    return findWarnings(result, points, options);
  }};
  return fields;
}

py::dict interpolateOne(const py::buffer& buffer, const py::dict& given) {
  const Array array(buffer);
  const Points points = array.points();
  const CurveOptions options = curveOptions(given, points.size());
  return fieldsOf(compute([&](Progress progress) { return interpolate(points, options, progress); }),
                  {points.begin(), points.end()}, options);
}

/// Negative indices count back from the end of the first curve.
py::list interpolateMany(const std::vector<py::buffer>& buffers, const py::dict& given) {
  std::vector<std::vector<gp_Pnt>> curves;
  curves.reserve(buffers.size());
  for (const py::buffer& buffer : buffers) {
    const Array array(buffer);
    curves.emplace_back(array.points().begin(), array.points().end());
  }
  const CurveOptions options = curveOptions(given, curves.empty() ? 0 : curves.front().size());
  std::vector<CurveResult> results =
      compute([&](Progress progress) { return interpolateAll(curves, options, progress); });
  py::list all;
  for (std::size_t i = 0; i < results.size(); ++i)
    all.append(fieldsOf(std::move(results[i]), std::move(curves[i]), options));
  return all;
}

py::dict fitPoints(const py::buffer& buffer, const py::dict& given) {
  const Array array(buffer);
  const Points points = array.points();
  const auto options = optionsOf<FitOptions>(given, points.size(), "a fit");
  const FitResult result = compute([&](Progress progress) { return fit(points, options, progress); });
  py::dict fields("_curve"_a = Curve{result.curve});
  report(result, fields);
  fields["_search"] = WarningSearch{[result] { return findWarnings(result); }};
  return fields;
}

py::dict hermite(const py::buffer& buffer, const py::dict& given) {
  const Array array(buffer);
  const Points rows = array.points();
  std::vector<HermitePoint> points(rows.size() / 3);
  for (std::size_t i = 0; i < points.size(); ++i)
    points[i] = {rows[3 * i], rows[3 * i + 1].XYZ(), rows[3 * i + 2].XYZ()};
  const auto options = optionsOf<HermiteOptions>(given, 0, "a Hermite curve");
  const HermiteResult result =
      compute([&](Progress progress) { return interpolateHermite(points, options, progress); });
  return py::dict("_curve"_a = Curve{result.curve}, "parameters"_a = bytesOf(result.parameters),
                  "subdivided_spans"_a = result.subdividedSpans);
}

py::dict approximateEdge(const Shape& shape, double tolerance) {
  const ApproximationResult result = compute([&](Progress progress) {
    const std::vector<TopoDS_Edge> edges = io::edgesOf(shape.shape);
    if (edges.size() > 1)
      refuse(ErrorCode::InvalidGeometry, "the shape has ", edges.size(), " edges; give one at a time");
    const TopoDS_Edge& edge = edges.front();
    ApproximationResult own = approximate(BRepAdaptor_Curve(edge), {tolerance}, progress);
    if (edge.Orientation() == TopAbs_REVERSED) {
      for (double& t : own.corners)
        t = own.curve->ReversedParameter(t);
      std::reverse(own.corners.begin(), own.corners.end());
      own.curve->Reverse();
    }
    return own;
  });
  return py::dict("_curve"_a = Curve{result.curve}, "deviation"_a = result.deviation,
                  "corners"_a = result.corners);
}

py::dict check(const Curve& curve, const py::buffer& buffer, const py::dict& given) {
  const Array array(buffer);
  const Points points = array.points();
  const auto options = optionsOf<CheckOptions>(given, points.size(), "a check in space");
  return python::fieldsOf(
      compute([&](Progress progress) { return checkShape(curve.handle, points, options, progress); }));
}

py::tuple rounding(const py::buffer& buffer, bool closed, std::optional<double> step) {
  const Array array(buffer);
  const Points points = array.points();
  const RoundingReport result = compute([&](Progress /*progress*/) {
    return checkRounding(points, {closed, step});
  });
  return py::make_tuple(result.step, result.doubtfulPoints, result.matters, result.angle);
}

py::list crossings(const Curve& curve, std::size_t most) {
  py::list all;
  for (const SelfCrossing& found :
       compute([&](Progress progress) { return findSelfCrossings(curve.handle, most, progress); }))
    all.append(py::make_tuple(tupleOf(found.point.XYZ()), found.first, found.second));
  return all;
}

ValueResult values(const py::buffer& parameters, const py::buffer& rows, std::size_t dimension,
                   int continuity, bool closed) {
  const std::vector<double> t = Array(parameters).values();
  const std::vector<double> y = Array(rows).values();
  return compute([&](Progress /*progress*/) {
    return interpolateValues(t, y, {dimension, continuity, closed});
  });
}

py::bytes evaluateValues(const ValueResult& spline, const py::buffer& buffer, int order) {
  const std::vector<double> parameters = Array(buffer).values();
  return bytesOf(compute([&](Progress progress) {
    std::vector<double> all;
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      if (i % valuesBetweenLooks == 0 && progress.UserBreak())
        break;
      const std::vector<double> row = spline.evaluate(parameters[i], order);
      all.insert(all.end(), row.begin(), row.end());
    }
    return all;
  }));
}

void raise(const Error& error) {
  // A message may quote bytes of a file.
  const auto textOf = [](const std::string& text) {
    return py::bytes(text).attr("decode")("utf-8", "replace");
  };
  const py::object raised =
      py::module_::import("shapespline._errors")
          .attr("error_from_native")(textOf(error.message()), static_cast<int>(error.code()), error.index(),
                                     textOf(error.message(1)));
  PyErr_SetObject(py::type::of(raised).ptr(), raised.ptr());
}

void translate(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const Error& error) {
    raise(error);
  } catch (const Standard_Failure& failure) {
    raise({ErrorCode::InvalidGeometry,
           {},
           io::text("OCCT cannot work with this input: ", detail::messageOf(failure))});
  }
}

} // namespace

void bindCurves(py::module_& module) {
  py::class_<Curve>(module, "Curve")
      .def(py::pickle(&stateOf, &curveFrom))
      .def("degree", [](const Curve& c) { return c.handle->Degree(); })
      .def("periodic", [](const Curve& c) { return c.handle->IsPeriodic(); })
      .def("poles", [](const Curve& c) { return bytesOf(listOf(c.handle->Poles())); })
      .def("knots", [](const Curve& c) { return bytesOf(listOf(c.handle->Knots())); })
      .def("multiplicities", [](const Curve& c) { return listOf(c.handle->Multiplicities()); })
      .def("evaluate", evaluate)
      .def("unwrapped", unwrapped)
      .def("edge", [](const Curve& c) { return Shape{BRepBuilderAPI_MakeEdge(c.handle).Edge()}; })
      .def("wire", [](const Curve& c, bool splitRuns, std::optional<double> tolerance) {
        const WireOptions options{splitRuns, tolerance.value_or(WireOptions().runTolerance)};
        return Shape{
            io::edgeOrWire(compute([&](Progress /*progress*/) { return makeWire(c.handle, options); }))};
      });
  py::class_<WarningSearch>(module, "WarningSearch").def("run", runSearch);
  py::class_<ValueResult>(module, "Values")
      .def(py::pickle(
          [](const ValueResult& v) {
            return py::make_tuple(v.dimension, v.closed, v.parameters, v.derivatives);
          },
          [](const py::tuple& state) {
            return ValueResult{state[0].cast<std::size_t>(), state[1].cast<bool>(),
                               state[2].cast<std::vector<double>>(),
                               state[3].cast<std::vector<std::vector<double>>>()};
          }))
      .def("derivatives",
           [](const ValueResult& v, std::size_t order) { return bytesOf(v.derivatives.at(order)); })
      .def("evaluate", evaluateValues);
  module.def("flatten", flatten);
  module.def("interpolate", interpolateOne);
  module.def("interpolate_all", interpolateMany);
  module.def("fit", fitPoints);
  module.def("interpolate_hermite", hermite);
  module.def("approximate", approximateEdge);
  module.def("check_shape", check);
  module.def("check_rounding", rounding);
  module.def("find_self_crossings", crossings);
  module.def("interpolate_values", values);
}

} // namespace shapespline::python

PYBIND11_MODULE(_native, module) { // NOLINT(readability-identifier-naming): Python looks for this name.
  using namespace shapespline::python;
  module.attr("version") = SHAPESPLINE_VERSION;
  py::register_local_exception_translator(translate);
  bindShapes(module);
  bindCurves(module);
  bindSurfaces(module);
}
