/// A path over a part, as legs that each lie on one face.
#pragma once

#include "geodesic/aiming.hpp"
#include "part/sheet.hpp"

namespace shapespline::detail {

/// A place on a face. Its mark has no border if it is clear of them.
struct Spot {
  Mark mark;
  Uv uv;

  static Spot at(const Mark& mark) { return {mark, mark.place()}; }
};

/// How a leg leaves its start, or arrives at its end.
struct Tip {
  Vec point;
  Vec heading;
  Vec normal;

  [[nodiscard]] Vec left() const { return normal ^ heading; }
};

/// A geodesic of a face's surface, or a run along one border.
struct Leg {
  const Sheet* sheet = nullptr;
  Spot from;
  Spot to;
  bool runs = false;

  enum class State {
    Moved, ///< What follows is out of date, and serves only as a guess.
    Solved,
    Sound ///< A geodesic stays on its face, and no face offers a run a shortcut.
  };
  State state = State::Moved;
  bool tangent = false; ///< It meets the runs beside it along their tangents.
  bool held = false;    ///< Its start is caught on an unevenness of its edge.
  double length = 0;
  Tip start{};
  Tip end{};
  std::shared_ptr<const Geodesic> geodesic{};

  static Leg geodesicOf(const Sheet& sheet, const Spot& from, const Spot& to) { return {&sheet, from, to}; }
  static Leg runOf(const Border& border, double from, double to) {
    return {border.sheet, Spot::at({&border, from}), Spot::at({&border, to}), true};
  }

  void move(bool atEnd, const Mark& mark) { move(atEnd, Spot::at(mark)); }
  void move(bool atEnd, const Spot& spot) {
    (atEnd ? to : from) = spot;
    state = State::Moved;
    tangent = false;
  }
};

/// Two legs that follow on meet at one place of an edge, in two corners of one vertex, or within a face.
/// Inner joints keep the geodesics on a free-form face short enough to be found. Joint k is the start of leg
/// k.
using Route = std::vector<Leg>;

/// Brings a leg that has moved up to date. Says whether there is such a geodesic.
bool solve(Leg& leg);

/// The same for a move that may be taken back. A geodesic that its last one does not lead to is not searched
/// for.
bool trySolve(Leg& leg);

/// Makes a leg this geodesic, which joins its ends.
void adopt(Leg& leg, Geodesic geodesic);

/// Geodesics on planes, cylinders, cones and spheres are known, and need no inner joints.
inline bool hasKnownGeodesics(const Sheet& sheet) {
  return sheet.atlas().type <= GeomAbs_Sphere;
}

/// Puts other legs in the place of `count` from `first` on.
void replace(Route& route, std::size_t first, std::size_t count, const Route& others);

/// The place of a mark, on a border of the same edge.
inline Mark sameOn(const Border& border, const Mark& mark) {
  return {&border, &border == mark.border ? mark.share : 1 - mark.share};
}

/// Moves a joint that is on an edge along it, to a mark on either of its borders.
void moveJoint(Route& route, std::size_t joint, const Mark& mark);

/// The angle by which a solved route turns at a joint that is in no corner.
double kinkAt(const Route& route, std::size_t joint);

double lengthOf(const Route& route);

/// How far the gaps at its edges leave the length in doubt.
double doubtOf(const Route& route);

/// Legs that are farther apart are no path.
double widestGapIn(const Route& route);

} // namespace shapespline::detail
