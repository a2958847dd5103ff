#include "wrap/sheet.hpp"

#include "part/locate_on_part.hpp"
#include "part/star.hpp"
#include "trim/chain_sums.hpp"

#include <set>

namespace shapespline::detail {
namespace {

/// Faces whose normals differ by less are meant to be tangent.
constexpr double leastFold = 0.05;

bool isRimOfHole(const Coedge& start) {
  ChainSums rim;
  const Coedge* coedge = &start;
  do {
    rim.add(SurfaceEvaluator(coedge->partFace->geometry()),
            [&](double fraction) { return coedge->place(fraction); });
    for (coedge = coedge->next; coedge->twin() != nullptr;)
      coedge = coedge->twin()->next;
  } while (coedge != &start);
  return rim.flatness() < -leastFlatness;
}

} // namespace

bool isSharp(const Coedge& coedge) {
  const EdgePoint middle{&coedge, 0.5};
  return coedge.twin() == nullptr ||
         (darbouxFrameAt(middle).normal - darbouxFrameAt(middle.opposite()).normal).Modulus() > leastFold;
}

std::vector<TopoDS_Face> sheetOf(const PartFace& start) {
  std::vector<const PartFace*> found{&start};
  std::set<std::size_t> numbers{start.index()};
  for (std::size_t k = 0; k < found.size(); ++k)
    for (const Coedge& coedge : found[k]->coedges())
      if (!isSharp(coedge) && numbers.insert(coedge.twin()->partFace->index()).second)
        found.push_back(coedge.twin()->partFace);
  std::vector<TopoDS_Face> faces;
  faces.reserve(numbers.size());
  for (const std::size_t number : numbers)
    faces.push_back(start.part().face(number));
  return faces;
}

bool endsAtHoles(const Part& sheet, const SurfaceCurve& curve) {
  const auto isAtHole = [&](double parameter) {
    const CurvePoint end = curve.exact.evaluate(parameter);
    const FaceGeometry& geometry = sheet.partFace(sheet.numberOf(end.face)).geometry();
    const Site site =
        siteNear(geometry, geometry.imageNear(end.uv.XY(), geometry.box.middle()), geometry.pickDistance());
    return site.star && !site.star->closed && isRimOfHole(*site.star->wedges.front().edgePoint.coedge);
  };
  return curve.wire.Closed() ||
         (isAtHole(curve.curve->FirstParameter()) && isAtHole(curve.curve->LastParameter()));
}

} // namespace shapespline::detail
