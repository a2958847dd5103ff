#include "model/layout.hpp"

#include "runtime/fail.hpp"

namespace shapespline::detail {
namespace {

/// The methods form products of up to six coordinates.
constexpr double maxCoordinate = 1e40;

/// OCCT refuses knots that are one unit in the last place apart.
bool rises(double from, double to) {
  return to - from > 4 * epsilon * std::abs(from) && to < infinity;
}

} // namespace

void requireFinite(const Vec& point, std::size_t index, const char* what) {
  if (!isFinite(point))
    fail(ErrorCode::NotFinite, what, " ", Index{index}, " is not finite: ", point);
  if (largestCoordinate(point) > maxCoordinate)
    fail(ErrorCode::LimitExceeded, what, " ", Index{index}, " has a coordinate beyond ", maxCoordinate, ": ",
         point);
}

void sortUnique(std::vector<std::size_t>& indices) {
  if (!std::is_sorted(indices.begin(), indices.end()))
    std::sort(indices.begin(), indices.end());
  indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
}

void requireAtMost(std::size_t count, std::size_t limit) {
  if (count > limit)
    fail(ErrorCode::LimitExceeded, "there are ", count, " points; the limit is ", limit, " a curve");
}

std::vector<gp_Pnt> inSpace(Points2d points) {
  requireAtMost(points.size(), maxCurvePoints);
  std::vector<gp_Pnt> result;
  result.reserve(points.size());
  for (const gp_Pnt2d& point : points)
    result.emplace_back(point.X(), point.Y(), 0);
  return result;
}

void requireValid(const InterpolationOptions& options) {
  requirePositive(options.tolerance, "the tolerance");
  if (options.cornerAngle && !(*options.cornerAngle > 0 && *options.cornerAngle <= pi))
    fail(ErrorCode::InvalidOption, "the corner angle must be above 0 and at most half a turn");
  if (!options.parameters.empty() && options.parametrisation != Parametrisation::Default)
    fail(ErrorCode::InvalidOption, "give either parameters or a parametrisation, not both");
}

Layout::Layout(Points points, bool closed, double tolerance, bool distinct)
    : closed_(closed), inputCount_(points.size()), count_(points.size()), closing_(points.size()) {
  requireAtMost(points.size(), maxCurvePoints);
  for (std::size_t i = 0; i < (distinct ? 1 : points.size()); ++i)
    requireFinite(points[i].XYZ(), i);
  const auto repeats = [&](std::size_t a, std::size_t b) {
    return points[a].Distance(points[b]) < tolerance;
  };
  merge(std::cref(repeats), distinct);
}

Layout::Layout(std::size_t inputCount, bool closed,
               const std::function<bool(std::size_t, std::size_t)>& repeats)
    : closed_(closed), inputCount_(inputCount), count_(inputCount), closing_(inputCount) {
  merge(repeats, false);
}

void Layout::merge(const std::function<bool(std::size_t, std::size_t)>& repeats, bool distinct) {
  if (!distinct) {
    for (std::size_t i = 0; i < inputCount_; ++i)
      (i > 0 && repeats(inputs_.back(), i) ? merged_ : inputs_).push_back(i);
    count_ = inputs_.size();
  }
  while (closed_ && count_ > 1 && repeats(0, input(count_ - 1))) {
    closing_ = input(--count_);
    merged_.push_back(closing_);
  }
  std::sort(merged_.begin(), merged_.end());
  if (count_ < (closed_ ? 3U : 2U))
    fail(ErrorCode::TooFewPoints, closed_ ? "a closed curve needs at least 3" : "a curve needs at least 2",
         " distinct points; got ", count_, merged_.empty() ? "" : " after merging repeated points");
}

std::size_t Layout::inputSpan(std::size_t span) const {
  return (span + 1 < count_ ? input(span + 1) : closing_) - 1;
}

std::size_t Layout::kept(std::size_t input, const char* what) const {
  if (input >= inputCount_)
    fail(ErrorCode::InvalidOption, "there is a ", what, " at point ", Index{input},
         ", but the last point is ", Index{inputCount_ - 1});
  if (input >= closing_)
    return 0;
  if (inputs_.empty())
    return input;
  return static_cast<std::size_t>(std::upper_bound(inputs_.begin(), inputs_.end(), input) - inputs_.begin()) -
         1;
}

void Layout::takeParameters(const std::vector<double>& given, std::vector<double>& values) const {
  const std::size_t wanted = inputSpans() + 1;
  if (given.size() != wanted)
    fail(ErrorCode::InvalidParameters, "expected ", wanted, " parameters, one a point",
         wanted > inputCount_ ? " and one for the return to the first" : "", "; got ", given.size());
  for (std::size_t i = 0; i < wanted; ++i) {
    if (!std::isfinite(given[i]))
      fail(ErrorCode::NotFinite, "parameter ", Index{i}, " is not finite: ", given[i]);
    const bool repeat = i != closing_ && std::binary_search(merged_.begin(), merged_.end(), i);
    if (i > 0 && (repeat ? given[i] < given[i - 1] : given[i] <= given[i - 1]))
      fail(ErrorCode::InvalidParameters, "parameters must rise, but parameter ", Index{i}, " is ", given[i],
           " after ", given[i - 1]);
  }
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = given[i < count_ ? input(i) : closing_];
}

void Layout::parametrise(const InterpolationOptions& options, Parametrisation byDefault,
                         std::vector<double>& values) const {
  if (!options.parameters.empty()) {
    takeParameters(options.parameters, values);
    requireRising(values);
    return;
  }
  const auto kind = options.parametrisation == Parametrisation::Default ? byDefault : options.parametrisation;
  if (kind == Parametrisation::Centripetal)
    std::for_each(values.begin() + 1, values.end(), [](double& length) { length = std::sqrt(length); });
  if (kind == Parametrisation::Uniform)
    std::fill(values.begin(), values.end(), 1.0);
  double sum = values[0] = 0;
  std::size_t i = 1;
  for (; i + 1 < values.size(); i += 2) { // In pairs, which halves the chain of dependent additions.
    const double pair = values[i] + values[i + 1];
    values[i] += sum;
    values[i + 1] = sum += pair;
  }
  if (i < values.size())
    values[i] = sum += values[i];
  // No span is much shorter than the tolerance, so on most curves none can be lost to rounding.
  if (!(std::min(options.tolerance, 1.0) > 16 * epsilon * sum))
    requireRising(values);
}

void Layout::requireRising(const std::vector<double>& parameters) const {
  for (std::size_t i = 0; i + 1 < parameters.size(); ++i)
    if (!rises(parameters[i], parameters[i + 1]))
      fail(ErrorCode::InvalidParameters, "the span from point ", Index{inputSpan(i)},
           " is too short for its parameters to differ at ", parameters[i],
           "; raise the tolerance to merge its points, or choose other parameters");
}

std::vector<double> Layout::inputParameters(std::vector<double> parameters) const {
  if (merged_.empty()) {
    parameters.resize(inputCount_);
    return parameters;
  }
  std::vector<double> result(inputCount_, parameters.back());
  for (std::size_t i = 0; i < count_; ++i)
    for (std::size_t j = input(i); j <= inputSpan(i); ++j)
      result[j] = parameters[i];
  return result;
}

std::vector<std::size_t> Layout::corners(const InterpolationOptions& options) const {
  std::vector<std::size_t> result;
  for (const std::size_t corner : options.corners)
    if (const std::size_t i = kept(corner, "corner"); closed_ || (i > 0 && i + 1 < count_))
      result.push_back(i);
  std::sort(result.begin(), result.end());
  return result;
}

std::vector<Tangent> Layout::tangents(const InterpolationOptions& options) const {
  const std::vector<std::size_t> sharp = corners(options);
  std::vector<Tangent> result;
  for (const auto& [index, direction] : options.tangents) {
    const std::size_t i = kept(index, "tangent");
    requireFinite(direction.XYZ(), index, "the tangent at point");
    if (direction.SquareMagnitude() == 0)
      fail(ErrorCode::InvalidOption, "the tangent at point ", Index{index}, " is zero; give a direction");
    if (std::binary_search(sharp.begin(), sharp.end(), i))
      fail(ErrorCode::InvalidOption, "point ", Index{index}, " has both a corner and a tangent; drop one");
    result.push_back({i, unit(direction.XYZ())});
  }
  std::stable_sort(result.begin(), result.end(),
                   [](const auto& a, const auto& b) { return a.index < b.index; });
  const auto repeats = [&](const Tangent& a, const Tangent& b) {
    if (a.index == b.index && angleBetween(a.direction.XYZ(), b.direction.XYZ()) > 1e-12)
      fail(ErrorCode::InvalidOption, "point ", Index{input(a.index)}, " has two different tangents");
    return a.index == b.index;
  };
  result.erase(std::unique(result.begin(), result.end(), repeats), result.end());
  return result;
}

namespace {

auto firstTangentFrom(const std::vector<Tangent>& tangents, std::size_t point) {
  return std::partition_point(tangents.begin(), tangents.end(),
                              [&](const auto& t) { return t.index < point; });
}

} // namespace

const Vec* Section::tangentAt(std::size_t point) const {
  const auto found = firstTangentFrom(tangents, point);
  return found != tangents.end() && found->index == point ? &found->direction.XYZ() : nullptr;
}

std::vector<Section> divide(const Layout& layout, std::vector<std::size_t>& corners,
                            const std::vector<Tangent>& tangents) {
  const Section whole{0, layout.spans(), layout.closed(), tangents};
  sortUnique(corners);
  corners.erase(
      std::remove_if(corners.begin(), corners.end(), [&](std::size_t i) { return whole.tangentAt(i); }),
      corners.end());
  if (corners.empty())
    return {whole};

  std::vector<std::size_t> ends = corners;
  if (!layout.closed())
    ends.insert(ends.begin(), 0);
  ends.push_back(ends.front() + layout.spans());
  std::vector<Section> sections;
  for (std::size_t k = 0; k + 1 < ends.size(); ++k) {
    Section section{ends[k], ends[k + 1] - ends[k], false, {}};
    for (auto it = firstTangentFrom(tangents, ends[k]); it != tangents.end() && it->index <= ends[k + 1];
         ++it)
      section.tangents.push_back({it->index - ends[k], it->direction});
    for (auto it = tangents.begin(); it != tangents.end() && it->index + layout.count() < ends[k + 1]; ++it)
      section.tangents.push_back({it->index + layout.count() - ends[k], it->direction});
    sections.push_back(std::move(section));
  }
  return sections;
}

} // namespace shapespline::detail
