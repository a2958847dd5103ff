#include "shape/pieces.hpp"

namespace shapespline::detail {
namespace {

/// The Bezier form over [from, to] of the polynomial with these de Boor points. It lives between
/// `knots[degree - 1]` and `knots[degree]`, of the 2 * degree knots that matter to it.
template <class V>
Bernstein<V> toBezier(Bernstein<V> points, const double* knots, double from, double to) {
  const std::size_t degree = points.size() - 1;
  // Each step fixes one argument of the blossom. Steps at `to` are shared between the poles.
  const auto step = [&](Bernstein<V>& values, double at) {
    const std::size_t done = degree + 1 - values.size();
    for (std::size_t i = 0; i + 1 < values.size(); ++i)
      values[i] +=
          (values[i + 1] - values[i]) * ((at - knots[i + done]) / (knots[i + degree] - knots[i + done]));
    values.pop_back();
  };
  Bernstein<V> result;
  for (; !points.empty(); step(points, to)) {
    Bernstein<V> rest = points;
    while (rest.size() > 1)
      step(rest, from);
    result.push_back(rest.front());
  }
  return result;
}

/// The piece over [from, to], which lies between the flat knots `index` and `index + 1`, from 0.
Piece extract(const Geom_BSplineCurve& curve, std::size_t index, double from, double to, const Vec& origin) {
  const auto degree = static_cast<std::size_t>(curve.Degree());
  const double* knots = &curve.KnotSequence().First() + (index + 1 - degree);
  Bernstein<Vec> poles;
  Bernstein<double> weights;
  for (std::size_t i = index - degree; i <= index; ++i) {
    const int pole = static_cast<int>(i) % curve.NbPoles() + 1;
    weights.push_back(curve.Weight(pole));
    poles.push_back((curve.Pole(pole).XYZ() - origin) * weights.back());
  }
  // Differencing the poles before cutting keeps the direction accurate on very short pieces.
  const auto slopes = [&](const auto& values) {
    auto result = derivative(values);
    for (std::size_t i = 0; i < degree; ++i)
      result[i] *= 1 / (knots[i + degree] - knots[i]);
    return toBezier(result, knots + 1, from, to);
  };
  Piece piece{to - from, toBezier(poles, knots, from, to), {1.0}, slopes(poles)};
  if (curve.IsRational()) {
    piece.weight = toBezier(weights, knots, from, to);
    piece.velocity = scaled(piece.velocity, piece.weight);
    const Bernstein<Vec> drift = scaled(piece.position, slopes(weights));
    for (std::size_t i = 0; i < drift.size(); ++i)
      piece.velocity[i] -= drift[i];
  }
  return piece;
}

} // namespace

Pieces piecesBetween(const Geom_BSplineCurve& curve, double first, double last, const Vec& origin) {
  const double* knots = &curve.KnotSequence().First();
  const double* knotsEnd = knots + curve.KnotSequence().Length();
  const double start = curve.FirstParameter();
  const double end = curve.LastParameter();
  const double period = end - start;
  // Slivers that rounding leaves between a point's parameter and its knot are passed over.
  const double sliver = 4 * epsilon * std::max(std::abs(first), std::abs(last));
  Pieces pieces;
  for (int lap = static_cast<int>(std::floor((first - start) / period)); start + lap * period < last; ++lap) {
    const double to = std::min(end, last - lap * period);
    for (double from = std::max(start, first - lap * period); from < to;) {
      const double* next = std::upper_bound(knots, knotsEnd, from);
      if (std::min(to, *next) - from > sliver)
        pieces.push_back(
            extract(curve, static_cast<std::size_t>(next - knots) - 1, from, std::min(to, *next), origin));
      from = *next;
    }
  }
  return pieces;
}

} // namespace shapespline::detail
