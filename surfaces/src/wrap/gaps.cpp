#include "wrap/gaps.hpp"

#include "trim/box_tree.hpp"

#include <Precision.hxx>

#include <limits>

namespace shapespline::detail {
namespace {

/// Rounding to three decimals moves two ends up to this far apart. It is held between these fractions of the
/// sketch's size, since a large drawing has fewer decimals, and a small one may be in metres.
constexpr double roundedGap = 2e-3;
constexpr double leastGapFraction = 1e-4;
constexpr double mostGapFraction = 1e-3;

/// A wider opening, as a fraction of the chains beside it, is meant: that of a letter C is.
constexpr double widestFraction = 0.05;

/// Two ends that point the same way, with a greater cosine, are those of parallel lines.
constexpr double sideBySide = 0.9;

/// End 2 k is the start of chain k, and end 2 k + 1 its end.
constexpr std::size_t noEnd = std::numeric_limits<std::size_t>::max();

Uv placeOf(const std::vector<Chain>& chains, std::size_t end) {
  return chains[end / 2].end(end % 2 == 1);
}

double roughLengthOf(const Chain& chain) {
  double length = 0;
  for (const SketchEdge& edge : chain.edges) {
    const Uv middle = edge.curve->Value((edge.first + edge.last) / 2).XY();
    length += (middle - edge.end(false)).Modulus() + (middle - edge.end(true)).Modulus();
  }
  return length;
}

UvBox boxOf(const std::vector<Chain>& chains) {
  UvBox box;
  for (const Chain& chain : chains)
    for (const SketchEdge& edge : chain.edges)
      for (const double fraction : {0.0, 0.25, 0.5, 0.75, 1.0})
        box.add(edge.curve->Value(edge.first + fraction * (edge.last - edge.first)).XY());
  return box;
}

/// For each end of an open chain, the end that it is paired with. The nearest are paired first. Each is
/// within `reachOf` both its chain and the other.
std::vector<std::size_t> pairEnds(const std::vector<Chain>& chains,
                                  const std::function<double(const Chain&)>& reachOf,
                                  const std::function<bool(std::size_t, std::size_t)>& mayPair) {
  std::vector<double> reaches(chains.size());
  BoxTree ends(boxOf(chains));
  std::vector<std::tuple<double, std::size_t, std::size_t>> pairs;
  for (std::size_t end = 0; end < 2 * chains.size(); ++end) {
    if (chains[end / 2].closed)
      continue;
    const Uv place = placeOf(chains, end);
    reaches[end / 2] = reachOf(chains[end / 2]);
    ends.visitOverlapping(UvBox::around(place, place, reaches[end / 2]), [&](std::size_t other) {
      if (const double gap = (placeOf(chains, other) - place).Modulus();
          gap <= std::min(reaches[end / 2], reaches[other / 2]) && mayPair(other, end))
        pairs.emplace_back(gap, other, end);
    });
    ends.add({place, place}, end);
  }
  std::sort(pairs.begin(), pairs.end());
  std::vector<std::size_t> partners(2 * chains.size(), noEnd);
  for (const auto& [gap, a, b] : pairs)
    if (partners[a] == noEnd && partners[b] == noEnd) {
      partners[a] = b;
      partners[b] = a;
    }
  return partners;
}

/// The end at which the chains that are paired with one begin: a free one, or its own start if they close.
std::size_t firstEndOf(const std::vector<std::size_t>& partners, std::size_t chain) {
  std::size_t end = 2 * chain;
  while (partners[end] != noEnd) {
    end = partners[end] ^ 1U;
    if (end == 2 * chain)
      break;
  }
  return end;
}

/// A line is moved before a curve, since it stays a line.
void closeJoint(SketchEdge& before, SketchEdge& after) {
  if ((before.end(true) - after.end(false)).Modulus() <= Precision::Confusion())
    return;
  if (Geom2dAdaptor_Curve(after.curve).GetType() == GeomAbs_Line)
    after.moveEnd(false, before.end(true));
  else
    before.moveEnd(true, after.end(false));
}

} // namespace

void closeGaps(std::vector<Chain>& chains) {
  const UvBox box = boxOf(chains);
  const double size = (box.high - box.low).Modulus();
  const double widest = std::clamp(roundedGap, leastGapFraction * size, mostGapFraction * size);
  const std::vector<std::size_t> partners = pairEnds(
      chains, [&](const Chain& /*chain*/) { return widest; },
      [&](std::size_t a, std::size_t b) {
        return a / 2 != b / 2 || roughLengthOf(chains[a / 2]) > 4 * widest;
      });
  std::vector<Chain> joined;
  std::vector<bool> taken(chains.size());
  for (std::size_t k = 0; k < chains.size(); ++k) {
    if (taken[k])
      continue;
    std::size_t end = firstEndOf(partners, k);
    Chain& whole =
        joined.emplace_back(Chain{{}, chains[k].closed || partners[end] != noEnd, chains[k].group});
    for (; end != noEnd && !taken[end / 2]; end = partners[end ^ 1U]) {
      Chain& next = chains[end / 2];
      taken[end / 2] = true;
      if (end % 2 == 1)
        next.turnRound();
      if (!whole.edges.empty())
        closeJoint(whole.edges.back(), next.edges.front());
      whole.edges.insert(whole.edges.end(), next.edges.begin(), next.edges.end());
    }
    for (std::size_t i = 0; i < whole.edges.size() && whole.closed; ++i)
      closeJoint(whole.edges[i], whole.edges[(i + 1) % whole.edges.size()]);
  }
  chains = std::move(joined);
}

std::optional<Uv> findWideGap(const std::vector<Chain>& chains) {
  const auto inwardsFrom = [&](std::size_t end) {
    const Chain& chain = chains[end / 2];
    return end % 2 == 1 ? chain.edges.back().inwardsFrom(true) : chain.edges.front().inwardsFrom(false);
  };
  const std::vector<std::size_t> partners = pairEnds(
      chains, [](const Chain& chain) { return widestFraction * roughLengthOf(chain); },
      [&](std::size_t a, std::size_t b) {
        return a / 2 == b / 2 || inwardsFrom(a) * inwardsFrom(b) < sideBySide;
      });
  for (std::size_t k = 0; k < chains.size(); ++k)
    if (const std::size_t end = firstEndOf(partners, k); partners[end] != noEnd)
      return (placeOf(chains, end) + placeOf(chains, partners[end])) / 2;
  return std::nullopt;
}

} // namespace shapespline::detail
