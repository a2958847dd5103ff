#include <shapespline/interpolate_values.hpp>

#include "local/hermite_spline.hpp"
#include "local/l1_rule.hpp"
#include "runtime/fail.hpp"

namespace shapespline {
using namespace detail;

namespace {

void requireValid(const std::vector<double>& parameters, const std::vector<double>& values,
                  const ValueOptions& options) {
  requireValidContinuity(options.continuity);
  if (options.dimension == 0 || values.size() % options.dimension != 0)
    fail(ErrorCode::InvalidOption, values.size(), " values do not make rows of dimension ",
         options.dimension);
  const std::size_t count = values.size() / options.dimension;
  requireAtMost(count, maxCurvePoints);
  const Layout layout(count, options.closed, [](std::size_t, std::size_t) { return false; });
  if (parameters.size() != layout.spans() + 1)
    fail(ErrorCode::InvalidParameters, "expected ", layout.spans() + 1, " parameters; got ",
         parameters.size());
  InterpolationOptions given;
  given.parameters = parameters;
  std::vector<double> checked(parameters.size());
  layout.parametrise(given, Parametrisation::Default, checked);
  for (std::size_t i = 0; i < values.size(); ++i)
    if (!std::isfinite(values[i]))
      fail(ErrorCode::NotFinite, "row ", Index{i / options.dimension},
           " has a value that is not finite: ", values[i]);
}

} // namespace

ValueResult interpolateValues(const std::vector<double>& parameters, const std::vector<double>& values,
                              const ValueOptions& options) {
  return guarded([&] {
    requireValid(parameters, values, options);
    ValueResult result{options.dimension, options.closed, parameters, {values}};
    for (int r = 0; r < options.continuity; ++r) {
      std::vector<double> next(values.size());
      l1Derivatives({result.derivatives.back().data(), parameters.data(), values.size() / options.dimension,
                     options.dimension, options.closed, options.dimension, options.dimension},
                    next.data());
      if (!std::all_of(next.begin(), next.end(), [](double value) { return std::isfinite(value); }))
        fail(ErrorCode::NotFinite,
             "the derivatives overflow; scale the values or the parameters closer to 1");
      result.derivatives.push_back(std::move(next));
    }
    return result;
  });
}

std::vector<double> ValueResult::evaluate(double parameter, int order) const {
  const TrapsOff trapsOff;
  if (derivatives.empty() || order < 0)
    fail(ErrorCode::InvalidOption,
         order < 0 ? "the order of a derivative cannot be negative" : "the spline is empty");
  const double first = parameters.front();
  const double last = parameters.back();
  if (closed && std::isfinite(parameter))
    parameter = std::clamp(parameter - std::floor((parameter - first) / (last - first)) * (last - first),
                           first, last);
  if (!(parameter >= first && parameter <= last))
    fail(ErrorCode::InvalidParameters, "the parameter ", parameter, " is outside the range from ", first,
         " to ", last);

  const auto after = std::upper_bound(parameters.begin(), parameters.end() - 1, parameter);
  const auto span = static_cast<std::size_t>(after - parameters.begin()) - 1;
  const double width = parameters[span + 1] - parameters[span];
  const std::size_t k = derivatives.size() - 1;
  std::vector<Bernstein<double>> poles(dimension, Bernstein<double>(2 * k + 2, 0.0));
  for (std::size_t j = 0; j < 2 * k + 2; ++j) {
    const bool atEnd = j > k;
    const std::size_t row = (span + (atEnd ? 1 : 0)) * dimension % derivatives[0].size();
    const auto weights = poleWeights(k, k - j % (k + 1), atEnd ? width : 0, atEnd ? 0 : width);
    for (std::size_t d = 0; d < dimension; ++d)
      for (std::size_t r = 0; r <= k; ++r)
        poles[d][j] += weights[r] * derivatives[r][row + d];
  }
  std::vector<double> result;
  const int steps = std::min(order, static_cast<int>(2 * k + 2));
  for (Bernstein<double>& polynomial : poles) {
    for (int r = 0; r < steps; ++r)
      polynomial = derivative(polynomial);
    result.push_back(detail::evaluate(polynomial, (parameter - parameters[span]) / width) /
                     std::pow(width, steps));
  }
  return result;
}

} // namespace shapespline
