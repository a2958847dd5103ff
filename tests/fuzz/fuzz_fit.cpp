// Any points and options give a curve within the distance, or an Error.
#include <shapespline/fit.hpp>

#include <cstdint>
#include <cstdlib>

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer looks for this name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  constexpr std::size_t head = 2;
  constexpr std::size_t mostPoints = 24;
  if (size < head)
    return 0;
  const auto has = [&](unsigned bit) { return (data[0] >> bit & 1U) != 0; };
  shapespline::FitOptions options;
  if (data[1] > 0)
    options.within = 1e-3 * data[1] * data[1];
  options.closed = has(0);
  if (has(1))
    options.cornerAngle = 1;
  // Each point is x, y and a byte of marks, on a grid, so that many are in line or repeat.
  std::vector<gp_Pnt> points;
  for (const std::uint8_t* row = data + head; row + 3 <= data + size && points.size() < mostPoints;
       row += 3) {
    if (row[2] % 8 == 1)
      options.corners.push_back(points.size());
    if (row[2] % 8 == 2)
      options.exactPoints.push_back(points.size());
    points.emplace_back(row[0], row[1], has(2) ? row[2] : 0);
  }
  if (has(3))
    options.tangents.push_back({0, {1, has(4) ? 1.0 : 0.0, 0}});
  if (has(5))
    options.tangents.push_back({points.size() - 1, {0, 1, has(6) ? 1.0 : 0.0}});
  try {
    const shapespline::FitResult result = shapespline::fit(points, options);
    for (std::size_t i = 0; i < points.size(); ++i)
      if (!(result.curve->Value(result.parameters[i]).Distance(points[i]) <= result.within) ||
          (i > 0 && result.parameters[i] < result.parameters[i - 1]))
        std::abort();
  } catch (const shapespline::Error& error) {
    if (error.code() == shapespline::ErrorCode::InvalidGeometry) // OCCT has refused what we made.
      std::abort();
  }
  return 0;
}
