#include "fit/kinks.hpp"

namespace shapespline::detail::fitting {
namespace {

/// A peg this near to the line between its neighbours is on it, to the accuracy of the string.
constexpr double onLine = 5e-3;

/// The direction between pegs that are nearer means nothing.
constexpr double samePeg = 0.02;

/// Leaves out the pegs on straight stretches. The two ends stay.
TautString simplified(const TautString& string) {
  TautString kept{string.front()};
  for (std::size_t first = 0, last = 1; last < string.size(); first = last++) {
    // It gallops, so that a long stretch is not looked at anew for each peg.
    for (std::size_t stride = 1; stride > 0;)
      if (last + stride < string.size() && isStraight(string, first, last + stride, onLine))
        last += std::exchange(stride, 2 * stride);
      else
        stride /= 2;
    const Vec& next = string[last].place;
    while (kept.size() > 1 &&
           (distanceToSegment(kept.back().place, kept[kept.size() - 2].place, next) < onLine ||
            (kept.back().place - next).Modulus() < samePeg))
      kept.pop_back();
    kept.push_back(string[last]);
  }
  return kept;
}

/// The pegs of a loop, with one more before and after them.
TautString padded(const FitProblem& problem, TautString pegs) {
  const Peg after{0, problem.lap.move(pegs.front().place)};
  pegs.insert(pegs.begin(), {0, problem.lap.moveBack(pegs.back().place)});
  pegs.push_back(after);
  return pegs;
}

/// Those at which a closed string turns, padded.
TautString outlineOfLoop(const FitProblem& problem, const TautString& string) {
  TautString pegs = simplified(string);
  pegs.pop_back();
  const auto before = [&] { return problem.lap.moveBack(pegs.back().place); };
  while (pegs.size() > 2 && distanceToSegment(pegs[0].place, before(), pegs[1].place) < onLine)
    pegs.erase(pegs.begin());
  while (pegs.size() > 2 && distanceToSegment(pegs.back().place, pegs[pegs.size() - 2].place,
                                              problem.lap.move(pegs[0].place)) < onLine)
    pegs.pop_back();
  return padded(problem, std::move(pegs));
}

/// The pegs at which an open string turns, between its ends. A given direction is a long side of its own.
TautString outlineOfRun(const FitProblem& problem, const FitSection& section, TautString string) {
  const double length = 1 + lengthOf(string);
  const auto side = [&](const Vec& direction) {
    return (problem.planar ? unit(flattened(direction)) : direction) * length;
  };
  if (!problem.startsFreely(section))
    string.insert(string.begin(), {section.first, string.front().place - side(*problem.startDirection)});
  if (!problem.endsFreely(section))
    string.push_back({section.last, string.back().place + side(*problem.endDirection)});
  return simplified(string);
}

/// How far from the string a curve can bow over the side from a kink to the next, or to the one before. It
/// must stay straight along a side with points on it, and towards a slight turn the same way.
double roomBeside(const std::vector<Kink>& kinks, std::size_t k, const TautString& outline, bool forwards,
                  std::size_t lap) {
  const std::size_t count = kinks.size();
  const Kink& kink = kinks[k];
  const Kink& other = kinks[(forwards ? k + 1 : k + count - 1) % count];
  const Peg& end = outline[forwards ? k + 2 : k];
  const bool isLast = k == (forwards ? count - 1 : 0);
  const bool wraps = isLast && lap > 0;
  const std::size_t point = wraps ? other.point : end.point;
  const std::size_t gaps = (wraps ? lap : 0) + (forwards ? point - kink.point : kink.point - point);
  const double length = (end.place - kink.place).Modulus();
  if ((isLast && !wraps) || other.axis.Dot(kink.axis) <= 0)
    return gaps == 1 || gaps == 2 ? length : 0; // One point between opposite turns only makes a wave.
  return gaps == 1 ? length * std::min(other.angle, 1.0) : 0;
}

} // namespace

double lengthOf(const TautString& string) {
  double length = 0;
  for (std::size_t k = 0; k + 1 < string.size(); ++k)
    length += (string[k + 1].place - string[k].place).Modulus();
  return length;
}

bool isStraight(const TautString& string, std::size_t first, std::size_t last, double tolerance) {
  for (std::size_t k = first + 1; k < last; ++k)
    if (distanceToSegment(string[k].place, string[first].place, string[last].place) > tolerance)
      return false;
  return true;
}

TautString outlineOf(const FitProblem& problem, const FitSection& section, const TautString& string) {
  return section.closed ? outlineOfLoop(problem, string) : outlineOfRun(problem, section, string);
}

std::vector<Kink> kinksOf(const FitProblem& problem, const TautString& outline, bool closed) {
  std::vector<Kink> kinks(outline.size() - 2);
  for (std::size_t k = 0; k < kinks.size(); ++k) {
    const Peg& peg = outline[k + 1];
    const Vec in = peg.place - outline[k].place;
    const Vec out = outline[k + 2].place - peg.place;
    const Vec axis = problem.planar ? Vec(0, 0, (in ^ out).Z() < 0 ? -1 : 1) : unit(in ^ out);
    kinks[k] = {peg.point, peg.place, axis, angleBetween(in, out), 0, false, unit(in)};
  }
  for (std::size_t k = 0; k < kinks.size(); ++k)
    for (const bool forwards : {false, true})
      kinks[k].room =
          std::max(kinks[k].room, roomBeside(kinks, k, outline, forwards, closed ? problem.size() : 0));
  return kinks;
}

} // namespace shapespline::detail::fitting
