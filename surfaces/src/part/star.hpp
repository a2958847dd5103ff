/// The faces round a place on an edge or a vertex.
#pragma once

#include "chart/chart.hpp"
#include "part/sheet.hpp"

namespace shapespline::detail {

/// One face's share of a star. Angles in it run anticlockwise, from its border.
struct Wedge {
  Mark mark; ///< On an edge, or at the start of a border.
  Site site;
  Vec direction; ///< That of its border.
  double angle = pi;

  /// The border along which it ends. That runs towards the star's centre.
  [[nodiscard]] const Border& lastBorder() const {
    return mark.share == 0 ? *mark.border->previous : *mark.border;
  }

  /// The angle of a heading, within half a turn of the wedge's middle. At an apex the line `uv` tells it.
  [[nodiscard]] double angleOf(const Vec& heading, const Uv& uv) const;
};

struct Star {
  std::vector<Wedge> wedges; ///< Anticlockwise.
  bool closed = true;        ///< Otherwise there is a free boundary between the last and the first.
  bool flat = true;          ///< It unfolds into a plane, so that a smooth curve can pass through it.
  bool smooth = true;        ///< It has one tangent plane.
  double angle = 0;

  explicit Star(const Mark& centre);

  /// The number of the wedge on a face; of two, the one that is nearer to `uv`.
  [[nodiscard]] std::optional<std::size_t> find(const Atlas& atlas, const Uv& uv) const;
  /// That of the wedge in a border's corner.
  [[nodiscard]] std::optional<std::size_t> find(const Border& corner) const;

  /// The angle from the start of the first wedge to that of another.
  [[nodiscard]] double startOf(std::size_t wedge) const;
};

/// The site at a mark, with its star. It is the same from whichever face it is asked for.
Site siteAt(const Mark& mark);

/// The site as a face has it, nearest to `uv`. That is the site itself if it is not on that face's border.
Site seenFrom(const Site& site, const Atlas& atlas, const Uv& uv);

} // namespace shapespline::detail
