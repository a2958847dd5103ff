#include "model/degree_spline.hpp"

namespace shapespline::detail {
namespace {

/// A step of degree can divide the radius by one and a half.
constexpr double leastDegreeClearance = 7.5;

} // namespace

Tensions tensionsOf(const VariableDegree& settings, const Layout& layout, int mostDegree) {
  const std::vector<int>& degrees = settings.degrees;
  requireCount(degrees, layout.inputSpans(), "degrees", "span");
  for (std::size_t i = 0; i < degrees.size(); ++i)
    if (degrees[i] < 3 || degrees[i] > mostDegree)
      fail(ErrorCode::InvalidOption, "the degree of span ", Index{i}, " must be from 3 to ", mostDegree,
           ", not ", degrees[i]);
  Tensions tensions{std::vector<double>(layout.spans(), degrees.empty() ? 3 : degrees.front()),
                    degrees.empty()};
  for (std::size_t span = 0; span < layout.spans() && degrees.size() > 1; ++span)
    tensions.values[span] = degrees[layout.inputSpan(span)];
  return tensions;
}

VariableDegree degreesOf(const Tensions& tensions, const Layout& layout) {
  VariableDegree settings{std::vector<int>(layout.inputSpans(), 3)};
  for (std::size_t span = 0; span < layout.spans(); ++span)
    settings.degrees[layout.inputSpan(span)] = static_cast<int>(tensions.values[span]);
  return settings;
}

DegreeSpline::DegreeSpline(BaseCurve base, int mostDegree)
    : CorrectedSpline(std::move(base), {false, leastDegreeClearance}), mostDegree_(mostDegree) {}

/// The quantity is q'.
Response<Vec> DegreeSpline::response(std::size_t span) const {
  const BaseSpan& g = base(span);
  const double other = g.width / (tension(span) * (tension(span) - 1));
  const double own = other * (tension(span) - 1);
  return {g.startD1 + g.startD2 * own + g.endD2 * other,
          g.endD1 - g.startD2 * other - g.endD2 * own,
          own,
          other,
          own,
          other};
}

/// A free end carries its neighbour's bending on: the correction has equal second derivatives at
/// both ends of that span. A natural end would flatten the ends of an arc.
Row<Vec> DegreeSpline::endRow(bool last) const {
  const std::size_t span = last ? section().spans - 1 : 0;
  if (const Vec* given = section().tangentAt(last ? section().spans : 0))
    return last ? response(span).endIs(*given) : response(span).startIs(*given);
  const BaseSpan& g = base(span);
  const double carried = section().spans == 1 && section().tangents.empty() ? 0 : 1;
  if (last)
    return {-carried, 1, 0, g.endD2 - g.startD2 * carried};
  return {0, 1, -carried, g.startD2 - g.endD2 * carried};
}

double DegreeSpline::raised(std::size_t i) const {
  const int degree = static_cast<int>(tension(i));
  return std::min(mostDegree_, std::max(degree + 1, 7 * degree / 5));
}

Jet<Vec> DegreeSpline::correction(std::size_t span, double tau) const {
  const double h = base(span).width;
  const double k = tension(span);
  const double scale = h * h / (k * (k - 1));
  const auto basis = [&](double x) -> Jet<double> {
    const double power = wholePower(x, static_cast<unsigned>(k) - 2);
    return {scale * x * (power * x - 1), scale * (k * power * x - 1), h * h * power};
  };
  const Vec start = startOf(span);
  const Vec end = endOf(span);
  const Jet<double> a = basis(1 - tau);
  const Jet<double> b = basis(tau);
  return {start * a.value + end * b.value, end * b.d1 - start * a.d1, start * a.d2 + end * b.d2};
}

Vec DegreeSpline::reach(std::size_t span) const {
  const double k = tension(span);
  const double deepest = 1 - 1.8 / k; // tau - tau^k is no more than this.
  return (absolute(startOf(span)) + absolute(endOf(span))) *
         (square(base(span).width) * deepest / (k * (k - 1)));
}

Velocity DegreeSpline::velocity(std::size_t span) const {
  const double k = tension(span);
  const double inverse = 1 / (k * (k - 1));
  const Vec p = unknown(span) * (base(span).width * k * inverse);
  const Vec q = unknown(next(span)) * (base(span).width * k * inverse);
  return {base(span).startD1 + (p - q) * ((k - 1) * inverse), p, q};
}

} // namespace shapespline::detail
