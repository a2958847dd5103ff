/// One step of a fit: the programme, linearised at the present curve, and its solution.
#pragma once

#include "fit/fairness.hpp"
#include "fit/hinges.hpp"

namespace shapespline::detail::fitting {

/// The order of the points takes none farther from the curve unless it must.
constexpr double easyReach = 0.93;

class Step {
public:
  /// Nothing is to be added for the spans that rest.
  Step(const Cloud& cloud, const Cubic& cubic, const Passage& passage, const std::vector<char>& resting);

  /// The aims and limits of a span. `watched` marks the points that have been too far before; it adds to
  /// them.
  void add(std::size_t span, const Batch& points, const Tuning& tuning, std::vector<char>& watched);
  void add(const Stray& stray, double scale);
  /// Keeps a hinge to its sign, and from a sharp turn.
  void add(const Hinge& hinge, double scale);
  void straighten(std::size_t span);

  struct Solution {
    std::vector<Vec> moves;
    /// The most by which it expects to break a limit in each span; none where the step had to be cut short.
    std::vector<double> shortfalls;
  };
  Solution solve();

private:
  void approach(std::size_t span, const Batch& points, const Tuning& tuning);
  void enclose(std::size_t span, const Bin& bin, double scale);
  void watch(const Batch& bin, std::vector<char>& watched) const;
  void keepWithin(std::size_t span, std::size_t point, const Vec& direction, double scale);
  void surround(std::size_t span, std::size_t point, double scale);
  void limit(std::size_t span, const Gradient& gradient, double change, double weight);
  template <class Body>
  void forLegs(std::size_t span, const Body& body) const;
  void restrain(const Cubic::Span& span, std::size_t leg);

  const Cloud& cloud_;
  const Cubic& cubic_;
  const Passage& passage_;
  Programme programme_;
  std::vector<char> restrained_;                            ///< For the leg from each pole.
  std::vector<std::pair<std::size_t, std::size_t>> limits_; ///< Each one's number, and its span.
};

} // namespace shapespline::detail::fitting
