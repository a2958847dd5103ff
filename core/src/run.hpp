#pragma once

#include "model/layout.hpp"
#include "model/spline.hpp"

#include <Message_ProgressRange.hxx>

namespace shapespline::detail {

/// What a method in space is given: one section, with its points and their parameters.
struct Run {
  const Section& section;
  const Layout& layout;
  const gp_Pnt* points; ///< `count()` of them.
  const double* t;      ///< `spans() + 1` of them.

  [[nodiscard]] std::size_t count() const { return section.count(); }
  [[nodiscard]] std::size_t spans() const { return section.spans; }
  [[nodiscard]] bool closed() const { return section.closed; }
  [[nodiscard]] bool isEnd(std::size_t i) const { return !closed() && (i == 0 || i == spans()); }

  /// The point after a span, and the span before a point; they wrap round.
  [[nodiscard]] std::size_t next(std::size_t span) const { return span + 1 == count() ? 0 : span + 1; }
  [[nodiscard]] std::size_t previous(std::size_t i) const { return i > 0 ? i - 1 : spans() - 1; }

  /// The spans on the two sides of a point; at an open end, both are the one span there.
  [[nodiscard]] std::size_t spanBefore(std::size_t i) const { return i == 0 && !closed() ? 0 : previous(i); }
  [[nodiscard]] std::size_t spanAfter(std::size_t i) const { return std::min(i, spans() - 1); }

  [[nodiscard]] const Vec& point(std::size_t i) const { return points[i].XYZ(); }
  [[nodiscard]] double width(std::size_t span) const { return t[span + 1] - t[span]; }
  [[nodiscard]] Vec chord(std::size_t span) const { return point(next(span)) - point(span); }
  [[nodiscard]] Vec slope(std::size_t span) const { return chord(span) * (1 / width(span)); }

  /// The length for a derivative at a point whose direction is given.
  [[nodiscard]] double speed(std::size_t i) const {
    return jointSpeed(slope(spanBefore(i)).Modulus(), slope(spanAfter(i)).Modulus());
  }

  /// The kept point of the whole curve that point `i` is, and its index in the input.
  [[nodiscard]] std::size_t kept(std::size_t i) const { return (section.first + i) % layout.count(); }
  [[nodiscard]] std::size_t input(std::size_t i) const { return layout.input(kept(i)); }
};

/// What a method makes of a run. Points and spans count from the run's start.
struct Drawn {
  Spline spline;
  std::vector<std::size_t>
      corners{}; ///< If there are any, there is no spline: the run must be divided there.
  std::vector<std::size_t> contraryTangents{};
  std::vector<std::size_t> tightened{};
  std::vector<std::size_t> doubtful{}; ///< Spans to be judged on the delivered curve.
  std::vector<std::size_t> failing{};  ///< Spans that plainly miss the criterion.
};

} // namespace shapespline::detail
