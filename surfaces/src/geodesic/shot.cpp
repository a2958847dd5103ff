#include "geodesic/shot.hpp"

#include "geodesic/motion.hpp"
#include "numerics/bernstein.hpp"

#include <boost/numeric/odeint/stepper/runge_kutta_cash_karp54.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_fehlberg78.hpp>

namespace shapespline::detail {
namespace {

template <class X>
using Stepper = boost::numeric::odeint::runge_kutta_fehlberg78<X>;

/// Within this fraction of the length from a pole, a path that is aimed at it goes straight.
constexpr double poleRadius = 1e-5;

/// Where a step crosses a wall, given how far beyond it the step is: 0 or 1 if that is at an end to within
/// `slack`, and infinity if it does not.
double crossingOf(const Bernstein<double>& excess, double slack) {
  const auto firstAt = [&](double level) {
    Bernstein<double> shifted = excess;
    for (double& coefficient : shifted)
      coefficient -= level;
    Roots roots;
    addRoots(shifted, roots);
    return shifted.front() >= 0 ? 0 : roots.empty() ? infinity : roots.front();
  };
  if (*std::max_element(excess.begin(), excess.end()) < -slack)
    return infinity;
  if (firstAt(2 * slack) == infinity)
    return excess.front() < -slack && excess.back() >= -slack ? 1 : infinity;
  if (excess.front() < -slack || excess[1] < excess[0] - 2 * slack)
    return firstAt(excess.front() < 0 ? 0 : 2 * slack);
  return 0;
}

class Integrator {
public:
  Integrator(const Chart& chart, double length, const Steering& steering, const Aim& aim)
      : chart_(chart), atlas_(chart.atlas()), aim_(aim), motion_{chart, length, {}, steering.front()} {
    shot_.length = length;
    shot_.steering = steering;
    shot_.nodes.reserve(16);
    state_[firstVariation + 2] = 1;
  }

  Shot run(const Start& start) {
    if (start.site.pole != nullptr) {
      leavePole(*start.site.pole, start, 0);
    } else {
      motion_.cell = chart_.cellOf(start.site.uv);
      place(state_, start.site.uv, start.heading);
      record();
    }
    const std::size_t maxSteps = 4000 + 40 * (atlas_.axes[0].lines.size() + atlas_.axes[1].lines.size());
    for (std::size_t steps = 0; tau_ < 1 && steps < maxSteps && advance(); ++steps) {
    }
    const auto variation = [&](std::size_t k) {
      const double* x = &state_[firstVariation + 3 * k];
      return Variation{x[0], x[1], x[2]};
    };
    shot_.byHeading = variation(0);
    shot_.bySteering = {variation(1), variation(2)};
    shot_.byLength = variation(3);
    return std::move(shot_);
  }

private:
  /// The axis and the side of the cell that a step leaves by, and after what fraction of the step.
  struct Exit {
    std::size_t axis = 0;
    long side = 0;
    double fraction = infinity;
  };

  [[nodiscard]] const Node& here() const { return shot_.nodes.back(); }
  [[nodiscard]] bool isRough() const { return aim_.accuracy >= 1e-6; }
  [[nodiscard]] double length() const { return shot_.length; }
  [[nodiscard]] double radius(const Pole& pole) const {
    return std::min(0.1 * length(), poleRadius * length() + 100 * (pole.gap + 100 * atlas_.rounding));
  }
  [[nodiscard]] double wall(std::size_t axis, long side) const {
    return atlas_.axes[axis].line(motion_.cell[axis] + (side > 0 ? 1 : 0));
  }

  void record() { record(chart_.frame(uvOf(state_), motion_.cell)); }

  void record(const Frame& frame) { record(frame, motion_.node(frame, state_, tau_)); }

  void record(const Frame& frame, const Node& node) {
    frame_ = frame;
    shot_.nodes.push_back(node);
    shot_.nodes.back().stretch = stretch_;
    place(state_, uvOf(state_), here().heading);
  }

  /// Moves over a short way as if the surface were flat, and returns the angle turned.
  double coast(double distance) {
    double angle = 0;
    for (const double end = tau_ + distance / length(); tau_ < end;) {
      while (tau_ >= motion_.stretch.last && stretch_ + 1 < shot_.steering.size())
        motion_.stretch = shot_.steering[++stretch_];
      const double next = stretch_ + 1 < shot_.steering.size() ? std::min(end, motion_.stretch.last) : end;
      const double middle = (tau_ + next) / 2;
      angle += motion_.steering(0, middle) * (next - tau_) * length();
      state_[firstVariation + 5] += motion_.steering(1, middle) * (next - tau_) * length();
      state_[firstVariation + 8] += motion_.steering(2, middle) * (next - tau_) * length();
      tau_ = next;
    }
    for (std::size_t i = firstVariation; i < state_.size(); i += 3)
      state_[i + 1] += distance * state_[i + 2];
    state_[firstVariation + 9] += distance / length();
    return angle;
  }

  /// `aside` is how far to the left of the pole the path really passes.
  void leavePole(const Pole& pole, const Start& start, double aside) {
    const double distance = radius(pole);
    Node node{tau_, {}, {}, pole.point, start.heading, start.site.normal, stretch_, Node::Step::Radial};
    const double angle = coast(distance);
    const double around =
        pole.smooth ? chart_.aroundPole(pole, rotated(start.heading, pole.normal, angle / 2) * distance +
                                                  (pole.normal ^ start.heading) * aside)
                    : at(start.site.uv, 1 - pole.axis);
    const Uv uv =
        chart_.nearPole(pole, around, pole.smooth ? pole.side : start.side, std::hypot(distance, aside));
    node.uv.value = with(uv, pole.axis, pole.value);
    node.cell = motion_.cell = chart_.cellOf(uv);
    shot_.nodes.push_back(node);
    const Frame frame = chart_.frame(uv);
    place(state_, uv,
          rotated(pole.smooth ? start.heading : frame.along(pole.axis) * start.side, frame.normal(), angle));
    record(frame);
    step_ = 4 * distance / length();
  }

  /// Runs straight into a pole, and says whether the path can go on.
  bool enterPole(const Pole& pole) {
    shot_.nodes.back().step = Node::Step::Radial;
    Node node = here();
    const double remaining = (1 - tau_) * length();
    const double distance = (pole.point - node.point).Dot(node.heading);
    const bool ends = remaining < distance + 2 * radius(pole);
    const double angle = coast(ends ? remaining : distance);
    node.place = tau_ = ends ? 1 : tau_;
    node.point += rotated(node.heading, node.normal, angle / 2) * (ends ? remaining : distance);
    node.heading = rotated(node.heading, node.normal, angle);
    if (pole.smooth)
      std::tie(node.normal, node.heading) = std::pair(pole.normal, unit(across(node.heading, pole.normal)));
    const double share = ends && &pole != aim_.target ? remaining / distance : 1;
    node.uv.value += (with(node.uv.value, pole.axis, pole.value) - node.uv.value) * std::min(share, 1.0);
    node.step = Node::Step::Jump;
    shot_.nodes.push_back(node);
    if (ends || !pole.smooth)
      return false;
    leavePole(pole, {{{}, pole.point, pole.normal, {}, &pole}, node.heading, pole.side},
              (node.point - pole.point).Dot(pole.normal ^ node.heading));
    return true;
  }

  /// A guess at when the path meets a wall of its cell, from its second derivative.
  [[nodiscard]] double timeToWall() const {
    double least = infinity;
    for (std::size_t axis = 0; axis < 2; ++axis)
      for (const long side : {-1L, 1L}) {
        const auto sign = static_cast<double>(side);
        const double gap = sign * (wall(axis, side) - at(here().uv.value, axis));
        const double speed = sign * at(here().uv.d1, axis);
        const double root = speed * speed + 2 * sign * at(here().uv.d2, axis) * gap;
        if (gap > slack(axis) && gap < infinity && root > 0 && speed + std::sqrt(root) > 0)
          least = std::min(least, 2 * gap / (speed + std::sqrt(root)));
      }
    return least / length();
  }

  /// This close to a knot line is on it. A path along the line may stray twice as far over it.
  [[nodiscard]] double slack(std::size_t axis) const {
    return (isRough() ? aim_.accuracy * std::min(1.0, length() / atlas_.size) : 1e-12) *
               atlas_.box.width(axis) +
           64 * epsilon * std::abs(state_[axis]);
  }

  [[nodiscard]] Exit exitBefore(const Node& next) const {
    Exit first;
    for (std::size_t axis = 0; axis < 2; ++axis)
      for (const long side : {-1L, 1L}) {
        const double limit = wall(axis, side);
        if (!std::isfinite(limit))
          continue;
        const auto over = [&](const Jet<Uv>& q) {
          const auto sign = static_cast<double>(side);
          return Jet<double>{sign * (at(q.value, axis) - limit), sign * at(q.d1, axis),
                             sign * at(q.d2, axis)};
        };
        const Bernstein<double> excess =
            withEnds(over(here().uv), over(next.uv), (next.place - tau_) * length());
        const double fraction = crossingOf(excess, slack(axis));
        if (fraction < first.fraction)
          first = {axis, side, fraction};
      }
    return first;
  }

  /// Moves into the next cell, with the same angle to the wall.
  void cross(const Exit& exit) {
    const std::size_t along = 1 - exit.axis;
    const Frame before = frame_;
    const Node node = here();
    motion_.cell[exit.axis] += exit.side;
    const Frame after = chart_.frame(uvOf(state_), motion_.cell);
    const double angle = signedAngle(before.along(along), node.heading, node.normal);
    place(state_, uvOf(state_), rotated(unit(after.along(along)), after.normal(), angle));
    // A curved crease holds Gaussian curvature: the jump in its own geodesic curvature.
    const auto bending = [&](const Frame& frame) {
      return frame.turningRate(frame.image({{}, with({}, along, 1), {}})) / frame.along(along).Modulus();
    };
    if (std::abs(std::sin(angle)) > 1e-3)
      for (std::size_t i = firstVariation; i < state_.size(); i += 3)
        state_[i + 2] += (bending(after) - bending(before)) * state_[i + 1] / std::sin(angle);
    shot_.nodes.back().step = Node::Step::Jump;
    record(after);
  }

  [[nodiscard]] bool isBeyondDomain() const {
    const auto beyond = [&](std::size_t axis) {
      const Axis& a = atlas_.axes[axis];
      return state_[axis] < a.low - a.margin || state_[axis] > a.high + a.margin;
    };
    return beyond(0) || beyond(1);
  }

  /// One step, or one change of stretch or cell. Says whether the path can go on.
  bool advance() {
    if (tau_ >= motion_.stretch.last) {
      motion_.stretch = shot_.steering[++stretch_];
      shot_.nodes.back().stretch = stretch_;
      return true;
    }
    double limit = std::min({motion_.stretch.last - tau_, aim_.longestStep, 1.001 * timeToWall()});
    for (const Pole& pole : atlas_.poles) {
      const Vec offset = pole.point - here().point;
      const double distance = offset.Modulus();
      const double miss = std::abs(offset.Dot(here().normal ^ here().heading) -
                                   motion_.steering(0, tau_) * square(distance) / 2);
      const double allowed =
          &pole == aim_.target ? distance / 2 : std::min(radius(pole) / 4, atlas_.poleReach(pole, length()));
      if (distance <= 2 * radius(pole) && miss <= allowed && offset.Dot(here().heading) > 0)
        return enterPole(pole);
      // Fehlberg's estimate is blind to the error that the swing of the chart round a pole makes.
      const double share =
          std::pow(aim_.accuracy * std::min(length(), 100 * distance) / (miss + 1e-300), 1.0 / 8);
      step_ = std::min(step_, std::clamp(2 * share, 0.1, offset.Dot(here().heading) > 0 ? 0.7 : 2) *
                                  distance / length());
    }
    return takeStep(limit) && !(shot_.leftSurface = isBeyondDomain());
  }

  bool takeStep(double limit) {
    State rate;
    motion_.rates(frame_, state_, rate, tau_);
    if (shot_.nodes.size() == 1) // A first step of about the angle that the accuracy allows.
      step_ = std::min(step_, 5 * std::pow(aim_.accuracy, isRough() ? 0.2 : 0.125) /
                                  (headingOf(rate).Modulus() + 1e-9));
    double h = step_ > 0.9 * limit ? limit : step_;
    for (int attempt = 0; attempt < 40; ++attempt) {
      State next;
      State error;
      if (isRough())
        roughStepper_.do_step(std::cref(motion_), state_, rate, tau_, next, h, error);
      else
        stepper_.do_step(std::cref(motion_), state_, rate, tau_, next, h, error);
      const double end = h >= motion_.stretch.last - tau_ ? motion_.stretch.last : tau_ + h;
      if (!(std::abs(next[0]) + std::abs(next[1]) + std::abs(next[2]) < 1e15)) {
        step_ = h /= 4;
        continue;
      }
      const Frame frame = chart_.frame(uvOf(next), motion_.cell);
      const Node node = motion_.node(frame, next, end);
      const Exit exit = exitBefore(node);
      if (exit.fraction * h < 1e-15) {
        cross(exit);
        return true;
      }
      if (exit.fraction < 1) {
        h *= exit.fraction;
        continue;
      }
      // Short steps are held to a share of their own length, so that directions along them stay right.
      const double allowed =
          length() * std::min(aim_.accuracy, isRough() ? 0.01 * h : 3e-8 * h) + 4 * atlas_.rounding;
      const double excess = std::max(frame_.push(uvOf(error)).Modulus() / allowed,
                                     std::abs(headingOf(error).Dot(node.normal ^ node.heading)) /
                                         (aim_.accuracy + 4 * atlas_.rounding / (h * length())));
      const double factor = node.normal.SquareModulus() > 0
                                ? std::clamp(0.85 * std::pow(excess, isRough() ? -0.2 : -0.125), 0.2, 4.0)
                                : 0.2;
      if (!(factor >= 0.85)) {
        step_ = h *= std::isnan(factor) ? 0.2 : factor;
        if (h < 1e-15)
          return false;
        continue;
      }
      shot_.nodes.back().step = h < 1e-3 * std::min(step_, 1.0) ? Node::Step::Sliver : Node::Step::Ordinary;
      shot_.load += std::abs(gaussianCurvature(frame, node.normal)) * h * square(length());
      step_ = h < step_ && factor > 2 ? std::max(step_, h * factor) : h * factor;
      state_ = next;
      tau_ = end;
      record(frame, node);
      if (exit.fraction <= 1 && tau_ < 1)
        cross(exit);
      return true;
    }
    return false;
  }

  const Chart& chart_;
  const Atlas& atlas_;
  Aim aim_;
  Motion motion_;
  Stepper<State> stepper_;
  boost::numeric::odeint::runge_kutta_cash_karp54<State> roughStepper_;
  State state_{};
  Frame frame_;
  double tau_ = 0;
  double step_ = 1;
  std::size_t stretch_ = 0;
  Shot shot_;
};

} // namespace

Start turned(const Chart& chart, Start start, double angle) {
  if (!start.site.isApex()) {
    start.heading = rotated(start.heading, start.site.normal, angle);
    return start;
  }
  const Pole& pole = *start.site.pole;
  const std::size_t around = 1 - pole.axis;
  const auto frameOn = [&] {
    return chart.frame(
        with(start.site.uv, pole.axis, pole.value + 1e-6 * start.side * chart.atlas().box.width(pole.axis)));
  };
  const Frame frame = frameOn();
  const Vec radius = frame.along(pole.axis) * start.side;
  const double rate = (frame.duv * start.side).Dot(frame.normal() ^ radius) / radius.SquareModulus();
  start.site.uv += with({}, around, rate != 0 ? angle / rate : 0);
  start.heading = unit(frameOn().along(pole.axis) * start.side);
  start.site.normal = frameOn().normal();
  return start;
}

Shot shoot(const Chart& chart, const Start& start, double length, const Steering& steering, const Aim& aim) {
  return Integrator(chart, length, steering, aim).run(start);
}

Jet<Uv> midStep(const Chart& chart, const Shot& shot, std::size_t node) {
  const Node& from = shot.nodes[node];
  const Motion motion{chart, shot.length, from.cell, shot.steering[from.stretch]};
  const double half = (shot.nodes[node + 1].place - from.place) / 2;
  std::array<double, firstVariation> x{};
  place(x, from.uv.value, from.heading);
  Stepper<decltype(x)>().do_step(std::cref(motion), x, from.place, half);
  return motion.node(chart.frame(uvOf(x), from.cell), x, from.place + half).uv;
}

} // namespace shapespline::detail
