#include <shapespline/approximate.hpp>

#include "hermite/g2_span.hpp"
#include "numerics/solvers.hpp"
#include "runtime/fail.hpp"

#include <GeomAdaptor_Curve.hxx>
#include <Precision.hxx>

namespace shapespline {
namespace detail {
namespace {

/// A smaller jump in direction is smoothed over, like a jump in curvature.
constexpr double cornerAngle = 1e-6;
constexpr std::size_t maxSpans = 1'000'000;

class Approximation {
public:
  Approximation(const Adaptor3d_Curve& curve, double tolerance) : curve_(curve), tolerance_(tolerance) {
    NCollection_Array1<double> intervals(1, curve.NbIntervals(GeomAbs_CN) + 1);
    curve.Intervals(intervals, GeomAbs_CN);
    breaks_.assign(intervals.begin(), intervals.end());
    breaks_.front() = curve.FirstParameter();
    breaks_.back() = curve.LastParameter();
  }

  ApproximationResult run() {
    double start = breaks_.front();
    for (std::size_t i = 1; i < breaks_.size(); ++i) {
      const bool last = i + 1 == breaks_.size();
      const double t = breaks_[i];
      if (!last &&
          angleBetween(dataAt(t, breaks_[i - 1]).tangent, dataAt(t, breaks_[i + 1]).tangent) < cornerAngle)
        continue;
      cover(std::exchange(start, t), t);
      if (!last) {
        result_.corners.push_back(chain_.end());
        chain_.addCorner();
      }
    }
    result_.curve = chain_.curve(false);
    return result_;
  }

private:
  /// The curve's data at `t`, from the side of `towards`. Where its derivative vanishes, the direction
  /// is taken from a little way off.
  [[nodiscard]] G2Point dataAt(double t, double towards) const {
    const Vec point = curve_.Value(t).XYZ();
    if (!isFinite(point))
      fail(ErrorCode::NotFinite, "the curve is not finite at parameter ", t);
    const double pace =
        (curve_.Value(t + 0.1 * (towards - t)).XYZ() - point).Modulus() / std::abs(0.1 * (towards - t));
    for (const double offset : {1e-12, 1e-6, 1e-3}) {
      gp_Pnt ignored;
      gp_Vec d1;
      gp_Vec d2;
      curve_.D2(
          t + std::copysign(std::max(offset * std::abs(towards - t), 8 * epsilon * std::abs(t)), towards - t),
          ignored, d1, d2);
      if (d1.Magnitude() > 1e-5 * pace && d1.Magnitude() > 0) {
        const Vec tangent = unit(d1.XYZ());
        return {point, tangent, offset < 1e-9 ? across(d2.XYZ(), tangent) / d1.SquareMagnitude() : Vec()};
      }
    }
    fail(ErrorCode::InvalidGeometry, "the curve has no direction at parameter ", t);
  }

  /// The greatest distance from the curve between two parameters to a span.
  [[nodiscard]] double deviation(const G2Span& span, double first, double last) const {
    std::vector<double> places{first};
    auto next = std::upper_bound(breaks_.begin(), breaks_.end(), first);
    while (places.back() < last) {
      const double from = places.back();
      const double to = std::min(*next++, last);
      const int steps = std::max(4, static_cast<int>(20 * (to - from) / (last - first)));
      for (int k = 1; k <= steps; ++k)
        places.push_back(k == steps ? to : from + (to - from) * k / steps);
    }
    std::vector<double> feet(places.size(), 0.0);
    std::vector<double> distances(places.size(), 0.0);
    for (std::size_t i = 1; i < places.size(); ++i) {
      feet[i] = feet[i - 1];
      distances[i] = span.offsetOf(curve_.Value(places[i]).XYZ(), feet[i]).Modulus();
    }
    double worst = *std::max_element(distances.begin(), distances.end());
    for (std::size_t i = 1; i + 1 < places.size() && worst < tolerance_; ++i) {
      if (distances[i] < 0.7 * worst || distances[i] < std::max(distances[i - 1], distances[i + 1]))
        continue;
      const auto closeness = [&](double t) {
        return -span.offsetOf(curve_.Value(t).XYZ(), feet[i]).Modulus();
      };
      worst = std::max(worst, -findMinimum(closeness, places[i - 1], places[i + 1]).second);
    }
    // Where the samples' feet are far apart, the span could stray between them unseen.
    for (std::size_t i = 1; i < places.size() && worst < tolerance_; ++i)
      if (feet[i] - feet[i - 1] > 0.1)
        worst = std::max(
            worst, span.offsetOf(curve_.Value((places[i - 1] + places[i]) / 2).XYZ(), feet[i - 1]).Modulus());
    return worst;
  }

  /// Marches along a stretch without corners, in the longest steps that the tolerance allows.
  void cover(double first, double last) {
    G2Point from = dataAt(first, *std::upper_bound(breaks_.begin(), breaks_.end(), first));
    double step = last - first;
    for (double t = first; t < last;) {
      stopIfCancelled();
      const double end = last - t < 1.02 * step ? last : t + std::min(step, 0.9 * (last - t));
      if (end - t < 1e-13 * (last - first) || end == t || spans_ > maxSpans)
        fail(ErrorCode::NoSolution, "the curve cannot be followed within ", tolerance_, " near parameter ", t,
             "; raise the tolerance");
      const G2Point to = dataAt(end, *(std::lower_bound(breaks_.begin(), breaks_.end(), end) - 1));
      const Vec chord = to.point - from.point;
      // A span may turn a third of a circle or so, unless it is shorter than the tolerance.
      const double lean = std::max(angleBetween(chord, from.tangent), angleBetween(chord, to.tangent));
      if (chord.Modulus() == 0 || (lean > 1.2 && chord.Modulus() > 0.1 * tolerance_)) {
        step = (end - t) / 2;
        continue;
      }
      const G2Span span = chain_.propose(from, to, {}, false);
      const double error = deviation(span, t, end);
      step = (end - t) * std::clamp(std::pow(0.8 * tolerance_ / std::max(error, tiny), 0.2), 0.3, 2.0);
      if (error > 0.98 * tolerance_)
        continue;
      chain_.add(span);
      result_.deviation = std::max(result_.deviation, error);
      from = to;
      t = end;
      ++spans_;
    }
  }

  const Adaptor3d_Curve& curve_;
  double tolerance_;
  std::vector<double> breaks_;
  G2Chain chain_;
  std::size_t spans_ = 0;
  ApproximationResult result_;
};

} // namespace
} // namespace detail

using namespace detail;

ApproximationResult approximate(const Adaptor3d_Curve& curve, const ApproximationOptions& options) {
  return approximate(curve, options, {});
}

ApproximationResult approximate(const Adaptor3d_Curve& curve, const ApproximationOptions& options,
                                const Message_ProgressRange& progress) {
  return guarded(progress, [&] {
    requirePositive(options.tolerance, "the tolerance");
    if (Precision::IsInfinite(curve.FirstParameter()) || Precision::IsInfinite(curve.LastParameter()) ||
        !(curve.FirstParameter() < curve.LastParameter()))
      fail(ErrorCode::InvalidGeometry, "the curve is endless or empty; trim it to the part that you want");
    const double size = largestCoordinate(curve.Value(curve.FirstParameter()).XYZ());
    if (options.tolerance < 100 * epsilon * size)
      fail(ErrorCode::InvalidOption, "the tolerance ", options.tolerance,
           " is below the rounding of the curve's coordinates");
    return Approximation(*curve.ShallowCopy(), options.tolerance).run();
  });
}

ApproximationResult approximate(const Handle(Geom_Curve)& curve, const ApproximationOptions& options) {
  if (curve.IsNull())
    fail(ErrorCode::InvalidGeometry, "the curve is null");
  return approximate(GeomAdaptor_Curve(curve), options);
}

} // namespace shapespline
