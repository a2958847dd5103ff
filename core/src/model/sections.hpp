#pragma once

#include "model/layout.hpp"

namespace shapespline::detail {

template <class Drawn>
struct DrawnSections {
  std::vector<Section> sections;
  std::vector<Drawn> drawn;
};

/// Divides the points at `corners` and has the sections drawn. A method may answer with more `corners`,
/// counted from its section's start, in place of a curve; those sections are divided and drawn again.
/// `draw(all, pending)` fills in `all.drawn[k]` for each k in `pending`.
template <class Drawn, class Draw>
DrawnSections<Drawn> drawSections(const Layout& layout, std::vector<std::size_t>& corners,
                                  const std::vector<Tangent>& tangents, const Draw& draw) {
  DrawnSections<Drawn> all;
  std::vector<std::size_t> pending;
  for (bool divided = true; divided;) {
    DrawnSections<Drawn> older = std::exchange(all, {divide(layout, corners, tangents), {}});
    all.drawn.resize(all.sections.size());
    pending.clear();
    for (std::size_t k = 0, old = 0; k < all.sections.size(); ++k) {
      while (old < older.sections.size() && older.sections[old].first < all.sections[k].first)
        ++old;
      if (old < older.sections.size() && older.sections[old].first == all.sections[k].first &&
          older.drawn[old].corners.empty())
        all.drawn[k] = std::move(older.drawn[old]);
      else
        pending.push_back(k);
    }
    draw(all, pending);
    divided = false;
    for (const std::size_t k : pending)
      for (const std::size_t corner : all.drawn[k].corners) {
        corners.push_back((all.sections[k].first + corner) % layout.count());
        divided = true;
      }
  }
  return all;
}

} // namespace shapespline::detail
