#include "chart/locate.hpp"

#include "model/layout.hpp"
#include "runtime/fail.hpp"

#include <Bnd_Box.hxx>
#include <ElSLib.hxx>
#include <ShapeAnalysis_Surface.hxx>

namespace shapespline::detail {
namespace {

/// A place within this share of the face's size from a point is its foot, and no other is looked for.
constexpr double surelyFoot = 1e-6;

/// So many periods from the face, a parameter has lost four digits.
constexpr double mostLaps = 10'000;

struct Foot {
  Uv uv;
  double distance = infinity;
};

class Projector {
public:
  explicit Projector(const Chart& chart) : chart_(chart), atlas_(chart.atlas()), last_(atlas_.box.middle()) {}

  /// Tries what is cheap first, and stops once the point is found to lie on the face.
  Uv project(const Vec& point, Effort effort) {
    const double tolerance = std::max(atlas_.tolerance, surelyFoot * atlas_.size);
    Foot best;
    const auto found = [&](const Uv& start) {
      Foot foot = descend(point, start);
      foot.uv = atlas_.imageNear(foot.uv, atlas_.box.middle());
      const Frame frame = chart_.frame(foot.uv);
      foot.distance = std::hypot(foot.distance, std::min(0.0, atlas_.faceContact(foot.uv, frame).clearance));
      best = foot.distance < best.distance ? foot : best;
      return best.distance <= tolerance;
    };
    if (atlas_.isElementary())
      found(closedForm(point));
    // The closed form knows only one of the two sheets of a torus that crosses its axis.
    const bool isSettled =
        atlas_.isElementary() && (atlas_.type != GeomAbs_Torus || best.distance <= atlas_.pickRounding());
    if (!isSettled && !found(last_) && !searchGrid(point, found) && effort == Effort::Thorough &&
        best.distance > usualMove * atlas_.size)
      found(ShapeAnalysis_Surface(atlas_.surface).ValueOfUV(local(point), tolerance).XY());
    for (const Pole& pole : atlas_.poles) // A descent slows down beside a pole, and stops short of it.
      if ((point - pole.point).Modulus() <= best.distance + atlas_.rounding)
        best.uv = with(atlas_.box.nearest(best.uv), pole.axis, pole.value);
    return last_ = best.uv;
  }

private:
  [[nodiscard]] gp_Pnt local(const Vec& point) const {
    return gp_Pnt(point).Transformed(atlas_.location.Transformation().Inverted());
  }

  [[nodiscard]] Uv closedForm(const Vec& point) const {
    const GeomAdaptor_Surface adaptor(atlas_.surface);
    double u = 0;
    double v = 0;
    if (atlas_.type == GeomAbs_Plane)
      ElSLib::Parameters(adaptor.Plane(), local(point), u, v);
    else if (atlas_.type == GeomAbs_Cylinder)
      ElSLib::Parameters(adaptor.Cylinder(), local(point), u, v);
    else if (atlas_.type == GeomAbs_Cone)
      ElSLib::Parameters(adaptor.Cone(), local(point), u, v);
    else if (atlas_.type == GeomAbs_Sphere)
      ElSLib::Parameters(adaptor.Sphere(), local(point), u, v);
    else
      ElSLib::Parameters(adaptor.Torus(), local(point), u, v);
    return atlas_.imageNear({u, v}, atlas_.box.middle());
  }

  [[nodiscard]] Uv withinDomain(const Uv& uv) const {
    return UvBox{{atlas_.axes[0].low, atlas_.axes[1].low}, {atlas_.axes[0].high, atlas_.axes[1].high}}
        .nearest(uv);
  }

  /// Damped Gauss-Newton.
  [[nodiscard]] Foot descend(const Vec& point, Uv uv) const {
    uv = withinDomain(uv);
    Frame frame = chart_.frame(uv);
    double distance = (point - frame.point).Modulus();
    for (int iteration = 0; iteration < 40; ++iteration) {
      Uv step = frame.pull(point - frame.point);
      for (std::size_t axis = 0; axis < 2; ++axis) // Slide along an edge of the domain that is in the way.
        if (at(withinDomain(uv + step), axis) == at(uv, axis) && at(step, axis) != 0)
          step = with({}, 1 - axis,
                      (point - frame.point).Dot(frame.along(1 - axis)) /
                          (frame.along(1 - axis).SquareModulus() + tiny));
      for (std::size_t axis = 0; axis < 2; ++axis) // Beside a pole a step may be of any number of turns.
        if (const double most = atlas_.axes[axis].period / 4; most > 0)
          step = with(step, axis, std::clamp(at(step, axis), -most, most));
      for (const Pole& pole : atlas_.poles) // Seen from beside a pole, the point may lie across it.
        if (pole.smooth && (point - pole.point).Modulus() < 0.5 * distance + usualMove * atlas_.size &&
            iteration == 2 && (point - pole.point).Modulus() > 0)
          step = chart_.nearPole(pole, chart_.aroundPole(pole, point - pole.point), pole.side,
                                 (point - pole.point).Modulus()) -
                 uv;
      if (frame.push(step).Modulus() <= atlas_.rounding)
        break;
      bool better = false;
      for (int halving = 0; halving < 8 && !better; ++halving, step /= 2) {
        const Frame next = chart_.frame(withinDomain(uv + step));
        const double nextDistance = (point - next.point).Modulus();
        // Far from the surface the distance changes by less than rounding while the foot still moves.
        better = nextDistance < distance || (nextDistance <= distance + atlas_.rounding && iteration < 8);
        if (better) {
          uv = withinDomain(uv + step);
          frame = next;
          distance = nextDistance;
        }
      }
      if (!better && iteration > 2)
        break;
    }
    return {uv, distance};
  }

  /// Descends from the nearest few nodes of a grid over the face.
  template <class Found>
  bool searchGrid(const Vec& point, const Found& found) const {
    std::array<Atlas::GridNode, 6> nearest;
    std::partial_sort_copy(atlas_.grid().begin(), atlas_.grid().end(), nearest.begin(), nearest.end(),
                           [&](const auto& a, const auto& b) {
                             return (a.point - point).SquareModulus() < (b.point - point).SquareModulus();
                           });
    return std::any_of(nearest.begin(), nearest.end(), [&](const auto& node) { return found(node.uv); });
  }

  const Chart& chart_;
  const Atlas& atlas_;
  Uv last_;
};

} // namespace

std::vector<Uv> feetOf(const Chart& chart, Points points) {
  requireAtMost(points.size(), maxSurfacePoints);
  Projector projector(chart);
  std::vector<Uv> feet;
  for (std::size_t i = 0; i < points.size(); ++i) {
    stopIfCancelled();
    requireFinite(points[i].XYZ(), i);
    feet.push_back(projector.project(points[i].XYZ(), Effort::Thorough));
  }
  return feet;
}

Uv footOf(const Chart& chart, const Vec& point, Effort effort) {
  return Projector(chart).project(point, effort);
}

void Located::add(const Site& site, const Vec& point) {
  if (site.normal.SquareModulus() == 0)
    fail(ErrorCode::InvalidGeometry, "the surface has no tangent plane at point ", Index{sites.size()}, " ",
         point);
  largestMove = std::max(largestMove, (site.point - point).Modulus());
  sites.push_back(site);
}

Uv intoFace(const Chart& chart, Uv uv) {
  const Atlas& atlas = chart.atlas();
  for (int pass = 0; pass < 3; ++pass) { // The metric that finds the nearest place is that of the last one.
    const Frame frame = chart.frame(uv);
    Contact contact = atlas.faceContact(uv, frame);
    contact = contact.clearance < 0 ? contact : atlas.surfaceContact(uv, frame);
    if (contact.clearance >= -0.01 * atlas.tolerance)
      break;
    uv = contact.place;
  }
  return uv;
}

namespace {

/// `places` are the input points in space, and `feet` where they are on the surface.
Located settle(const Chart& chart, const std::vector<Vec>& places, const std::vector<Uv>& feet,
               std::optional<double> maxDistance) {
  const Atlas& atlas = chart.atlas();
  const double tolerance = atlas.tolerance;
  if (maxDistance)
    requirePositive(*maxDistance, "the greatest distance");
  Bnd_Box extent;
  for (const Vec& place : places)
    extent.Add(gp_Pnt(place));
  const double size = atlas.bounded || places.size() < 2 ? atlas.size : std::sqrt(extent.SquareExtent());
  const double allowed =
      maxDistance.value_or(std::max({usualMove * size, tolerance, atlas.looseness + atlas.pickRounding()}));

  Located result;
  for (std::size_t i = 0; i < feet.size(); ++i) {
    const Uv uv = intoFace(chart, feet[i]);
    const bool outside = (uv - feet[i]).SquareModulus() > 0;
    const Site site = chart.site(uv);
    const double move = (site.point - places[i]).Modulus();
    if (!(move <= allowed))
      fail(ErrorCode::PointOffFace, "point ", Index{i}, " ", places[i], " is ", move,
           outside ? " outside the face" : " from the surface", ", and at most ", allowed,
           " is allowed; check the face and the units, or allow a greater distance");
    result.add(site, places[i]);
  }
  return result;
}

} // namespace

Located locate(const Atlas& atlas, Points points, std::optional<double> maxDistance) {
  const Chart chart(atlas);
  const std::vector<Uv> feet = feetOf(chart, points);
  std::vector<Vec> places;
  for (std::size_t i = 0; i < points.size(); ++i)
    places.push_back(points[i].XYZ());
  return settle(chart, places, feet, maxDistance);
}

Located locate(const Atlas& atlas, Points2d pairs, std::optional<double> maxDistance) {
  requireAtMost(pairs.size(), maxSurfacePoints);
  const Chart chart(atlas);
  std::vector<Vec> places;
  std::vector<Uv> feet;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    feet.push_back(pairs[i].XY());
    requireFinite(lift(feet.back()), i);
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const Axis& a = atlas.axes[axis];
      const double x = at(feet.back(), axis);
      if (x < a.low - a.margin || x > a.high + a.margin ||
          (a.period > 0 && std::abs(x - a.seam) > mostLaps * a.period))
        fail(ErrorCode::PointOffFace, "point ", Index{i}, " is outside the face: its ", axis == 0 ? "u" : "v",
             " is ", x, ", and the face runs from ", at(atlas.box.low, axis), " to ",
             at(atlas.box.high, axis));
    }
    places.push_back(chart.point(feet.back()));
  }
  Located result = settle(chart, places, feet, maxDistance);
  result.wound = true;
  return result;
}

} // namespace shapespline::detail
