#pragma once

#include "chart/locate.hpp"
#include "common/criterion.hpp"
#include "common/layout.hpp"
#include "geodesic/connect.hpp"

#include <Message_ProgressRange.hxx>

namespace shapespline::detail {

/// The kept points, joined by their shortest geodesics. Points and spans may be counted on past the
/// last, as the sections of a closed curve do.
class GeodesicPolygon {
public:
  GeodesicPolygon(const Atlas& atlas, const Located& located, bool closed,
                  const Message_ProgressRange& progress);

  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] const Site& site(std::size_t point) const { return sites_[point % sites_.size()]; }
  [[nodiscard]] const Chord& chord(std::size_t span) const { return chords_[span % chords_.size()]; }

  /// The angle that it turns to the left at an inner point.
  [[nodiscard]] double turn(std::size_t point) const { return angles_[point % angles_.size()]; }

  [[nodiscard]] Turns turns(const Section& section) const;

  /// The sign of the turn that holds at a point of a section; 0 for none.
  [[nodiscard]] double sign(const Section& section, const Turns& turns, std::size_t point) const {
    return turns.hasAxis(point) ? signOf(turn(section.first + turns.source(point))) : 0;
  }

  /// The angle from the chord that arrives at a point of a section to a heading there. At the start of
  /// an open section it is from the chord that leaves.
  [[nodiscard]] double angleTo(const Section& section, std::size_t point, const Vec& heading) const;

  /// Whether a heading, as such an angle, makes the rule of the span after or before it impossible to meet.
  [[nodiscard]] bool contradicts(const Section& section, const Turns& turns, std::size_t point, double angle,
                                 bool after) const;

private:
  Layout layout_;
  std::vector<Site> sites_;
  std::vector<Chord> chords_;
  std::vector<double> angles_;
};

} // namespace shapespline::detail
