/// The turns of a taut string.
#pragma once

#include "fit/taut_string.hpp"

namespace shapespline::detail::fitting {

/// At a sharper turn, the two legs run side by side.
constexpr double hairpin = 2.6;

/// A peg at which the string turns.
struct Kink {
  std::size_t point = 0;
  Vec place;
  Vec axis;                ///< A unit vector; +z for a turn to the left.
  double angle = 0;        ///< Positive.
  double room = 0;         ///< About how far from the string a curve can round it, besides the distance.
  bool isNeedless = false; ///< A curve can do without it, so it belongs to no bend.
  Vec arrival;             ///< The direction of the side before it.
};

double lengthOf(const TautString& string);

/// Whether the pegs between two lie on their segment.
bool isStraight(const TautString& string, std::size_t first, std::size_t last, double tolerance);

/// The pegs at which a string turns, with one more before and after them.
TautString outlineOf(const FitProblem& problem, const FitSection& section, const TautString& string);

/// Kink k is at the outline's peg k + 1.
std::vector<Kink> kinksOf(const FitProblem& problem, const TautString& outline, bool closed);

} // namespace shapespline::detail::fitting
