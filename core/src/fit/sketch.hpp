/// The first curve of a fit: plain least squares at the strings' parameters, which cannot go astray.
#pragma once

#include "fit/passage.hpp"

namespace shapespline::detail::fitting {

/// It has knots enough to be within `reach` of each point, or within `share` of that span's length. From so
/// near, the points' feet can be trusted. Stages that may be straight get no knots.
struct Closeness {
  double reach = 0;
  double share = 0;
};

Cubic sketch(const Cloud& cloud, const std::vector<Course>& courses, Passage& passage,
             const Closeness& closeness);

} // namespace shapespline::detail::fitting
