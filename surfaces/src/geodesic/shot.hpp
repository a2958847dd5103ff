/// The initial value problem: the path from a point with a given heading and geodesic curvature.
///
/// The heading is kept as a vector in space, so that it does not spin as the chart does beside a pole.
/// Steps end on knot lines, where the surface is less smooth, and a crease is crossed by unfolding it.
#pragma once

#include "chart/chart.hpp"

#include <boost/container/static_vector.hpp>

namespace shapespline::detail {

/// A stretch over which the geodesic curvature is linear. Places are fractions of the path's length.
struct Stretch {
  double first = 0;
  double last = 1;
  /// At its two ends: the curvature, and its derivatives by the two unknowns that steer the path.
  std::array<double, 3> from{};
  std::array<double, 3> to{};
};

using Steering = boost::container::static_vector<Stretch, 5>;

struct Start {
  Site site;
  Vec heading;
  double side = 1; ///< From an apex, the way along its axis; `site.uv` then chooses the line to leave on.
};

/// The start with its heading turned to the left.
Start turned(const Chart& chart, Start start, double angle);

/// How a path's end moves for a unit change of one input: along the path, to its left, and in heading.
struct Variation {
  double along = 0;
  double left = 0;
  double turn = 0;
};

struct Node {
  enum class Step { Ordinary, Sliver, Radial, Jump }; ///< How the path gets to the next node.
  double place = 0;
  Jet<Uv> uv; ///< Derivatives are by length.
  Cell cell{};
  Vec point;
  Vec heading;
  Vec normal;
  std::size_t stretch = 0;
  Step step = Step::Ordinary;
};

struct Shot {
  double length = 0; ///< As asked for. The last node's place is below 1 if the shot was cut short.
  Steering steering;
  std::vector<Node> nodes;
  Variation byHeading;
  std::array<Variation, 2> bySteering;
  Variation byLength;
  double load = 0; ///< The length times the integral of the Gaussian curvature's size.
  bool leftSurface = false;

  [[nodiscard]] const Node& end() const { return nodes.back(); }
  [[nodiscard]] bool complete() const { return end().place == 1; }
};

struct Aim {
  double accuracy = 1e-12;      ///< Of each step, relative to the length.
  double longestStep = 1;       ///< As a fraction of the length.
  const Pole* target = nullptr; ///< A pole that the path is meant to end at.
};

Shot shoot(const Chart& chart, const Start& start, double length, const Steering& steering, const Aim& aim);

/// The jet half way through the step that follows a node.
Jet<Uv> midStep(const Chart& chart, const Shot& shot, std::size_t node);

} // namespace shapespline::detail
