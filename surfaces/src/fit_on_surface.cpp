// Roll the points out, fit them in the plane, and draw the intrinsic spline through a few stations of that
// fit. The spline bends only as its stations do, so it has no more inflections than the fit.
#include <shapespline/fit_on_surface.hpp>

#include "fit/inflections.hpp"
#include "fit/noise.hpp"
#include "fit/solve_fit.hpp"
#include "part/part.hpp"
#include "part/prepared.hpp"
#include "runtime/fail.hpp"
#include "scan/development.hpp"
#include "scan/stations.hpp"

#include <shapespline/interpolate_on_surface.hpp>

#include <GeomAdaptor_Curve.hxx>

namespace shapespline {
namespace detail {
namespace {

using fitting::Cubic;
using fitting::FitProblem;

/// The flat fit keeps this fraction of the distance, and leaves the rest to the spline. Its string is then
/// still pulled taut within more than 0.9 of the whole.
constexpr double flatFraction = 0.98;

/// Where the spline is farther from the flat fit, as a fraction of the distance, it has lost that fit's
/// fairness.
constexpr double faithful = 0.25;

/// Each halves the spans that are marked.
constexpr int mostRounds = 10;
/// Each fits within a smaller fraction, where the surface has taken the spline too far.
constexpr int mostFits = 4;

/// A station lies off the faces only where it has run past their boundary, and belongs on that.
constexpr double anyMove = 1e40;

/// The flat fit, in units of `unit`.
struct Flat {
  double unit = 0;
  FitProblem problem;
  FitReport report;
  Cubic cubic;
};

class SurfaceFit {
public:
  SurfaceFit(const Support& support, const Ground& ground, Located located, std::vector<Vec> given,
             const SurfaceFitOptions& options, SurfaceFitResult& result,
             const Message_ProgressRange& progress)
      : support_(support), ground_(ground), options_(options), result_(result),
        scope_(progress, "Fitting", 2, true), located_(std::move(located)), targets_(std::move(given)),
        development_(located_, options.closed, scope_.Next()) {
    const bool isOff = located_.largestMove > fitting::planarHeight * flatFraction * result.within;
    for (std::size_t i = 0; i < targets_.size() && isOff; ++i)
      targets_[i] = located_.sites[i].point;
    for (const std::size_t i : options.exactPoints)
      targets_[i] = located_.sites[i].point;
  }

  void run() {
    double unit = flatFraction * result_.within;
    for (int fits = 0; fits < mostFits; ++fits) {
      const Flat flat = fitFlat(unit);
      if (fits == 0)
        result_.fewestInflections = flat.report.fewestInflections;
      const double farthest = draw(flat);
      if (farthest <= result_.within)
        break;
      // Beside a sharp edge a point's height is partly along the curve's face, and a slight cut does not
      // help.
      constexpr double deepestCut = 0.8;
      unit *= fits == 0 ? std::clamp(0.99 * result_.within / farthest, deepestCut, 0.97) : deepestCut;
    }
    fitting::reportDistance([&](std::size_t i) { return distances_[i]; }, result_);
    result_.planar = true;
    result_.largestMove = located_.largestMove;
    result_.keepsPromise = result_.inflections.size() <= result_.fewestInflections;
  }

private:
  [[nodiscard]] Flat fitFlat(double unit) const {
    FitProblem problem = fitting::problemOf(targets_.size(), options_);
    problem.planar = problem.flat = true;
    problem.lap = development_.lap();
    problem.lap.shift /= unit;
    for (std::size_t i = 0; i < targets_.size(); ++i) {
      const double height = (targets_[i] - located_.sites[i].point).Modulus();
      problem.points.push_back(development_.place(i) / unit +
                               Vec(0, 0, std::min(height / unit, fitting::planarHeight)));
    }
    if (problem.startDirection)
      problem.startDirection = development_.direction(0, *problem.startDirection);
    if (problem.endDirection)
      problem.endDirection = development_.direction(targets_.size() - 1, *problem.endDirection);
    FitReport report;
    Cubic cubic = fitting::solveFit(problem, options_.cornerAngle, report);
    return {unit, std::move(problem), std::move(report), std::move(cubic)};
  }

  /// The input point that is nearest to a station, of those beside its parameter.
  [[nodiscard]] static std::size_t pointNear(const Flat& flat, const Station& station) {
    const std::vector<double>& t = flat.report.parameters;
    if (station.exact)
      return *std::partition_point(flat.problem.exact.begin(), flat.problem.exact.end() - 1,
                                   [&](std::size_t i) { return t[i] < station.parameter; });
    const auto after =
        static_cast<std::size_t>(std::lower_bound(t.begin(), t.end() - 1, station.parameter) - t.begin());
    const auto distance = [&](std::size_t i) {
      return (flat.problem.points[i] - station.place).SquareModulus();
    };
    return after > 0 && distance(after - 1) < distance(after) ? after - 1 : after;
  }

  [[nodiscard]] SurfaceOptions splineOptions(const std::vector<Station>& stations) const {
    SurfaceOptions options;
    options.closed = options_.closed;
    options.tolerance = options_.tolerance;
    options.automaticCorners = false;
    options.maxDistance = anyMove;
    for (std::size_t j = 0; j < stations.size(); ++j)
      if (stations[j].corner)
        options.corners.push_back(j);
    for (const Tangent& tangent : options_.tangents)
      options.tangents.push_back({tangent.index == 0 ? 0 : stations.size() - 1, tangent.direction});
    return options;
  }

  /// The stations on the surface, with the signs of their turns mended.
  [[nodiscard]] std::vector<gp_Pnt> place(const Flat& flat, std::vector<Station> stations) const {
    constexpr int mostMendings = 4;
    std::vector<gp_Pnt> points(stations.size());
    for (int mendings = 0;; ++mendings) {
      for (std::size_t j = 0; j < stations.size(); ++j)
        points[j] = development_.pointAt(stations[j].place * flat.unit, pointNear(flat, stations[j]));
      if (mendings == mostMendings)
        return points;
      const GeodesicPolygon polygon(ground_.locate(points, anyMove), options_.closed, {});
      std::vector<double> turns(stations.size());
      for (std::size_t j = 0; j < turns.size(); ++j)
        turns[j] = polygon.turn(polygon.layout().kept(j, "station"));
      if (!keepSigns(flat.cubic, std::move(turns), stations))
        return points;
    }
  }

  /// Gives each point the parameter at which it is as far ahead of the spline as it is of the flat fit. Marks
  /// the stations after which the spline is too far from a point, or from that fit.
  std::vector<char> measure(const Flat& flat, const std::vector<Station>& stations,
                            const SurfaceResult& spline) {
    constexpr int mostSteps = 4;
    const GeomAdaptor_Curve curve(spline.curve);
    std::vector<char> marked(stations.size());
    result_.parameters.resize(targets_.size());
    distances_.resize(targets_.size());
    std::size_t j = 0;
    const auto isMetByItsPoint = [&](std::size_t at) { return stations[at].exact || stations[at].corner; };
    std::size_t fixed = 0; // The next such station.
    std::size_t k = 0;
    double t = 0;
    Vec before = stations.front().place;
    for (std::size_t i = 0; i < targets_.size(); ++i) {
      const double own = flat.report.parameters[i];
      for (; j + 1 < stations.size() && stations[j + 1].parameter <= own; before = stations[j].place)
        t = std::max(t, spline.parameters[++j]);
      const Cubic::Span& span = flat.cubic.spans()[k = flat.cubic.spanAt(own, k)];
      const Vec place = span.value(span.fraction(own));
      const Vec flatMiss = (flat.problem.points[i] - place) * flat.unit;
      const double ahead = flatMiss.Dot(unit(span.d1(span.fraction(own))));
      const double low = t;
      while (fixed < stations.size() && (fixed <= j || !isMetByItsPoint(fixed)))
        ++fixed;
      const bool isAtStation = own == stations[j].parameter && (isMetByItsPoint(j) || j == 0);
      const double high = isAtStation               ? low
                          : fixed < stations.size() ? spline.parameters[fixed]
                                                    : curve.LastParameter();
      double trial = std::min(t + (place - std::exchange(before, place)).Modulus() * flat.unit, high);
      distances_[i] = infinity;
      for (int steps = 0; steps < mostSteps; ++steps) {
        gp_Pnt point;
        gp_Vec d1;
        curve.D1(trial, point, d1);
        const Vec miss = targets_[i] - point.XYZ();
        if (miss.Modulus() <= std::max(result_.within, distances_[i])) {
          t = trial;
          distances_[i] = miss.Modulus();
        }
        trial = std::clamp(trial + miss.Dot(unit(d1.XYZ())) - ahead, low, high);
      }
      result_.parameters[i] = t;
      if (distances_[i] > std::min(result_.within, flatMiss.Modulus() + faithful * result_.within))
        marked[j] = 1;
    }
    return marked;
  }

  void findInflections(const SurfaceResult& spline) {
    constexpr int steps = 16;
    fitting::Inflections inflections;
    for (std::size_t j = 0; j < spline.parameters.size(); ++j) {
      const double first = spline.parameters[j];
      const double last =
          j + 1 < spline.parameters.size() ? spline.parameters[j + 1] : spline.curve->LastParameter();
      const bool isCorner = std::binary_search(spline.corners.begin(), spline.corners.end(), j);
      const double width = (last - first) / steps;
      for (int k = 0; k < steps && width > 0; ++k)
        inflections.add(first + k * width,
                        width * spline.exact.evaluate(first + (k + 0.5) * width).geodesicCurvature,
                        k == 0 && isCorner);
    }
    result_.inflections = inflections.places(SurfaceLimits().wrongTurning, options_.closed);
  }

  /// Returns the greatest distance.
  double draw(const Flat& flat) {
    std::vector<Vec> normals(targets_.size());
    for (std::size_t i = 0; i < normals.size(); ++i)
      normals[i] = located_.sites[i].normal;
    std::vector<Station> stations = firstStations(flat.problem, flat.cubic, flat.report.parameters, normals);
    SurfaceResult spline;
    for (int round = 1;; ++round) {
      stopIfCancelled();
      try {
        spline =
            interpolateOnSurface(support_, place(flat, stations), splineOptions(stations), scope_.Next());
      } catch (const Error& error) {
        if (!error.index())
          throw;
        const std::size_t point =
            pointNear(flat, stations[std::min(error.index().value_or(0), stations.size() - 1)]);
        fail(error.code(), "the fitted curve cannot be drawn on the surface near point ", Index{point}, " ",
             targets_[point]);
      }
      std::vector<Station> more = moreStations(flat.cubic, stations, measure(flat, stations, spline));
      if (more.size() == stations.size() || round == mostRounds)
        break;
      stations = std::move(more);
    }
    findInflections(spline);
    result_.spikes = flat.report.spikes;
    result_.corners = flat.report.corners;
    for (const std::size_t j : spline.corners)
      if (!stations[j].corner)
        result_.corners.push_back(pointNear(flat, stations[j]));
    sortUnique(result_.corners);
    result_.leavesFace = !spline.outsideSpans.empty();
    static_cast<SurfaceCurve&>(result_) = std::move(spline);
    return *std::max_element(distances_.begin(), distances_.end());
  }

  const Support& support_;
  const Ground& ground_;
  const SurfaceFitOptions& options_;
  SurfaceFitResult& result_;
  Message_ProgressScope scope_;
  Located located_;
  std::vector<Vec> targets_; ///< What the distances are measured from.
  Development development_;
  std::vector<double> distances_;
};

/// The fit may have measured from the points' projections. The result says how far it is from the points
/// themselves.
void measureFrom(const std::vector<gp_Pnt>& given, SurfaceFitResult& result) {
  const GeomAdaptor_Curve curve(result.curve);
  result.distance = 0;
  for (std::size_t i = 0; i < given.size(); ++i)
    if (const double distance = curve.Value(result.parameters[i]).Distance(given[i]);
        distance > result.distance) {
      result.distance = distance;
      result.farthestPoint = i;
    }
}

/// A point may be off the support by as much as the curve may be off the point.
Located locateNoisy(const Ground& ground, Points points, std::optional<double> maxDistance, double within) {
  try {
    return ground.locate(points, maxDistance, within);
  } catch (const Error& error) {
    if (maxDistance || error.code() != ErrorCode::PointOffFace ||
        within <= usualMove * (ground.part ? ground.part->size() : ground.geometry->size))
      throw;
  }
  return ground.locate(points, within, within);
}

template <class Point>
SurfaceFitResult fitView(const Support& support, PointView<Point> points, const SurfaceFitOptions& options,
                         const Message_ProgressRange& progress) {
  requirePositive(options.tolerance, "the tolerance");
  const Ground ground = Prepared::groundOf(support, options.tolerance);
  SurfaceFitResult result;
  Located located;
  std::vector<gp_Pnt> given;
  if constexpr (std::is_same_v<Point, gp_Pnt>) {
    given.assign(points.begin(), points.end());
  } else {
    located = ground.locate(points, options.maxDistance);
    for (const Site& site : located.sites)
      given.emplace_back(site.point);
  }
  const Layout checked(given, options.closed, options.tolerance);
  fitting::problemOf(given.size(), options);
  fitting::chooseWithin(given, options.within, result);
  constexpr double leastTolerances = 100; // The spline's own errors must fit into what the flat fit leaves.
  if (options.within && result.within < leastTolerances * options.tolerance)
    fail(ErrorCode::InvalidOption, "the distance of a fit on a surface must be at least ", leastTolerances,
         " times the tolerance, ", options.tolerance);
  result.within = std::max(result.within, leastTolerances * options.tolerance);
  if (located.sites.empty())
    located = locateNoisy(ground, given, options.maxDistance, result.within);
  std::vector<Vec> targets(given.size());
  std::transform(given.begin(), given.end(), targets.begin(),
                 [](const gp_Pnt& point) { return point.XYZ(); });
  SurfaceFit(support, ground, std::move(located), std::move(targets), options, result, progress).run();
  measureFrom(given, result);
  return result;
}

} // namespace
} // namespace detail

SurfaceFitResult fitOnSurface(const Support& support, Points points, const SurfaceFitOptions& options,
                              const Message_ProgressRange& progress) {
  return detail::guarded(progress, [&] { return detail::fitView(support, points, options, progress); });
}

SurfaceFitResult fitOnSurface(const Support& support, Points2d uv, const SurfaceFitOptions& options,
                              const Message_ProgressRange& progress) {
  return detail::guarded(progress, [&] { return detail::fitView(support, uv, options, progress); });
}

} // namespace shapespline
