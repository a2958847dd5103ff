#include "wrap/survey.hpp"

#include "part/sheet.hpp"
#include "runtime/fail.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <GCPnts_AbscissaPoint.hxx>

namespace shapespline::detail {
namespace {

constexpr std::size_t degree = Series::degree;

/// The series may use this share of the tolerance. The fit of the B-splines takes 0.4 of it.
constexpr double seriesShare = 0.2;

/// A step between two samples that is so many times as fast as those beside it may hold a jump.
constexpr double jumpRatio = 4;

/// An edge that takes more is lost in the noise of a part's faces.
constexpr int mostPieces = 2000;

/// A stretch that is off the support is halved so often, in search of something that it crosses.
constexpr int halvingsIfOff = 3;

/// Faces that are meant to be tangent differ by small angles. Paths on the two sides of a vertex then part by
/// up to this share of their length.
constexpr double slightTear = 1e-5;

/// Over a smaller share of an edge, what will not converge is the noise of inexact faces. It may be as large
/// as their gaps, or this share of the way from the sketch's origin.
constexpr double noisyShare = 1.0 / 200;
constexpr double slightNoise = 1e-7;

struct Sample {
  double t = 0;
  Image image;
  const Pole* pole = nullptr;
};

using Samples = std::array<Sample, degree + 1>;

class Survey {
public:
  Survey(const TopoDS_Edge& edge, const Placing& placing, const WrapOptions& options)
      : placing_(placing), options_(options), curve_(edge), reversed_(edge.Orientation() == TopAbs_REVERSED),
        length_(GCPnts_AbscissaPoint::Length(curve_)) {
    if (!(length_ < Precision::Infinite() / 2))
      fail(ErrorCode::InvalidGeometry, "an edge of the sketch is endless");
  }

  std::vector<Reach> run() {
    const std::vector<double> joints = knotsOf(GeomAbs_C2);
    const std::vector<double> knots = knotsOf(GeomAbs_CN);
    Sample from = sampleAt(0);
    requireJoined(from, from);
    for (std::size_t k = 1; k < knots.size() && length_ > 0; ++k) {
      broken_ = broken_ || std::binary_search(joints.begin(), joints.end(), from.t);
      const Sample to = sampleAt(knots[k]);
      pieces_ = 0;
      cover(std::exchange(from, to), to, 0);
    }
    return std::move(reaches_);
  }

private:
  [[nodiscard]] std::vector<double> knotsOf(GeomAbs_Shape continuity) const {
    NCollection_Array1<double> ends(1, curve_.NbIntervals(continuity) + 1);
    curve_.Intervals(ends, continuity);
    std::vector<double> knots;
    for (const double end : ends) {
      const double share = (end - ends.First()) / (ends.Last() - ends.First());
      knots.push_back(length_ * (reversed_ ? 1 - share : share));
    }
    std::sort(knots.begin(), knots.end());
    return knots;
  }

  [[nodiscard]] Vec inSketch(double t) const {
    const double done = length_ > 0 ? t / length_ : 0;
    const double share = reversed_ ? 1 - done : done;
    return curve_.Value(curve_.FirstParameter() * (1 - share) + curve_.LastParameter() * share).XYZ();
  }

  [[nodiscard]] Sample sampleAt(double t) const {
    Sample sample{t, placing_(inSketch(t))};
    if (const Atlas* atlas = sample.image.atlas; atlas != nullptr && !atlas->poles.empty())
      sample.pole = Chart(*atlas).site(sample.image.uv).pole;
    return sample;
  }

  [[nodiscard]] bool isOnePlace(const Sample& a, const Sample& b) const {
    return b.t - a.t <= settled * length_;
  }

  /// As a share of the chart.
  static double stepBetween(const Sample& a, const Sample& b) {
    const Atlas& atlas = *a.image.atlas;
    const Uv step = atlas.imageNear(b.image.uv, a.image.uv) - a.image.uv;
    return std::hypot(step.X() / atlas.box.width(0), step.Y() / atlas.box.width(1));
  }

  /// For two samples at one place of the sketch. Returns the gap between their images.
  double requireJoined(const Sample& before, const Sample& after) const {
    const Image& a = before.image;
    const Image& b = after.image;
    const Vec place = inSketch(after.t);
    if (a.atlas == nullptr || b.atlas == nullptr) {
      if (!options_.clip)
        fail(ErrorCode::LeavesSurface, "the sketch ", options_.along ? "misses" : "runs off",
             " the faces at its point ", place, a.atlas != nullptr ? text(", beyond ", a.point) : "",
             "; move it, or clip it");
      return 0;
    }
    const double gap = (b.point - a.point).Modulus();
    const double parting = options_.along ? 0 : slightTear * place.Modulus();
    if (gap >
        4 * (widestGapOf(*a.atlas) + widestGapOf(*b.atlas)) * std::max(a.greatestStretch, b.greatestStretch) +
            parting)
      fail(ErrorCode::NoSolution, "the sketch tears at its point ", place, ", from ", a.point, " to ",
           b.point, options_.along ? ", at a silhouette or a step" : ", behind a sharp vertex or a hole",
           "; move it, or choose the faces");
    return gap;
  }

  /// Closes in on the first change of face between two samples.
  void findChange(Sample& before, Sample& after) const {
    while (!isOnePlace(before, after)) {
      const Sample middle = sampleAt((before.t + after.t) / 2);
      (middle.image.atlas != before.image.atlas ? after : before) = middle;
    }
  }

  /// Closes in on a jump or a pole between two samples on one face. Says no if the image is only steep there.
  bool findJump(Sample& before, Sample& after) const {
    const double leastJump = stepBetween(before, after) / (4 * jumpRatio);
    while (!isOnePlace(before, after) && stepBetween(before, after) > leastJump) {
      const Sample middle = sampleAt((before.t + after.t) / 2);
      if (middle.image.atlas != before.image.atlas) {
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
  void divide(const Sample& from, Sample before, Sample after, const Sample& to, int depth) {
    findChange(before, after);
    const double gap = requireJoined(before, after);
    cover(from, before, depth + 1);
    broken_ = true;
    gap_ = std::max(gap_, gap);
    cover(after, to, depth + 1);
  }

  static Series::Values valuesOf(const Samples& samples) {
    const Atlas& atlas = *samples[0].image.atlas;
    Series::Values values;
    values[1] = samples[1].image.uv;
    values[0] = atlas.imageNear(samples[0].image.uv, values[1]);
    for (std::size_t k = 2; k <= degree; ++k)
      values[k] = atlas.imageNear(samples[k].image.uv, values[k - 1]);
    // At a pole, the way in says which of its places is meant.
    for (const std::size_t k : {std::size_t{0}, degree})
      if (const Pole* pole = samples[k].pole)
        values[k] = with(Series::implied(values, k > 0), pole->axis, at(values[k], pole->axis));
    return values;
  }

  static double errorOf(const Series& series, const Samples& samples) {
    const Chart chart(*samples[0].image.atlas);
    const Uv error = series.error();
    double worst = 0;
    for (const Sample& sample : samples) {
      const Frame frame = chart.frame(sample.image.uv);
      worst = std::max(worst, error.X() * frame.du.Modulus() + error.Y() * frame.dv.Modulus());
    }
    return worst;
  }

  [[nodiscard]] double allowedError(const Sample& from, const Sample& to) const {
    const Atlas& atlas = *from.image.atlas;
    if (to.t - from.t > noisyShare * length_)
      return seriesShare * atlas.tolerance + 100 * atlas.rounding;
    return widestGapOf(atlas) / 10 + slightNoise * inSketch(from.t).Modulus() + 100 * atlas.rounding;
  }

  /// A place between the samples that is on another face.
  [[nodiscard]] std::optional<Sample> findExcursion(const Series& series, const Samples& samples) const {
    const Atlas& atlas = *samples[0].image.atlas;
    for (std::size_t k = 0; k < degree && atlas.sheet != nullptr; ++k) {
      Jet<Uv> from = series.at(samples[k].t);
      Jet<Uv> to = series.at(samples[k + 1].t);
      const Uv lap = atlas.imageNear(from.value, atlas.box.middle()) - from.value;
      from.value += lap;
      to.value += lap;
      const double width = samples[k + 1].t - samples[k].t;
      const FenceCrossings crossings = atlas.sheet->fence().crossingsOf(from, to, width);
      for (std::size_t i = 0; i + 1 < crossings.size(); ++i)
        if (const Sample sample =
                sampleAt(samples[k].t + width * (crossings[i].fraction + crossings[i + 1].fraction) / 2);
            sample.image.atlas != &atlas)
          return sample;
    }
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

  void cover(const Sample& from, const Sample& to, int depth) {
    if (to.t - from.t <= 100 * settled * length_)
      return;
    if (++pieces_ > mostPieces)
      fail(ErrorCode::NoSolution, "the sketch cannot be followed near its point ", inSketch(from.t),
           "; allow a larger tolerance");
    Samples samples;
    for (std::size_t k = 0; k <= degree; ++k) {
      samples[k] = k == 0 ? from : k == degree ? to : sampleAt(from.t + (to.t - from.t) * Series::node(k));
      if (samples[k].image.atlas != from.image.atlas)
        return divide(from, samples[k - 1], samples[k], to, depth);
    }
    if (from.image.atlas == nullptr && depth >= halvingsIfOff)
      return add(samples, std::nullopt, 0);
    if (from.image.atlas != nullptr && coverOnFace(samples, depth))
      return;
    cover(from, samples[degree / 2], depth + 1);
    cover(samples[degree / 2], to, depth + 1);
  }

  /// Says no if the stretch is only too long.
  bool coverOnFace(const Samples& samples, int depth) {
    const Sample& from = samples.front();
    const Sample& to = samples.back();
    const auto* const pole =
        std::find_if(&samples[1], &to, [](const Sample& sample) { return sample.pole != nullptr; });
    if (pole != &to) {
      if (pole->pole != from.pole || pole->pole != to.pole) // Otherwise it is all in the pole.
        divide(from, *pole, *pole, to, depth);
      return true;
    }
    const Series series(from.t, to.t, valuesOf(samples));
    if (const double error = errorOf(series, samples); error <= allowedError(from, to)) {
      if (const std::optional<Sample> outside = findExcursion(series, samples))
        divide(from, from, *outside, to, depth);
      else
        add(samples, series, error);
      return true;
    }
    const std::optional<std::size_t> step = findFastStep(samples);
    if (!step)
      return false;
    Sample before = samples[*step];
    Sample after = samples[*step + 1];
    if (!findJump(before, after))
      return false;
    divide(from, before, after, to, depth);
    return true;
  }

  void add(const Samples& samples, const std::optional<Series>& series, double error) {
    if (std::exchange(broken_, false))
      reaches_.push_back({samples.front().image});
    Reach& reach = reaches_.back();
    reach.error = std::max({reach.error, error, std::exchange(gap_, 0)});
    if (!series)
      return;
    reach.pieces.push_back(*series);
    for (std::size_t k = 0; k <= degree; ++k) {
      reach.length += k > 0 ? (samples[k].image.point - samples[k - 1].image.point).Modulus() : 0;
      reach.leastStretch = std::min(reach.leastStretch, samples[k].image.leastStretch);
      reach.greatestStretch = std::max(reach.greatestStretch, samples[k].image.greatestStretch);
    }
  }

  const Placing& placing_;
  const WrapOptions& options_;
  BRepAdaptor_Curve curve_;
  bool reversed_;
  double length_;
  std::vector<Reach> reaches_;
  bool broken_ = true; ///< What follows starts a new reach.
  double gap_ = 0;     ///< The widest since the last piece.
  int pieces_ = 0;     ///< That have been tried since the last knot.
};

} // namespace

std::vector<Reach> survey(const TopoDS_Edge& edge, const Placing& placing, const WrapOptions& options) {
  return Survey(edge, placing, options).run();
}

} // namespace shapespline::detail
