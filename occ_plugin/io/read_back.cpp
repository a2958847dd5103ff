#include "io/read_back.hpp"

#include "io/fail.hpp"
#include "io/model_file.hpp"

#include <shapespline/is_valid_shape.hpp>
#include <shapespline/measure_size.hpp>

#include <BRep_Tool.hxx>
#include <TopExp_Explorer.hxx>

#include <algorithm>
#include <cmath>

namespace shapespline::io {
namespace {

/// A reader may move an edge within its tolerance, and makes new pcurves to about this.
constexpr double leastBand = 1e-5;
/// The share of an area or a volume that may differ besides; ten times the accuracy they are measured to.
constexpr double allowedShare = 1e-5;

int countOf(const TopoDS_Shape& shape, TopAbs_ShapeEnum type) {
  int count = 0;
  for (TopExp_Explorer it(shape, type); it.More(); it.Next())
    ++count;
  return count;
}

bool hasInternalEdges(const TopoDS_Shape& shape) {
  for (TopExp_Explorer it(shape, TopAbs_EDGE); it.More(); it.Next())
    if (it.Current().Orientation() == TopAbs_INTERNAL)
      return true;
  return false;
}

/// With the faces by rising area, since a file need not keep their order. Nothing if a face is endless or
/// broken.
std::optional<ShapeSize> sizeOf(const TopoDS_Shape& shape) {
  try {
    ShapeSize size = measureSize(shape, {allowedShare / 10});
    std::sort(size.faces.begin(), size.faces.end(),
              [](const FaceSize& a, const FaceSize& b) { return a.area < b.area; });
    return size;
  } catch (const Error&) {
    return std::nullopt;
  }
}

std::optional<std::string> differenceInSize(const TopoDS_Shape& shape, const TopoDS_Shape& back) {
  const std::optional<ShapeSize> before = sizeOf(shape);
  if (!before)
    return std::nullopt;
  const std::optional<ShapeSize> after = sizeOf(back);
  if (!after)
    return "a face that cannot be measured";
  const double band = std::max(leastBand, BRep_Tool::MaxTolerance(shape, TopAbs_VERTEX));
  for (std::size_t i = 0; i < std::min(before->faces.size(), after->faces.size()); ++i) {
    const FaceSize& was = before->faces[i];
    const FaceSize& is = after->faces[i];
    if (std::abs(is.area - was.area) > allowedShare * was.area + band * std::max(was.perimeter, is.perimeter))
      return text("a face of area ", is.area, " in place of one of ", was.area);
  }
  if (std::abs(after->volume - before->volume) >
      allowedShare * std::abs(before->volume) + band * before->area)
    return text("the volume ", after->volume, " in place of ", before->volume);
  return std::nullopt;
}

} // namespace

std::optional<std::string> differenceOnReading(const TopoDS_Shape& shape, const OutputFile& file) {
  TopoDS_Shape back;
  try {
    back = readWritten(file);
  } catch (const Error& error) {
    return text("an error (", error.message(), ")");
  }
  for (const auto& [type, name] : {std::pair(TopAbs_FACE, " faces"), std::pair(TopAbs_SOLID, " solids")})
    if (countOf(back, type) != countOf(shape, type))
      return text(countOf(back, type), name, " in place of ", countOf(shape, type));
  if (!isValidShape(back) && isValidShape(shape))
    return "an invalid shape";
  return differenceInSize(shape, back);
}

bool losesInternalEdges(const TopoDS_Shape& shape, const OutputFile& file) {
  return hasInternalEdges(shape) && !hasInternalEdges(readWritten(file));
}

} // namespace shapespline::io
