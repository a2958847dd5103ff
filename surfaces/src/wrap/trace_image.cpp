#include "wrap/trace_image.hpp"

#include "part/part_face.hpp"
#include "runtime/assert.hpp"
#include "runtime/fail.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <GCPnts_AbscissaPoint.hxx>

namespace shapespline::detail {
namespace {

constexpr std::size_t degree = Series::degree;

/// The series may use this fraction of the tolerance. The fit of the B-splines takes 0.4 of it.
constexpr double seriesFraction = 0.2;

/// A step between two samples that is so many times as fast as those beside it may hold a jump.
constexpr double jumpRatio = 4;

/// An edge that takes more is lost in the noise of a part's faces.
constexpr int mostPieces = 2000;

/// A stretch that is off the support is halved so often, in search of something that it crosses.
constexpr int halvingsIfOff = 3;

/// Faces that are meant to be tangent differ by small angles. Paths on the two sides of a vertex then part by
/// up to this fraction of their length.
constexpr double slightTear = 1e-5;

/// Over a smaller fraction of an edge, what will not converge is the noise of inexact faces. It may be as
/// large as their gaps, or this fraction of the way from the sketch's origin.
constexpr double noisyFraction = 1.0 / 200;
constexpr double slightNoise = 1e-7;

struct ImageSample {
  double t = 0;
  Image image;
  const Pole* pole = nullptr;
};

using Samples = std::array<ImageSample, degree + 1>;

class ImageTracer {
public:
  ImageTracer(const TopoDS_Edge& edge, const Sketch& sketch, const SketchMap& sketchMap,
              const WrapOptions& options)
      : sketch_(sketch), sketchMap_(sketchMap), options_(options), curve_(edge),
        reversed_(edge.Orientation() == TopAbs_REVERSED), length_(GCPnts_AbscissaPoint::Length(curve_)) {
    if (!(length_ < Precision::Infinite() / 2))
      fail(ErrorCode::InvalidGeometry, "an edge of the sketch is endless");
  }

  std::vector<ImageSegment> run(double spacing) {
    const std::vector<double> joints = knotsOf(GeomAbs_C2);
    const std::vector<double> knots = knotsOf(GeomAbs_CN);
    ImageSample from = sampleAt(0);
    requireJoined(from, from);
    for (std::size_t k = 1; k < knots.size() && length_ > 0; ++k) {
      broken_ = broken_ || std::binary_search(joints.begin(), joints.end(), from.t);
      const double start = from.t;
      const auto steps = static_cast<std::size_t>((knots[k] - start) / spacing) + 1;
      for (std::size_t step = 1; step <= steps; ++step) {
        const bool isLast = step == steps;
        const ImageSample to =
            sampleAt(isLast ? knots[k] : start + (knots[k] - start) * real(step) / real(steps));
        if (isLast || to.image.geometry != from.image.geometry) {
          pieces_ = 0;
          cover(std::exchange(from, to), to, 0);
        }
      }
    }
    return std::move(segments_);
  }

private:
  [[nodiscard]] std::vector<double> knotsOf(GeomAbs_Shape continuity) const {
    NCollection_Array1<double> ends(1, curve_.NbIntervals(continuity) + 1);
    curve_.Intervals(ends, continuity);
    std::vector<double> knots;
    for (const double end : ends) {
      const double fraction = (end - ends.First()) / (ends.Last() - ends.First());
      knots.push_back(length_ * (reversed_ ? 1 - fraction : fraction));
    }
    std::sort(knots.begin(), knots.end());
    return knots;
  }

  [[nodiscard]] Vec inSketch(double t) const {
    const double done = length_ > 0 ? t / length_ : 0;
    const double fraction = reversed_ ? 1 - done : done;
    return curve_.Value(curve_.FirstParameter() * (1 - fraction) + curve_.LastParameter() * fraction).XYZ();
  }

  [[nodiscard]] ImageSample sampleAt(double t) const {
    ImageSample sample{t, sketchMap_(sketch_.placeOf(inSketch(t)))};
    if (const FaceGeometry* geometry = sample.image.geometry; geometry != nullptr && !geometry->poles.empty())
      sample.pole = SurfaceEvaluator(*geometry).site(sample.image.uv).pole;
    return sample;
  }

  [[nodiscard]] bool isOnePlace(const ImageSample& a, const ImageSample& b) const {
    return b.t - a.t <= settled * length_;
  }

  /// As a fraction of the chart.
  static double stepBetween(const ImageSample& a, const ImageSample& b) {
    const FaceGeometry& geometry = *a.image.geometry;
    const Uv step = geometry.imageNear(b.image.uv, a.image.uv) - a.image.uv;
    return std::hypot(step.X() / geometry.box.width(0), step.Y() / geometry.box.width(1));
  }

  /// For two samples at one place of the sketch. Returns the gap between their images; none if it is
  /// clipped there, at a step.
  std::optional<double> requireJoined(const ImageSample& before, const ImageSample& after) const {
    const Image& a = before.image;
    const Image& b = after.image;
    const Vec place = inSketch(after.t);
    if (a.geometry == nullptr || b.geometry == nullptr) {
      if (!options_.clip)
        fail(ErrorCode::LeavesSurface, "the sketch ", options_.along ? "misses" : "runs off",
             " the faces at its point ", place, a.geometry != nullptr ? text(", beyond ", a.point) : "",
             "; move it, or clip it");
      return 0;
    }
    const double gap = (b.point - a.point).Modulus();
    const double parting = options_.along ? 0 : slightTear * sketch_.placeOf(place).Modulus();
    if (gap <= 4 * (widestGapOf(*a.geometry) + widestGapOf(*b.geometry)) *
                       std::max(a.greatestStretch, b.greatestStretch) +
                   parting)
      return gap;
    if (!options_.along || !options_.clip)
      fail(ErrorCode::NoSolution, "the sketch tears at its point ", place, ", from ", a.point, " to ",
           b.point, options_.along ? ", at a silhouette or a step" : ", behind a sharp vertex or a hole",
           "; move it, or ", options_.clip ? "make it smaller" : "clip it");
    return std::nullopt;
  }

  /// Closes in on the first change of face between two samples.
  void findChange(ImageSample& before, ImageSample& after) const {
    while (!isOnePlace(before, after)) {
      const ImageSample middle = sampleAt((before.t + after.t) / 2);
      (middle.image.geometry != before.image.geometry ? after : before) = middle;
    }
  }

  /// Closes in on a jump or a pole between two samples on one face. Says no if the image is only steep there.
  bool findJump(ImageSample& before, ImageSample& after) const {
    const double leastJump = stepBetween(before, after) / (4 * jumpRatio);
    while (!isOnePlace(before, after) && stepBetween(before, after) > leastJump) {
      const ImageSample middle = sampleAt((before.t + after.t) / 2);
      if (middle.image.geometry != before.image.geometry) {
        after = middle;
        return true;
      }
      if (middle.pole != nullptr)
        before = after = middle;
      else
        (stepBetween(before, middle) > stepBetween(middle, after) ? after : before) = middle;
    }
    return isOnePlace(before, after);
  }

  /// Covers both sides of a break, which lies between `before` and `after`.
  void divide(const ImageSample& from, ImageSample before, ImageSample after, const ImageSample& to,
              int depth) {
    findChange(before, after);
    const std::optional<double> gap = requireJoined(before, after);
    cover(from, before, depth + 1);
    broken_ = true;
    gap_ = std::max(gap_, gap.value_or(0));
    if (!gap)
      segments_.emplace_back().isTear = true;
    cover(after, to, depth + 1);
  }

  static Series::Values valuesOf(const Samples& samples) {
    const FaceGeometry& geometry = *samples[0].image.geometry;
    Series::Values values;
    values[1] = samples[1].image.uv;
    values[0] = geometry.imageNear(samples[0].image.uv, values[1]);
    for (std::size_t k = 2; k <= degree; ++k)
      values[k] = geometry.imageNear(samples[k].image.uv, values[k - 1]);
    // At a pole, the way in says which of its places is meant.
    for (const std::size_t k : {std::size_t{0}, degree})
      if (const Pole* pole = samples[k].pole)
        values[k] = with(Series::implied(values, k > 0), pole->axis, at(values[k], pole->axis));
    return values;
  }

  static double errorOf(const Series& series, const Samples& samples) {
    const SurfaceEvaluator evaluator(*samples[0].image.geometry);
    const Uv error = series.error();
    double worst = 0;
    for (const ImageSample& sample : samples) {
      const Frame frame = evaluator.frame(sample.image.uv);
      worst = std::max(worst, error.X() * frame.du.Modulus() + error.Y() * frame.dv.Modulus());
    }
    return worst;
  }

  [[nodiscard]] double allowedError(const ImageSample& from, const ImageSample& to) const {
    const FaceGeometry& geometry = *from.image.geometry;
    if (to.t - from.t > noisyFraction * length_)
      return seriesFraction * geometry.tolerance + 100 * geometry.rounding;
    return widestGapOf(geometry) / 10 + slightNoise * sketch_.placeOf(inSketch(from.t)).Modulus() +
           100 * geometry.rounding;
  }

  /// A place between the samples that is on another face. If there is none, it notes the holes that it passes
  /// over.
  std::optional<ImageSample> findExcursion(const Series& series, const Samples& samples) {
    std::vector<std::size_t> holes;
    const FaceGeometry& geometry = *samples[0].image.geometry;
    for (std::size_t k = 0; k < degree && geometry.partFace != nullptr; ++k) {
      Jet<Uv> from = series.at(samples[k].t);
      Jet<Uv> to = series.at(samples[k + 1].t);
      const Uv lap = geometry.imageNear(from.value, geometry.box.middle()) - from.value;
      from.value += lap;
      to.value += lap;
      const double width = samples[k + 1].t - samples[k].t;
      const BoundaryCrossings crossings = geometry.partFace->offsetBoundary().crossingsOf(from, to, width);
      for (std::size_t i = 0; i + 1 < crossings.size(); ++i)
        if (const ImageSample sample =
                sampleAt(samples[k].t + width * (crossings[i].fraction + crossings[i + 1].fraction) / 2);
            sample.image.geometry != &geometry)
          return sample;
      for (const BoundaryCrossing& crossing : crossings)
        if (const std::optional<std::size_t>& hole = crossing.edgePoint.coedge->hole)
          holes.push_back(*hole);
    }
    crossedHoles_ = std::move(holes);
    return std::nullopt;
  }

  static std::optional<std::size_t> findFastStep(const Samples& samples) {
    const auto speed = [&](std::size_t k) {
      return k < degree ? stepBetween(samples[k], samples[k + 1]) / (samples[k + 1].t - samples[k].t) : 0;
    };
    for (std::size_t k = 0; k < degree; ++k)
      if (samples[k].pole == nullptr && samples[k + 1].pole == nullptr &&
          speed(k) > jumpRatio * std::max(speed(k - 1), speed(k + 1)))
        return k;
    return std::nullopt;
  }

  void cover(const ImageSample& from, const ImageSample& to, int depth) {
    if (to.t - from.t <= 100 * settled * length_)
      return;
    if (++pieces_ > mostPieces)
      fail(ErrorCode::NoSolution, "the sketch cannot be followed near its point ", inSketch(from.t),
           "; allow a larger tolerance");
    Samples samples;
    for (std::size_t k = 0; k <= degree; ++k) {
      samples[k] = k == 0 ? from : k == degree ? to : sampleAt(from.t + (to.t - from.t) * Series::node(k));
      if (samples[k].image.geometry != from.image.geometry)
        return divide(from, samples[k - 1], samples[k], to, depth);
    }
    if (from.image.geometry == nullptr && depth >= halvingsIfOff)
      return add(samples, std::nullopt, 0);
    if (from.image.geometry != nullptr && coverOnFace(samples, depth))
      return;
    cover(from, samples[degree / 2], depth + 1);
    cover(samples[degree / 2], to, depth + 1);
  }

  /// Says no if the stretch is only too long.
  bool coverOnFace(const Samples& samples, int depth) {
    const ImageSample& from = samples.front();
    const ImageSample& to = samples.back();
    const auto* const pole =
        std::find_if(&samples[1], &to, [](const ImageSample& sample) { return sample.pole != nullptr; });
    if (pole != &to) {
      if (pole->pole != from.pole || pole->pole != to.pole) // Otherwise it is all in the pole.
        divide(from, *pole, *pole, to, depth);
      return true;
    }
    const Series series(from.t, to.t, valuesOf(samples));
    if (const double error = errorOf(series, samples); error <= allowedError(from, to)) {
      if (const std::optional<ImageSample> outside = findExcursion(series, samples))
        divide(from, from, *outside, to, depth);
      else
        add(samples, series, error);
      return true;
    }
    const std::optional<std::size_t> step = findFastStep(samples);
    if (!step)
      return false;
    ImageSample before = samples[*step];
    ImageSample after = samples[*step + 1];
    if (!findJump(before, after))
      return false;
    divide(from, before, after, to, depth);
    return true;
  }

  void add(const Samples& samples, const std::optional<Series>& series, double error) {
    if (std::exchange(broken_, false)) {
      segments_.push_back({samples.front().image});
      segments_.back().from = sketch_.placeOf(inSketch(samples.front().t));
    }
    ImageSegment& segment = segments_.back();
    segment.to = sketch_.placeOf(inSketch(samples.back().t));
    segment.endGrazes = samples.back().image.grazes;
    segment.isTear = segment.isTear || (!series && segment.endGrazes);
    for (const std::size_t hole : std::exchange(crossedHoles_, {}))
      segment.crossedHoles.push_back(hole);
    segment.error = std::max({segment.error, error, std::exchange(gap_, 0)});
    SHAPESPLINE_ASSERT(series.has_value() == (segment.start.geometry != nullptr));
    if (!series)
      return;
    SHAPESPLINE_ASSERT(segment.pieces.empty() || segment.pieces.back().last() <= series->first());
    segment.pieces.push_back(*series);
    for (std::size_t k = 0; k <= degree; ++k) {
      segment.length += k > 0 ? (samples[k].image.point - samples[k - 1].image.point).Modulus() : 0;
      segment.leastStretch = std::min(segment.leastStretch, samples[k].image.leastStretch);
      segment.greatestStretch = std::max(segment.greatestStretch, samples[k].image.greatestStretch);
    }
  }

  const Sketch& sketch_;
  const SketchMap& sketchMap_;
  const WrapOptions& options_;
  BRepAdaptor_Curve curve_;
  bool reversed_;
  double length_;
  std::vector<ImageSegment> segments_;
  std::vector<std::size_t> crossedHoles_; ///< By the piece that is added next.
  bool broken_ = true;                    ///< What follows starts a new segment.
  double gap_ = 0;                        ///< The widest since the last piece.
  int pieces_ = 0;                        ///< That have been tried since the last knot.
};

} // namespace

std::vector<ImageSegment> traceImage(const TopoDS_Edge& edge, const Sketch& sketch,
                                     const SketchMap& sketchMap, const WrapOptions& options, double spacing) {
  return ImageTracer(edge, sketch, sketchMap, options).run(spacing);
}

} // namespace shapespline::detail
