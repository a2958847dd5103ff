/// The first look at the spans of a `HatSpline`, many side by side in vector instructions.
#pragma once

#include "global/hat_spline.hpp"
#include "model/turns.hpp"

namespace shapespline::detail {

/// A span is plain if it surely meets the criterion, is in proportion, and is far from a cusp. Most are.
class PlainSpans {
public:
  static constexpr std::size_t most = 64;

  PlainSpans(const Run& run, const Hats<Vec>& hats, const Turns& turns)
      : run_(run), hats_(hats), turns_(turns) {}

  /// Looks at up to `most` spans. It has no view of monotone axes.
  void look(const std::size_t* spans, std::size_t count);

  [[nodiscard]] bool isPlain(std::size_t k) const { return plain_[k] > 0; }

private:
  using Column = std::array<double, most>;

  struct Vectors {
    Column x;
    Column y;
    Column z;

    [[nodiscard]] Vec operator[](std::size_t k) const { return {x[k], y[k], z[k]}; }
    void set(std::size_t k, const Vec& v) {
      x[k] = v.X();
      y[k] = v.Y();
      z[k] = v.Z();
    }
  };

  /// What is known of one end of each span.
  struct Ends {
    Vectors height;
    Vectors axis;
    Column reach;
    Column turn;
  };

  void judge(std::size_t count);

  const Run& run_;
  const Hats<Vec>& hats_;
  const Turns& turns_;
  Vectors chord_;
  Column width_;
  Ends start_;
  Ends end_;
  Column plain_; ///< Before `judge`, whether the span is of a kind that it can judge.
};

} // namespace shapespline::detail
