#include "wrap/sketch_plane.hpp"

#include "numerics/vec.hpp"
#include "runtime/fail.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <GeomLib_IsPlanarSurface.hxx>
#include <Precision.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>

#include <functional>
#include <vector>

namespace shapespline::detail {
namespace {

/// Directions that differ by less are meant to be the same. Files hold them to as few as six digits.
constexpr double sameDirection = 1e-5;

/// Points along the edges of a shape.
class Cloud {
public:
  explicit Cloud(const TopoDS_Shape& shape, TopAbs_ShapeEnum outside = TopAbs_SHAPE) {
    constexpr int steps = 7;
    for (TopExp_Explorer it(shape, TopAbs_EDGE, outside); it.More(); it.Next()) {
      if (BRep_Tool::Degenerated(TopoDS::Edge(it.Current())))
        continue;
      const BRepAdaptor_Curve curve(TopoDS::Edge(it.Current()));
      if (Precision::IsInfinite(curve.FirstParameter()) || Precision::IsInfinite(curve.LastParameter()))
        fail(ErrorCode::InvalidGeometry, "an edge of the sketch is endless");
      tolerance_ = std::max(tolerance_, curve.Tolerance());
      const double step = (curve.LastParameter() - curve.FirstParameter()) / steps;
      for (int k = 0; k <= steps; ++k)
        points_.push_back(curve.Value(curve.FirstParameter() + k * step).XYZ());
    }
  }

  [[nodiscard]] bool empty() const { return points_.empty(); }

  struct Extent {
    double low = infinity;
    double high = -infinity;
  };
  [[nodiscard]] Extent extentAlong(const Vec& direction) const {
    Extent extent;
    for (const Vec& point : points_)
      extent = {std::min(extent.low, point.Dot(direction)), std::max(extent.high, point.Dot(direction))};
    return extent;
  }

  [[nodiscard]] bool isFlat(const Vec& normal) const {
    const auto [low, high] = extentAlong(normal);
    return empty() ||
           high - low <= 10 * tolerance_ + sameDirection * (farthest(Vec()) - points_[0]).Modulus();
  }

  /// That of a plane through three of its points that are far apart. On a line it is as upright as can be.
  [[nodiscard]] Vec normal() const {
    const Vec along = unit(farthest(Vec()) - points_[0]);
    const Vec aside = across(farthest(along) - points_[0], along);
    if (aside.Modulus() > 10 * tolerance_)
      return unit(along ^ aside);
    return unit(across(std::abs(along.Z()) < 1 - sameDirection ? Vec(0, 0, 1) : Vec(0, 1, 0), along));
  }

private:
  /// From the line through the first point along a direction, or from that point if the direction is zero.
  [[nodiscard]] Vec farthest(const Vec& direction) const {
    return *std::max_element(points_.begin(), points_.end(), [&](const Vec& a, const Vec& b) {
      return across(a - points_[0], direction).SquareModulus() <
             across(b - points_[0], direction).SquareModulus();
    });
  }

  std::vector<Vec> points_;
  double tolerance_ = 0;
};

bool isPlanar(const TopoDS_Face& face) {
  return GeomLib_IsPlanarSurface(BRep_Tool::Surface(face), 10 * BRep_Tool::Tolerance(face)).IsPlanar();
}

/// The faces at the far end of a solid that is an extrusion along a direction; none if it is not. All its
/// flat faces that are square to that direction are then at its two ends, and each other face reaches an end.
std::vector<TopoDS_Shape> capOf(const TopoDS_Shape& solid, const Vec& direction) {
  const auto [low, high] = Cloud(solid).extentAlong(direction);
  const double slack = sameDirection * (high - low) + 10 * Precision::Confusion();
  std::vector<TopoDS_Shape> cap;
  for (TopExp_Explorer it(solid, TopAbs_FACE); it.More(); it.Next()) {
    const Cloud::Extent own = Cloud(it.Current()).extentAlong(direction);
    const bool isAtNearEnd = own.high < low + slack;
    const bool isWall = own.low < low + slack && own.high > high - slack;
    if (own.low > high - slack && isPlanar(TopoDS::Face(it.Current())))
      cap.push_back(it.Current());
    else if (!isAtNearEnd && !isWall)
      return {};
  }
  return cap;
}

/// The direction along which all the solids are extrusions: z if that is one, and otherwise the shortest.
std::optional<Vec> extrusionOf(const TopoDS_Shape& shape) {
  const auto holdsForAll = [&](const Vec& direction) {
    for (TopExp_Explorer it(shape, TopAbs_SOLID); it.More(); it.Next())
      if (capOf(it.Current(), direction).empty())
        return false;
    return true;
  };
  if (holdsForAll({0, 0, 1}))
    return Vec(0, 0, 1);
  const TopoDS_Shape first = TopExp_Explorer(shape, TopAbs_SOLID).Current();
  std::optional<Vec> best;
  double shortest = infinity;
  for (TopExp_Explorer it(first, TopAbs_FACE); it.More(); it.Next()) {
    const Cloud face(it.Current());
    if (face.empty() || !face.isFlat(face.normal()))
      continue;
    if (const auto [low, high] = Cloud(first).extentAlong(face.normal());
        high - low < shortest * (1 - sameDirection) && holdsForAll(face.normal())) {
      best = face.normal();
      shortest = high - low;
    }
  }
  return best;
}

gp_Ax3 axesOf(const TopoDS_Shape& shape, const Vec& normal) {
  if (across(normal, {0, 0, 1}).Modulus() < sameDirection)
    return {};
  const gp_Ax3 located = gp_Ax3().Transformed(TopExp_Explorer(shape, TopAbs_EDGE).Current().Location());
  if (located.Direct() && across(normal, located.Direction().XYZ()).Modulus() < sameDirection)
    return {gp_Pnt(), located.Direction(), located.XDirection()};
  const Vec up = unit(across({0, 0, 1}, normal));
  const Vec level = up ^ normal;
  const Vec right = level * signOf(std::abs(level.X()) > sameDirection ? level.X() : level.Y());
  return {gp_Pnt(), right ^ up, right};
}

} // namespace

TopoDS_Shape withoutDepth(const TopoDS_Shape& shape) {
  if (!TopExp_Explorer(shape, TopAbs_SOLID).More())
    return shape;
  const std::optional<Vec> direction = extrusionOf(shape);
  if (!direction)
    fail(ErrorCode::InvalidGeometry, "the sketch has solids that are no extrusions along one direction; give "
                                     "the flat faces that you want");
  const BRep_Builder builder;
  TopoDS_Compound flat;
  builder.MakeCompound(flat);
  for (TopExp_Explorer it(shape, TopAbs_SOLID); it.More(); it.Next())
    for (const TopoDS_Shape& face : capOf(it.Current(), *direction))
      builder.Add(flat, face);
  for (TopExp_Explorer it(shape, TopAbs_FACE, TopAbs_SOLID); it.More(); it.Next())
    builder.Add(flat, it.Current());
  for (TopExp_Explorer it(shape, TopAbs_EDGE, TopAbs_FACE); it.More(); it.Next())
    builder.Add(flat, it.Current());
  return flat;
}

std::optional<gp_Ax3> planeOf(const TopoDS_Shape& shape) {
  std::vector<Cloud> sheets;
  for (TopExp_Explorer it(shape, TopAbs_FACE); it.More(); it.Next())
    sheets.emplace_back(it.Current());
  sheets.emplace_back(shape, TopAbs_FACE);
  const auto first = std::find_if_not(sheets.begin(), sheets.end(), std::mem_fn(&Cloud::empty));
  if (first == sheets.end())
    return gp_Ax3();
  for (const Vec& normal : {Vec(0, 0, 1), first->normal()})
    if (std::all_of(sheets.begin(), sheets.end(), [&](const Cloud& sheet) { return sheet.isFlat(normal); }))
      return axesOf(shape, normal);
  return std::nullopt;
}

} // namespace shapespline::detail
