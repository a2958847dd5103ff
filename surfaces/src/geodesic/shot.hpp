/// The initial value problem: the path from a point with a given heading and geodesic curvature.
///
/// The heading is kept as a vector in space, so that it does not spin as the chart does beside a pole.
/// Steps end on knot lines, where the surface is less smooth, and a crease is crossed by unfolding it.
#pragma once

#include "chart/surface_evaluator.hpp"
#include "part/offset_boundary.hpp"

#include <functional>

namespace shapespline::detail {

/// The geodesic curvature at one place, and its derivatives by the two unknowns that steer the path.
struct Steer {
  double curvature = 0;
  double byFirst = 0;
  double bySecond = 0;

  Steer operator+(const Steer& b) const {
    return {curvature + b.curvature, byFirst + b.byFirst, bySecond + b.bySecond};
  }
  Steer operator-(const Steer& b) const {
    return {curvature - b.curvature, byFirst - b.byFirst, bySecond - b.bySecond};
  }
  Steer operator*(double x) const { return {curvature * x, byFirst * x, bySecond * x}; }
};

/// A stretch over which the steering is linear. Places are fractions of the path's length.
struct Stretch {
  double first = 0;
  double last = 1;
  Steer from{};
  Steer to{};

  [[nodiscard]] Steer at(double tau) const {
    return from + (to - from) * ((tau - first) * (1 / (last - first)));
  }
};

using Steering = boost::container::static_vector<Stretch, 5>;

struct Start {
  Site site;
  Vec heading;
  double side = 1; ///< From an apex, the way along its axis; `site.uv` then chooses the line to leave on.
};

/// The start with its heading turned to the left.
Start turned(const SurfaceEvaluator& evaluator, Start start, double angle);

/// How a path's end moves for a unit change of one input: along the path, to its left, and in heading.
struct Variation {
  double along = 0;
  double left = 0;
  double turn = 0;
};

/// The variations by the heading at the start, by the two unknowns that steer, and by the length.
struct Variations {
  Variation heading{0, 0, 1};
  Variation first;
  Variation second;
  Variation length;
};

struct Node {
  /// How the path gets to the next node.
  enum class Step {
    Ordinary,
    Sliver,
    Radial, ///< Straight to or from a pole.
    Jump    ///< In no time: into another cell, or along a pole.
  };
  double place = 0;
  Jet<Uv> uv; ///< Derivatives are by length.
  Cell cell{};
  Vec point;
  Vec heading;
  Vec normal;
  std::size_t stretch = 0;
  Step step = Step::Ordinary;
  bool order5 = false; ///< That order was enough for the step.
};

struct Shot {
  const FaceGeometry* geometry = nullptr;
  double length = 0; ///< As asked for. The last node's place is below 1 if the shot was cut short.
  Steering steering; ///< As du x dv has left and right.
  std::vector<Node> nodes;
  Variations by;
  double load = 0; ///< The length times the integral of the Gaussian curvature's size.
  bool leftSurface = false;
  bool unrolled = false; ///< It has nodes only at its ends.
  double accuracy = 0;
  std::optional<EdgePoint> exit{}; ///< The coedge that has stopped it.
  std::vector<Shot> earlier{};     ///< Its legs on the faces before this one.
  bool leftPart = false;           ///< It has crossed a free boundary.

  [[nodiscard]] const Node& end() const { return nodes.back(); }
  [[nodiscard]] bool complete() const { return end().place == 1; }
};

enum class Coedges { None, Shared, All };

struct Aim {
  double accuracy = settled;    ///< Of each step, relative to the length.
  double longestStep = 1;       ///< As a fraction of the length.
  const Pole* target = nullptr; ///< A pole that the path is meant to end at.
  Coedges stopsAt = Coedges::None;
  double from = 0; ///< The fraction of the length that other faces have taken,
  Variations by{}; ///< and the variations there.
  std::size_t mostSteps = std::numeric_limits<std::size_t>::max();
  const std::function<bool(const Coedge&)>* passes = nullptr; ///< The coedges that never stop it.
};

/// At a smaller angle to a crease, the bend that it gives the neighbouring paths is too large to be of use.
constexpr double alongCrease = 1e-3;

/// A direction with a smaller fraction of itself in the tangent plane has been left there by rounding.
constexpr double leastTangential = 1e-6;

/// How a step of order 8 scales with its error.
inline double eighthRoot(double x) {
  return std::sqrt(std::sqrt(std::sqrt(x)));
}

/// On one face's surface.
Shot shoot(const SurfaceEvaluator& evaluator, const Start& start, double length, const Steering& steering,
           const Aim& aim);

/// The jet half way through the step that follows a node.
Jet<Uv> midStep(const SurfaceEvaluator& evaluator, const Shot& shot, std::size_t node);

} // namespace shapespline::detail
