#include "edge/fit.hpp"

#include "numerics/solvers.hpp"

#include <Eigen/LU>

namespace shapespline::detail {
namespace {

constexpr std::size_t degree = 9;
constexpr std::size_t checks = 9;
constexpr std::size_t maxPieces = 20'000;

/// Interpolation with two derivatives at each end, except at a pole, where the chart has not even a value.
/// The other poles come from values at inner nodes.
struct Scheme {
  std::size_t first; ///< The unknown poles run from here to `last`.
  std::size_t last;
  std::vector<double> nodes;
  std::vector<double> inverse; ///< Row by row.

  Scheme(bool freeStart, bool freeEnd) : first(freeStart ? 0 : 3), last(degree - (freeEnd ? 0 : 3)) {
    // The inner ones of Chebyshev's nodes, as the conditions at the ends stand for the outer ones.
    const auto count = static_cast<Eigen::Index>(last - first + 1);
    Eigen::Matrix<double, degree + 1, degree + 1> basis;
    basis.setIdentity();
    for (Eigen::Index i = 0; i < count; ++i) {
      const double shift = freeStart ? 0.8 : -0.45;
      const double x = (1 - std::cos(pi * (real(first) + shift + static_cast<double>(i)) /
                                     (degree + shift + (freeEnd ? 0.8 : -0.45)))) /
                       2;
      nodes.push_back(x);
      for (Eigen::Index j = 0; j < count; ++j) {
        Bernstein<double> unitPole(degree + 1, 0.0);
        unitPole[first + static_cast<std::size_t>(j)] = 1;
        basis(i, j) = evaluate(unitPole, x);
      }
    }
    basis = basis.inverse().eval();
    for (Eigen::Index i = 0; i < count * count; ++i)
      inverse.push_back(basis(i / count, i % count));
  }

  static const Scheme& of(bool freeStart, bool freeEnd) {
    static const std::array<Scheme, 4> all{{{false, false}, {false, true}, {true, false}, {true, true}}};
    return all[(freeStart ? 2U : 0U) + (freeEnd ? 1U : 0U)];
  }

  /// The poles from the start point, which keeps rounding small.
  [[nodiscard]] Bernstein<Vec> solve(Jet<Vec> start, Jet<Vec> end, double width,
                                     const Bernstein<Vec>& values) const {
    const Vec origin = std::exchange(start.value, Vec());
    end.value -= origin;
    Bernstein<Vec> poles = withEnds(start, end, width, degree);
    std::fill_n(&poles[first], nodes.size(), Vec());
    Bernstein<Vec> rest;
    for (std::size_t i = 0; i < nodes.size(); ++i)
      rest.push_back(values[i] - origin - evaluate(poles, nodes[i]));
    for (std::size_t i = 0; i < nodes.size(); ++i)
      for (std::size_t j = 0; j < nodes.size(); ++j)
        poles[first + i] += rest[j] * inverse[i * nodes.size() + j];
    for (Vec& pole : poles)
      pole += origin;
    return poles;
  }
};

class Fitter {
public:
  Fitter(const Chart& chart, const SpanCurve& span, const FitLimits& limits)
      : chart_(chart), atlas_(chart.atlas()), span_(span), limits_(limits), breaks_(span.breaks) {
    const double width = span.last - span.first;
    finest_ = std::min(1e-3, 1e-12 * std::max({width, std::abs(span.first), std::abs(span.last)}) / width);
    shortest_ = std::clamp(0.02 * limits.distance / span.length, finest_, 1e-3);
  }

  std::vector<Fitted> run() {
    sortBreaks();
    addCrossings();
    sortBreaks();
    Break from{0, span_.start.pole != nullptr ? Break::Kind::Pole : Break::Kind::Hard};
    for (const Break& next : breaks_)
      if (next.kind != Break::Kind::Soft && next.place - from.place > shortest_ && 1 - next.place > shortest_)
        cover(std::exchange(from, next), next);
      else if (next.kind == Break::Kind::Pole && from.place > 0)
        from.kind = next.kind;
    cover(from, {1, span_.end.pole != nullptr ? Break::Kind::Pole : Break::Kind::Hard});
    return std::move(pieces_);
  }

private:
  struct Sample {
    Jet<Vec> flat;
    Jet<Vec> space;
  };

  void sortBreaks() {
    std::stable_sort(breaks_.begin(), breaks_.end(),
                     [](const Break& a, const Break& b) { return a.place < b.place; });
  }

  /// Adds the places where the curve crosses a knot line or a seam.
  void addCrossings() {
    const std::vector<Break> known = breaks_;
    std::vector<double> places{0, 1};
    for (int k = 1, steps = 16 + 2 * static_cast<int>(known.size()); k < steps; ++k)
      places.push_back(double(k) / steps);
    for (const Break& pole : known)
      if (pole.kind == Break::Kind::Pole)
        places.insert(places.end(), {pole.place - 1e-9, pole.place + 1e-9});
    std::sort(places.begin(), places.end());
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const Axis& a = atlas_.axes[axis];
      if (!a.lines.empty())
        addCrossings(a, axis, places, known);
      if (a.wraps && a.periodic) {
        Axis seams = a;
        seams.lines = {a.seam};
        seams.creased = {true};
        addCrossings(seams, axis, places, known);
      }
    }
  }

  void addCrossings(const Axis& lines, std::size_t axis, std::vector<double> places,
                    const std::vector<Break>& known) {
    const auto value = [&](double tau) { return at(span_.at(tau, tau).value, axis); };
    const auto slope = [&](double tau) { return at(span_.at(tau, tau).d1, axis); };
    // With its turning points among the places, the coordinate is monotone between them.
    for (std::size_t i = 0, count = places.size(); i + 1 < count; ++i)
      if (const double a = slope(places[i]), b = slope(places[i + 1]);
          a * b < 0 && std::abs(a - b) > 1e-9 * atlas_.box.width(axis))
        places.push_back(findRoot(slope, places[i], places[i + 1], a, b));
    std::sort(places.begin(), places.end());
    const double slack = 1e-10 * atlas_.box.width(axis);
    long cell = lines.cellOf(value(1e-7));
    for (std::size_t i = 1; i < places.size(); ++i) {
      const double x = value(places[i]);
      while (x > lines.line(cell + 1) + slack || x < lines.line(cell) - slack) {
        const long crossed = x > lines.line(cell + 1) ? ++cell : cell--;
        const double line = lines.line(crossed);
        double tau = findRoot([&](double t) { return value(t) - line; }, places[i - 1], places[i],
                              value(places[i - 1]) - line, x - line);
        // A break that the curve has at this line anyway is the same crossing.
        auto nearby = std::partition_point(known.begin(), known.end(),
                                           [&](const Break& b) { return b.place < tau - 1e-5; });
        while (nearby != known.end() && nearby->place < tau + 1e-5 && nearby->kind != Break::Kind::Pole &&
               std::abs(value(nearby->place) - line) > slack)
          ++nearby;
        const bool same = nearby != known.end() && nearby->place < tau + 1e-5;
        tau = same ? nearby->place : tau;
        if (!same || nearby->kind == Break::Kind::Soft)
          breaks_.push_back({tau, lines.isCreased(crossed) ? Break::Kind::Hard : Break::Kind::Soft});
      }
    }
  }

  /// The jets at one end of a piece, from within it.
  [[nodiscard]] Sample sampleEnd(double tau, double towards) const {
    const double inside = tau + std::clamp((towards - tau) / 2, -1e-7, 1e-7);
    const Jet<Uv> q = span_.at(tau, inside);
    // Where the curve starts at rest or along a knot line, its side of the line shows further on.
    const double further = tau + std::clamp((towards - tau) / 2, -1e-5, 1e-5);
    const Frame frame = chart_.frame(q.value, chart_.cellOf(span_.at(further, further).value));
    return {{lift(q.value), lift(q.d1), lift(q.d2)}, frame.image(q)};
  }

  /// Fits one piece, and returns its error over the allowed one.
  double attempt(const Break& from, const Break& to, Fitted& piece) const {
    const double width = to.place - from.place;
    const Scheme& scheme = Scheme::of(from.kind == Break::Kind::Pole, to.kind == Break::Kind::Pole);
    const auto uvAt = [&](double x) {
      return span_.at(from.place + x * width, from.place + x * width).value;
    };
    Bernstein<Vec> flat;
    Bernstein<Vec> space;
    for (const double x : scheme.nodes) {
      flat.push_back(lift(uvAt(x)));
      space.push_back(chart_.point(drop(flat.back())));
    }
    const Sample start = sampleEnd(from.place, to.place);
    const Sample end = sampleEnd(to.place, from.place);
    const auto parameter = [&](double tau) {
      return tau == 1 ? span_.last : span_.first + tau * (span_.last - span_.first);
    };
    piece = {
        {parameter(from.place), parameter(to.place), 0, scheme.solve(start.flat, end.flat, width, flat)},
        {parameter(from.place), parameter(to.place), 0, scheme.solve(start.space, end.space, width, space)},
        from.kind == Break::Kind::Pole};

    double aside = 0; // The curve is drawn through a pole that it passes this closely.
    for (const auto& [place, sample, k] :
         {std::tuple(&from, &start, std::size_t{0}), std::tuple(&to, &end, degree)})
      if (place->kind == Break::Kind::Pole) {
        const auto nearer = [&, sample = sample](const Pole& a, const Pole& b) {
          return (a.point - sample->space.value).SquareModulus() <
                 (b.point - sample->space.value).SquareModulus();
        };
        const Pole& pole = *std::min_element(atlas_.poles.begin(), atlas_.poles.end(), nearer);
        piece.flat.poles[k] = lift(with(drop(piece.flat.poles[k]), pole.axis, pole.value));
        piece.space.poles[k] = sample->space.value;
        aside = std::max(aside, atlas_.poleReach(pole, span_.length));
      }
    const double length = (space[1] - start.space.value).Modulus() + (end.space.value - space[1]).Modulus();
    double worst = 0;
    for (std::size_t k = 0; k < checks; ++k) {
      const double x = (real(k) + 0.75) / (checks + 0.5);
      const Uv uv = uvAt(x);
      const Frame frame = chart_.frame(uv);
      const double noise = aside + 30 * (atlas_.rounding + epsilon * (largestCoordinate(frame.point) +
                                                                      frame.du.Modulus() * std::abs(uv.X()) +
                                                                      frame.dv.Modulus() * std::abs(uv.Y())));
      const double inChart = frame.push(drop(evaluate(piece.flat.poles, x)) - uv).Modulus();
      const double inSpace = (evaluate(piece.space.poles, x) - frame.point).Modulus();
      worst = std::max({worst, inChart / std::max(noise, std::min(limits_.distance, limits_.slope * length)),
                        inSpace / std::max(noise, limits_.distance)});
    }
    return worst;
  }

  /// The place to cut at near `wanted`: a soft break if one is close, since the error is made there.
  [[nodiscard]] double cutNear(double wanted, double reach) const {
    double best = wanted;
    auto it = std::partition_point(breaks_.begin(), breaks_.end(),
                                   [&](const Break& b) { return b.place < wanted - reach; });
    for (double least = reach; it != breaks_.end() && it->place < wanted + reach; ++it)
      if (std::abs(it->place - wanted) < least)
        std::tie(best, least) = std::pair(it->place, std::abs(it->place - wanted));
    return best;
  }

  void cover(const Break& from, const Break& to) {
    Fitted piece;
    const double excess = attempt(from, to, piece);
    const double width = to.place - from.place;
    if (!(excess > 1) || width < 4 * finest_ || pieces_.size() > maxPieces)
      return pieces_.push_back(std::move(piece));
    // The error falls with the tenth power of the width, which says into how many parts to cut.
    const double parts = std::clamp(std::ceil(std::pow(excess, 1.0 / (degree + 1)) * 1.05), 2.0, 7.0);
    const double wanted = from.place + width * std::floor(parts / 2) / parts;
    const Break cut{cutNear(wanted, std::min(wanted - from.place, to.place - wanted) - 0.01 * width),
                    Break::Kind::Soft};
    cover(from, cut);
    cover(cut, to);
  }

  const Chart& chart_;
  const Atlas& atlas_;
  const SpanCurve& span_;
  FitLimits limits_;
  std::vector<Break> breaks_;
  double finest_;   ///< The narrowest piece that the parameter resolves, as a fraction of the span.
  double shortest_; ///< Breaks that are closer together, as a fraction of the span, count as one.
  std::vector<Fitted> pieces_;
};

} // namespace

std::vector<Fitted> fitSpan(const Chart& chart, const SpanCurve& span, const FitLimits& limits) {
  return Fitter(chart, span, limits).run();
}

} // namespace shapespline::detail
