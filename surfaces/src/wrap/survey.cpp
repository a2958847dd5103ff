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
constexpr int mostPieces = 20'000;

/// A stretch that is off the support is halved so often, in search of something that it crosses.
constexpr int halvingsIfOff = 3;

struct Sample {
  double t = 0;
  Image image;
  const Pole* pole = nullptr;
};

using Samples = std::array<Sample, degree + 1>;

class Survey {
public:
  Survey(const TopoDS_Edge& edge, const Placing& placing)
      : placing_(placing), curve_(edge), reversed_(edge.Orientation() == TopAbs_REVERSED),
        length_(GCPnts_AbscissaPoint::Length(curve_)) {
    if (!(length_ < Precision::Infinite() / 2))
      fail(ErrorCode::InvalidGeometry, "an edge of the sketch is endless");
  }

  std::vector<Reach> run() {
    const std::vector<double> joints = knotsOf(GeomAbs_C2);
    const std::vector<double> knots = knotsOf(GeomAbs_CN);
    Sample from = sampleAt(0);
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
    const double share = reversed_ ? 1 - t / length_ : t / length_;
    return curve_.Value(curve_.FirstParameter() * (1 - share) + curve_.LastParameter() * share).XYZ();
  }

  [[nodiscard]] Sample sampleAt(double t) const {
    Sample sample{t, placing_(length_ > 0 ? inSketch(t) : curve_.Value(curve_.FirstParameter()).XYZ())};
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

  /// Closes in on a change of face between two samples, or else on a jump or a pole, and covers both sides of
  /// it.
  void divide(const Sample& from, Sample before, Sample after, const Sample& to, int depth) {
    while (!isOnePlace(before, after)) {
      const Sample middle = sampleAt((before.t + after.t) / 2);
      const Atlas* const atlas = before.image.atlas;
      const bool isJump = after.image.atlas == atlas && middle.image.atlas == atlas;
      if (isJump && middle.pole != nullptr)
        before = after = middle;
      else
        ((isJump ? stepBetween(before, middle) > stepBetween(middle, after) : middle.image.atlas != atlas)
             ? after
             : before) = middle;
    }
    cover(from, before, depth + 1);
    broken_ = true;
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

  static bool isAccurate(const Series& series, const Samples& samples) {
    const Atlas& atlas = *samples[0].image.atlas;
    const Chart chart(atlas);
    const Uv error = series.error();
    return std::all_of(samples.begin(), samples.end(), [&](const Sample& sample) {
      const Frame frame = chart.frame(sample.image.uv);
      return error.X() * frame.du.Modulus() + error.Y() * frame.dv.Modulus() <=
             seriesShare * atlas.tolerance + 100 * atlas.rounding;
    });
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

  static std::optional<std::size_t> findJump(const Samples& samples) {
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
      return add(samples, std::nullopt);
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
    if (isAccurate(series, samples)) {
      if (const std::optional<Sample> outside = findExcursion(series, samples))
        divide(from, from, *outside, to, depth);
      else
        add(samples, series);
      return true;
    }
    const std::optional<std::size_t> jump = findJump(samples);
    if (jump)
      divide(from, samples[*jump], samples[*jump + 1], to, depth);
    return jump.has_value();
  }

  void add(const Samples& samples, const std::optional<Series>& series) {
    if (std::exchange(broken_, false))
      reaches_.push_back({samples.front().image, {}, inSketch(samples.front().t)});
    Reach& reach = reaches_.back();
    reach.end = samples.back().image;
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
  BRepAdaptor_Curve curve_;
  bool reversed_;
  double length_;
  std::vector<Reach> reaches_;
  bool broken_ = true; ///< What follows starts a new reach.
  int pieces_ = 0;     ///< That have been tried since the last knot.
};

} // namespace

std::vector<Reach> survey(const TopoDS_Edge& edge, const Placing& placing) {
  return Survey(edge, placing).run();
}

} // namespace shapespline::detail
