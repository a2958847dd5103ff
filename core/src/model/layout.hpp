/// The first stage of every interpolation: which input points are kept, their parameters, and the
/// smooth sections that corners divide them into.
#pragma once

#include "numerics/vec.hpp"

#include <shapespline/options.hpp>
#include <shapespline/points.hpp>

#include <functional>

namespace shapespline::detail {

/// Maps between the input's points and the kept points that the methods see.
class Layout {
public:
  /// Checks the points, and merges those within `tolerance` of the point kept before them.
  /// `distinct` says that the caller has found them finite and apart, but for a closing repeat.
  Layout(Points points, bool closed, double tolerance, bool distinct = false);

  /// The same, where `repeats(kept, next)` says whether an input point repeats a kept one.
  Layout(std::size_t inputCount, bool closed, const std::function<bool(std::size_t, std::size_t)>& repeats);

  [[nodiscard]] bool closed() const { return closed_; }
  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] std::size_t spans() const { return closed_ ? count_ : count_ - 1; }
  [[nodiscard]] std::size_t inputCount() const { return inputCount_; }
  [[nodiscard]] const std::vector<std::size_t>& merged() const { return merged_; }

  /// The input index of a kept point.
  [[nodiscard]] std::size_t input(std::size_t kept) const { return inputs_.empty() ? kept : inputs_[kept]; }
  /// The input index of a span: the last of the input points merged at its start.
  [[nodiscard]] std::size_t inputSpan(std::size_t span) const;
  /// The number of spans of the input, those that merging removed included.
  [[nodiscard]] std::size_t inputSpans() const {
    return closed_ && closing_ == inputCount_ ? closing_ : inputCount_ - 1;
  }
  /// The kept point that stands for an input point. `what` names the option, for the error.
  [[nodiscard]] std::size_t kept(std::size_t input, const char* what) const;

  /// The parameter of each kept point, and on a closed curve that of the return. On entry `values`
  /// holds the length of each span, after one element that is ignored.
  void parametrise(const InterpolationOptions& options, Parametrisation byDefault,
                   std::vector<double>& values) const;
  /// Throws unless the kept points' parameters rise by more than rounding.
  void requireRising(const std::vector<double>& parameters) const;
  /// From the kept points' parameters, those of the input points.
  [[nodiscard]] std::vector<double> inputParameters(std::vector<double> parameters) const;

  /// The options' corners and tangents by kept point, in order. Tangents become unit vectors.
  [[nodiscard]] std::vector<std::size_t> corners(const InterpolationOptions& options) const;
  [[nodiscard]] std::vector<Tangent> tangents(const InterpolationOptions& options) const;

private:
  void merge(const std::function<bool(std::size_t, std::size_t)>& repeats, bool distinct);
  void takeParameters(const std::vector<double>& given, std::vector<double>& values) const;

  bool closed_;
  std::size_t inputCount_;
  std::size_t count_;
  std::size_t closing_;             ///< The first of the input points that repeat point 0 at the end.
  std::vector<std::size_t> inputs_; ///< Empty while kept point i is input point i.
  std::vector<std::size_t> merged_;
};

/// A stretch of the kept points without a corner. On a closed curve it may run on past the last point.
struct Section {
  std::size_t first = 0;
  std::size_t spans = 0;
  bool closed = false;           ///< It is the whole of a closed curve.
  std::vector<Tangent> tangents; ///< Counted from `first`.

  [[nodiscard]] std::size_t count() const { return closed ? spans : spans + 1; }
  /// The direction given at a point of the section, or null.
  [[nodiscard]] const Vec* tangentAt(std::size_t point) const;
};

/// Sorts the `corners`, leaves out those that have a tangent, and divides the points at the others.
std::vector<Section> divide(const Layout& layout, std::vector<std::size_t>& corners,
                            const std::vector<Tangent>& tangents);

void sortUnique(std::vector<std::size_t>& indices);

/// Throws for a NaN, an infinity or a coordinate so large that its products would overflow.
void requireFinite(const Vec& point, std::size_t index, const char* what = "point");

/// Throws if there are more than `limit` points.
void requireAtMost(std::size_t count, std::size_t limit);

/// The points with z = 0.
std::vector<gp_Pnt> inSpace(Points2d points);

void requireValid(const InterpolationOptions& options);

/// The derivative's length at a point with a given direction, from the mean speeds of the spans
/// beside it. The harmonic mean is at most twice the smaller, so that neither span overshoots.
inline double jointSpeed(double before, double after) {
  return 2 * before * after / (before + after);
}

} // namespace shapespline::detail
