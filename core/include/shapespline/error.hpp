#pragma once

#include <shapespline/export.hpp>

#include <Standard_Failure.hxx>
#include <Standard_Version.hxx>

#include <cstddef>
#include <exception>
#include <optional>
#include <string>
#include <type_traits>

namespace shapespline {

enum class ErrorCode {
  TooFewPoints,      ///< Fewer than two distinct points, or three for a closed curve.
  NotFinite,         ///< A NaN or an infinity.
  InvalidParameters, ///< Parameters that do not rise, or the wrong number of them.
  InvalidOption,     ///< A value or an index out of its range.
  UnsupportedOption, ///< An option that the chosen method cannot honour.
  InvalidGeometry,   ///< A null or unusable curve, surface or shape.
  PointOffFace,      ///< A point too far from the face to be projected.
  LeavesSurface,     ///< A path that runs off the edge of the surface.
  NoSolution,        ///< A solver that did not reach the accuracy asked for.
  InvalidCut,        ///< A curve that crosses itself, misses the face or does not divide it.
  LimitExceeded,     ///< Input past a documented limit, or no more memory.
  Cancelled,         ///< The progress indicator asked to stop.
  File,              ///< A file that cannot be read or written.
  NotSewn            ///< Points on loose faces that share no edge.
};

namespace detail {
/// From OCCT 8.0 on, `Standard_Failure` is a `std::exception` itself.
struct SHAPESPLINE_API NoBase {};
using ExceptionBase =
    std::conditional_t<std::is_base_of_v<std::exception, Standard_Failure>, NoBase, std::exception>;

/// The message of any OCCT exception, by the name that this OCCT gives it.
inline const char* messageOf(const Standard_Failure& failure) {
#if OCC_VERSION_MAJOR >= 8
  return failure.what();
#else
  return failure.GetMessageString();
#endif
}
} // namespace detail

/// The one exception type of the libraries. It can be caught as `Standard_Failure` and as `std::exception`.
class SHAPESPLINE_API Error : public Standard_Failure, public detail::ExceptionBase {
public:
  Error(ErrorCode code, std::optional<std::size_t> index, const std::string& text);

  /// The message, with points counted from 0.
  [[nodiscard]] const char* what() const noexcept override { return message_.c_str(); }

  [[nodiscard]] ErrorCode code() const { return code_; }

  /// The input point at fault, or the point that starts the span at fault, counted from 0.
  [[nodiscard]] std::optional<std::size_t> index() const { return index_; }

  /// The message with points counted from `firstIndex`.
  [[nodiscard]] std::string message(std::size_t firstIndex = 0) const;

  /// The same error with `context` in front of its message.
  [[nodiscard]] Error within(const std::string& context) const;

private:
  ErrorCode code_;
  std::optional<std::size_t> index_;
  std::string text_;
  std::string message_;
};

} // namespace shapespline
