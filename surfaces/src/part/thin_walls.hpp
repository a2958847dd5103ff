/// Keeps noisy points on one side of a thin wall.
///
/// If the noise is more than half the wall's thickness, some points are nearer to its far side. So each point
/// has a choice of feet, and the sequence is chosen as a whole: the one that changes sides the fewest times,
/// and of those the one with the least sum of squared distances. That is a shortest path through the choices,
/// which dynamic programming finds point by point.
#pragma once

#include "part/locate_on_part.hpp"

namespace shapespline::detail {

/// `landings` are the nearest, on one component. They stay if they never change sides.
void keepToOneSide(const Part& part, Points points, double noise, std::vector<Landing>& landings);

} // namespace shapespline::detail
