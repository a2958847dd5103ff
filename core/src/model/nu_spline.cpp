#include "model/nu_spline.hpp"

namespace shapespline::detail {
namespace {

/// A step of nu can divide the radius by four.
constexpr double leastNuClearance = 20;

} // namespace

Tensions tensionsOf(const Nu& settings, const Layout& layout) {
  const std::vector<double>& nus = settings.tensions;
  requireCount(nus, layout.inputCount(), "tensions", "point");
  for (std::size_t i = 0; i < nus.size(); ++i)
    if (!(nus[i] >= 0 && nus[i] < infinity))
      fail(ErrorCode::InvalidOption, "the tension at point ", Index{i}, " must be 0 or more, not ", nus[i]);
  Tensions tensions{std::vector<double>(layout.count(), nus.empty() ? 0 : nus.front()), nus.empty()};
  for (std::size_t i = 0; i < layout.count() && nus.size() > 1; ++i)
    tensions.values[i] = nus[layout.input(i)];
  return tensions;
}

Nu nusOf(const Tensions& tensions, const Layout& layout) {
  Nu settings{std::vector<double>(layout.inputCount(), 0)};
  for (std::size_t i = 0; i < layout.count(); ++i)
    settings.tensions[layout.input(i)] = tensions.values[i];
  return settings;
}

NuSpline::NuSpline(BaseCurve base)
    : CorrectedSpline(std::move(base), {true, leastNuClearance}),
      isBase_(section().spans == 1 && section().tangents.empty()) {}

/// The quantity is q''.
Response<Vec> NuSpline::response(std::size_t span) const {
  const BaseSpan& g = base(span);
  const double unit = 2 / g.width;
  return {g.startD1 * (3 * unit), g.endD1 * (-3 * unit), 2 * unit, unit, 2 * unit, unit};
}

/// A free end carries its neighbour's bending on, as a parabola does.
Row<Vec> NuSpline::endRow(bool last) const {
  if (const Vec* given = section().tangentAt(last ? section().spans : 0))
    return {0, 1, 0, *given};
  if (isBase_)
    return {};
  const BaseSpan& g = base(last ? section().spans - 1 : 0);
  return {last ? 1.0 : 0.0, 1, last ? 0.0 : 1.0, g.startD1 + g.endD1};
}

double NuSpline::raised(std::size_t i) const {
  constexpr double mostSteps = 1000; // The curve then slows to about a five-hundredth of its speed.
  if (!section().closed && (i == 0 || i == section().spans))
    return tension(i);
  const double step = 1 / base(i).width + 1 / base(previous(i)).width;
  return tension(i) > mostSteps * step ? tension(i) : 2 * tension(i) + step;
}

Jet<double> NuSpline::warp(double tau) const {
  if (isBase_)
    return {tau, 1, 0};
  return {tau * tau * (3 - 2 * tau), 6 * tau * (1 - tau), 6 - 12 * tau};
}

double NuSpline::unwarp(double place) const {
  return isBase_ ? place : 0.5 - std::sin(std::asin(1 - 2 * place) / 3);
}

Jet<Vec> NuSpline::correction(std::size_t span, double tau) const {
  const double h = base(span).width;
  const auto basis = [&](double x) -> Jet<double> {
    return {h * x * x * (x - 1), h * x * (3 * x - 2), h * (6 * x - 2)};
  };
  const Vec& start = unknown(span);
  const Vec& end = unknown(next(span));
  const Jet<double> a = basis(1 - tau);
  const Jet<double> b = basis(tau);
  return {end * b.value - start * a.value, end * b.d1 + start * a.d1, end * b.d2 - start * a.d2};
}

Vec NuSpline::reach(std::size_t span) const {
  constexpr double deepest = 4.0 / 27; // of tau^2 (1 - tau)
  return (absolute(unknown(span)) + absolute(unknown(next(span)))) * (deepest * base(span).width);
}

Velocity NuSpline::velocity(std::size_t span) const {
  if (isBase_)
    return {base(span).startD1, {}, {}};
  const Vec middle = base(span).startD1 * 3 - unknown(span) - unknown(next(span));
  return {middle, middle - unknown(span), unknown(next(span)) - middle};
}

} // namespace shapespline::detail
