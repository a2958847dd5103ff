/// A graph over the part, on which routes between two sites are sought.
///
/// Its waypoints are the vertices, places along the edges, and places within the faces that are curved in
/// more than one way. It is spun for each search, as finely as that needs and only as far as that gets.
#pragma once

#include "route/leg.hpp"

#include <deque>
#include <unordered_map>

namespace shapespline::detail {

class Web {
public:
  /// The waypoints of the two sites.
  static constexpr std::size_t first = 0;
  static constexpr std::size_t last = 1;

  /// A waypoint on one of its faces.
  struct Seat {
    std::size_t waypoint = 0;
    Vec point;
    Spot spot;
    const Sheet* sheet = nullptr;
    Uv along{}; ///< The directions in the chart between which the face lies, anticlockwise from outside.
    Uv back{};
    const Pole* pole = nullptr;
    /// The seats beside it on its borders, and how far they are.
    struct Neighbour {
      const Seat* seat = nullptr;
      double distance = infinity;
    };
    Neighbour next{};
    Neighbour previous{};
  };

  /// A straight way in the chart between two seats of a face, or the way along a border.
  struct Hop {
    const Seat* from = nullptr;
    const Seat* to = nullptr;
    enum class Kind { Straight, Forwards, Backwards };
    Kind kind = Kind::Straight;

    [[nodiscard]] Hop reversed() const {
      return {to, from,
              kind == Kind::Straight   ? kind
              : kind == Kind::Forwards ? Kind::Backwards
                                       : Kind::Forwards};
    }
    /// A pole has every place along its line.
    [[nodiscard]] Uv step() const;
    [[nodiscard]] Leg leg() const;
  };

  /// It holds the places that a path no longer than `bound` can pass, about `spacing` apart.
  Web(const Site& from, const Site& to, double bound, double spacing);

  [[nodiscard]] std::size_t size() const { return waypoints_.size(); }
  [[nodiscard]] const Vec& point(std::size_t waypoint) const { return waypoints_[waypoint].point; }

  /// A waypoint's seats on all its faces. This adds those faces to the web.
  const std::vector<const Seat*>& seatsOf(std::size_t waypoint);

  /// All the seats on a seat's face.
  [[nodiscard]] const std::vector<Seat>& companyOf(const Seat& seat) const { return pages_.at(seat.sheet); }
  /// No straight hop on a seat's face is longer in space.
  [[nodiscard]] double rangeFrom(const Seat& seat) const;

  /// That of a straight hop. It is infinite if it leaves the face, or is no shorter than `limit`.
  [[nodiscard]] static double lengthOf(const Chart& chart, const Hop& hop, double limit);

private:
  struct Waypoint {
    Vec point;
    std::vector<const Seat*> seats{};
    bool complete = false;
  };
  /// A waypoint on an edge, in the edge's own direction.
  struct Sample {
    double share;
    std::size_t waypoint;
    double distance; ///< From the one before; infinite if the edge is out of bounds between them.
  };

  /// Two seats of a face that follow on along a border, by their numbers.
  struct Link {
    std::size_t from;
    std::size_t to;
    double distance;
  };

  [[nodiscard]] bool isInBounds(const Vec& point, double radius) const;
  std::size_t addWaypoint(const Vec& point);
  std::size_t waypointOfCorner(const Chart& chart, const Border& corner);
  const std::vector<Sample>& samplesOf(const Chart& chart, const Border& border);
  void addFace(const Sheet& sheet);
  void addBorders(const Chart& chart, std::vector<Seat>& seats, std::vector<Link>& links);
  void addInside(const Chart& chart, const UvBox& cell, int depth, std::vector<Seat>& seats);

  std::array<Site, 2> sites_;
  std::array<std::optional<Mark>, 2> feet_; ///< Where each is on an edge, or beside one.
  double bound_;
  double spacing_;
  std::deque<Waypoint> waypoints_;
  std::unordered_map<std::size_t, std::size_t> ofVertices_;
  std::unordered_map<std::size_t, std::vector<Sample>> ofEdges_;
  std::unordered_map<const Sheet*, std::vector<Seat>> pages_;
};

} // namespace shapespline::detail
