#include "part/fence.hpp"

#include "chart/chart.hpp"
#include "numerics/bernstein.hpp"
#include "numerics/solvers.hpp"
#include "part/panels.hpp"

#include <unsupported/Eigen/BVH>

namespace shapespline::detail {
namespace {

using Panel = Fence::Panel;
using Box = Eigen::AlignedBox2d;

/// A step is halved until its control polygon is within this slope of its chord.
constexpr double mostSlope = 0.3;
constexpr int mostHalvings = 6;

/// A crossing this share of a step before its start counts too, so that none is lost between two steps.
constexpr double overlap = 1e-7;

Eigen::Vector2d toEigen(const Uv& uv) {
  return {uv.X(), uv.Y()};
}

/// The places within `width` of a segment.
class Band {
public:
  Band(const Uv& from, const Uv& to, double width)
      : from_(from), length_((to - from).Modulus()), along_((to - from) / std::max(length_, tiny)),
        width_(width + overlap * length_), box_(UvBox::around(from, to, width_)) {}

  [[nodiscard]] double length() const { return length_; }
  [[nodiscard]] Uv turned(const Uv& step) const { return {step * along_, along_ ^ step}; }
  /// With x along it, and y to its left.
  [[nodiscard]] Uv local(const Uv& place) const { return turned(place - from_); }

  [[nodiscard]] bool mayMeet(const Box& box) const {
    const UvBox other{{box.min().x(), box.min().y()}, {box.max().x(), box.max().y()}};
    return box_.overlaps(other) &&
           std::abs(local(other.middle()).Y()) <=
               width_ + (std::abs(along_.Y()) * other.width(0) + std::abs(along_.X()) * other.width(1)) / 2;
  }

  [[nodiscard]] bool mayMeet(const Panel& panel) const {
    const Uv a = local(panel.from.place);
    const Uv b = local(panel.to.place);
    const double margin = width_ + panel.bulge;
    return UvBox::around(a, b, margin).overlaps({{0, 0}, {length_, 0}});
  }

private:
  Uv from_;
  double length_;
  Uv along_;
  double width_;
  UvBox box_;
};

/// A nearly straight piece of a path, as a height over its chord. It goes on straight beyond its ends.
class Stride {
public:
  explicit Stride(const Bernstein<Uv>& poles) : chord_(poles.front(), poles.back(), 0) {
    for (std::size_t i = 0; i < powers_.size(); ++i)
      powers_[i] = chord_.local(poles[i]);
    for (std::size_t i = 0; i < degree; ++i) {
      const Uv side = powers_[i + 1] - powers_[i];
      isStraight_ = isStraight_ && std::abs(side.Y()) <= mostSlope * side.X();
      bulge_ = std::max(bulge_, std::abs(powers_[i].Y()));
    }
    for (std::size_t order = 1; order <= degree; ++order)
      for (std::size_t i = degree; i >= order; --i)
        powers_[i] = (powers_[i] - powers_[i - 1]) * (real(degree + 1 - order) / real(order));
  }

  [[nodiscard]] bool isStraight() const { return isStraight_; }
  [[nodiscard]] double bulge() const { return bulge_; }

  struct Offset {
    double fraction; ///< Of the piece, beside the place.
    double left;     ///< How far the place is to the left of the piece,
    double rate;     ///< and how fast that grows.
  };

  [[nodiscard]] Offset offsetOf(const Uv& place, const Uv& velocity) const {
    const Uv at = chord_.local(place);
    double x = std::clamp(at.X() / chord_.length(), 0.0, 1.0);
    Jet<Uv> jet;
    double step = 0;
    for (int iteration = 0; iteration < 8; ++iteration) {
      jet = jetOfPowers(powers_.data(), degree, x, 1);
      step = (at.X() - jet.value.X()) / jet.d1.X();
      const double next = std::clamp(x + step, 0.0, 1.0);
      if (square(next - x) < epsilon)
        break;
      x = next;
    }
    const Uv rate = chord_.turned(velocity);
    return {x + step, at.Y() - jet.value.Y() - step * jet.d1.Y(),
            rate.Y() - rate.X() * jet.d1.Y() / jet.d1.X()};
  }

private:
  static constexpr std::size_t degree = 5;
  Band chord_;
  std::array<Uv, degree + 1> powers_;
  bool isStraight_ = true;
  double bulge_ = 0;
};

/// Where a panel goes from one side of a stride to the other.
class Meeting {
public:
  Meeting(const Stride& stride, const Panel& panel, const Uv& scale)
      : stride_(stride), panel_(panel), scale_(scale), width_(panel.to.share - panel.from.share) {}

  /// Calls `visit(fraction of the stride, share of the border, whether the panel heads to the left)`.
  template <class Visit>
  void find(const Visit& visit) const {
    const Sample first = sampleAt(0, panel_.from);
    const Sample last = sampleAt(1, panel_.to);
    const auto between = [&](const Sample& a, const Sample& b) {
      if ((a.left > 0) == (b.left > 0))
        return;
      const Sample root = rootBetween(a, b);
      if (root.fraction >= -overlap && root.fraction <= 1)
        visit(root.fraction, panel_.from.share + root.x * width_, b.left > 0);
    };
    const double side = first.left > 0 ? 1 : -1;
    const bool dips = (first.left > 0) == (last.left > 0) && first.rate * side < 0 && last.rate * side > 0 &&
                      side * first.left < -side * first.rate && side * last.left < side * last.rate;
    if (!dips)
      return between(first, last);
    const Sample bottom =
        sampleAt(findRoot([&](double x) { return sampleAt(x).rate; }, 0, 1, first.rate, last.rate));
    between(first, bottom);
    between(bottom, last);
  }

private:
  struct Sample : Stride::Offset {
    double x;
  };

  [[nodiscard]] Sample sampleAt(double x, const Fence::Post& post) const {
    const Uv velocity =
        width_ > 0 ? post.velocity * width_ + (panel_.to.offset - panel_.from.offset) : post.velocity;
    return {stride_.offsetOf(post.place, velocity), x};
  }

  [[nodiscard]] Sample sampleAt(double x) const {
    if (width_ == 0)
      return sampleAt(x, {0, panel_.from.place + panel_.from.velocity * x, panel_.from.velocity, {}});
    const Jet<Uv> q = panel_.border->jet(panel_.from.share + x * width_);
    const Uv offset = panel_.from.offset + (panel_.to.offset - panel_.from.offset) * x;
    return sampleAt(x, {0, q.value.Multiplied(scale_) + offset, q.d1.Multiplied(scale_), {}});
  }

  /// Newton's method, within the bracket.
  [[nodiscard]] Sample rootBetween(Sample a, Sample b) const {
    Sample sample = a;
    double x = a.x + (b.x - a.x) * a.left / (a.left - b.left);
    for (int iteration = 0; iteration < 50; ++iteration) {
      sample = sampleAt(x);
      ((sample.left > 0) == (a.left > 0) ? a : b) = sample;
      const double next = x - sample.left / sample.rate;
      if (sample.left == 0 || std::abs(next - x) < settled || b.x - a.x < settled)
        break;
      x = next > a.x && next < b.x ? next : (a.x + b.x) / 2;
    }
    return sample;
  }

  const Stride& stride_;
  const Panel& panel_;
  Uv scale_;
  double width_;
};

std::array<Bernstein<Uv>, 2> halvesOf(Bernstein<Uv> poles) {
  std::array<Bernstein<Uv>, 2> halves;
  for (; !poles.empty(); contract(poles, 0.5)) {
    halves[0].push_back(poles.front());
    halves[1].insert(halves[1].begin(), poles.back());
  }
  return halves;
}

Uv evenScale(const Atlas& atlas) {
  const Chart chart(atlas);
  Uv scale;
  for (const Uv& share : {Uv(0.2, 0.3), Uv(0.5, 0.8), Uv(0.8, 0.5)}) {
    const Frame frame = chart.frame(atlas.box.low + (atlas.box.high - atlas.box.low).Multiplied(share));
    scale += Uv(frame.du.Modulus(), frame.dv.Modulus()) / 3;
  }
  return scale;
}

} // namespace

class Fence::Tree {
public:
  explicit Tree(const std::vector<Panel>& panels) {
    if (panels.size() <= fewPanels)
      return;
    std::vector<const Panel*> all;
    std::vector<Box> boxes;
    for (const Panel& panel : panels) {
      const UvBox box = UvBox::around(panel.from.place, panel.to.place, panel.bulge);
      all.push_back(&panel);
      boxes.emplace_back(toEigen(box.low), toEigen(box.high));
    }
    boxes_.init(all.begin(), all.end(), boxes.begin(), boxes.end());
  }

  /// Calls `visit` for the panels that may meet a band, until it returns true. Says whether it did.
  template <class Visit>
  bool any(const std::vector<Panel>& panels, const Band& band, const Visit& visit) const {
    const auto meets = [&](const Panel& panel) { return band.mayMeet(panel) && visit(panel); };
    return panels.size() <= fewPanels ? std::any_of(panels.begin(), panels.end(), meets)
                                      : anyBelow(boxes_.getRootIndex(), band, meets);
  }

private:
  /// So many are quicker to look at than a tree is to walk.
  static constexpr std::size_t fewPanels = 12;
  using Boxes = Eigen::KdBVH<double, 2, const Panel*>;

  template <class Meets>
  bool anyBelow(Boxes::Index node, const Band& band, const Meets& meets) const {
    Boxes::VolumeIterator firstBox = nullptr;
    Boxes::VolumeIterator lastBox = nullptr;
    Boxes::ObjectIterator first = nullptr;
    Boxes::ObjectIterator last = nullptr;
    boxes_.getChildren(node, firstBox, lastBox, first, last);
    return std::any_of(first, last, [&](const Panel* panel) { return meets(*panel); }) ||
           std::any_of(firstBox, lastBox, [&](Boxes::Index child) {
             return band.mayMeet(boxes_.getVolume(child)) && anyBelow(child, band, meets);
           });
  }

  Boxes boxes_;
};

Fence::Fence(const Atlas& atlas, const std::vector<Border>& borders)
    : atlas_(atlas), scale_(evenScale(atlas)), panels_(panelsRound(atlas, borders, scale_)),
      tree_(std::make_unique<const Tree>(panels_)) {
  for (const Border& border : borders)
    widestReach_ = std::max(widestReach_, border.reach());
}

Fence::~Fence() = default;

FenceCrossings Fence::crossingsOf(const Jet<Uv>& from, const Jet<Uv>& to, double length) const {
  FenceCrossings found;
  const auto search = [&](const auto& self, const Bernstein<Uv>& poles, double first, double width,
                          int depth) -> void {
    const Stride stride(poles);
    if (!stride.isStraight()) {
      if (depth == 0) // It has no length but for rounding.
        return;
      const std::array<Bernstein<Uv>, 2> halves = halvesOf(poles);
      self(self, halves[0], first, width / 2, depth - 1);
      return self(self, halves[1], first + width / 2, width / 2, depth - 1);
    }
    tree_->any(panels_, Band(poles.front(), poles.back(), stride.bulge()), [&](const Panel& panel) {
      Meeting(stride, panel, scale_).find([&](double fraction, double share, bool leftwards) {
        found.push_back({std::clamp(first + fraction * width, 0.0, 1.0),
                         {panel.border, share},
                         leftwards == (atlas_.sense > 0)});
      });
      return false;
    });
  };
  const auto evenJet = [&](const Jet<Uv>& q) { return Jet<Uv>{even(q.value), even(q.d1), even(q.d2)}; };
  if ((to.value - from.value).SquareModulus() > 0)
    search(search, withEnds(evenJet(from), evenJet(to), length), 0, 1, mostHalvings);
  std::sort(found.begin(), found.end(),
            [](const FenceCrossing& a, const FenceCrossing& b) { return a.fraction < b.fraction; });
  return found;
}

bool Fence::blocks(const Uv& from, const Mark& fromMark, const Uv& to, const Mark& toMark) const {
  const Band way(even(from), even(to), 0);
  // An end may lie between a border and its chord.
  const auto holds = [&](const Panel& panel, const Mark& mark, const Uv& place) {
    if (mark.border != nullptr)
      return panel.border == mark.border && mark.share > panel.from.share && mark.share < panel.to.share;
    const Band chord(panel.from.place, panel.to.place, 0);
    const Uv own = chord.local(even(place));
    return own.X() > 0 && own.X() < chord.length() && std::abs(own.Y()) <= panel.bulge;
  };
  return tree_->any(panels_, way, [&](const Panel& panel) {
    const Uv a = way.local(panel.from.place);
    const Uv b = way.local(panel.to.place);
    // From a border's own panel, it may slip out past one of the posts.
    const auto passes = [&](const Uv& post, double side) {
      return post.X() > 0 && post.X() < way.length() && side * atlas_.sense * post.Y() > 0;
    };
    for (const double side : {1.0, -1.0})
      if (const Mark& mark = side > 0 ? fromMark : toMark;
          mark.border != nullptr && holds(panel, mark, {}) && (passes(b, side) || passes(a, -side)))
        return true;
    if ((a.Y() > 0) == (b.Y() > 0))
      return false;
    const double x = a.X() + (b.X() - a.X()) * a.Y() / (a.Y() - b.Y());
    return x > 0 && x < way.length() && !holds(panel, fromMark, from) && !holds(panel, toMark, to);
  });
}

std::optional<Mark> Fence::markNear(const Uv& uv, const Frame& frame, double distance) const {
  const Chart chart(atlas_);
  // How far the even chart is from being one, here. Beside a pole that is without limit.
  const double area = std::max((frame.du ^ frame.dv).Modulus(), tiny);
  const double stretch = (frame.dv.Modulus() * scale_.X() + frame.du.Modulus() * scale_.Y()) / area;
  const double radius = std::min(2 * std::max(distance, widestReach_) * stretch, atlas_.size) + widestReach_;
  std::optional<Mark> best;
  std::pair<bool, double> rank{true, infinity};
  tree_->any(panels_, Band(even(uv) - Uv(radius, 0), even(uv) + Uv(radius, 0), radius),
             [&](const Panel& panel) {
               const Border& border = *panel.border;
               const auto consider = [&](double share) {
                 const double apart = (chart.point(border.place(share)) - frame.point).Modulus();
                 const std::pair own(share > 0 && share < 1, apart);
                 if (apart <= std::max(distance, border.reach()) && own < rank) {
                   best = Mark{&border, share};
                   rank = own;
                 }
               };
               double share = (panel.from.share + panel.to.share) / 2;
               for (int iteration = 0; iteration < 8; ++iteration) {
                 const Jet<Uv> q = border.jet(share);
                 const Vec velocity = frame.push(q.d1);
                 const double step =
                     frame.push(uv - q.value).Dot(velocity) / std::max(velocity.SquareModulus(), tiny);
                 const double before =
                     std::exchange(share, std::clamp(share + step, panel.from.share, panel.to.share));
                 if (std::abs(share - before) < settled)
                   break;
               }
               consider(share);
               for (const double end : {panel.from.share, panel.to.share})
                 if (end == 0 || end == 1)
                   consider(end);
               return false;
             });
  return best;
}

} // namespace shapespline::detail
