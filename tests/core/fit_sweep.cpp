// Fits seeded scans and tangles, and counts how they turn out. Usage: fit_sweep [SEEDS]
#include "support/scans.hpp"

#include <shapespline/fit.hpp>

#include <iostream>
#include <map>

using namespace shapespline;
using namespace support;

namespace {

std::map<std::string, std::map<std::string, int>> counts;

/// `most` is the number of inflections of a curve that is known to pass within 0.9 of the distance.
void tally(const std::string& kind, const PointList& points, const FitOptions& options,
           std::optional<std::size_t> most) {
  ++counts[kind]["cases"];
  try {
    const FitResult result = fit(points, options);
    const bool hasMore = most && combOf(result.curve).inflections > *most;
    if (hasMore || !result.keepsPromise)
      ++counts[kind][!hasMore              ? "flagged"
                     : result.keepsPromise ? "too many inflections, unflagged"
                                           : "too many inflections, flagged"];
  } catch (const Error&) {
    ++counts[kind]["refused"];
  }
}

void sweep(Random& random) {
  const std::map<std::string, std::vector<Figure>> kinds{{"smooth", figures()},
                                                         {"square", {{"square", true, 0, squareAt}}},
                                                         {"trailing edge", {{"foil", true, 0, foilAt}}}};
  for (const auto& [kind, all] : kinds)
    for (const Figure& figure : all)
      for (const std::size_t count : {10U, 40U, 300U, 3000U})
        for (const double within : {0.001, 0.1, 1.0})
          tally(kind, scanOf(figure, count, 0.9 * within, random), {within, figure.closed},
                figure.inflections);
  for (const Figure& figure : figures())
    tally("noise of 1.3 distances", scanOf(figure, 500, 0.2, random), {0.15, figure.closed}, {});
  for (int trial = 0; trial < 40; ++trial)
    tally("tangles", walk(random, 4 + random.below(40), {30, 0.05, 3.1, 0.1, trial % 4 > 0}),
          {random.logUniform(0.05, 2), trial % 5 == 0}, {});
}

} // namespace

int main(int count, char** arguments) {
  for (int seed = count > 1 ? std::stoi(arguments[1]) : 1; seed > 0; --seed) {
    Random random(static_cast<std::uint64_t>(seed));
    sweep(random);
  }
  for (const auto& [kind, outcomes] : counts)
    for (const auto& [outcome, number] : outcomes)
      std::cout << kind << ", " << outcome << ": " << number << '\n';
}
