#include "route/follow.hpp"

#include "part/sheet.hpp"

#include <boost/math/quadrature/gauss.hpp>

namespace shapespline::detail {
namespace {

constexpr int mostHalvings = 12;

/// The two shares, and the knots between them, in the order of the way.
std::vector<double> knotsBetween(const Border& border, double from, double to) {
  std::vector<double> shares{std::min(from, to)};
  for (const double knot : border.knots)
    if (knot > shares.front() + sideStep && knot < std::max(from, to) - sideStep)
      shares.push_back(knot);
  shares.push_back(std::max(from, to));
  if (from > to)
    std::reverse(shares.begin(), shares.end());
  return shares;
}

class Follower {
public:
  explicit Follower(const Border& border) : border_(border), chart_(border.sheet->atlas()) {}

  /// Within one polynomial piece.
  [[nodiscard]] double length(double from, double to) const {
    return boost::math::quadrature::gauss<double, 7>::integrate([&](double share) { return speed(share); },
                                                                std::min(from, to), std::max(from, to));
  }

  MeasuredPath run(double from, double to) {
    const std::vector<double> knots = knotsBetween(border_, from, to);
    std::vector<double> joints;
    for (std::size_t k = 0; k + 1 < knots.size(); ++k) {
      joints.push_back(length_);
      cover(knots[k], knots[k + 1], length(knots[k], knots[k + 1]), mostHalvings);
    }
    Path path(chart_.atlas());
    for (const Step& step : steps_)
      path.addStep(step.first / length_, (step.first + step.length) / length_, step.jets, step.length);
    for (std::size_t k = 1; k < joints.size(); ++k)
      path.addBreak({joints[k] / length_, border_.pcurve->IsCN(2) ? Break::Kind::Soft : Break::Kind::Hard});
    return {std::move(path), length_};
  }

private:
  struct Step {
    double first;
    double length;
    std::array<Jet<Uv>, 3> jets;
  };

  [[nodiscard]] double speed(double share) const {
    const Jet<Uv> q = border_.jet(share);
    return chart_.frame(q.value).push(q.d1).Modulus();
  }

  /// By length, heading for the share `towards` if `way` is 1, and coming from it if that is -1.
  [[nodiscard]] Jet<Uv> jetAt(double share, double towards, double way) const {
    const Jet<Uv> q = border_.jet(share + sameParameter * (towards - share));
    const Jet<Vec> c = chart_.frame(q.value).image(q);
    const double rate = way * signOf(towards - share) / std::max(c.d1.Modulus(), tiny);
    return {border_.place(share), q.d1 * rate,
            (q.d2 - q.d1 * (c.d1.Dot(c.d2) * square(rate))) * square(rate)};
  }

  [[nodiscard]] double shareAfter(double from, double to, double whole, double fraction) const {
    double share = from + fraction * (to - from);
    for (int iteration = 0; iteration < 20; ++iteration) {
      const double step = (fraction * whole - length(from, share)) / std::max(speed(share), tiny);
      share = std::clamp(share + step * signOf(to - from), std::min(from, to), std::max(from, to));
      if (square(step) <= epsilon * square(to - from))
        break;
    }
    return share;
  }

  void cover(double from, double to, double whole, int depth) {
    const double middle = shareAfter(from, to, whole, 0.5);
    const Step step{length_, whole, {jetAt(from, to, 1), jetAt(middle, to, 1), jetAt(to, from, -1)}};
    Path trial(chart_.atlas());
    trial.addStep(0, 1, step.jets, whole);
    const double rest = length(middle, to);
    double error = std::abs(rest - whole / 2);
    for (const double fraction : {0.25, 0.75}) {
      const Vec exact = chart_.point(border_.place(shareAfter(from, to, whole, fraction)));
      error = std::max(error, (chart_.point(trial.at(fraction)) - exact).Modulus());
    }
    constexpr double accuracy = 1e-10; // A tenth of what is promised of lengths.
    if (depth > 0 &&
        error > accuracy * std::max(whole, border_.length / 100) + 100 * chart_.atlas().rounding) {
      cover(from, middle, whole / 2, depth - 1);
      return cover(middle, to, rest, depth - 1);
    }
    steps_.push_back(step);
    length_ += whole;
  }

  const Border& border_;
  Chart chart_;
  std::vector<Step> steps_;
  double length_ = 0;
};

} // namespace

double lengthAlong(const Border& border, double from, double to) {
  const Follower follower(border);
  const std::vector<double> knots = knotsBetween(border, from, to);
  double length = 0;
  for (std::size_t k = 0; k + 1 < knots.size(); ++k)
    length += follower.length(knots[k], knots[k + 1]);
  return length;
}

MeasuredPath follow(const Border& border, double from, double to) {
  return Follower(border).run(from, to);
}

} // namespace shapespline::detail
