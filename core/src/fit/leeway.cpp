#include "fit/leeway.hpp"

namespace shapespline::detail::fitting {
namespace {

/// The string needs 0.95, and a bend a little more.
constexpr double leastLeeway = 1.25;

/// A point this far beyond a gap shows which way the curve goes, whatever its noise.
constexpr double clearOfNoise = 8;

/// Shares of the chord: the most for any gap, which allows a third of a circle, and for one with a tangent.
constexpr double mostShare = 0.3;
constexpr double mostByTangent = 0.55;

/// A chord this many times longer than is usual is a jump. Its turns say little of what lies between its
/// ends, and the curve keeps close to it.
constexpr double jumpRatio = 4;
constexpr double jumpShare = 0.03;

} // namespace

Leeway::Leeway(const Cloud& cloud) : cloud_(cloud) {
  constexpr std::size_t mostSamples = 1000;
  std::vector<double> chords;
  for (std::size_t i = 0; i + 1 < cloud.size(); i += 1 + cloud.size() / mostSamples)
    if (const double chord = (cloud.at(i + 1) - cloud.at(i)).Modulus(); chord > 0)
      chords.push_back(chord);
  std::sort(chords.begin(), chords.end());
  usualChord_ = chords.empty() ? 0 : chords[chords.size() / 2];
}

bool Leeway::isEnd(std::size_t i) const {
  return (!cloud_.closed && (i == 0 || i + 1 == cloud_.size())) ||
         std::binary_search(cloud_.corners.begin(), cloud_.corners.end(), i % cloud_.size());
}

/// With the first point that is about `reach` from that end. None where the curve is free.
std::optional<Leeway::Bending> Leeway::bendingAt(std::size_t gap, bool atEnd, double reach) const {
  const Vec chord = cloud_.at(gap + 1) - cloud_.at(gap);
  const std::size_t start = atEnd ? gap + 1 : gap;
  std::size_t i = start;
  Vec side;
  for (std::size_t steps = 1; steps < cloud_.size() && !isEnd(i) && side.Modulus() < reach; ++steps) {
    i = atEnd ? i + 1 : i - 1;
    side = cloud_.at(i) - cloud_.at(start);
  }
  if (side.Modulus() < std::min(reach, 1.0))
    return std::nullopt;
  const double turn = angleBetween(atEnd ? chord : chord * -1, side);
  return Bending{unit(chord ^ side) * (2 * turn / (chord.Modulus() + side.Modulus())), i};
}

/// Whether several points on each side agree on the arc that is missing.
bool Leeway::continuesAnArc(std::size_t gap) const {
  const double length = (cloud_.at(gap + 1) - cloud_.at(gap)).Modulus();
  std::optional<Vec> first;
  for (const bool atEnd : {false, true}) {
    const std::optional<Bending> inner = bendingAt(gap, atEnd, length / 6);
    const std::optional<Bending> outer = bendingAt(gap, atEnd, length / 2);
    if (!inner || !outer || inner->point == outer->point)
      return false;
    first = first.value_or(outer->curvature);
    for (const Vec& curvature : {inner->curvature, outer->curvature})
      if ((curvature - *first).Modulus() > 0.4 * first->Modulus())
        return false;
  }
  return true;
}

double Leeway::of(std::size_t gap) const {
  const std::size_t start = cloud_.closed ? gap + cloud_.size() : gap;
  const Vec chord = cloud_.at(start + 1) - cloud_.at(start);
  const double length = chord.Modulus();
  if (length == 0)
    return leastLeeway;
  const double reach = std::min(length / 2, clearOfNoise);
  const std::optional<Bending> before = bendingAt(start, false, reach);
  const std::optional<Bending> after = bendingAt(start, true, reach);
  const Vec a = before ? before->curvature : after ? after->curvature : Vec();
  const Vec b = after ? after->curvature : a;
  // An arc leaves its chord by an eighth of its turn; a span whose ends differ does so by less.
  const double shared = a.Dot(b) > 0 ? std::min(a.Modulus(), b.Modulus()) : 0;
  double share = length * (0.16 * shared + 0.08 * (std::max(a.Modulus(), b.Modulus()) - shared));
  const bool isJump = length > jumpRatio * usualChord_ && share > jumpShare && !continuesAnArc(start);
  share = std::min(share, isJump ? jumpShare : mostShare);
  for (const std::optional<Vec>& direction : {gap == 0 ? cloud_.startDirection : std::nullopt,
                                              gap + 2 == cloud_.size() ? cloud_.endDirection : std::nullopt})
    if (direction)
      share = std::max(share, std::min(mostByTangent, 0.35 * angleBetween(chord, *direction)));
  return leastLeeway + length * share;
}

} // namespace shapespline::detail::fitting
