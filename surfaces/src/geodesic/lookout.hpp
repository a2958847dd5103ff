/// Ends a shot where it leaves its face. Both ways of shooting ask here.
#pragma once

#include "geodesic/shot.hpp"

namespace shapespline::detail {

/// Where a step first leaves the face by a border that stops the shot, if it does.
std::optional<FenceCrossing> exitOf(const Atlas& atlas, const Aim& aim, const Jet<Uv>& from,
                                    const Jet<Uv>& to, double length);

/// The fence stands a little outside the border. This finds the length, which may be negative, after which a
/// path that is near `mark` meets the border itself, and moves the mark there. It gives none if the two run
/// side by side for longer than `within`.
std::optional<double> wayToBorder(const Jet<Uv>& path, Mark& mark, double within);

/// Takes a path that has got to the fence onto the border. `jet()` is its present end, and `go(length)` moves
/// that. It has come `stride` from its last node, which is its first if it is `fresh`.
template <class JetOf, class Go>
void stopOnBorder(Mark& mark, double stride, double step, bool fresh, const JetOf& jet, const Go& go) {
  constexpr double lastMove = 1e-4; // of the step. The error of a move is its cube.
  for (int round = 0; round < 3; ++round) {
    Mark met = mark;
    const std::optional<double> way = wayToBorder(jet(), met, step);
    // One that has run along the border from its start must get somewhere.
    if (!way || (fresh && stride + *way < mark.border->slack / 2))
      return;
    const double move = std::max(*way, -stride);
    // If the border was crossed in the step before, the path stops at the end of that.
    mark.share = move > *way ? mark.share + (met.share - mark.share) * move / *way : met.share;
    go(move);
    stride += move;
    if (std::abs(move) < lastMove * step)
      return;
  }
}

} // namespace shapespline::detail
