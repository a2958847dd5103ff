#include "common/crossing.hpp"

#include "common/vec.hpp"

#include <optional>

namespace shapespline::detail {
namespace {

struct Segment {
  gp_XY from;
  gp_XY to;
  std::size_t polyline;
  std::size_t index;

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
  const auto same = [&](const gp_XY& p, const gp_XY& q) {
    return (p - q).SquareModulus() <= 1e-10 * lengths;
  };
  if (same(a.to, b.from) || same(a.from, b.to))
    return std::nullopt;
  return from / (from - to);
}

/// Neighbours in the list are neighbours in the plane, so halving it gives a good tree of boxes.
class Search {
public:
  Search(std::vector<Segment> segments, std::size_t most)
      : segments_(std::move(segments)), boxes_(4 * segments_.size()), most_(most) {}

  std::vector<Crossing> run() {
    if (!segments_.empty())
      build({1, 0, segments_.size()});
    return std::move(found_);
  }

private:
  struct Node {
    std::size_t id;
    std::size_t first;
    std::size_t count;

    [[nodiscard]] Node low() const { return {2 * id, first, count / 2}; }
    [[nodiscard]] Node high() const { return {2 * id + 1, first + count / 2, count - count / 2}; }
  };
  using Box = std::array<double, 4>; ///< The least x, y, -x and -y.

  void build(const Node& node) {
    Box& box = boxes_[node.id];
    if (node.count == 1) {
      const gp_XY& a = segments_[node.first].from;
      const gp_XY& b = segments_[node.first].to;
      box = {std::min(a.X(), b.X()), std::min(a.Y(), b.Y()), -std::max(a.X(), b.X()),
             -std::max(a.Y(), b.Y())};
      return;
    }
    build(node.low());
    build(node.high());
    for (std::size_t k = 0; k < box.size(); ++k)
      box[k] = std::min(boxes_[2 * node.id][k], boxes_[2 * node.id + 1][k]);
    compare(node.low(), node.high());
  }

  void compare(const Node& a, const Node& b) {
    for (std::size_t k = 0; k < 4; ++k)
      if (boxes_[a.id][k] > -boxes_[b.id][k ^ 2U] || found_.size() >= most_)
        return;
    if (a.count + b.count > 2) {
      const auto& [large, small] = a.count > b.count ? std::pair(a, b) : std::pair(b, a);
      compare(large.low(), small);
      return compare(large.high(), small);
    }
    const Segment& s = segments_[a.first];
    const Segment& t = segments_[b.first];
    if (const auto fraction = meet(s, t))
      found_.push_back(
          {{{s.polyline, real(s.index) + *fraction}, {t.polyline, real(t.index) + meet(t, s).value_or(0)}}});
  }

  std::vector<Segment> segments_;
  std::vector<Box> boxes_;
  std::size_t most_;
  std::vector<Crossing> found_;
};

} // namespace

std::vector<Crossing> findCrossings(const std::vector<Polyline>& polylines, std::size_t most) {
  std::vector<Segment> segments;
  for (std::size_t k = 0; k < polylines.size(); ++k)
    for (std::size_t i = 0; i + 1 < polylines[k].size(); ++i)
      segments.push_back({polylines[k][i], polylines[k][i + 1], k, i});
  return Search(std::move(segments), most).run();
}

} // namespace shapespline::detail
