// The curves on faces and parts. Faces are given by their indices in the model.
#include "python/src/values.hpp"

#include "io/fail.hpp"
#include "io/shapes.hpp"

#include <shapespline/check_surface_shape.hpp>
#include <shapespline/find_face.hpp>
#include <shapespline/fit_on_surface.hpp>
#include <shapespline/project_points.hpp>
#include <shapespline/surface_warnings.hpp>
#include <shapespline/wrap.hpp>

#include <GeomAPI.hxx>
#include <TopExp.hxx>
#include <gp_Pln.hxx>

namespace shapespline::python {
namespace {

using io::refuse;

/// A support, and the model that it is of.
struct Ground {
  TopoDS_Shape model;
  std::shared_ptr<const occt::IndexedShapes> faces;
  Support support;

  [[nodiscard]] int indexOf(const TopoDS_Face& face) const { return faces->FindIndex(face) - 1; }
};

std::vector<int> indicesIn(const occt::IndexedShapes& all, const std::vector<TopoDS_Face>& faces) {
  std::vector<int> indices(faces.size());
  std::transform(faces.begin(), faces.end(), indices.begin(),
                 [&](const TopoDS_Face& face) { return all.FindIndex(face) - 1; });
  return indices;
}

TopoDS_Face faceAt(const occt::IndexedShapes& all, int index) {
  if (index < -all.Extent() || index >= all.Extent())
    refuse(ErrorCode::InvalidOption, "there is no face ", index, ": the faces count from 0 to ",
           all.Extent() - 1);
  return TopoDS::Face(all((index < 0 ? index + all.Extent() : index) + 1));
}

Ground groundOf(const Shape& model, const std::optional<std::vector<int>>& indices, bool alone,
                std::optional<bool> acrossHoles) {
  const py::gil_scoped_release released;
  const auto all = std::make_shared<const occt::IndexedShapes>(io::facesOf(model.shape));
  const AtHoles atHoles = !acrossHoles   ? AtHoles::Default
                          : *acrossHoles ? AtHoles::GoAcross
                                         : AtHoles::GoRound;
  if (!indices)
    return {model.shape, all, {model.shape, atHoles}};
  std::vector<TopoDS_Face> faces;
  for (const int index : *indices)
    faces.push_back(faceAt(*all, index));
  return {model.shape, all, {alone ? Support(faces.at(0)) : Support(faces), atHoles}};
}

/// Computes with the points of an array, or with its (u, v) pairs.
template <class Work>
auto computeWith(const Array& array, const Work& work) {
  if (array.isPairs())
    return compute([&, pairs = array.pairs()](Progress progress) { return work(pairs, progress); });
  return compute([&, points = array.points()](Progress progress) { return work(points, progress); });
}

struct Exact {
  ExactCurve curve;
  Ground ground;
};

py::tuple evaluateExact(const Exact& exact, double t) {
  const CurvePoint p = exact.curve.evaluate(t);
  const auto pair = [](const gp_XY& xy) { return py::make_tuple(xy.X(), xy.Y()); };
  return py::make_tuple(tupleOf(p.point.XYZ()), tupleOf(p.d1.XYZ()), tupleOf(p.d2.XYZ()), pair(p.uv.XY()),
                        pair(p.uvD1.XY()), pair(p.uvD2.XY()), p.geodesicCurvature,
                        exact.ground.indexOf(p.face));
}

template <class Result>
py::dict curveFields(const Ground& ground, const Result& result) {
  py::dict fields("_curve"_a = Curve{result.curve}, "_wire"_a = Shape{result.wire},
                  "_exact"_a = Exact{result.exact, ground});
  if (result.pcurve)
    fields["_pcurve"] = Curve{Handle(Geom_BSplineCurve)::DownCast(GeomAPI::To3d(result.pcurve, gp_Pln()))};
  fields["faces"] = indicesIn(*ground.faces, result.faces);
  report(result, fields);
  return fields;
}

/// `more` is what else the search for its warnings needs.
template <class Result, class... More>
py::dict judgedFields(const Ground& ground, const Result& result, const More&... more) {
  py::dict fields = curveFields(ground, result);
  fields["_search"] = found(findWarnings(result, more...));
  return fields;
}

py::dict fieldsOf(const Ground& ground, const SurfaceResult& result, const Array& given,
                  const SurfaceOptions& options) {
  const std::vector<gp_Pnt> none;
  return judgedFields(ground, result, given.isPairs() ? Points(none) : given.points(), options);
}

py::dict interpolateOn(const Ground& ground, const py::buffer& buffer, const py::dict& given) {
  const Array array(buffer);
  const auto options = optionsOf<SurfaceOptions>(given, array.rows(), methodOf(given, "intrinsic"));
  const SurfaceResult result = computeWith(array, [&](auto points, Progress progress) {
    return interpolateOnSurface(ground.support, points, options, progress);
  });
  return fieldsOf(ground, result, array, options);
}

py::dict fitOn(const Ground& ground, const py::buffer& buffer, const py::dict& given) {
  const Array array(buffer);
  const auto options = optionsOf<SurfaceFitOptions>(given, array.rows(), "a fit");
  return judgedFields(ground, computeWith(array, [&](auto points, Progress progress) {
                        return fitOnSurface(ground.support, points, options, progress);
                      }));
}

/// Between two points, or from one along a direction.
py::dict geodesic(const Ground& ground, const py::buffer& buffer, const py::dict& given) {
  const Array array(buffer);
  Keywords keywords(given, 0);
  TraceOptions options;
  fields::read(keywords, options);
  const std::optional<gp_XYZ> direction = keywords.vector("direction");
  if (array.rows() != (direction ? 1U : 2U))
    throw py::type_error("a geodesic takes two points, or one and a direction");
  return judgedFields(ground, computeWith(array, [&](auto points, Progress progress) {
                        return direction
                                   ? traceGeodesic(ground.support, points[0], *direction, options, progress)
                                   : shortestPath(ground.support, points[0], points[1], options, progress);
                      }));
}

py::dict polygon(const Ground& ground, const py::buffer& buffer, const py::dict& given) {
  const auto options = optionsOf<GeodesicOptions>(given, 0, "a geodesic polygon");
  return judgedFields(ground, computeWith(Array(buffer), [&](auto points, Progress progress) {
                        return geodesicPolygon(ground.support, points, options, progress);
                      }));
}

py::dict checkOn(const Ground& ground, const Shape& edges, const py::buffer& buffer, const py::dict& given) {
  const auto options = optionsOf<SurfaceCheckOptions>(given, 0, "a check on a surface");
  return python::fieldsOf(computeWith(Array(buffer), [&](auto points, Progress progress) {
    return checkShape(ground.support, edges.shape, points, options, progress);
  }));
}

/// For each face or each edge of the model, the indices of its pieces in the result.
std::vector<std::vector<int>> piecesOf(const TopoDS_Shape& model, const TrimResult& cut,
                                       TopAbs_ShapeEnum type) {
  occt::IndexedShapes before;
  occt::IndexedShapes after;
  TopExp::MapShapes(model, type, before);
  TopExp::MapShapes(cut.shape, type, after);
  std::vector<std::vector<int>> pieces;
  for (int i = 1; i <= before.Extent(); ++i) {
    std::vector<int>& own = pieces.emplace_back();
    for (const TopoDS_Shape& piece : cut.history->Modified(before(i)))
      if (after.Contains(piece))
        own.push_back(after.FindIndex(piece) - 1);
    if (own.empty() && after.Contains(before(i)))
      own.push_back(after.FindIndex(before(i)) - 1);
  }
  return pieces;
}

py::dict fieldsOf(const Ground& ground, const TrimResult& cut) {
  const occt::IndexedShapes after = io::facesOf(cut.shape);
  py::dict fields("shape"_a = Shape{cut.shape}, "left"_a = Shape{io::patchesOf(cut.left)},
                  "right"_a = Shape{io::patchesOf(cut.right)});
  fields["left_faces"] = indicesIn(after, cut.left);
  fields["right_faces"] = indicesIn(after, cut.right);
  fields["pieces"] = piecesOf(ground.model, cut, TopAbs_FACE);
  fields["edge_pieces"] = piecesOf(ground.model, cut, TopAbs_EDGE);
  fields["_search"] =
      found(compute([&](Progress progress) { return checkTrimmed(ground.model, cut.shape, progress); }));
  return fields;
}

py::dict trimThrough(const Ground& ground, const py::buffer& buffer, const py::dict& given) {
  const Array array(buffer);
  Keywords keywords(given, array.rows());
  TrimOptions options;
  fields::read(keywords, options);
  fields::read(keywords, options.curve);
  keywords.finish(methodOf(given, "intrinsic"));
  if (array.isPairs() && ground.support.face().IsNull())
    refuse(ErrorCode::UnsupportedOption, "(u, v) pairs need one face; across faces, give points in space");
  const TrimResult cut = computeWith(array, [&](auto points, Progress progress) {
    if constexpr (std::is_same_v<decltype(points), Points>)
      return trim(ground.model, ground.support, points, options, progress);
    else
      return trim(ground.model, ground.support.face(), points, options, progress);
  });
  py::dict fields = fieldsOf(ground, cut);
  fields["curve"] = cut.curve ? py::object(fieldsOf(ground, *cut.curve, array, options.curve)) : py::none();
  return fields;
}

py::dict trimAlong(const Ground& ground, const std::vector<Shape>& shapes, const py::dict& given) {
  const auto options = optionsOf<TrimOptions>(given, 0, "a cut along curves");
  std::vector<TopoDS_Shape> curves(shapes.size());
  std::transform(shapes.begin(), shapes.end(), curves.begin(), [](const Shape& s) { return s.shape; });
  return fieldsOf(ground, compute([&](Progress progress) {
                    return trim(ground.model, ground.support, curves, options, progress);
                  }));
}

py::dict wrapSketch(const Ground& ground, const Shape& sketch, const py::dict& given) {
  const auto options = optionsOf<WrapOptions>(given, 0, "a wrap");
  const WrapResult result =
      compute([&](Progress progress) { return wrap(ground.support, sketch.shape, options, progress); });
  py::list curves;
  for (const SurfaceCurve& curve : result.curves)
    curves.append(curveFields(ground, curve));
  py::dict fields("curves"_a = curves);
  report(result, fields);
  fields["facing"] = indicesIn(*ground.faces, result.facing);
  fields["overlap"] = result.overlap ? py::object(tupleOf(result.overlap->XYZ())) : py::none();
  fields["gap"] = result.gap ? py::object(tupleOf(result.gap->XYZ())) : py::none();
  fields["least_area"] = result.leastArea;
  fields["greatest_area"] = result.greatestArea;
  std::vector<Shape> wires;
  for (const TopoDS_Shape& wire : result.wires)
    wires.push_back({wire});
  fields["_wires"] = wires;
  fields["_search"] = found(findWarnings(result));
  return fields;
}

/// The way back: from the fields of a wrapped sketch, which may have been laid on a copy of the model.
py::dict trimWithDecal(const Ground& ground, const py::dict& own, const py::dict& given) {
  const auto options = optionsOf<TrimOptions>(given, 0, "a cut along curves");
  WrapResult decal;
  for (const Shape& wire : own["_wires"].cast<std::vector<Shape>>())
    decal.wires.push_back(wire.shape);
  for (const int face : own["facing"].cast<std::vector<int>>())
    decal.facing.push_back(faceAt(*ground.faces, face));
  Keywords fields(own, 0);
  decal.overlap = fields.vector("overlap");
  decal.gap = fields.vector("gap");
  decal.leastArea = fields.number("least_area").value_or(0);
  decal.greatestArea = fields.number("greatest_area");
  return fieldsOf(ground, compute([&](Progress progress) {
                    return trimDecal(ground.model, ground.support, decal, options, progress);
                  }));
}

py::bytes placePoints(const Ground& ground, const py::buffer& buffer, const py::dict& given) {
  const Array array(buffer);
  const Points points = array.points();
  const auto options = optionsOf<WrapOptions>(given, 0, "a wrap");
  return bytesOf(
      compute([&](Progress progress) { return wrapPoints(ground.support, points, options, progress); }));
}

/// Rows of x, y, z, u, v, the distance and the face.
py::bytes project(const Ground& ground, const py::buffer& buffer) {
  const Array array(buffer);
  const Points points = array.points();
  std::vector<double> rows;
  for (const auto& [point, uv, distance, face] :
       compute([&](Progress progress) { return projectPoints(ground.support, points, progress); }))
    rows.insert(rows.end(),
                {point.X(), point.Y(), point.Z(), uv.X(), uv.Y(), distance, double(ground.indexOf(face))});
  return bytesOf(rows);
}

std::size_t faceHolding(const Shape& model, const py::buffer& buffer) {
  const Array array(buffer);
  const Points points = array.points();
  return compute([&](Progress /*progress*/) { return findFace(model.shape, points).index; });
}

} // namespace

void bindSurfaces(py::module_& module) {
  py::class_<Exact>(module, "Exact").def("evaluate", evaluateExact);
  py::class_<Ground>(module, "Ground")
      .def(py::init(&groundOf))
      .def("interpolate", interpolateOn)
      .def("fit", fitOn)
      .def("geodesic", geodesic)
      .def("polygon", polygon)
      .def("check", checkOn)
      .def("trim_through", trimThrough)
      .def("trim_along", trimAlong)
      .def("trim_decal", trimWithDecal)
      .def("wrap", wrapSketch)
      .def("wrap_points", placePoints)
      .def("project", project);
  module.def("find_face", faceHolding);
}

} // namespace shapespline::python
