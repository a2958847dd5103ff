#include "wrap/holes.hpp"

#include "edge/wire_builder.hpp"
#include "runtime/watch.hpp"
#include "wrap/sheet.hpp"

#include <TopoDS.hxx>

#include <set>

namespace shapespline::detail {
namespace {

bool isSharpRim(const Coedge& start) {
  const Coedge* coedge = &start;
  do {
    if (isSharp(*coedge))
      return true;
    coedge = coedge->next;
  } while (coedge != &start);
  return false;
}

/// The place of the sketch whose image is a point, by Gauss and Newton's method from a place nearby. None if
/// the map does not reach that point from there.
std::optional<Uv> sourceOf(const SketchMap& sketchMap, const Vec& point, Uv place, double size) {
  constexpr int mostSteps = 20;
  constexpr double longestStep = 0.2; // of the sketch's size
  const double small = 1e-5 * size;   // A rim is far larger.
  try {
    for (int count = 0; count < mostSteps; ++count) {
      const std::array images{sketchMap(place), sketchMap(place + Uv(small, 0)),
                              sketchMap(place + Uv(0, small))};
      if (std::any_of(images.begin(), images.end(),
                      [](const Image& image) { return image.geometry == nullptr; }))
        return std::nullopt;
      const Vec miss = point - images[0].point;
      if (miss.Modulus() < small)
        return place;
      const Vec x = (images[1].point - images[0].point) / small;
      const Vec y = (images[2].point - images[0].point) / small;
      const Vec normal = x ^ y;
      const Uv step =
          Uv((miss ^ y).Dot(normal), (x ^ miss).Dot(normal)) / std::max(normal.SquareModulus(), tiny);
      if (step.Modulus() < small / 10)
        return std::nullopt;
      place += step / std::max(1.0, step.Modulus() / (longestStep * size));
    }
  } catch (const Error& error) { // The map folds there, so that is beyond the sketch.
    if (error.code() != ErrorCode::NoSolution)
      throw;
  }
  return std::nullopt;
}

TopoDS_Wire rimOf(const Part& part, const Coedge& start) {
  WireBuilder wire;
  const Coedge* coedge = &start;
  do {
    const TopAbs_Orientation way = coedge->start < coedge->end ? TopAbs_FORWARD : TopAbs_REVERSED;
    wire.add(TopoDS::Edge(part.edge(coedge->edge).EmptyCopied().Oriented(way)), coedge->next == &start);
    coedge = coedge->next;
  } while (coedge != &start);
  return wire.wire();
}

} // namespace

bool Holes::passes(PassedHoles passed, const Coedge& coedge) const {
  if (!coedge.hole || passed != PassedHoles::Sharp)
    return coedge.hole && passed == PassedHoles::All;
  const std::lock_guard lock(mutex_);
  const auto [known, isNew] = sharp_.try_emplace({coedge.partFace, *coedge.hole});
  if (isNew)
    known->second = isSharpRim(coedge);
  return known->second;
}

EnclosedHoles findEnclosedHoles(const Part& part, const Sketch& sketch, const SketchMap& sketchMap,
                                const std::vector<Correspondence>& known,
                                const std::function<bool(const Coedge&)>& isUncrossedHole) {
  const double size = (sketch.box().high - sketch.box().low).Modulus();
  double radius = 0; // No place of the sketch is farther from its origin, which is the first that is known.
  for (const Uv& corner : {sketch.box().low, sketch.box().high})
    radius = std::max({radius, std::abs(corner.X()), std::abs(corner.Y())});
  radius *= std::sqrt(2.0);

  EnclosedHoles holes;
  const auto examine = [&](const Coedge& coedge) {
    stopIfCancelled();
    const Vec point = darbouxFrameAt({&coedge, 0.5}).point;
    if ((point - known.front().point).Modulus() > radius || !isUncrossedHole(coedge))
      return;
    const auto nearest = std::min_element(known.begin(), known.end(), [&](const auto& a, const auto& b) {
      return (a.point - point).SquareModulus() < (b.point - point).SquareModulus();
    });
    const std::optional<Uv> place = sourceOf(sketchMap, point, nearest->place, size);
    if (!place || !sketch.holds(*place))
      return;
    // A sketch that starts in a bore comes out over its rim, and does not go round it.
    constexpr double justBefore = 0.999;
    if (sketchMap(*place * justBefore).geometry != &coedge.partFace->geometry())
      return;
    holes.any = true;
    if (coedge.twin() != nullptr)
      holes.rims.push_back(rimOf(part, coedge));
  };
  const std::size_t component = part.componentOf(sketchMap({}).geometry->partFace->index());
  part.visitFacesNear(known.front().point, [&](std::size_t face) {
    std::set<std::size_t> seen;
    if (part.face(face).NbChildren() > 1 && part.componentOf(face) == component)
      for (const Coedge& coedge : part.partFace(face).coedges())
        if (coedge.hole && seen.insert(*coedge.hole).second)
          examine(coedge);
    return radius;
  });
  return holes;
}

} // namespace shapespline::detail
