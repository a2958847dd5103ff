#include <shapespline/check_rounding.hpp>

#include "model/decimal_step.hpp"
#include "model/layout.hpp"
#include "runtime/fail.hpp"

namespace shapespline {
namespace detail {
namespace {

constexpr std::size_t fewestDoubtful = 12;

/// Rounding moves a point by up to half a step each way, so in the plane a chord's ends can shift by this
/// many steps against each other.
constexpr double shift = 1.4142;

class RoundedPolygon {
public:
  RoundedPolygon(Points points, bool closed, double step)
      : points_(points), layout_(points, closed, std::max(step / 2, tiny)), step_(step) {}

  void report(RoundingReport& report) const {
    std::vector<double> angles;
    const std::size_t end = layout_.spans();
    // A closed polygon is walked from a clear turn, so that no stretch of doubtful ones is cut in two.
    std::size_t start = layout_.closed() ? 0 : 1;
    while (layout_.closed() && start < end && isDoubtful(start))
      ++start;
    const std::size_t stop = layout_.closed() ? start + end : end;
    for (std::size_t first = start; first < stop; ++first) {
      std::size_t last = first;
      while (last < stop && isDoubtful(last))
        ++last;
      if (last > first && !isStraight(first, last))
        for (std::size_t i = first; i < last; ++i) {
          report.doubtfulPoints.push_back(layout_.input(i % layout_.count()));
          angles.push_back(noise(i));
        }
      first = last;
    }
    sortUnique(report.doubtfulPoints);
    report.matters = angles.size() >= fewestDoubtful && 4 * angles.size() >= layout_.count();
    if (angles.empty())
      return;
    const auto median = angles.begin() + static_cast<long>(angles.size() / 2);
    std::nth_element(angles.begin(), median, angles.end());
    report.angle = std::min(*median, pi);
  }

private:
  [[nodiscard]] const Vec& point(std::size_t i) const {
    return points_[layout_.input(i % layout_.count())].XYZ();
  }
  [[nodiscard]] const Vec& pointBefore(std::size_t i) const { return point(i + layout_.count() - 1); }

  [[nodiscard]] double noise(std::size_t i) const {
    return shift * step_ *
           (1 / (point(i) - pointBefore(i)).Modulus() + 1 / (point(i + 1) - point(i)).Modulus());
  }

  [[nodiscard]] bool isDoubtful(std::size_t i) const {
    return angleBetween(point(i) - pointBefore(i), point(i + 1) - point(i)) < noise(i);
  }

  /// The points from `first` up to `last` lie on the line between their neighbours, but for rounding.
  [[nodiscard]] bool isStraight(std::size_t first, std::size_t last) const {
    const Vec along = unit(point(last) - pointBefore(first));
    for (std::size_t i = first; i < last; ++i)
      if (across(point(i) - pointBefore(first), along).Modulus() > 1.5 * shift * step_)
        return false;
    return true;
  }

  Points points_;
  Layout layout_;
  double step_;
};

} // namespace
} // namespace detail

using namespace detail;

RoundingReport checkRounding(Points points, const RoundingOptions& options) {
  return guarded([&] {
    if (options.step)
      requirePositive(*options.step, "the step of rounding");
    for (std::size_t i = 0; i < points.size(); ++i)
      requireFinite(points[i].XYZ(), i);
    RoundingReport report;
    report.step = options.step ? *options.step : decimalStep(points);
    if (report.step > 0)
      RoundedPolygon(points, options.closed, report.step).report(report);
    return report;
  });
}

RoundingReport checkRounding(Points2d points, const RoundingOptions& options) {
  return guarded([&] { return checkRounding(inSpace(points), options); });
}

} // namespace shapespline
