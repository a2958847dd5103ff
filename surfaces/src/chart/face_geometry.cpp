#include "chart/face_geometry.hpp"

#include "chart/surface_evaluator.hpp"
#include "runtime/fail.hpp"

#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <GeomConvert.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Precision.hxx>
#include <gp_Cone.hxx>

namespace shapespline::detail {
namespace {

/// A line of the chart is a pole if it is smaller in space than this fraction of the face. One that the face
/// marks by a degenerate edge may be larger, and is the same as another within as much of the chart.
constexpr double exactPole = sameParameter;
constexpr double markedPole = 1e-4;

/// The radii of a pole are taken this fraction of the chart from it, and corrected for their bending. It is
/// smooth if they are then within this angle of one plane.
constexpr double radiusStep = 10 * besidePole;
constexpr double flatPole = 1e-6;

std::pair<double, double> boundsOf(const Geom_Surface& surface, std::size_t axis) {
  std::array<double, 4> bounds{};
  surface.Bounds(bounds[0], bounds[1], bounds[2], bounds[3]);
  const auto endless = [](double x) { return Precision::IsInfinite(x) ? std::copysign(infinity, x) : x; };
  return {endless(bounds[2 * axis]), endless(bounds[2 * axis + 1])};
}

std::vector<double> intervalsOf(const GeomAdaptor_Surface& adaptor, std::size_t axis,
                                GeomAbs_Shape continuity) {
  NCollection_Array1<double> ends(
      1, 1 + (axis == 0 ? adaptor.NbUIntervals(continuity) : adaptor.NbVIntervals(continuity)));
  if (axis == 0)
    adaptor.UIntervals(ends, continuity);
  else
    adaptor.VIntervals(ends, continuity);
  return {&ends.First() + 1, &ends.Last()};
}

/// The inner knots. OCCT's intervals leave out those at which a B-spline is C4 or more, and each needs its
/// patch.
std::vector<double> knotsOf(const Geom_BSplineSurface& surface, std::size_t axis) {
  const auto [first, last] = boundsOf(surface, axis);
  const double same = sameParameter * (last - first);
  std::vector<double> knots;
  for (const double knot : axis == 0 ? surface.UKnots() : surface.VKnots())
    if (knot > (knots.empty() ? first : knots.back()) + same && knot < last - same)
      knots.push_back(knot);
  return knots;
}

/// The same surface with the same parameters: not trimmed, and elementary if it is an offset of such a one.
/// OCCT's adaptor offsets along the basis's normal, which a cone does not have at its apex.
Handle(Geom_Surface) plainestForm(const Handle(Geom_Surface)& surface) {
  if (const auto trimmed = Handle(Geom_RectangularTrimmedSurface)::DownCast(surface))
    return plainestForm(trimmed->BasisSurface());
  if (const auto offset = Handle(Geom_OffsetSurface)::DownCast(surface))
    if (const Handle(Geom_Surface) equivalent = offset->Surface())
      return plainestForm(equivalent);
  return surface;
}

} // namespace

FaceGeometry::FaceGeometry(const Support& support, double closeness, const PartFace* holder)
    : face(support.face()), partFace(holder), owner(support.surface()), tolerance(closeness) {
  if (!face.IsNull())
    owner = BRep_Tool::Surface(face, location);
  if (owner.IsNull())
    fail(ErrorCode::InvalidGeometry, "the surface, the face or the shape is null");
  if (!face.IsNull()) {
    boundary = Boundary(face);
    looseness = std::max({BRep_Tool::Tolerance(face), BRep_Tool::MaxTolerance(face, TopAbs_EDGE),
                          BRep_Tool::MaxTolerance(face, TopAbs_VERTEX)});
    orientation = face.Orientation() == TopAbs_REVERSED ? -1 : 1;
    sense = partFace != nullptr ? orientation : 1;
  }
  surface = plainestForm(owner);
  type = GeomAdaptor_Surface(surface).GetType();
  describeAxis(0, !boundary.empty());
  describeAxis(1, !boundary.empty());
  prepareEvaluation();

  const SurfaceEvaluator evaluator(*this);
  Bnd_Box extent;
  for (int i = 0; i < 25; ++i) {
    const auto [row, column] = std::div(i, 5);
    const Uv uv = box.low + Uv(box.width(0) * row / 4, box.width(1) * column / 4);
    const Frame frame = evaluator.frame(uv);
    if (!isFinite(frame.point))
      fail(ErrorCode::NotFinite, "the surface is not finite");
    extent.Add(gp_Pnt(frame.point));
    // Some systems put a cylinder's origin half a kilometre away, so that v has few digits left.
    const double charted = isElementary() ? std::abs(uv.Y()) * frame.dv.Modulus() : 0;
    rounding = std::max(rounding, epsilon * std::max(largestCoordinate(frame.point), charted / 4));
  }
  size = std::sqrt(extent.SquareExtent());
  findPoles();
  endAtPoles(0);
  endAtPoles(1);
}

void FaceGeometry::prepareEvaluation() {
  const std::size_t cells = (axes[0].lines.size() + 1) * (axes[1].lines.size() + 1);
  if (isElementary())
    elementary.emplace(GeomAdaptor_Surface(surface), location.Transformation());
  else if (type == GeomAbs_BSplineSurface)
    patches.emplace(Handle(Geom_BSplineSurface)::DownCast(surface), location.Transformation(), cells);
  else if (type == GeomAbs_BezierSurface)
    patches.emplace(GeomConvert::SurfaceToBSplineSurface(surface), location.Transformation(), cells);
}

void FaceGeometry::describeAxis(std::size_t axis, bool isFace) {
  Axis& a = axes[axis];
  const auto [first, last] = boundsOf(*surface, axis);
  a.first = first;
  a.last = last;
  auto [low, high] = isFace ? std::pair(at(boundary.box().low, axis), at(boundary.box().high, axis))
                            : boundsOf(*owner, axis);
  const auto isSeam = [&](const UvBox& side) {
    return side.width(axis) * boundary.box().width(1 - axis) <=
           side.width(1 - axis) * boundary.box().width(axis);
  };
  const auto seam = std::find_if(boundary.seams().begin(), boundary.seams().end(), isSeam);
  const bool hasSeam = seam != boundary.seams().end();
  const bool full =
      std::isfinite(last - first) && high - low >= (hasSeam ? 0.99 : 1 - sameParameter) * (last - first);
  a.periodic = axis == 0 ? surface->IsUPeriodic() : surface->IsVPeriodic();
  a.wraps = full && (a.periodic || hasSeam || (axis == 0 ? surface->IsUClosed() : surface->IsVClosed()));
  a.period = a.wraps || a.periodic ? last - first : 0;
  a.seam = a.periodic ? low : first;
  if (a.periodic && hasSeam) // The box may be wider than the period, where other edges overshoot.
    a.seam = at(seam->low, axis) - a.wholePeriods(at(seam->low, axis) - low);
  if (a.period == 0 || (!isFace && !a.wraps)) {
    a.low = isFace ? std::min(first, low) : low;
    a.high = isFace ? std::max(last, high) : high;
  }

  const GeomAdaptor_Surface adaptor(surface);
  const auto spline = Handle(Geom_BSplineSurface)::DownCast(surface);
  a.lines = spline.IsNull() ? intervalsOf(adaptor, axis, GeomAbs_CN) : knotsOf(*spline, axis);
  const std::vector<double> creases = intervalsOf(adaptor, axis, GeomAbs_C2);
  for (const double line : a.lines) {
    const double same = sameParameter * (a.lines.back() - a.lines.front() + std::abs(line));
    const auto crease = std::lower_bound(creases.begin(), creases.end(), line - same);
    a.creased.push_back(crease != creases.end() && *crease <= line + same);
  }
  if (a.period > 0 && !(a.periodic && a.lines.empty() && spline.IsNull())) {
    a.lines.insert(a.lines.begin(), first);
    a.creased.insert(a.creased.begin(), true);
  }
  // Half of the narrower of the cells at its ends. The domain of a trimmed surface may hold few of the knots.
  const auto lowest = std::upper_bound(a.lines.begin(), a.lines.end(), a.low);
  const auto beyond = std::lower_bound(a.lines.begin(), a.lines.end(), a.high);
  const bool knotted = a.period == 0 && lowest < beyond;
  a.margin = knotted ? 0.5 * std::min(*lowest - a.low, a.high - *(beyond - 1)) : 0.2 * (a.high - a.low);

  bounded = bounded && std::isfinite(high - low);
  low = std::isfinite(low) ? low : std::min(high, 1.0) - 2;
  box.low = with(box.low, axis, low);
  box.high = with(box.high, axis, std::isfinite(high) ? high : low + 2);
}

void FaceGeometry::addPole(std::size_t axis, double value, bool certain) {
  const std::size_t around = 1 - axis;
  const auto known = [&](const Pole& pole) {
    return pole.axis == axis && std::abs(pole.value - value) < markedPole * box.width(axis);
  };
  if (!std::isfinite(value) || std::any_of(poles.begin(), poles.end(), known))
    return;
  const SurfaceEvaluator evaluator(*this);
  Pole pole{axis, value, value < at(box.low + box.high, axis) / 2 ? 1.0 : -1.0, {}, 0, axes[around].wraps,
            {}};
  const auto place = [&](int k, double offset) {
    return with(with({}, axis, value + pole.side * offset * box.width(axis)), around,
                at(box.low, around) + box.width(around) * k / 7);
  };
  pole.point = evaluator.point(place(0, 0));
  for (int k = 1; k <= 7 && (certain || pole.gap <= exactPole * size); ++k)
    pole.gap = std::max(pole.gap, (evaluator.point(place(k, 0)) - pole.point).Modulus());
  if (pole.gap > (certain ? markedPole : exactPole) * size)
    return;
  std::array<Vec, 7> radii;
  for (std::size_t k = 0; k < radii.size(); ++k) {
    const Frame frame = evaluator.frame(place(static_cast<int>(k), radiusStep));
    radii[k] = unit(frame.along(axis) -
                    (axis == 0 ? frame.duu : frame.dvv) * (pole.side * radiusStep * box.width(axis)));
    pole.normal += frame.normal();
  }
  pole.normal = unit(radii[0] ^ radii[2]) * signOf((radii[0] ^ radii[2]).Dot(pole.normal));
  for (const Vec& radius : radii)
    pole.smooth =
        pole.smooth && pole.normal.SquareModulus() > 0 && std::abs(radius.Dot(pole.normal)) < flatPole;
  poles.push_back(pole);
}

void FaceGeometry::findPoles() {
  if (type == GeomAbs_Cone) {
    const gp_Cone cone = GeomAdaptor_Surface(surface).Cone();
    addPole(1, -cone.RefRadius() / std::sin(cone.SemiAngle()), true);
  }
  for (std::size_t axis = 0; axis < 2; ++axis)
    if (axes[axis].period == 0) {
      addPole(axis, boundsOf(*surface, axis).first, false);
      addPole(axis, boundsOf(*surface, axis).second, false);
    }
  for (const UvBox& edge : boundary.poles()) {
    const std::size_t axis = edge.width(0) * box.width(1) < edge.width(1) * box.width(0) ? 0 : 1;
    addPole(axis, at(edge.low + edge.high, axis) / 2, true);
  }
}

/// A closed profile that is revolved through its axis covers the surface again beyond each pole, so the
/// domain ends there.
void FaceGeometry::endAtPoles(std::size_t axis) {
  Axis& a = axes[axis];
  const auto isAcross = [&](const Pole& pole) { return pole.axis == axis; };
  if (a.period == 0 || a.wraps || std::none_of(poles.begin(), poles.end(), isAcross))
    return;
  const double room = (a.period - box.width(axis)) / 2;
  a.low = at(box.low, axis) - room;
  a.high = at(box.high, axis) + room;
  for (const Pole& pole : poles)
    if (isAcross(pole))
      (pole.side > 0 ? a.low : a.high) = pole.value;
  std::vector<double> lines;
  std::vector<bool> creased;
  for (long cell = a.cellOf(a.low) + 1; a.line(cell) < a.high; ++cell)
    if (std::min(a.line(cell) - a.low, a.high - a.line(cell)) > sameParameter * a.period) {
      lines.push_back(a.line(cell));
      creased.push_back(a.isCreased(cell));
    }
  a.lines = std::move(lines);
  a.creased = std::move(creased);
  a.margin = a.period = 0;
  prepareEvaluation();
}

const std::vector<FaceGeometry::GridNode>& FaceGeometry::grid() const {
  std::call_once(hasGrid_, [&] {
    const auto steps = [&](std::size_t axis) {
      return std::clamp<std::size_t>(3 * axes[axis].lines.size(), 16, 96);
    };
    const SurfaceEvaluator evaluator(*this);
    grid_.clear();
    for (std::size_t i = 0; i < steps(0); ++i)
      for (std::size_t j = 0; j < steps(1); ++j) {
        const Uv uv = box.low + Uv(box.width(0) * (real(i) + 0.5) / real(steps(0)),
                                   box.width(1) * (real(j) + 0.5) / real(steps(1)));
        grid_.push_back({uv, evaluator.point(uv)});
      }
  });
  return grid_;
}

const Pole& FaceGeometry::poleNearest(const Vec& point) const {
  return *std::min_element(poles.begin(), poles.end(), [&](const Pole& a, const Pole& b) {
    return (a.point - point).SquareModulus() < (b.point - point).SquareModulus();
  });
}

bool FaceGeometry::surelyHolds(const UvBox& bounds) const {
  const UvBox domain{{axes[0].low, axes[1].low}, {axes[0].high, axes[1].high}};
  if (!domain.holds(bounds.low) || !domain.holds(bounds.high) ||
      !std::isfinite(bounds.width(0) + bounds.width(1)))
    return false;
  if (boundary.empty())
    return true;
  const Uv middle = imageNear(bounds.middle(), box.middle());
  const Uv half = (bounds.high - bounds.low) / 2;
  const int lapsU = axes[0].wraps ? 1 : 0;
  const int lapsV = axes[1].wraps ? 1 : 0;
  for (int u = -lapsU; u <= lapsU; ++u)
    for (int v = -lapsV; v <= lapsV; ++v)
      if (const Uv image = middle + Uv(u * axes[0].period, v * axes[1].period);
          !boundary.avoids({image - half, image + half}))
        return false;
  return boundary.encloses(middle);
}

Contact FaceGeometry::surfaceContact(const Uv& uv, const Frame& frame) const {
  Contact result;
  for (std::size_t axis = 0; axis < 2; ++axis)
    for (const auto& [limit, side] : {std::pair(axes[axis].low, 1.0), std::pair(axes[axis].high, -1.0)}) {
      const double inwards = (at(uv, axis) - limit) * side;
      const auto isHere = [&, limit = limit](const Pole& pole) {
        return pole.axis == axis && pole.value == limit;
      };
      if (!std::isfinite(limit) ||
          (inwards > -settled * box.width(axis) && std::any_of(poles.begin(), poles.end(), isHere)))
        continue;
      const double clearance = inwards * across(frame.along(axis), unit(frame.along(1 - axis))).Modulus();
      if (clearance < result.clearance)
        result = {clearance, with(uv, axis, limit), with({}, 1 - axis, 1), 0};
    }
  return result;
}

Contact FaceGeometry::faceContact(const Uv& uv, const Frame& frame) const {
  if (boundary.empty())
    return surfaceContact(uv, frame);
  // The image nearest to the face, and the next nearest along each closed direction.
  const Uv middle = box.middle();
  std::array<Uv, 4> images{imageNear(uv, middle)};
  std::size_t count = 1;
  for (std::size_t axis = 0; axis < 2; ++axis)
    for (std::size_t i = 0, known = count; axes[axis].wraps && i < known; ++i)
      images[count++] =
          images[i] + with({}, axis, std::copysign(axes[axis].period, at(middle - images[0], axis)));
  Contact result = boundary.contact(images.data(), count, frame);
  result.place += uv - images[0];
  return result;
}

} // namespace shapespline::detail
