#include "wrap/region.hpp"

#include "runtime/watch.hpp"
#include "wrap/overlay.hpp"

#include <boost/pending/disjoint_sets.hpp>

#include <map>
#include <set>

namespace shapespline::detail {
namespace {

/// Loops that are farther apart do not touch in an arrangement.
constexpr double apart = 1e-6;

/// Numbers of loops, rising.
using LoopSet = std::vector<std::size_t>;

bool has(const LoopSet& set, std::size_t loop) {
  return std::binary_search(set.begin(), set.end(), loop);
}

/// A short stretch of a loop, which is within `margin` of its chord.
struct Chord {
  Uv from;
  Uv to;
  double margin;
  std::size_t loop;

  [[nodiscard]] double distanceTo(const Uv& place) const {
    const Uv step = to - from;
    const double along = std::clamp((place - from) * step / std::max(step.SquareModulus(), tiny), 0.0, 1.0);
    return (place - from - step * along).Modulus();
  }
  [[nodiscard]] bool straddles(const Chord& other) const {
    return ((other.to - other.from) ^ (from - other.from)) * ((other.to - other.from) ^ (to - other.from)) <
           0;
  }
  [[nodiscard]] bool mayMeet(const Chord& other) const {
    const double least = std::min(
        {distanceTo(other.from), distanceTo(other.to), other.distanceTo(from), other.distanceTo(to)});
    return least <= margin + other.margin || (straddles(other) && other.straddles(*this));
  }
};

/// In the order of the loop.
void addChords(const Chain& chain, const Outline& outline, std::size_t loop, std::vector<Chord>& chords) {
  for (std::size_t k = 0; k < chain.edges.size(); ++k) {
    const std::vector<Arc::ArcSample>& samples = outline.arcs()[k].samples();
    const auto first = static_cast<std::ptrdiff_t>(chords.size());
    for (std::size_t i = 1; i < samples.size(); ++i)
      chords.push_back({samples[i - 1].place, samples[i].place,
                        apart + sagMargin * std::max(samples[i].sag.Modulus(), samples[i - 1].sag.Modulus()),
                        loop});
    if (chain.edges[k].reversed)
      std::reverse(chords.begin() + first, chords.end());
  }
}

struct Cluster {
  LoopSet loops;
  std::unique_ptr<const Overlay> overlay{}; ///< Null for one loop that meets nothing.
  LoopSet around{};                         ///< The loops of other clusters that cover all of it.
  std::vector<LoopSet> cells{};             ///< Its own loops that cover each.
};

class Union {
public:
  explicit Union(std::vector<Chain> loops) : loops_(std::move(loops)), nesting_(loops_.size()) {
    outlines_.reserve(loops_.size());
    for (const Chain& loop : loops_) {
      const UvBox& box = outlines_.emplace_back(loop).box();
      extent_.add(box.low);
      extent_.add(box.high);
    }
    boxes_ = BoxTree(extent_);
    for (std::size_t k = 0; k < loops_.size(); ++k)
      boxes_.add(outlines_[k].box(), k);
    findClusters();
    for (Cluster& cluster : clusters_)
      findCells(cluster);
  }

  /// For each given loop, those that take its place.
  std::vector<std::vector<Chain>> boundary() {
    std::vector<std::vector<Chain>> all(loops_.size());
    for (const Cluster& cluster : clusters_) {
      std::vector<bool> filled;
      for (const LoopSet& cell : cluster.cells)
        filled.push_back(isFilled(cluster.around, cell));
      const std::size_t first = cluster.loops.front();
      if (cluster.overlay) {
        all[first] = cluster.overlay->boundaryOf(filled);
      } else if (filled[0] != filled[1]) {
        Chain& loop = all[first].emplace_back(loops_[first]);
        if ((outlines_[first].area() > 0) != filled[1])
          loop.turnRound();
      }
    }
    return all;
  }

private:
  struct Nesting {
    LoopSet containers;        ///< The loops of its group that it lies wholly within.
    LoopSet overlapping;       ///< Those that share a cell with it.
    std::optional<int> weight; ///< 1 or -1.
  };

  /// Joins the loops that may meet, and returns those that may meet anything, themselves too.
  std::set<std::size_t> joinNearLoops(boost::disjoint_sets_with_storage<>& sets) const {
    std::set<std::size_t> meeting;
    std::vector<Chord> chords;
    BoxTree boxes(extent_);
    for (std::size_t loop = 0; loop < loops_.size(); ++loop) {
      stopIfCancelled();
      const std::size_t first = chords.size();
      addChords(loops_[loop], outlines_[loop], loop, chords);
      for (std::size_t k = first; k < chords.size(); ++k) {
        const UvBox box = UvBox::around(chords[k].from, chords[k].to, chords[k].margin);
        boxes.visitOverlapping(box, [&](std::size_t other) {
          const bool followsOn = (other + 1 == k && k > first) || (other == first && k + 1 == chords.size());
          if (!followsOn && chords[k].mayMeet(chords[other])) {
            sets.union_set(loop, chords[other].loop);
            meeting.insert({loop, chords[other].loop});
          }
        });
        boxes.add(box, k);
      }
    }
    return meeting;
  }

  void findClusters() {
    boost::disjoint_sets_with_storage<> sets(loops_.size());
    const std::set<std::size_t> meeting = joinNearLoops(sets);
    std::map<std::size_t, LoopSet> near;
    for (std::size_t loop = 0; loop < loops_.size(); ++loop)
      near[sets.find_set(loop)].push_back(loop);
    for (const auto& [root, members] : near) {
      std::unique_ptr<const Overlay> overlay = meeting.count(root) > 0 ? overlayOf(members) : nullptr;
      if (overlay && !overlay->isPlain())
        clusters_.push_back({members, std::move(overlay)});
      else
        for (const std::size_t loop : members)
          clusters_.push_back({{loop}});
    }
  }

  [[nodiscard]] std::unique_ptr<const Overlay> overlayOf(const LoopSet& members) const {
    std::vector<const Chain*> chains;
    UvBox box;
    for (const std::size_t loop : members) {
      chains.push_back(&loops_[loop]);
      box.add(outlines_[loop].box().low);
      box.add(outlines_[loop].box().high);
    }
    return std::make_unique<const Overlay>(chains, box);
  }

  /// Those of a cluster, or those of the others, that cover a place.
  [[nodiscard]] LoopSet loopsRound(const Uv& place, const Cluster& cluster, bool own) const {
    LoopSet round;
    boxes_.visitOverlapping({place, place}, [&](std::size_t loop) {
      if (has(cluster.loops, loop) == own && outlines_[loop].windingRound(place) != 0)
        round.push_back(loop);
    });
    std::sort(round.begin(), round.end());
    return round;
  }

  void findCells(Cluster& cluster) {
    stopIfCancelled();
    cluster.around = loopsRound(loops_[cluster.loops.front()].end(false), cluster, false);
    if (!cluster.overlay)
      cluster.cells = {{}, cluster.loops};
    else
      for (const std::optional<Uv>& place : cluster.overlay->cellPlaces())
        cluster.cells.push_back(place ? loopsRound(*place, cluster, true) : LoopSet());

    std::map<std::size_t, LoopSet> covering; // For each loop, those that cover all its cells.
    for (const LoopSet& cell : cluster.cells)
      for (const std::size_t loop : cell) {
        LoopSet& own = covering.try_emplace(loop, cell).first->second;
        own.erase(
            std::remove_if(own.begin(), own.end(), [&](std::size_t other) { return !has(cell, other); }),
            own.end());
        nesting_[loop].overlapping.insert(nesting_[loop].overlapping.end(), cell.begin(), cell.end());
      }
    for (const auto& [loop, others] : covering) {
      LoopSet& containers = nesting_[loop].containers;
      for (const std::size_t other : cluster.around)
        if (loops_[other].group == loops_[loop].group)
          containers.push_back(other);
      for (const std::size_t other : others) // A loop that is drawn twice does not lie within itself.
        if (loops_[other].group == loops_[loop].group && !has(covering.at(other), loop))
          containers.push_back(other);
    }
  }

  /// The innermost loop that one lies within.
  [[nodiscard]] std::optional<std::size_t> parentOf(std::size_t loop) const {
    const LoopSet& containers = nesting_[loop].containers;
    const auto parent =
        std::max_element(containers.begin(), containers.end(), [&](std::size_t a, std::size_t b) {
          return nesting_[a].containers.size() < nesting_[b].containers.size();
        });
    return parent != containers.end() ? std::optional(*parent) : std::nullopt;
  }

  /// A font draws the bar of a theta within the letter and across its counter. The bar runs the way of the
  /// letter, and the counter the other way.
  [[nodiscard]] bool isBar(std::size_t loop, std::size_t parent) const {
    const auto runsLikeParent = [&](std::size_t own) {
      return outlines_[own].area() * outlines_[parent].area() > 0;
    };
    const LoopSet& others = nesting_[loop].overlapping;
    return runsLikeParent(loop) && std::any_of(others.begin(), others.end(), [&](std::size_t other) {
             return !runsLikeParent(other) && parentOf(other) == parent;
           });
  }

  int weightOf(std::size_t loop) {
    std::optional<int>& weight = nesting_[loop].weight;
    if (!weight) {
      const std::optional<std::size_t> parent = parentOf(loop);
      weight = !parent ? 1 : isBar(loop, *parent) ? weightOf(*parent) : -weightOf(*parent);
    }
    return *weight;
  }

  bool isFilled(const LoopSet& around, const LoopSet& cell) {
    std::map<std::size_t, int> sums; // Of each group.
    for (const LoopSet* covering : {&around, &cell})
      for (const std::size_t loop : *covering)
        sums[loops_[loop].group] += weightOf(loop);
    return std::any_of(sums.begin(), sums.end(), [](const auto& sum) { return sum.second > 0; });
  }

  std::vector<Chain> loops_;
  std::vector<Outline> outlines_;
  UvBox extent_;
  BoxTree boxes_{{}}; ///< Of the loops.
  std::vector<Cluster> clusters_;
  std::vector<Nesting> nesting_;
};

} // namespace

void uniteLoops(std::vector<Chain>& chains) {
  std::vector<Chain> loops;
  std::copy_if(chains.begin(), chains.end(), std::back_inserter(loops), std::mem_fn(&Chain::closed));
  std::vector<std::vector<Chain>> boundary = Union(std::move(loops)).boundary();
  auto next = boundary.begin();
  for (Chain& chain : std::exchange(chains, {}))
    if (!chain.closed)
      chains.push_back(std::move(chain));
    else
      for (Chain& loop : *next++)
        chains.push_back(std::move(loop));
}

} // namespace shapespline::detail
