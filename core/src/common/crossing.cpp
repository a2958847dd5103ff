#include "common/crossing.hpp"

#include "common/vec.hpp"

namespace shapespline::detail {
namespace {

struct Segment {
  gp_XY from;
  gp_XY to;
  std::size_t polyline;
  std::size_t index;

  [[nodiscard]] double left() const { return std::min(from.X(), to.X()); }
  [[nodiscard]] double right() const { return std::max(from.X(), to.X()); }
  [[nodiscard]] double side(const gp_XY& point) const { return (to - from) ^ (point - from); }
};

/// The fraction of `a` at which `b` crosses it.
std::optional<double> meet(const Segment& a, const Segment& b) {
  // Touching counts, so that a crossing through a vertex is not lost; running side by side does not.
  const double from = b.side(a.from);
  const double to = b.side(a.to);
  const double lengths = (a.to - a.from).Modulus() * (b.to - b.from).Modulus();
  if (from * to > 0 || a.side(b.from) * a.side(b.to) > 0 || std::abs(from - to) <= 1e-10 * lengths)
    return std::nullopt;
  const auto same = [&](const gp_XY& p, const gp_XY& q) { return (p - q).SquareModulus() <= 1e-10 * lengths; };
  if (same(a.to, b.from) || same(a.from, b.to))
    return std::nullopt;
  return from / (from - to);
}

} // namespace

std::optional<Crossing> findCrossing(const std::vector<Polyline>& polylines) {
  std::vector<Segment> segments;
  for (std::size_t k = 0; k < polylines.size(); ++k)
    for (std::size_t i = 0; i + 1 < polylines[k].size(); ++i)
      segments.push_back({polylines[k][i], polylines[k][i + 1], k, i});
  std::sort(segments.begin(), segments.end(), [](const auto& a, const auto& b) { return a.left() < b.left(); });
  for (auto a = segments.begin(); a != segments.end(); ++a)
    for (auto b = a + 1; b != segments.end() && b->left() <= a->right(); ++b)
      if (const auto fraction = meet(*a, *b))
        return Crossing{{{a->polyline, real(a->index) + *fraction}, {b->polyline, real(b->index) + meet(*b, *a).value_or(0)}}};
  return std::nullopt;
}

} // namespace shapespline::detail
