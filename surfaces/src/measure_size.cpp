// By Green's theorem an integral over a face is one along its boundary, of an integral across the chart.
// Both are cut at the surface's knots, between which Gauss's rule converges fast.
#include <shapespline/measure_size.hpp>

#include "chart/surface_evaluator.hpp"
#include "edge/trail.hpp"
#include "numerics/solvers.hpp"
#include "occt_collections.hpp"
#include "runtime/fail.hpp"
#include "runtime/parallel.hpp"

#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <Geom2d_Line.hxx>
#include <Precision.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/quadrature/gauss_kronrod.hpp>

namespace shapespline {
namespace detail {
namespace {

constexpr int mostHalvings = 10;

/// The area, and the integrals of the normal and of the normal times the position. The flux of the
/// position about any origin follows from those, and a third of it is the face's share of a volume.
struct Sums {
  double area = 0;
  Vec normal;
  double flux = 0;
  double length = 0;

  void add(const Sums& other, double weight) {
    area += other.area * weight;
    normal += other.normal * weight;
    flux += other.flux * weight;
    length += other.length * std::abs(weight);
  }
};

/// Kronrod's rule of 15 points, halved until Gauss's rule of 7 gives the same area and normal to `allowed`.
template <class Integrand>
Sums integrateSums(const Integrand& f, double from, double to, double allowed, int depth = mostHalvings) {
  using Kronrod = boost::math::quadrature::gauss_kronrod<double, 15>;
  using Gauss = boost::math::quadrature::gauss<double, 7>;
  const double half = (to - from) / 2;
  Sums fine;
  Sums coarse;
  for (std::size_t i = 0; i < Kronrod::abscissa().size(); ++i) {
    Sums pair = f(from + half * (1 + Kronrod::abscissa()[i]));
    if (i > 0)
      pair.add(f(from + half * (1 - Kronrod::abscissa()[i])), 1);
    fine.add(pair, half * Kronrod::weights()[i]);
    if (i % 2 == 0)
      coarse.add(pair, half * Gauss::weights()[i / 2]);
  }
  if (depth == 0 || !(std::abs(fine.area - coarse.area) + (fine.normal - coarse.normal).Modulus() > allowed))
    return fine;
  fine = integrateSums(f, from, from + half, allowed, depth - 1);
  fine.add(integrateSums(f, from + half, to, allowed, depth - 1), 1);
  return fine;
}

class FaceIntegral {
public:
  FaceIntegral(const TopoDS_Face& face, double accuracy)
      : face_(TopoDS::Face(face.Oriented(TopAbs_FORWARD))), geometry_(face_, Precision::Confusion()),
        evaluator_(geometry_), middle_((geometry_.box.low + geometry_.box.high) / 2),
        origin_(evaluator_.point(middle_)) {
    if (!geometry_.bounded)
      fail(ErrorCode::InvalidGeometry, "an endless face has no area");
    double density = 0;
    for (const double x : {-0.3, 0.1, 0.4}) {
      const Frame frame =
          evaluator_.frame(middle_ + Uv(x * geometry_.box.width(0), -0.9 * x * geometry_.box.width(1)));
      density = std::max(density, frame.du.CrossMagnitude(frame.dv));
    }
    allowedAcross_ = accuracy * density * geometry_.box.width(0);
  }

  [[nodiscard]] const Vec& origin() const { return origin_; }

  [[nodiscard]] Sums run() const {
    Sums total;
    if (geometry_.boundary.empty()) {
      total.add(alongLine({geometry_.box.high.X(), geometry_.box.low.Y()}, geometry_.box.high), 1);
      total.add(alongLine({geometry_.box.low.X(), geometry_.box.high.Y()}, geometry_.box.low), 1);
    }
    for (TopExp_Explorer wires(face_, TopAbs_WIRE); wires.More(); wires.Next())
      total.add(alongWire(wires.Current()), 1);
    return total;
  }

private:
  [[nodiscard]] Sums across(const Uv& to) const {
    const auto density = [&](double u) {
      const Frame frame = evaluator_.frame({u, to.Y()});
      const Vec normal = frame.du ^ frame.dv;
      return Sums{normal.Modulus(), normal, normal.Dot(frame.point - origin_), 0};
    };
    const Axis& axis = geometry_.axes[0];
    const double low = std::min(middle_.X(), to.X());
    const double high = std::max(middle_.X(), to.X());
    Sums sum;
    for (long cell = axis.cellOf(low); cell <= axis.cellOf(high); ++cell)
      sum.add(integrateSums(density, std::max(low, axis.line(cell)), std::min(high, axis.line(cell + 1)),
                            allowedAcross_),
              to.X() < middle_.X() ? -1 : 1);
    return sum;
  }

  /// The ends of a curve's pieces, and where it crosses the surface's knot lines.
  [[nodiscard]] std::vector<double> cutsOf(const Trail& trail, Trail::Cursor& cursor) const {
    constexpr int steps = 4;
    std::vector<double> cuts = trail.breaks();
    for (std::size_t i = 0; i + 1 < trail.breaks().size(); ++i)
      for (int k = 0; k < 2 * steps; ++k) {
        const auto axis = static_cast<std::size_t>(k % 2);
        const double width = (trail.breaks()[i + 1] - trail.breaks()[i]) / steps;
        const double from = trail.breaks()[i] + width * std::floor(k / 2.0);
        const double start = at(cursor.at(from).value, axis);
        const double end = at(cursor.at(from + width).value, axis);
        const Axis& lines = geometry_.axes[axis];
        for (long cell = lines.cellOf(std::min(start, end)) + 1; cell <= lines.cellOf(std::max(start, end));
             ++cell) {
          const double line = lines.line(cell);
          cuts.push_back(findRoot([&](double t) { return at(cursor.at(t).value, axis) - line; }, from,
                                  from + width, start - line, end - line));
        }
      }
    std::sort(cuts.begin(), cuts.end());
    return cuts;
  }

  [[nodiscard]] Sums along(const Trail& trail) const {
    constexpr double level = 1e-14; // A curve that rises by less of the face's box adds nothing.
    Trail::Cursor cursor(trail);
    const double span = trail.breaks().back() - trail.breaks().front();
    const auto density = [&](double t) {
      const Jet<Uv> q = cursor.at(t);
      Sums sum;
      if (std::abs(q.d1.Y()) * span > level * geometry_.box.width(1))
        sum.add(across(q.value), q.d1.Y());
      sum.length = evaluator_.frame(q.value).push(q.d1).Modulus();
      return sum;
    };
    const std::vector<double> cuts = cutsOf(trail, cursor);
    Sums sum;
    for (std::size_t i = 0; i + 1 < cuts.size(); ++i)
      if (cuts[i + 1] - cuts[i] > level * span)
        sum.add(integrateSums(density, cuts[i], cuts[i + 1], allowedAcross_ * geometry_.box.width(1)), 1);
    return sum;
  }

  [[nodiscard]] Sums alongLine(const Uv& from, const Uv& to) const {
    if (std::abs(to.Y() - from.Y()) <= 16 * epsilon * std::max(std::abs(to.Y()), geometry_.box.width(1)))
      return {};
    Trail trail;
    trail.add(new Geom2d_Line(gp_Pnt2d(from), gp_Dir2d(to - from)), 0, (to - from).Modulus(), false);
    return along(trail);
  }

  /// Pcurves meet only to their tolerance, so each is joined to the nearest start.
  [[nodiscard]] Sums alongWire(const TopoDS_Shape& wire) const {
    Sums sum;
    std::vector<Uv> starts;
    std::vector<Uv> ends;
    for (TopExp_Explorer it(wire, TopAbs_EDGE); it.More(); it.Next()) {
      const TopoDS_Edge& edge = TopoDS::Edge(it.Current());
      const bool reversed = edge.Orientation() == TopAbs_REVERSED;
      double first = 0;
      double last = 0;
      const Handle(Geom2d_Curve) pcurve = BRep_Tool::CurveOnSurface(edge, face_, first, last);
      if ((!reversed && edge.Orientation() != TopAbs_FORWARD) || !(first < last))
        continue;
      Trail trail;
      trail.add(pcurve, first, last, reversed);
      Sums own = along(trail);
      own.length = BRepTools::IsReallyClosed(edge, face_) ? 0 : own.length;
      sum.add(own, 1);
      starts.push_back(pcurve->Value(reversed ? last : first).XY());
      ends.push_back(pcurve->Value(reversed ? first : last).XY());
    }
    const std::vector<Uv> nearest = nearestStarts(ends, starts);
    for (std::size_t k = 0; k < ends.size(); ++k)
      sum.add(alongLine(ends[k], nearest[k]), 1);
    return sum;
  }

  TopoDS_Face face_;
  FaceGeometry geometry_;
  SurfaceEvaluator evaluator_;
  Uv middle_;
  Vec origin_; ///< Near the face, which keeps the flux's rounding small.
  double allowedAcross_ = 0;
};

ShapeSize measure(const TopoDS_Shape& shape, double accuracy) {
  occt::IndexedShapes faces;
  TopExp::MapShapes(shape, TopAbs_FACE, faces);
  std::vector<Sums> sums(static_cast<std::size_t>(faces.Extent()));
  std::vector<Vec> origins(sums.size());
  forBlocks(sums.size(), 1, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const FaceIntegral integral(TopoDS::Face(faces(static_cast<int>(i) + 1)), accuracy);
      sums[i] = integral.run();
      origins[i] = integral.origin();
    }
  });
  ShapeSize size;
  for (const Sums& face : sums) {
    size.faces.push_back({face.area, face.length});
    size.area += face.area;
  }
  occt::IndexedShapes solids;
  TopExp::MapShapes(shape, TopAbs_SOLID, solids);
  for (int solid = 1; solid <= solids.Extent(); ++solid) {
    std::optional<Vec> origin;
    for (TopExp_Explorer it(solids(solid), TopAbs_FACE); it.More(); it.Next()) {
      const auto i = static_cast<std::size_t>(faces.FindIndex(it.Current()) - 1);
      const TopAbs_Orientation orientation = it.Current().Orientation();
      const double sense = orientation == TopAbs_FORWARD ? 1 : orientation == TopAbs_REVERSED ? -1 : 0;
      origin = origin.value_or(origins[i]);
      size.volume += sense * (sums[i].flux + sums[i].normal.Dot(origins[i] - *origin)) / 3;
    }
  }
  return size;
}

} // namespace
} // namespace detail

ShapeSize measureSize(const TopoDS_Shape& shape, const SizeOptions& options) {
  if (shape.IsNull())
    detail::fail(ErrorCode::InvalidGeometry, "the shape is null");
  detail::requirePositive(options.accuracy, "the accuracy");
  return detail::guarded([&] { return detail::measure(shape, options.accuracy); });
}

} // namespace shapespline
