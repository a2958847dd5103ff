/// An edge as one face of a part has it.
#pragma once

#include "chart/frame.hpp"

#include <Geom2d_Curve.hxx>

#include <optional>
#include <vector>

namespace shapespline::detail {

class PartFace;

/// Four times OCCT's least tolerance. A shorter edge would lie within its own vertices.
constexpr double shortestEdge = 4e-7;

/// It runs from fraction 0 to fraction 1 with its face on the left, seen from outside. So its twin, on the
/// other face, runs the other way. The corner of the face at its start counts as its own.
struct Coedge {
  const PartFace* partFace = nullptr;
  std::size_t edge = 0; ///< The part's numbers of the edge, and of the vertex at its start.
  std::size_t vertex = 0;
  Handle(Geom2d_Curve) pcurve;
  double start = 0; ///< The pcurve's parameters.
  double end = 0;
  const Coedge* previous = nullptr; ///< Round the wire, without its degenerate edges.
  const Coedge* next = nullptr;
  std::optional<std::size_t> hole; ///< Which of the face's inner wires it is on, if any.

  double length = 0; ///< Roughly.
  /// A path that is no further beyond it has not left the face. This covers the gaps at the edge and its
  /// ends.
  double slack = 0;
  double cornerAngle = 0;
  std::vector<double> knots; ///< The fractions between which the pcurve is one polynomial, with 0 and 1.

  [[nodiscard]] Uv place(double fraction) const {
    return pcurve->Value(start + fraction * (end - start)).XY();
  }
  /// Derivatives are by the fraction.
  [[nodiscard]] Jet<Uv> jet(double fraction) const;

  /// Places this close to it, or to its corners, are on it.
  [[nodiscard]] double snapDistance() const { return 2 * slack; }

  /// Null if no face, or more than one, lies on its other side.
  [[nodiscard]] const Coedge* twin() const;
};

/// A place on a coedge.
struct EdgePoint {
  const Coedge* coedge = nullptr;
  double fraction = 0;

  [[nodiscard]] Uv place() const { return coedge->place(fraction); }

  /// The coedge whose corner this is, or null.
  [[nodiscard]] const Coedge* corner() const {
    return coedge == nullptr ? nullptr : fraction == 0 ? coedge : fraction == 1 ? coedge->next : nullptr;
  }

  /// The same place on the other face.
  [[nodiscard]] EdgePoint opposite() const { return {coedge->twin(), 1 - fraction}; }

  /// Itself, or the end of its coedge if that is within the snap distance.
  [[nodiscard]] EdgePoint snapped() const;
};

/// How a coedge runs at one place.
struct DarbouxFrame {
  Vec point;
  Vec tangent;
  Vec normal;
  double speed = 0;     ///< By the fraction.
  double curvature = 0; ///< Geodesic; positive where the face is convex.

  [[nodiscard]] Vec inwards() const { return normal ^ tangent; }
};

DarbouxFrame darbouxFrameAt(const EdgePoint& edgePoint);

/// Whether two faces with these normals meet in a knife edge.
bool foldsBack(const Vec& normal, const Vec& other);

/// A tangent on one side of an edge, as it lies on the other side when the two are unfolded. The hinge is the
/// line that both tangent planes hold, so an inexact edge leaves no kink. `along` stands in for it where the
/// faces fold back on each other.
Vec unfolded(const Vec& tangent, const Vec& fromNormal, const Vec& toNormal, const Vec& along);

} // namespace shapespline::detail
