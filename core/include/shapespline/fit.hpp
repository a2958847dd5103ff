/// A fair, light curve within a distance of noisy or rounded points.
///
/// For points in a plane it has no more inflections than any curve must have that follows them in order,
/// without loops of its own, within 0.9 of that distance. Time and memory are linear in the points.
#pragma once

#include <shapespline/error.hpp>
#include <shapespline/options.hpp>
#include <shapespline/points.hpp>

#include <Geom2d_BSplineCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Message_ProgressRange.hxx>

namespace shapespline {

struct FitOptions {
  /// The distance allowed from each point. By default it is estimated from their noise or their rounding.
  std::optional<double> within;
  bool closed = false;
  /// Points where the curve may change direction abruptly. It passes them within the distance, like others.
  std::vector<std::size_t> corners{};
  /// There is a corner too where the points turn by this many radians within a few times the distance.
  std::optional<double> cornerAngle{};
  std::vector<std::size_t> exactPoints{}; ///< The curve goes through these.
  std::vector<Tangent> tangents{};        ///< At the first and the last point of an open curve.
};

/// Where the distance of a fit came from.
enum class WithinSource {
  Given,
  Noise,
  Rounding,
  Size ///< The points show neither, and it is a millionth of their size.
};

/// As the tool and Python give it.
constexpr const char* nameOf(WithinSource source) {
  constexpr std::array<const char*, 4> names{"given", "noise", "rounding", "size"};
  return names.at(static_cast<std::size_t>(source));
}

/// What a fit achieved, measured on the delivered curve.
struct FitReport {
  double within = 0;
  WithinSource withinSource = WithinSource::Given;
  std::vector<double> parameters; ///< The curve's parameter for each point. They never fall.
  double distance = 0;            ///< The greatest from a point to the curve at its parameter,
  std::size_t farthestPoint = 0;  ///< and that point.
  /// The points lie in a plane, to within the distance, or on a surface. Only then are there inflections.
  bool planar = false;
  std::vector<double> inflections;   ///< The parameters at which curvature changes sign, between corners.
  std::size_t fewestInflections = 0; ///< So many are forced on a curve within 0.9 of the distance.
  bool keepsPromise = true;          ///< False if the curve has more.
  std::vector<std::size_t> corners;  ///< Given and found.
  std::vector<std::size_t> spikes;   ///< Lone points, away from their neighbours, that force a bend.
};

template <class Curve>
struct BasicFitResult : FitReport {
  Handle(Curve) curve; ///< A cubic, C2 between its corners; periodic if `closed` was asked for.
};

using FitResult = BasicFitResult<Geom_BSplineCurve>;
using FitResult2d = BasicFitResult<Geom2d_BSplineCurve>;

SHAPESPLINE_API FitResult fit(Points points, const FitOptions& options = {},
                              const Message_ProgressRange& progress = {});
SHAPESPLINE_API FitResult2d fit(Points2d points, const FitOptions& options = {},
                                const Message_ProgressRange& progress = {});

} // namespace shapespline
