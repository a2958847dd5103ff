#include "python/src/values.hpp"

#include "io/brep_text.hpp"
#include "io/fail.hpp"
#include "io/model_file.hpp"
#include "io/point_file.hpp"
#include "io/read_back.hpp"
#include "io/sew.hpp"
#include "io/shapes.hpp"

#include <shapespline/measure_size.hpp>

#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>

namespace shapespline::python {
namespace {

Shape parse(const std::string& data) {
  return {compute([&](Progress progress) {
    if (data.rfind("\nOpen CASCADE Topology V", 0) != 0) // Binary BREP starts so.
      return io::fromBrepText(data);
    std::istringstream input(data);
    TopoDS_Shape shape = io::readBinaryBrep(input, progress);
    if (shape.IsNull())
      io::refuse(ErrorCode::File, "the BREP holds no shape");
    return shape;
  })};
}

std::string textOf(const Shape& shape) {
  return compute([&](Progress /*progress*/) { return io::toBrepText(shape.shape); });
}

/// For each of a shape's subshapes, its index among those of `model`, or -1. Both are in the order of
/// `TopExp::MapShapes`, which is the same for a host's copy.
std::vector<int> placesIn(const Shape& shape, const Shape& model) {
  occt::IndexedShapes own;
  occt::IndexedShapes others;
  TopExp::MapShapes(shape.shape, own);
  TopExp::MapShapes(model.shape, others);
  std::vector<int> places;
  for (int i = 1; i <= own.Extent(); ++i)
    places.push_back(others.FindIndex(own(i)) - 1);
  return places;
}

py::tuple read(const std::string& path, bool acceptDamage) {
  const auto [shape, warning] = compute([&](Progress progress) {
    const io::Model model = io::readModel(path, acceptDamage, progress);
    return std::pair(model.shape, model.warning);
  });
  return py::make_tuple(Shape{shape}, py::bytes(warning));
}

void write(const Shape& shape, const std::string& path, bool acceptDamage) {
  unlocked([&](Progress progress) {
    const TopoDS_Shape copy = io::fromBrepText(io::toBrepText(shape.shape)); // Writing clamps its curves.
    io::OutputFile file(path);
    io::writeModel({copy, {}}, file, progress);
    if (const auto difference = !acceptDamage && TopExp_Explorer(copy, TopAbs_FACE).More()
                                    ? io::differenceOnReading(copy, file)
                                    : std::nullopt)
      io::refuse(ErrorCode::File, path, " would not read back the same: OCCT's translation gives ",
                 *difference, "; write a .brep file, or go on regardless with accept_damage");
    file.commit();
  });
}

py::tuple sizeOf(const Shape& shape, double accuracy) {
  const ShapeSize size = compute([&](Progress /*progress*/) { return measureSize(shape.shape, {accuracy}); });
  return py::make_tuple(size.area, size.volume, bytesOf(size.faces));
}

Shape sewn(Shape shape, std::optional<double> tolerance) {
  unlocked([&](Progress /*progress*/) { io::sew(shape.shape, tolerance); });
  return shape;
}

py::list readPoints(const std::string& path, const py::dict& given) {
  Keywords keywords(given, 0);
  io::ReadOptions options;
  options.columns = keywords.text("columns").value_or("");
  options.unit = keywords.text("unit").value_or("");
  options.decimal = keywords.text("decimal").value_or("");
  options.blankSplits = keywords.flag("blank_splits").value_or(false);
  options.curveColumn = keywords.wholeNumber("curve_column");
  py::list all;
  for (const io::PointSet& set :
       compute([&](Progress /*progress*/) { return io::readPointFile(path, options); })) {
    py::list warnings;
    for (const std::string& warning : set.warnings)
      warnings.append(py::bytes(warning));
    all.append(py::make_tuple(bytesOf(set.points), set.dimension, warnings));
  }
  return all;
}

} // namespace

void bindShapes(py::module_& module) {
  py::class_<Shape>(module, "Shape")
      .def(py::pickle(&textOf, &parse))
      .def("__deepcopy__", [](const Shape& s, const py::dict& /*memo*/) { return s; }) // It never changes.
      .def("text", textOf)
      .def("face_count", [](const Shape& s) { return io::facesOf(s.shape).Extent(); })
      .def("places_in", placesIn)
      .def("write", write)
      .def("size", sizeOf)
      .def("sewn", sewn)
      .def("joined", [](const Shape& s) { return Curve{io::joined(s.shape)}; });
  module.def("parse", parse);
  module.def("read", read);
  module.def("read_points", readPoints);
  module.def("together", [](const std::vector<Shape>& shapes) {
    std::vector<TopoDS_Shape> all(shapes.size());
    std::transform(shapes.begin(), shapes.end(), all.begin(), [](const Shape& s) { return s.shape; });
    return Shape{io::together(all)};
  });
}

} // namespace shapespline::python
