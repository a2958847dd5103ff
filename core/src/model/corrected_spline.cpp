#include "model/corrected_spline.hpp"

#include "runtime/fail.hpp"

#include <numeric>

namespace shapespline::detail {
namespace {

template <class T>
void requireCount(const std::vector<T>& values, std::size_t wanted, const char* name, const char* each) {
  if (values.size() > 1 && values.size() != wanted)
    fail(ErrorCode::InvalidOption, "expected ", wanted, " ", name, ", one a ", each, ", or one for all; got ",
         values.size());
}

template <class T>
double valueAt(const std::vector<T>& values, std::size_t index, double otherwise) {
  return values.empty() ? otherwise : values[values.size() == 1 ? 0 : index];
}

double wholePower(double x, unsigned exponent) {
  double result = 1;
  for (; exponent > 0; exponent /= 2, x *= x)
    result *= exponent % 2 == 1 ? x : 1;
  return result;
}

} // namespace

Tensions::Tensions(const VariableDegree& method, const Layout& layout, int maxDegree)
    : layout_(layout), isNu_(false), automatic_(method.degrees.empty()), maxDegree_(maxDegree) {
  requireCount(method.degrees, layout.inputSpans(), "degrees", "span");
  for (std::size_t i = 0; i < method.degrees.size(); ++i)
    if (method.degrees[i] < 3 || method.degrees[i] > maxDegree)
      fail(ErrorCode::InvalidOption, "the degree of span ", Index{i}, " must be from 3 to ", maxDegree,
           ", not ", method.degrees[i]);
  for (std::size_t span = 0; span < layout.spans(); ++span)
    values_.push_back(valueAt(method.degrees, layout.inputSpan(span), 3));
}

Tensions::Tensions(const Nu& method, const Layout& layout)
    : layout_(layout), isNu_(true), automatic_(method.tensions.empty()) {
  requireCount(method.tensions, layout.inputCount(), "tensions", "point");
  for (std::size_t i = 0; i < method.tensions.size(); ++i)
    if (!(method.tensions[i] >= 0 && method.tensions[i] < infinity))
      fail(ErrorCode::InvalidOption, "the tension at point ", Index{i}, " must be 0 or more, not ",
           method.tensions[i]);
  for (std::size_t i = 0; i < layout.count(); ++i)
    values_.push_back(valueAt(method.tensions, layout.input(i), 0));
}

void Tensions::report(VariableDegree& method) const {
  method.degrees.assign(layout_.inputSpans(), 3);
  for (std::size_t span = 0; span < values_.size(); ++span)
    method.degrees[layout_.inputSpan(span)] = static_cast<int>(values_[span]);
}

void Tensions::report(Nu& method) const {
  method.tensions.assign(layout_.inputCount(), 0);
  for (std::size_t i = 0; i < values_.size(); ++i)
    method.tensions[layout_.input(i)] = values_[i];
}

void refuseInnerTangents(const Layout& layout, const std::vector<Tangent>& tangents, const char* method) {
  for (const Tangent& tangent : tangents)
    if (layout.closed() || (tangent.index > 0 && tangent.index + 1 < layout.count()))
      fail(ErrorCode::UnsupportedOption, "the ", method,
           " method takes tangents only at the ends of an open curve, ", "not at point ",
           Index{layout.input(tangent.index)}, "; the default method takes them anywhere");
}

CorrectedSpline::CorrectedSpline(const Section& section, std::vector<BaseSpan> base, Tensions& settings)
    : section_(section), base_(std::move(base)), settings_(settings), isNu_(settings.isNu_),
      automatic_(settings.automatic_) {
  for (std::size_t i = 0; i < (isNu_ ? section.count() : section.spans); ++i)
    tension_.push_back(settings.values_[(section.first + i) % settings.values_.size()]);
  // A lone span with free ends is the base curve itself, which only the vd form can reproduce.
  if (isNu_ && section.spans == 1 && section.tangents.empty()) {
    isNu_ = automatic_ = false;
    tension_ = {3};
  }
}

Response<Vec> CorrectedSpline::response(std::size_t span) const {
  const auto& [h, start, end] = base_[span];
  if (isNu_) // The quantity is q''.
    return {start.d1 * (6 / h), end.d1 * (-6 / h), 4 / h, 2 / h, 4 / h, 2 / h};
  const double own = h / tension_[span]; // The quantity is q'.
  const double other = own / (tension_[span] - 1);
  return {start.d1 + start.d2 * own + end.d2 * other,
          end.d1 - start.d2 * other - end.d2 * own,
          own,
          other,
          own,
          other};
}

/// A free end carries its neighbour's bending on: the correction has equal second derivatives at
/// both ends of that span. A natural end would flatten the ends of an arc.
Row<Vec> CorrectedSpline::endRow(bool last) const {
  const std::size_t span = last ? section_.spans - 1 : 0;
  const BaseSpan& base = base_[span];
  if (const Vec* given = section_.tangentAt(last ? section_.spans : 0)) {
    if (isNu_)
      return {0, 1, 0, *given};
    return last ? response(span).endIs(*given) : response(span).startIs(*given);
  }
  if (isNu_)
    return {last ? 1.0 : 0.0, 1, last ? 0.0 : 1.0, base.start.d1 + base.end.d1};
  const double carried = section_.spans == 1 && section_.tangents.empty() ? 0 : 1;
  if (last)
    return {-carried, 1, 0, base.end.d2 - base.start.d2 * carried};
  return {0, 1, -carried, base.start.d2 - base.end.d2 * carried};
}

void CorrectedSpline::solveSystem() {
  std::vector<Row<Vec>> rows(section_.count());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (!section_.closed && (i == 0 || i == section_.spans)) {
      rows[i] = endRow(i > 0);
      continue;
    }
    rows[i] = response(i > 0 ? i - 1 : section_.spans - 1).joins(response(i));
    rows[i].diagonal += isNu_ ? tension_[i] : 0;
  }
  solveTridiagonal(rows, section_.closed);
  unknowns_.resize(rows.size());
  std::transform(rows.begin(), rows.end(), unknowns_.begin(), [](const Row<Vec>& row) { return row.value; });
}

/// The next step of tension, or the same if there is none.
double CorrectedSpline::raised(std::size_t i) const {
  if (!isNu_)
    return std::min(settings_.maxDegree_, std::max(tension_[i] + 1, std::floor(1.4 * tension_[i])));
  if (!section_.closed && (i == 0 || i == section_.spans))
    return tension_[i];
  const double step = 1 / base_[i].width + 1 / base_[i > 0 ? i - 1 : section_.spans - 1].width;
  constexpr double mostSteps = 1e3; // The curve then slows to about a five-hundredth of its speed.
  return tension_[i] > mostSteps * step ? tension_[i] : 2 * tension_[i] + step;
}

/// Whether a span that tension `i` would bend harder is near to a cusp.
bool CorrectedSpline::isTight(std::size_t i, const std::vector<Verdict>& verdicts) const {
  const std::size_t spans = section_.spans;
  const bool hasBefore = isNu_ && (section_.closed || i > 0);
  const auto tight = [&](std::size_t span) { return verdicts[span].clearance < leastClearance(); };
  return (i < spans && tight(i)) || (hasBefore && tight((i + spans - 1) % spans));
}

bool CorrectedSpline::raise(const std::vector<Verdict>& verdicts) {
  std::vector<double> result = tension_;
  const std::size_t spans = section_.spans;
  for (std::size_t span = 0; span < spans; ++span) {
    if (verdicts[span].excess == 0)
      continue;
    const auto lift = [&](long offset) {
      const auto count = static_cast<long>(result.size());
      const long i = static_cast<long>(span) + offset;
      if (section_.closed || (i >= 0 && i < count)) {
        const auto wrapped = static_cast<std::size_t>((i + count) % count);
        if (!isTight(wrapped, verdicts))
          result[wrapped] = raised(wrapped);
      }
    };
    lift(0);
    if (isNu_)
      lift(1);
    if (verdicts[span].startWrong)
      lift(-1);
    if (verdicts[span].endWrong)
      lift(isNu_ ? 2 : 1);
  }
  std::swap(result, tension_);
  return result != tension_;
}

bool CorrectedSpline::tighten(const Measure& measure) {
  constexpr int maxRounds = 40;
  constexpr int patience = 8;      // rounds without a better spline
  constexpr double cuspScore = 10; // A near-cusp is worse than several spans that turn the wrong way.
  std::vector<std::size_t> stale(section_.spans);
  std::iota(stale.begin(), stale.end(), 0);
  std::vector<Verdict> verdicts(section_.spans);
  std::vector<std::pair<Vec, Vec>> measured(section_.spans);
  std::vector<double> best = tension_;
  double bestScore = infinity;
  for (int round = 0, bestRound = 0; round < maxRounds && round < bestRound + patience; ++round) {
    measure(stale, verdicts);
    for (const std::size_t span : stale)
      measured[span] = coefficients(span);
    double score = 0; // The number of failing spans, and a little for how badly they fail.
    for (const Verdict& verdict : verdicts) {
      score += verdict.excess > 0 ? 1 + 0.02 * std::log1p(std::min(verdict.excess, 1e12)) : 0;
      score += verdict.clearance < 1 ? cuspScore : 0;
    }
    if (score < bestScore - 0.005) {
      best = tension_;
      bestScore = score;
      bestRound = round;
    }
    const std::vector<double> before = tension_;
    if (!raise(verdicts))
      break;
    solveSystem();
    stale.clear();
    for (std::size_t span = 0; span < section_.spans; ++span) {
      const auto [start, end] = coefficients(span);
      const double change =
          (start - measured[span].first).Modulus() + (end - measured[span].second).Modulus();
      if (change > 1e-9 * (start.Modulus() + end.Modulus()) || tension_[span] != before[span])
        stale.push_back(span);
    }
  }
  tension_ = best;
  return bestScore == 0;
}

bool CorrectedSpline::solve(const Measure& measure) {
  solveSystem();
  if (!automatic_)
    return false;
  const bool passes = tighten(measure);
  solveSystem();
  for (std::size_t i = 0; i < tension_.size(); ++i)
    settings_.values_[(section_.first + i) % settings_.values_.size()] = tension_[i];
  return passes;
}

bool CorrectedSpline::isTightened(std::size_t span) const {
  return automatic_ && (isNu_ ? tension_[span] > 0 || tension_[next(span)] > 0 : tension_[span] > 3);
}

Jet<double> CorrectedSpline::warp(double tau) const {
  if (!isNu_)
    return {tau, 1, 0};
  return {tau * tau * (3 - 2 * tau), 6 * tau * (1 - tau), 6 - 12 * tau};
}

double CorrectedSpline::unwarp(double place) const {
  return isNu_ ? 0.5 - std::sin(std::asin(1 - 2 * place) / 3) : place;
}

std::pair<Vec, Vec> CorrectedSpline::coefficients(std::size_t span) const {
  if (isNu_)
    return {unknowns_[span], unknowns_[next(span)]};
  return {unknowns_[span] - base_[span].start.d2, unknowns_[next(span)] - base_[span].end.d2};
}

Jet<Vec> CorrectedSpline::correction(std::size_t span, double tau) const {
  const double h = base_[span].width;
  // The factor of the coefficient at x = 1. It and that at x = 0 mirror each other.
  const auto basis = [&](double x) -> Jet<double> {
    if (isNu_)
      return {h * x * x * (x - 1), h * x * (3 * x - 2), h * (6 * x - 2)};
    const double k = tension_[span];
    const double power = wholePower(x, static_cast<unsigned>(k) - 2);
    const double scale = h * h / (k * (k - 1));
    return {scale * x * (power * x - 1), scale * (k * power * x - 1), h * h * power};
  };
  auto [start, end] = coefficients(span);
  start *= isNu_ ? -1 : 1;
  const Jet<double> a = basis(1 - tau);
  const Jet<double> b = basis(tau);
  return {start * a.value + end * b.value, end * b.d1 - start * a.d1, start * a.d2 + end * b.d2};
}

} // namespace shapespline::detail
