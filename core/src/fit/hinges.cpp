#include "fit/hinges.hpp"

namespace shapespline::detail::fitting {
namespace {

Hinge hingeOf(const Cubic& cubic, std::size_t k, bool atEnd, bool planar) {
  const Cubic::Span& span = cubic.spans()[k];
  const std::size_t j = atEnd ? 2 : 1;
  const auto leg = [&](std::size_t to) {
    const Vec side = cubic.pole(span.pole + to) - cubic.pole(span.pole + to - 1);
    return planar ? flattened(side) : side;
  };
  const Vec in = leg(j);
  const Vec out = leg(j + 1);
  const Vec normal = unit(in ^ out);
  const Vec axis = planar ? Vec(0, 0, 1) : normal.SquareModulus() > 0 ? normal : sideOf(unit(in));
  const Vec byIn = (axis ^ in) / std::max(in.SquareModulus(), tiny);
  const Vec byOut = (axis ^ out) / std::max(out.SquareModulus(), tiny);
  Hinge hinge{k,
              atEnd,
              span.first + (atEnd ? span.width : 0),
              planar ? turnAboutZ(in, out) : angleBetween(in, out),
              1 / std::max(byIn.Modulus() + byOut.Modulus(), tiny),
              {span.pole, {}}};
  hinge.gradient.by[j - 1] = byIn;
  hinge.gradient.by[j] = (byIn + byOut) * -1;
  hinge.gradient.by[j + 1] = byOut;
  return hinge;
}

/// The hinges, counted on into the next lap of a closed curve.
class Laps {
public:
  Laps(std::vector<Hinge>& hinges, double period) : hinges_(hinges), period_(period) {}

  [[nodiscard]] std::size_t lap() const { return hinges_.size(); }
  Hinge& operator[](std::size_t j) const { return hinges_[j % lap()]; }
  [[nodiscard]] double parameter(std::size_t j) const {
    const std::size_t laps = j / lap();
    return (*this)[j].parameter + real(laps) * period_;
  }

  /// The first of a stage that starts at a corner, or the one after the last of a stage that ends there.
  [[nodiscard]] std::size_t after(double t) const {
    // Sums of parameters are rounded, and knots are far more than this apart.
    const double slack = 8 * epsilon * period_;
    if (t > period_ + slack)
      return lap() + after(t - period_);
    const auto found = std::partition_point(hinges_.begin(), hinges_.end(), [&](const Hinge& hinge) {
      return hinge.parameter < t + (hinge.atEnd ? slack : -slack);
    });
    return static_cast<std::size_t>(found - hinges_.begin());
  }

private:
  std::vector<Hinge>& hinges_;
  double period_;
};

} // namespace

std::vector<Hinge> hingesOf(const Cubic& cubic, bool planar) {
  std::vector<Hinge> hinges;
  for (std::size_t k = 0; k < cubic.spans().size(); ++k) {
    hinges.push_back(hingeOf(cubic, k, false, planar));
    if (cubic.knots()[k + 1].sharp)
      hinges.push_back(hingeOf(cubic, k, true, planar));
  }
  return hinges;
}

void giveSigns(const Course& course, const Passage& passage, std::vector<Hinge>& hinges) {
  const Laps all(hinges, passage.end());
  const std::vector<Bend>& bends = course.bends;
  const Stage& stage = course.stage;
  const auto middleOf = [&](const Bend& bend) {
    return (passage.parameter(bend.first) + passage.parameter(bend.last)) / 2;
  };
  std::size_t next =
      all.after(stage.closed && !bends.empty() ? middleOf(bends[0]) : passage.parameter(stage.first));
  const std::size_t end = stage.closed ? next + all.lap() : all.after(passage.parameter(stage.last));
  double sign = bends.empty() ? 0 : bends[0].sign;
  if (bends.empty()) {
    for (std::size_t j = next; j < end; ++j)
      sign += all[j].angle;
    sign = sign < 0 ? -1 : 1;
  }
  for (std::size_t k = 0; k + 1 < bends.size() && next < end; ++k, sign = -sign) {
    // Where points are sparse, a curve can change its way a point before the string does, or one after.
    const double from = passage.parameter(std::max(bends[k].first + 1, bends[k].last) - 1);
    const double to = passage.parameter(std::min(bends[k + 1].first + 1, bends[k + 1].last));
    // The hinges between those may be chosen, and the next one on each side.
    while (next + 1 < end && all.parameter(next + 1) <= from)
      all[next++].sign = sign;
    std::size_t best = next;
    double gain = 0;
    double bestGain = 0;
    for (std::size_t j = next; j + 1 < end && all.parameter(j) < to; ++j) {
      gain += sign * (all[j].angle + all[j + 1].angle);
      if (gain > bestGain) {
        bestGain = gain;
        best = j + 1;
      }
    }
    while (next < best)
      all[next++].sign = sign;
    all[next++].sign = 0;
  }
  while (next < end)
    all[next++].sign = sign;
}

} // namespace shapespline::detail::fitting
