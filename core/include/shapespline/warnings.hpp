/// What is doubtful about a curve that was drawn without an error, and what to do about it.
///
/// Looking for these takes longer than drawing the curve does, so it is a call of its own.
#pragma once

#include <shapespline/check_rounding.hpp>
#include <shapespline/check_shape.hpp>
#include <shapespline/fit.hpp>
#include <shapespline/interpolate.hpp>

#include <functional>
#include <string>

namespace shapespline {

enum class WarningCode {
  Rounding,         ///< The curve follows the rounding of the points' numbers.
  TightBend,        ///< A bend is all but a corner.
  SelfCrossing,     ///< A planar curve crosses itself.
  FailingSpans,     ///< The curve misses the shape criterion that its method promises.
  ContraryTangents, ///< A given tangent contradicts the points.
  Spikes,           ///< A fit has to bend for a lone point.
  ExtraInflections, ///< A fit has more inflections than are sure to be needed.
  LeavesFace,       ///< The curve crosses a hole or runs outside its face.
  InvalidModel,     ///< A model was invalid before it was cut.
  BeyondWithin, ///< A fit is farther from a point than it was asked to be, since that point is off the faces.
  Overlap,      ///< A wrapped sketch laps itself.
  OpenOutline   ///< An outline of a sketch has a gap.
};

/// An option and the value that a remedy gives it.
struct SuggestedOption {
  std::string name;  ///< In lower case, with underscores, as in "wrong_turning".
  std::string value; ///< One number.
};

/// Writes an option as the users of a program would.
using OptionWriter = std::function<std::string(const SuggestedOption&)>;

class SHAPESPLINE_API Warning {
public:
  Warning(WarningCode code, std::string text);

  [[nodiscard]] WarningCode code() const { return code_; }

  /// The cause and the remedy, with points counted from `firstIndex`. By default an option is written as in
  /// "within=0.01".
  [[nodiscard]] std::string message(std::size_t firstIndex = 0, const OptionWriter& writeOption = {}) const;

private:
  WarningCode code_;
  std::string text_;
};

/// What the caller has found out already, so that it is not computed again.
struct KnownFindings {
  /// Points that were converted from another unit no longer show their rounding, so give it here.
  std::optional<RoundingReport> rounding;
  const ShapeReport* shape = nullptr; ///< From `checkShape`.
};

/// The local methods make no promise of shape, so they do not look for failing spans.
inline bool promisesShape(const CurveMethod& method) {
  return !std::holds_alternative<L1>(method) && !std::holds_alternative<G1>(method) &&
         !std::holds_alternative<Cardinal>(method);
}

/// A curve through more points is not searched for tight bends and crossings, which would take seconds.
constexpr std::size_t mostPointsSearched = 100'000;

/// `points` and `options` are those that the curve was drawn with.
SHAPESPLINE_API std::vector<Warning> findWarnings(const CurveResult& result, Points points,
                                                  const CurveOptions& options = {},
                                                  const KnownFindings& known = {});
SHAPESPLINE_API std::vector<Warning> findWarnings(const FitResult& result);

} // namespace shapespline
