/// The screening of a span of vd or nu. With s = 1 - tau and its degree e + 2, its derivative is
/// V - p s^(e+1) + q tau^(e+1). So c' x c'' is (e + 1) / h times
///
///     (V x p) s^e + (V x q) tau^e - (p x q) (s tau)^e
///
/// Over (s tau)^e, each component of that is convex, concave or monotone, so its signs are easily known.
#pragma once

#include "global/screening.hpp"

namespace shapespline::detail {

class PowerSpan {
public:
  PowerSpan(const Headings& headings, double width, int degree)
      : h_(headings), width_(width), e_(static_cast<unsigned>(degree) - 2), u_(h_.middle ^ h_.p),
        v_(h_.middle ^ h_.q), w_(h_.p ^ h_.q) {}

  struct Finding {
    Screening screening;
    double excess; ///< If it fails: roughly, by how many times the limit.
  };

  /// It passes only with half the limits to spare. One that fails may still be within them.
  [[nodiscard]] Finding screen(const Demand& demand, const ShapeLimits& limits) const;

  /// Whether one that fails does so beyond doubt.
  [[nodiscard]] bool plainlyFails(const Demand& demand, const ShapeLimits& limits) const;

  /// How fast it bends against the polygon at its start or at its end, as an angle; negative if it does not.
  [[nodiscard]] double wrongAt(bool atEnd, const Demand& demand) const {
    return -(atEnd ? v_.Dot(demand.endAxis) : u_.Dot(demand.startAxis)) / h_.speed2;
  }

  /// An estimate of its least radius, from where it is slowest. Infinite if that is surely above `below`, and
  /// zero if there is no telling.
  [[nodiscard]] double leastRadius(double below) const;

private:
  struct Bounds {
    double low = 0;
    double high = 0;
  };

  /// Its distance from its chord, half way along, over the chord's length.
  [[nodiscard]] double bow() const;
  [[nodiscard]] Bounds wrongTurning(const Demand& demand) const;
  [[nodiscard]] bool advances(const Demand& demand) const;
  [[nodiscard]] Vec velocityAt(double x) const {
    return h_.middle - h_.p * wholePower(1 - x, e_ + 1) + h_.q * wholePower(x, e_ + 1);
  }

  Headings h_;
  double width_;
  unsigned e_;
  Vec u_;
  Vec v_;
  Vec w_;
};

} // namespace shapespline::detail
