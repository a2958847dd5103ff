#include <shapespline/make_wire.hpp>

#include "common/fail.hpp"
#include "edge/wire_builder.hpp"

#include <BRep_Builder.hxx>
#include <Precision.hxx>

#include <vector>

namespace shapespline {
using namespace detail;

namespace {

/// The stretches between knots of full multiplicity. Cutting each out with `Segment` would copy the
/// whole curve once a corner.
std::vector<Handle(Geom_BSplineCurve)> smoothParts(Handle(Geom_BSplineCurve) curve) {
  const int degree = curve->Degree();
  const auto isCorner = [&](int knot) { return curve->Multiplicity(knot) >= degree; };
  bool cornered = curve->IsPeriodic() && isCorner(1);
  for (int knot = 2; knot < curve->NbKnots(); ++knot)
    cornered = cornered || isCorner(knot);
  if (!cornered)
    return {curve};
  if (curve->IsPeriodic() || curve->Multiplicity(1) <= degree ||
      curve->Multiplicity(curve->NbKnots()) <= degree) {
    curve = Handle(Geom_BSplineCurve)::DownCast(curve->Copy());
    curve->Segment(curve->FirstParameter(), curve->LastParameter(), 0);
  }
  std::vector<Handle(Geom_BSplineCurve)> parts;
  for (int first = 1, last = 2, pole = 1; last <= curve->NbKnots(); ++last) {
    if (!isCorner(last))
      continue;
    NCollection_Array1<int> multiplicities(first, last);
    int count = -degree - 1;
    for (int knot = first; knot <= last; ++knot)
      count += multiplicities(knot) = knot == first || knot == last ? degree + 1 : curve->Multiplicity(knot);
    NCollection_Array1<double> weights(1, count);
    for (int i = 0; i < count; ++i)
      weights(i + 1) = curve->Weight(pole + i);
    parts.emplace_back(new Geom_BSplineCurve({curve->Poles()(pole), 1, count}, weights,
                                             {curve->Knots()(first), first, last}, multiplicities, degree));
    pole += count - 1;
    first = last;
  }
  return parts;
}

} // namespace

TopoDS_Wire makeWire(const Handle(Geom_BSplineCurve)& curve) {
  if (curve.IsNull())
    fail(ErrorCode::InvalidGeometry, "the curve is null");
  return guarded([&] {
    const bool closed = curve->StartPoint().Distance(curve->EndPoint()) <= Precision::Confusion();
    const std::vector<Handle(Geom_BSplineCurve)> parts = smoothParts(curve);
    WireBuilder wire;
    for (const auto& part : parts) {
      TopoDS_Edge edge;
      BRep_Builder().MakeEdge(edge, part, Precision::Confusion());
      wire.add(edge, closed && &part == &parts.back());
    }
    return wire.wire();
  });
}

} // namespace shapespline
