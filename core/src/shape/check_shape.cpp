#include <shapespline/check_shape.hpp>

#include "model/find_parameters.hpp"
#include "runtime/fail.hpp"
#include "runtime/parallel.hpp"
#include "shape/judge.hpp"
#include "shape/measure.hpp"

#include <GeomAdaptor_Curve.hxx>

namespace shapespline {
namespace detail {
namespace {

/// The parameter of each kept point, and on a closed curve that of the return.
std::vector<double> parametersOn(const Handle(Geom_BSplineCurve)& curve, const Layout& layout,
                                 const std::vector<Vec>& points, const CheckOptions& options) {
  const double first = curve->FirstParameter();
  const double last = curve->LastParameter();
  const bool loops = curve->StartPoint().Distance(curve->EndPoint()) <= options.tolerance;
  if (options.closed && !loops)
    fail(ErrorCode::InvalidGeometry, "the points are closed but the curve is not: its ends are ",
         curve->StartPoint().Distance(curve->EndPoint()), " apart");
  if (!options.parameters.empty())
    return givenParameters(layout, options.parameters, first, last, loops);

  const GeomAdaptor_Curve adaptor(curve);
  Track track{{first}, options.closed || curve->IsPeriodic(), [&](double t) {
                gp_Pnt point;
                gp_Vec velocity;
                adaptor.D1(t, point, velocity);
                return Jet<Vec>{point.XYZ(), velocity.XYZ(), {}};
              }};
  std::copy_if(curve->Knots().begin(), curve->Knots().end(), std::back_inserter(track.breaks),
               [&](double knot) { return knot > first && knot <= last; });
  return findParameters(track, points, options.closed, options.tolerance);
}

ShapeReport check(Handle(Geom_BSplineCurve) curve, Points points, const CheckOptions& options) {
  requirePositive(options.tolerance, "the tolerance");
  requireValid(options.limits);
  for (int i = 1; i <= curve->NbPoles(); ++i)
    if (!isFinite(curve->Pole(i).XYZ()) || !std::isfinite(curve->Weight(i)))
      fail(ErrorCode::NotFinite, "the curve has a pole that is not finite: ", curve->Pole(i).XYZ());
  const Layout layout(points, options.closed, options.tolerance);
  std::vector<Vec> places;
  for (std::size_t i = 0; i < layout.count(); ++i)
    places.push_back(points[layout.input(i)].XYZ());

  const std::vector<double> found = parametersOn(curve, layout, places, options);
  std::vector<double> t = found;
  if (found.back() < found.front()) {
    std::for_each(t.begin(), t.end(), [&](double& value) { value = curve->ReversedParameter(value); });
    curve = Handle(Geom_BSplineCurve)::DownCast(curve->Reversed());
  }
  const std::vector<gp_Pnt> kept(places.begin(), places.end());
  const Section whole{0, layout.spans(), layout.closed(), {}};
  const Run run{whole, layout, kept.data(), t.data()};
  const Judge judge(*curve, run, options.monotone, options.limits, options.tolerance);

  std::vector<SpanShape> spans(run.spans());
  forBlocks(spans.size(), 256, [&](std::size_t begin, std::size_t end) {
    Pieces before = run.isEnd(begin) ? Pieces() : judge.piecesOf(run.previous(begin));
    for (std::size_t span = begin; span < end; ++span) {
      Pieces pieces = judge.piecesOf(span);
      SpanShape& shape = spans[span] = judge.measure(span, pieces);
      measureFairness(pieces, before.empty() ? nullptr : &before.back(), shape);
      shape.index = layout.inputSpan(span);
      shape.first = found[span];
      shape.last = found[span + 1];
      before = std::move(pieces);
    }
  });
  return summarise(std::move(spans), layout.inputCount());
}

Handle(Geom_BSplineCurve) lifted(const Geom2d_BSplineCurve& curve) {
  NCollection_Array1<gp_Pnt> poles(1, curve.NbPoles());
  NCollection_Array1<double> weights(1, curve.NbPoles());
  for (int i = 1; i <= curve.NbPoles(); ++i) {
    poles(i).SetCoord(curve.Pole(i).X(), curve.Pole(i).Y(), 0);
    weights(i) = curve.Weight(i);
  }
  return new Geom_BSplineCurve(poles, weights, curve.Knots(), curve.Multiplicities(), curve.Degree(),
                               curve.IsPeriodic());
}

} // namespace
} // namespace detail

ShapeReport checkShape(const Handle(Geom_BSplineCurve)& curve, Points points, const CheckOptions& options) {
  return checkShape(curve, points, options, {});
}

ShapeReport checkShape(const Handle(Geom2d_BSplineCurve)& curve, Points2d points,
                       const CheckOptions& options) {
  return checkShape(curve, points, options, {});
}

ShapeReport checkShape(const Handle(Geom_BSplineCurve)& curve, Points points, const CheckOptions& options,
                       const Message_ProgressRange& progress) {
  if (curve.IsNull())
    detail::fail(ErrorCode::InvalidGeometry, "the curve is null");
  return detail::guarded(progress, [&] { return detail::check(curve, points, options); });
}

ShapeReport checkShape(const Handle(Geom2d_BSplineCurve)& curve, Points2d points, const CheckOptions& options,
                       const Message_ProgressRange& progress) {
  if (curve.IsNull())
    detail::fail(ErrorCode::InvalidGeometry, "the curve is null");
  return detail::guarded(
      progress, [&] { return detail::check(detail::lifted(*curve), detail::inSpace(points), options); });
}

} // namespace shapespline
