// Chooses the map and the rule for holes, lays the sketch out, and completes the decal's boundary.
#include <shapespline/wrap.hpp>

#include "model/layout.hpp"
#include "runtime/fail.hpp"
#include "wrap/closing.hpp"
#include "wrap/sheet.hpp"
#include "wrap/sketch_plane.hpp"
#include "wrap/wrapping.hpp"

#include <Message_ProgressScope.hxx>

namespace shapespline {
namespace detail {
namespace {

/// The stretch is measured at the sketch's edges, and may be this much more or less within them.
constexpr double stretchMargin = 1.25;

/// Whether an error says that the sketch does not fit where it is put.
bool isMisfit(const Error& error) {
  return error.code() == ErrorCode::NoSolution || error.code() == ErrorCode::LeavesSurface;
}

/// Some places on the sketch's chains.
std::vector<Uv> probesOf(const Sketch& sketch) {
  constexpr std::size_t most = 32;
  std::vector<Uv> all;
  for (const Chain& chain : sketch.chains())
    for (const SketchEdge& edge : chain.edges)
      for (const double fraction : {0.0, 1.0 / 3, 2.0 / 3})
        all.push_back(edge.curve->Value(edge.first + fraction * (edge.last - edge.first)).XY());
  std::vector<Uv> some;
  for (std::size_t k = 0; k < all.size(); k += 1 + all.size() / most)
    some.push_back(all[k]);
  return some;
}

std::vector<TopoDS_Face> facesOf(const Part& part) {
  std::vector<TopoDS_Face> faces;
  for (std::size_t face = 0; face < part.faceCount(); ++face)
    faces.push_back(part.face(face));
  return faces;
}

/// Calls `lay` with the first rule for holes under which the sketch fits, and leaves no hole behind it.
template <class Lay>
auto withHolesPassed(const Wrapping& wrapping, AtHoles atHoles, const Lay& lay) {
  if (atHoles != AtHoles::Default)
    return lay(atHoles == AtHoles::GoAcross ? PassedHoles::All : PassedHoles::None);
  const Holes& holes = wrapping.holes();
  for (const PassedHoles passed : {PassedHoles::None, PassedHoles::Sharp}) {
    if (passed == PassedHoles::None && wrapping.startsOverHole())
      continue;
    holes.isEntered = holes.isGoneBehind = false;
    try {
      if (auto result = lay(passed); !holes.isGoneBehind)
        return result;
    } catch (const Error& error) {
      if (!isMisfit(error) || !holes.isEntered)
        throw;
    }
  }
  return lay(PassedHoles::All);
}

/// A face counts as a part, so that a sketch is seen to leave it.
class Placing {
public:
  Placing(const Support& support, const WrapOptions& options)
      : support_(Prepared::asPart(support)), atHoles_(support.atHoles()), options_(options) {
    requirePositive(options.tolerance, "the tolerance");
    ground_ = Prepared::groundOf(support_, options.tolerance);
  }

  [[nodiscard]] WrapResult place(const TopoDS_Shape& shape, const Message_ProgressRange& progress) const {
    Message_ProgressScope scope(progress, "Wrapping", 2, true);
    const TopoDS_Shape flat = withoutDepth(shape);
    const std::optional<gp_Ax3> plane = planeOf(flat);
    if (options_.along && !options_.at) { // It is taken as it lies in space.
      const gp_Ax3 view = viewOf(options_);
      const bool isSeen = plane && std::abs(plane->Direction().Dot(view.Direction())) > grazing;
      return project({flat, view}, isSeen ? *plane : view, scope);
    }
    if (!plane)
      fail(ErrorCode::InvalidGeometry,
           "the sketch is not flat: it must lie in the xy plane, or in one other");
    const Sketch sketch(flat, *plane);
    return options_.along ? project(sketch, viewOf(options_), scope) : wrapOn(sketch, scope);
  }

  [[nodiscard]] std::vector<gp_Pnt> place(Points points) const {
    if (options_.clip)
      fail(ErrorCode::UnsupportedOption, "points cannot be clipped");
    std::optional<Projection> projection;
    if (options_.along)
      projection.emplace(ground_, options_, viewOf(options_));
    std::vector<Uv> places;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Vec& point = points[i].XYZ();
      requireFinite(point, i);
      if (options_.at && std::abs(point.Z()) > options_.tolerance)
        fail(ErrorCode::InvalidGeometry, "point ", Index{i}, " ", point, " does not lie in the xy plane");
      places.push_back(projection && !options_.at ? projection->placeOf(point) : drop(point));
    }
    const auto imagesBy = [&](const SketchMap& sketchMap) {
      std::vector<gp_Pnt> images;
      for (const Uv& place : places) {
        stopIfCancelled();
        const Image image = sketchMap(place);
        if (image.geometry == nullptr)
          fail(ErrorCode::LeavesSurface, "point ", Index{images.size()}, " ", points[images.size()].XYZ(),
               " is placed off the faces");
        images.emplace_back(image.point);
      }
      return images;
    };
    if (projection)
      return imagesBy(projection->map());
    const Wrapping wrapping(ground_, options_, places);
    return withHolesPassed(wrapping, atHoles_,
                           [&](PassedHoles passed) { return imagesBy(wrapping.map(passed)); });
  }

private:
  /// `area` is the sketch's, in the plane that its stretch is measured from.
  static WrapResult resultOf(const Sketch& sketch, const LaidSketch& laid, double area) {
    if (laid.curves.empty())
      fail(ErrorCode::LeavesSurface,
           laid.clipped ? "the whole sketch misses the faces" : "the sketch has no length");
    WrapResult result;
    for (const LaidCurve& own : laid.curves) {
      result.curves.push_back(own.curve);
      result.wires.push_back(own.curve.wire);
    }
    result.deviation = laid.deviation;
    result.leastStretch = laid.leastStretch;
    result.greatestStretch = laid.greatestStretch;
    result.clipped = laid.clipped || !laid.crossedHoles.empty();
    if (laid.overlap)
      result.overlap = *laid.overlap;
    if (const std::optional<Vec>& gap = sketch.gap())
      result.gap = *gap;
    const std::vector<Chain>& chains = sketch.chains();
    if (std::all_of(chains.begin(), chains.end(), std::mem_fn(&Chain::closed))) {
      result.leastArea = result.clipped ? 0 : area * square(std::min(1.0, laid.leastStretch) / stretchMargin);
      result.greatestArea = area * square(std::max(1.0, laid.greatestStretch) * stretchMargin);
    }
    return result;
  }

  WrapResult wrapOn(const Sketch& sketch, Message_ProgressScope& scope) const {
    const Wrapping wrapping(ground_, options_, probesOf(sketch));
    try {
      return wrapPastHoles(sketch, wrapping, scope);
    } catch (const Error& error) {
      if (std::optional<WrapResult> result =
              isMisfit(error) ? wrapOnSheet(sketch, wrapping.originFace()) : std::nullopt)
        return std::move(*result);
      throw;
    }
  }

  /// Clipped to the smooth faces round its origin. None if more than holes would be left out, and that is
  /// not asked for. If it tears or folds even so, that is the error to give, since no clipping would help.
  [[nodiscard]] std::optional<WrapResult> wrapOnSheet(const Sketch& sketch, const FaceGeometry& start) const {
    if (!ground_.part || (atHoles_ == AtHoles::GoRound && !options_.clip))
      return std::nullopt;
    const std::vector<TopoDS_Face> faces = sheetOf(*start.partFace);
    const Ground sheet = Prepared::groundOf(faces, options_.tolerance);
    WrapOptions clipping = options_;
    clipping.clip = true;
    clipping.maxDistance = options_.maxDistance.value_or(usualMove * ground_.part->size());
    try {
      const Wrapping wrapping(sheet, clipping, {});
      const LaidSketch laid = layOut(sheet, sketch, wrapping.map(PassedHoles::None), clipping, {});
      const auto isCutByHoles = [&](const LaidCurve& own) {
        return own.isOfLoop && endsAtHoles(*sheet.part, own.curve);
      };
      if (!options_.clip && laid.clipped &&
          (laid.losesChain || !std::all_of(laid.curves.begin(), laid.curves.end(), isCutByHoles)))
        return std::nullopt;
      WrapResult result = resultOf(sketch, laid, sketch.area());
      result.clipped = true;
      result.facing = faces;
      result.leastArea = 0;
      return result;
    } catch (const Error& error) {
      if (error.code() == ErrorCode::Cancelled || error.code() == ErrorCode::NoSolution)
        throw;
      return std::nullopt;
    }
  }

  WrapResult wrapPastHoles(const Sketch& sketch, const Wrapping& wrapping,
                           Message_ProgressScope& scope) const {
    return withHolesPassed(wrapping, atHoles_, [&](PassedHoles passed) {
      LaidSketch laid = layOut(ground_, sketch, wrapping.map(passed), options_, scope.Next());
      WrapResult result = resultOf(sketch, laid, sketch.area());
      if (!ground_.part || sketch.area() == 0 || atHoles_ == AtHoles::GoRound ||
          wrapping.holes().isGoneBehind)
        return result;
      // A small hole may lie between the geodesics that were traced, so sharp ones are looked for in any
      // case.
      const PassedHoles left = std::max(passed, PassedHoles::Sharp);
      const SketchMap sketchMap = wrapping.map(left);
      laid.known.insert(laid.known.begin(), {{}, sketchMap({}).point});
      const EnclosedHoles holes =
          findEnclosedHoles(*ground_.part, sketch, sketchMap, laid.known, [&](const Coedge& coedge) {
            return laid.crossedHoles.count({coedge.partFace, coedge.hole.value_or(0)}) == 0 &&
                   wrapping.holes().passes(left, coedge);
          });
      result.wires.insert(result.wires.end(), holes.rims.begin(), holes.rims.end());
      result.clipped = result.clipped || !holes.rims.empty();
      result.leastArea = holes.any || passed != PassedHoles::None ? 0 : result.leastArea;
      return result;
    });
  }

  WrapResult project(const Sketch& sketch, const gp_Ax3& plane, Message_ProgressScope& scope) const {
    const Projection projection(ground_, options_, plane);
    const double area = sketch.area() / std::abs(plane.Direction().XYZ().Dot(projection.eye()));
    LaidSketch laid;
    try {
      laid = layOut(ground_, sketch, projection.map(), options_, scope.Next());
    } catch (const Error& error) {
      if (std::optional<WrapResult> result =
              isMisfit(error) ? projectAcrossHoles(sketch, plane, area) : std::nullopt)
        return std::move(*result);
      throw;
    }
    WrapResult result = resultOf(sketch, laid, area);
    if (!ground_.part)
      return result;
    // Within the outline there may be holes, and steep faces.
    if (laid.faces.size() > 1 || laid.sample.geometry->face.NbChildren() > 1)
      result.leastArea = 0;
    if (result.greatestArea && (result.leastArea == 0 || !laid.sample.geometry->isDevelopable()))
      result.greatestArea = infinity;
    if (laid.isTorn && sketch.area() > 0) {
      result.wires = closedBoundaryOf(support_, ground_, sketch, projection, options_);
      for (const LaidCurve& own : laid.curves)
        if (!own.isOfLoop)
          result.wires.push_back(own.curve.wire);
      result.facing = facesOf(*ground_.part);
    } else if (result.clipped) {
      result.facing = projection.facesTurnedLike(laid.sample);
    }
    return result;
  }

  /// Onto the faces without their inner wires, and without what lies beyond those. None if it does not fit
  /// there either.
  [[nodiscard]] std::optional<WrapResult> projectAcrossHoles(const Sketch& sketch, const gp_Ax3& plane,
                                                             double area) const {
    if (!ground_.part || options_.clip || atHoles_ == AtHoles::GoRound)
      return std::nullopt;
    const Ground filled = Prepared::groundOf({support_, AtHoles::GoAcross}, options_.tolerance);
    const Projection projection(filled, options_, plane);
    std::set<std::size_t> tried;
    for (const Uv& probe : probesOf(sketch))
      try {
        const FaceGeometry* geometry = projection.map()(probe).geometry;
        if (geometry == nullptr)
          return std::nullopt;
        const std::size_t face = geometry->partFace->index();
        if (const std::size_t component = filled.part->componentOf(face);
            filled.part->face(face).NbChildren() > 1 && tried.insert(component).second) {
          WrapResult result =
              resultOf(sketch, layOut(filled, sketch, projection.map(component), options_, {}), area);
          result.clipped = true;
          result.facing = facesOf(*ground_.part);
          result.leastArea = 0;
          if (result.greatestArea)
            result.greatestArea = infinity;
          return result;
        }
      } catch (const Error& error) {
        if (!isMisfit(error))
          throw;
      }
    return std::nullopt;
  }

  Support support_;
  AtHoles atHoles_;
  const WrapOptions& options_;
  Ground ground_;
};

} // namespace
} // namespace detail

using namespace detail;

WrapResult wrap(const Support& support, const TopoDS_Shape& sketch, const WrapOptions& options,
                const Message_ProgressRange& progress) {
  return guarded(progress, [&] { return Placing(support, options).place(sketch, progress); });
}

std::vector<gp_Pnt> wrapPoints(const Support& support, Points points, const WrapOptions& options,
                               const Message_ProgressRange& progress) {
  return guarded(progress, [&] { return Placing(support, options).place(points); });
}

} // namespace shapespline
