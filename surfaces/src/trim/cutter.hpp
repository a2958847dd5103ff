/// Gets curves ready to cut with: finds the faces that they run over, carries open ones on, and gives each
/// face its stretches.
#pragma once

#include "chart/surface_evaluator.hpp"
#include "part/part.hpp"
#include "runtime/fail.hpp"

#include <shapespline/surface_curve.hpp>

#include <map>

namespace shapespline::detail {

/// An edge of a curve, and the faces that it runs over.
struct PlacedEdge {
  TopoDS_Edge edge;
  std::vector<const FaceGeometry*> carriers;
};

using PlacedCurve = std::vector<PlacedEdge>;

/// Calls `body` for each. Where there are several, an error says which.
template <class Curves, class Body>
void forEachCurve(Curves& curves, const Body& body) {
  for (std::size_t k = 0; k < curves.size(); ++k)
    try {
      stopIfCancelled();
      body(curves[k]);
    } catch (const Error& error) {
      throw curves.size() == 1 ? error : error.within(text("curve ", Index{k}));
    }
}

PlacedCurve placed(const Part& part, const SurfaceCurve& curve);

/// The chains of a shape's edges, which may come in any order. Throws if one is not on the part. Each keeps
/// to one component: to `component` if there is one, and otherwise to the first that holds it.
std::vector<PlacedCurve> placed(const Part& part, const TopoDS_Shape& shape,
                                std::optional<std::size_t> component);

/// The same for those edges that lie on one face's surface, within the face or not. The others are left out,
/// since a section has edges on other faces too.
std::vector<PlacedCurve> placedOnSurface(const FaceGeometry& geometry, const TopoDS_Shape& shape);

bool isClosed(const PlacedCurve& curve);

/// Says whether a curve that ends at a site is meant to stop there.
using StopsAt = std::function<bool(const Site&)>;

/// Carries each end of an open curve on along the geodesic of `support`, to a free boundary. `part` has the
/// same faces. Says whether it has added to the curve.
bool extend(const Support& support, const Part& part, const StopsAt& stopsAt, PlacedCurve& curve);

/// The stretches of a curve on each face, by the face's number, as wires of new edges.
using Stretches = std::map<std::size_t, std::vector<TopoDS_Wire>>;
Stretches stretchesOf(const PlacedCurve& curve);

struct WireCrossing {
  Vec point;
  double parameter; ///< Of the first pass. On a curve of this library it is the curve's own.
};

/// A place where stretches cross themselves or each other.
std::optional<WireCrossing> crossingAmong(const Part& part, const Stretches& stretches);

} // namespace shapespline::detail
