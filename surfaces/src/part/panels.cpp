#include "part/panels.hpp"

#include "chart/chart.hpp"

namespace shapespline::detail {
namespace {

using Post = Fence::Post;

/// A panel is halved until its ends' tangents are within this angle of its chord. A path that is as straight
/// then crosses it at most twice.
constexpr double mostTurn = 0.15;
constexpr int mostHalvings = 7;

/// More knots than this are those of a pcurve that was fitted to noise. They do not each get a post.
constexpr std::size_t mostKnots = 64;

/// Where the chart is squeezed, no offset is more than this share of it.
constexpr double mostOffset = 0.01;

/// At a corner of a smaller angle, the two offsets would meet too far away, and a panel joins them.
constexpr double leastMitre = pi / 2;

class Posts {
public:
  Posts(const Chart& chart, const Border& border, const Uv& scale)
      : chart_(chart), border_(border), scale_(scale) {
    const std::size_t spans = border.knots.size() - 1;
    const std::size_t stride = 1 + spans / mostKnots;
    posts_.push_back(postAt(0));
    for (std::size_t k = 0; k < spans; k += stride)
      reach(postAt(border.knots[std::min(k + stride, spans)]), mostHalvings);
  }

  [[nodiscard]] std::vector<Post>& all() { return posts_; }

private:
  [[nodiscard]] Post postAt(double share) const {
    const Jet<Uv> q = border_.jet(share);
    return {share, q.value.Multiplied(scale_), q.d1.Multiplied(scale_), {}};
  }

  void reach(const Post& next, int depth) {
    const Post last = posts_.back();
    const Post middle = postAt((last.share + next.share) / 2);
    const Uv chord = next.place - last.place;
    const auto isAlong = [&](const Post& post) {
      return std::abs(post.velocity ^ chord) <= mostTurn * (post.velocity * chord);
    };
    if (depth > 0 && !(chord.SquareModulus() > 0 && isAlong(last) && isAlong(middle) && isAlong(next))) {
      reach(middle, depth - 1);
      reach(next, depth - 1);
      return;
    }
    // The metric is taken in the middle, since an end may be a pole. A post takes the mean of its two panels.
    const Uv offset = offsetAt(middle, chord);
    posts_.back().offset = posts_.size() == 1 ? offset : (posts_.back().offset + offset) / 2;
    posts_.push_back(next);
    posts_.back().offset = offset;
  }

  [[nodiscard]] Uv offsetAt(const Post& post, const Uv& chord) const {
    const Atlas& atlas = chart_.atlas();
    const auto inChart = [&](const Uv& v) { return Uv(v.X() / scale_.X(), v.Y() / scale_.Y()); };
    const Frame frame = chart_.frame(inChart(post.place));
    const Uv outwards = Uv(chord.Y(), -chord.X()) * (atlas.sense / std::max(chord.Modulus(), tiny));
    const double stretch = across(frame.push(inChart(outwards)), unit(frame.push(inChart(chord)))).Modulus();
    const double most = mostOffset * (atlas.box.high - atlas.box.low).Multiplied(scale_).Modulus();
    return outwards * std::min(border_.slack / std::max(stretch, tiny), std::max(most, border_.slack));
  }

  const Chart& chart_;
  const Border& border_;
  Uv scale_;
  std::vector<Post> posts_;
};

/// Moves the posts on the two sides of a corner to one place, which is clear of both borders.
void mitre(Post& before, Post& after) {
  const Uv sum = before.offset / std::max(before.offset.Modulus(), tiny) +
                 after.offset / std::max(after.offset.Modulus(), tiny);
  constexpr double leastSum = 0.1; // Where the outside is a thin spike, the post goes into that.
  const Uv way = sum.Modulus() > leastSum
                     ? sum * (2 / sum.SquareModulus())
                     : after.velocity * (2 / leastSum / std::max(after.velocity.Modulus(), tiny));
  const Uv place =
      (before.place + after.place) / 2 + way * std::max(before.offset.Modulus(), after.offset.Modulus());
  before.offset = place - before.place;
  after.offset = place - after.place;
}

double bulgeOf(const Post& from, const Post& to) {
  const Uv chord = to.place - from.place;
  const double slope = std::max(std::abs(from.velocity ^ chord), std::abs(to.velocity ^ chord));
  return slope * (to.share - from.share) / std::max(chord.Modulus(), tiny) / 2; // Twice that of a parabola.
}

} // namespace

std::vector<Fence::Panel> panelsRound(const Atlas& atlas, const std::vector<Border>& borders,
                                      const Uv& scale) {
  const Chart chart(atlas);
  std::vector<std::vector<Post>> posts;
  posts.reserve(borders.size());
  for (const Border& border : borders)
    posts.push_back(std::move(Posts(chart, border, scale).all()));
  const auto placed = [](const Post& post) {
    return Post{post.share, post.place + post.offset, post.velocity, post.offset};
  };
  std::vector<Fence::Panel> panels;
  for (std::size_t i = 0; i < borders.size(); ++i) {
    Post& before = posts[static_cast<std::size_t>(borders[i].previous - borders.data())].back();
    Post& after = posts[i].front();
    if (chart.site(borders[i].place(0)).pole != nullptr) // No path steps over a pole.
      continue;
    if (borders[i].cornerAngle >= leastMitre) {
      mitre(before, after);
      continue;
    }
    const Uv from = placed(before).place;
    const Uv to = placed(after).place;
    panels.push_back({&borders[i], {0, from, to - from, {}}, {0, to, to - from, {}}, 0});
  }
  for (std::size_t i = 0; i < borders.size(); ++i)
    for (std::size_t k = 0; k + 1 < posts[i].size(); ++k)
      panels.push_back(
          {&borders[i], placed(posts[i][k]), placed(posts[i][k + 1]), bulgeOf(posts[i][k], posts[i][k + 1])});
  return panels;
}

} // namespace shapespline::detail
