/// What the stages in space know of a method. Each has a file of its own here, which says what it is
/// called, what it supports and how it draws.
#pragma once

#include "run.hpp"

#include <shapespline/interpolate.hpp>

#include <memory>

namespace shapespline::detail {

/// One use of a method, for one curve. Its constructor refuses the options that it cannot honour.
class Method {
public:
  virtual ~Method() = default;

  [[nodiscard]] virtual Parametrisation defaultParametrisation() const {
    return Parametrisation::ChordLength;
  }

  /// It finds for itself the corners that monotone axes need, and the tangents that are contrary.
  [[nodiscard]] virtual bool findsConflicts() const { return false; }

  /// Its poles are within a few chords of the points, so they need not be checked for overflow.
  [[nodiscard]] virtual bool isBounded() const { return false; }

  /// Short runs are worth drawing side by side, and `draw` is thread-safe.
  [[nodiscard]] virtual bool drawsInParallel() const { return false; }

  /// Throws if a setting of its own leaves the xy plane.
  virtual void requirePlanar() const {}

  /// Called once, with the whole curve. It may change the parameters `t`.
  virtual void start(const Run& /*whole*/, std::vector<double>& /*t*/) {}

  /// Called with all the runs between corners, before any is drawn.
  virtual void survey(const std::vector<Run>& /*runs*/) {}

  virtual Drawn draw(const Run& run, const Message_ProgressRange& progress) = 0;

  /// Its settings, with those that it chose filled in.
  [[nodiscard]] virtual CurveMethod settings() const = 0;
};

std::unique_ptr<Method> methodOf(const Tension& settings, const CurveOptions& options);
std::unique_ptr<Method> methodOf(const L1& settings, const CurveOptions& options);
std::unique_ptr<Method> methodOf(const G1& settings, const CurveOptions& options);
std::unique_ptr<Method> methodOf(const Cardinal& settings, const CurveOptions& options);
std::unique_ptr<Method> methodOf(const VariableDegree& settings, const CurveOptions& options);
std::unique_ptr<Method> methodOf(const Nu& settings, const CurveOptions& options);

/// Throws if there are monotone axes. `method` names the one that cannot keep them.
void refuseMonotone(const CurveOptions& options, const char* method);

} // namespace shapespline::detail
