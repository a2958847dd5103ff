#include "python/src/values.hpp"

#include "io/brep_text.hpp"
#include "io/fail.hpp"
#include "io/model_file.hpp"
#include "io/point_file.hpp"
#include "io/read_back.hpp"
#include "io/shapes.hpp"

#include <shapespline/measure_size.hpp>

#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <TopExp_Explorer.hxx>

#include <mutex>

namespace shapespline::python {
namespace {

/// OCCT's translators share their settings, and print to the host's output.
class Translating {
public:
  Translating() : lock_(mutex()) {
    printers_.Append(Message::DefaultMessenger()->ChangePrinters()); // This takes them.
  }
  Translating(const Translating&) = delete;
  Translating& operator=(const Translating&) = delete;
  ~Translating() { Message::DefaultMessenger()->ChangePrinters().Append(printers_); }

private:
  static std::mutex& mutex() {
    static std::mutex shared;
    return shared;
  }

  std::lock_guard<std::mutex> lock_;
  NCollection_Sequence<Handle(Message_Printer)> printers_;
};

py::tuple read(const std::string& path, bool acceptDamage) {
  const auto [shape, warning] = compute([&](Progress progress) {
    const Translating translating;
    const io::Model model = io::readModel(path, acceptDamage, progress);
    return std::pair(model.shape, model.warning);
  });
  return py::make_tuple(Shape{shape}, py::bytes(warning));
}

void write(const Shape& shape, const std::string& path, bool acceptDamage) {
  unlocked([&](Progress progress) {
    const Translating translating;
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

py::list readPoints(const std::string& path, const py::dict& given) {
  Keywords keywords(given, 0);
  io::ReadOptions options;
  keywords.take("columns", options.columns);
  keywords.take("unit", options.unit);
  keywords.take("decimal", options.decimal);
  keywords.take("blank_splits", options.blankSplits);
  if (int column = 0; keywords.take("curve_column", column))
    options.curveColumn = column;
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
      .def("text",
           [](const Shape& s) {
             return compute([&](Progress /*progress*/) { return io::toBrepText(s.shape); });
           })
      .def("write", write)
      .def("size", sizeOf)
      .def("joined", [](const Shape& s) { return Curve{io::joined(s.shape)}; });
  module.def("parse", [](const std::string& text) {
    return Shape{compute([&](Progress /*progress*/) { return io::fromBrepText(text); })};
  });
  module.def("read", read);
  module.def("read_points", readPoints);
  module.def("together", [](const std::vector<Shape>& shapes) {
    std::vector<TopoDS_Shape> all(shapes.size());
    std::transform(shapes.begin(), shapes.end(), all.begin(), [](const Shape& s) { return s.shape; });
    return Shape{io::together(all)};
  });
}

} // namespace shapespline::python
