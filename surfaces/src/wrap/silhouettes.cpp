// Marching squares: the sine at which the surface is seen is sampled on a grid of the chart, its zero is
// found on each side of a cell whose ends differ in sign, and each cell links its zeros in pairs.
#include "wrap/silhouettes.hpp"

#include "numerics/solvers.hpp"
#include "wrap/projection.hpp"

#include <shapespline/interpolate.hpp>

#include <BRep_Builder.hxx>
#include <GeomAPI.hxx>
#include <Precision.hxx>
#include <gp_Pln.hxx>

#include <map>
#include <set>

namespace shapespline::detail {
namespace {

/// Cells each way.
constexpr std::size_t fewestCells = 47;
constexpr std::size_t mostCells = 191;

/// The box's border is sampled this fraction of the box inside it. A silhouette that is the face's own edge,
/// as on a fillet beside a wall, is then not found again, and a pole has a normal.
constexpr double inset = 1e-4;

/// Zeros that are nearer, as a fraction of a cell, would only make the curve through them waver.
constexpr double leastStep = 0.2;

/// The images of a sketch end where the sine is `grazing`, so the silhouette must be drawn well within that.
constexpr double mostStray = grazing / 10;
constexpr double shortestSpan = 0.01; // of a cell

class Contours {
public:
  Contours(const FaceGeometry& geometry, const Vec& eye)
      : geometry_(geometry), evaluator_(geometry), eye_(eye) {
    for (std::size_t axis = 0; axis < 2; ++axis)
      cells_[axis] = std::clamp(4 * geometry.axes[axis].lines.size() + 3, fewestCells, mostCells);
    for (std::size_t node = 0; node < (cells_[0] + 1) * (cells_[1] + 1); ++node)
      sines_.push_back(sineAt(placeOf(node)));
  }

  /// A face that is seen edge on all over, or from one side only, has none.
  [[nodiscard]] bool any() const {
    const auto [least, most] = std::minmax_element(sines_.begin(), sines_.end());
    return std::min(-*least, *most) > grazing;
  }

  std::vector<TopoDS_Edge> edges() {
    for (std::size_t row = 0; row < cells_[1]; ++row)
      for (std::size_t column = 0; column < cells_[0]; ++column)
        linkCell(row * (cells_[0] + 1) + column);
    std::set<Side> entered;
    for (const auto& link : next_)
      entered.insert(link.second);
    std::vector<Side> starts; // Open ones first.
    for (const bool open : {true, false})
      for (const auto& link : next_)
        if ((entered.count(link.first) == 0) == open)
          starts.push_back(link.first);
    std::vector<TopoDS_Edge> all;
    for (const Side& start : starts)
      if (const std::optional<TopoDS_Edge> edge = next_.count(start) > 0 ? follow(start) : std::nullopt)
        all.push_back(*edge);
    return all;
  }

private:
  /// The nodes at its ends, the lower first.
  using Side = std::pair<std::size_t, std::size_t>;

  /// Places are in units of cells.
  [[nodiscard]] Uv placeOf(std::size_t node) const {
    const std::size_t row = node / (cells_[0] + 1);
    return {real(node % (cells_[0] + 1)), real(row)};
  }

  [[nodiscard]] Uv inChart(const Uv& place, double margin) const {
    const Uv fraction(std::clamp(place.X() / real(cells_[0]), margin, 1 - margin),
                      std::clamp(place.Y() / real(cells_[1]), margin, 1 - margin));
    return geometry_.box.low + (geometry_.box.high - geometry_.box.low).Multiplied(fraction);
  }

  [[nodiscard]] double sineAt(const Uv& place) const {
    return evaluator_.site(inChart(place, inset)).normal.Dot(eye_);
  }

  /// Going round the cell, each side on which the sine falls below zero leads to the next on which it rises.
  void linkCell(std::size_t first) {
    const std::array corners{first, first + 1, first + cells_[0] + 2, first + cells_[0] + 1};
    const auto isSeen = [&](std::size_t k) { return sines_[corners[k % 4]] > 0; };
    const auto sideAfter = [&](std::size_t k) -> Side {
      return std::minmax(corners[k % 4], corners[(k + 1) % 4]);
    };
    for (std::size_t k = 0; k < 4; ++k) {
      if (!isSeen(k) || isSeen(k + 1))
        continue;
      std::size_t j = k + 1;
      while (!isSeen(j + 1))
        ++j;
      next_[sideAfter(k)] = sideAfter(j);
    }
  }

  [[nodiscard]] Uv zeroOn(const Side& side) const {
    const Uv from = placeOf(side.first);
    const Uv step = placeOf(side.second) - from;
    const auto sine = [&](double x) { return sineAt(from + step * x); };
    return from + step * findRoot(sine, 0, 1, sines_[side.first], sines_[side.second]);
  }

  /// The zero beside a place on the curve, if that strays from the silhouette. It is sought square to the
  /// curve, as far each way as `reach`.
  [[nodiscard]] std::optional<Uv> zeroBeside(const Geom_BSplineCurve& curve, double t, double reach) const {
    const Uv place = drop(curve.Value(t).XYZ());
    const double here = sineAt(place);
    if (std::abs(here) < mostStray)
      return std::nullopt;
    const Vec left = unit(Vec(0, 0, 1) ^ curve.DN(t, 1).XYZ());
    for (const Uv& step : {drop(left) * reach, drop(left) * -reach})
      if (const double there = sineAt(place + step); there * here < 0)
        return place + step * findRoot([&](double x) { return sineAt(place + step * x); }, 0, 1, here, there);
    return std::nullopt;
  }

  /// Spans are halved until they keep to the silhouette, or are as short as at a crease.
  [[nodiscard]] Handle(Geom_BSplineCurve) curveThrough(std::vector<gp_Pnt> zeros,
                                                       const CurveOptions& options) const {
    while (true) {
      const CurveResult result = interpolate(zeros, options);
      std::vector<double> ends = result.parameters;
      if (options.closed)
        ends.push_back(result.curve->LastParameter());
      std::vector<gp_Pnt> finer;
      for (std::size_t k = 0; k < zeros.size(); ++k) {
        finer.push_back(zeros[k]);
        const double chord = zeros[k].Distance(zeros[(k + 1) % zeros.size()]);
        if (k + 1 < ends.size() && chord > shortestSpan)
          if (const auto zero = zeroBeside(*result.curve, (ends[k] + ends[k + 1]) / 2, chord / 2))
            finer.emplace_back(lift(*zero));
      }
      if (finer.size() == zeros.size())
        return result.curve;
      zeros = std::move(finer);
    }
  }

  std::optional<TopoDS_Edge> follow(const Side& start) {
    std::vector<gp_Pnt> zeros{lift(zeroOn(start))};
    Side side = start;
    while (next_.count(side) > 0) {
      side = next_.extract(side).mapped();
      const gp_Pnt zero = lift(zeroOn(side));
      const bool isLast = next_.count(side) == 0;
      if (isLast && zeros.size() > 1 && zero.Distance(zeros.back()) < leastStep)
        zeros.pop_back();
      if (isLast || zero.Distance(zeros.back()) >= leastStep)
        zeros.push_back(zero);
    }
    CurveOptions options;
    options.closed = side == start;
    if (zeros.size() < (options.closed ? 4U : 2U) || zeros[0].Distance(zeros[1]) < inset)
      return std::nullopt;
    const Handle(Geom_BSplineCurve) curve = curveThrough(std::move(zeros), options);
    const Uv scale(geometry_.box.width(0) / real(cells_[0]), geometry_.box.width(1) / real(cells_[1]));
    for (int i = 1; i <= curve->NbPoles(); ++i)
      curve->SetPole(i, lift(geometry_.box.low + drop(curve->Pole(i).XYZ()).Multiplied(scale)));
    TopoDS_Edge edge;
    BRep_Builder().MakeEdge(edge);
    BRep_Builder().UpdateEdge(edge, GeomAPI::To2d(curve, gp_Pln()), geometry_.owner, geometry_.location,
                              Precision::Confusion());
    return edge;
  }

  const FaceGeometry& geometry_;
  SurfaceEvaluator evaluator_;
  Vec eye_;
  std::array<std::size_t, 2> cells_{};
  std::vector<double> sines_; ///< At each node, row by row.
  std::map<Side, Side> next_;
};

} // namespace

std::vector<TopoDS_Edge> silhouettesOf(const FaceGeometry& geometry, const Vec& eye) {
  if (geometry.type == GeomAbs_Plane)
    return {};
  Contours contours(geometry, eye);
  return contours.any() ? contours.edges() : std::vector<TopoDS_Edge>();
}

} // namespace shapespline::detail
