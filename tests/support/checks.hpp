/// Checks on delivered curves that use only OCCT's evaluation, and none of the library's measures.
#pragma once

#include "occt_collections.hpp"
#include "support/samples.hpp"

#include <shapespline/interpolate.hpp>

#include <GeomAPI_Interpolate.hxx>
#include <boost/test/unit_test.hpp>

namespace support {

using Curve = Handle(Geom_BSplineCurve);
using Indices = std::vector<std::size_t>;

/// Requires an `Error` with this code and index, whose message holds `words`.
inline void checkError(const std::function<void()>& call, shapespline::ErrorCode code,
                       const std::string& words, std::optional<std::size_t> index = std::nullopt) {
  try {
    call();
    BOOST_ERROR("no error; expected: " + words);
  } catch (const shapespline::Error& error) {
    BOOST_CHECK_MESSAGE(error.code() == code && (!index || error.index() == index) &&
                            error.message().find(words) != std::string::npos,
                        "expected '" + words + "', got: " + error.message());
  }
}

inline shapespline::CurveOptions optionsFor(shapespline::CurveMethod method, bool closed = false) {
  shapespline::CurveOptions options;
  options.method = std::move(method);
  options.closed = closed;
  return options;
}

inline std::vector<shapespline::CurveMethod> allMethods() {
  using namespace shapespline;
  return {Tension{}, L1{}, L1{3}, G1{}, Cardinal{}, VariableDegree{}, Nu{}};
}

inline Curve occtSpline(const PointList& points) {
  const Handle(occt::PointArray) array = new occt::PointArray(1, static_cast<int>(points.size()));
  std::copy(points.begin(), points.end(), array->begin());
  GeomAPI_Interpolate occt(array, false, 1e-7);
  occt.Perform();
  return occt.Curve();
}

inline double worstMiss(const Curve& curve, const PointList& points, const std::vector<double>& parameters) {
  double worst = 0;
  for (std::size_t i = 0; i < points.size(); ++i)
    worst = std::max(worst, curve->Value(parameters[i]).Distance(points[i]));
  return worst;
}

inline PointList sample(const Curve& curve, double first, double last, int steps) {
  PointList points;
  for (int k = 0; k <= steps; ++k)
    points.push_back(curve->Value(first + (last - first) * k / steps));
  return points;
}

inline PointList sample(const Curve& curve, int steps = 2000) {
  return sample(curve, curve->FirstParameter(), curve->LastParameter(), steps);
}

/// The greatest distance between two curves at the same fractions of their parameter ranges.
inline double gap(const Curve& a, const Curve& b) {
  const PointList first = sample(a, 500);
  const PointList second = sample(b, 500);
  double worst = 0;
  for (std::size_t i = 0; i < first.size(); ++i)
    worst = std::max(worst, first[i].Distance(second[i]));
  return worst;
}

/// Curvature times the unit binormal.
inline gp_Vec curvatureAt(const Curve& curve, double t) {
  const gp_Vec d1 = curve->DN(t, 1);
  return d1.Crossed(curve->DN(t, 2)) / std::pow(d1.Magnitude(), 3);
}

/// From samples of each polynomial piece.
inline double greatestCurvature(const Curve& curve) {
  double greatest = 0;
  for (int knot = 1; knot < curve->NbKnots(); ++knot)
    for (int k = 0; k <= 100; ++k) {
      const double x = std::clamp(k / 100.0, 1e-6, 1 - 1e-6);
      greatest = std::max(
          greatest, curvatureAt(curve, curve->Knot(knot) * (1 - x) + curve->Knot(knot + 1) * x).Magnitude());
    }
  return greatest;
}

inline double distanceToSegment(const gp_Pnt& point, const gp_Pnt& from, const gp_Pnt& to) {
  const gp_Vec along(from, to);
  const double share = std::clamp(gp_Vec(from, point).Dot(along) / along.SquareMagnitude(), 0.0, 1.0);
  return point.Distance(from.Translated(along * share));
}

/// How far a curve strays from the polygon of its points.
inline double farthestFromChords(const Curve& curve, const PointList& points,
                                 const std::vector<double>& parameters) {
  double farthest = 0;
  for (std::size_t i = 0; i + (curve->IsPeriodic() ? 0 : 1) < points.size(); ++i) {
    const double last = i + 1 < points.size() ? parameters[i + 1] : curve->LastParameter();
    for (const gp_Pnt& p : sample(curve, parameters[i], last, 16))
      farthest = std::max(farthest, distanceToSegment(p, points[i], points[(i + 1) % points.size()]));
  }
  return farthest;
}

/// How far one curve strays from another whose parameter is much the same.
inline double distanceBetween(const Curve& from, const Curve& to) {
  constexpr int steps = 200;
  const PointList places = sample(from, steps);
  double farthest = 0;
  for (int k = 0; k <= steps; ++k) {
    const gp_Pnt& point = places[static_cast<std::size_t>(k)];
    double t = to->FirstParameter() + (to->LastParameter() - to->FirstParameter()) * k / steps;
    double nearest = point.Distance(to->Value(t));
    for (int i = 0; i < 4; ++i) {
      const gp_Vec velocity = to->DN(t, 1);
      t = std::clamp(t + gp_Vec(to->Value(t), point).Dot(velocity) / velocity.SquareMagnitude(),
                     to->FirstParameter(), to->LastParameter());
      nearest = std::min(nearest, point.Distance(to->Value(t)));
    }
    farthest = std::max(farthest, nearest);
  }
  return farthest;
}

inline int highestInnerMultiplicity(const Curve& curve) {
  int highest = 0;
  for (int i = curve->IsPeriodic() ? 1 : 2; i < curve->NbKnots(); ++i)
    highest = std::max(highest, curve->Multiplicity(i));
  return highest;
}

/// The wrong-way turning of a span, from the turns between closely sampled tangents.
inline double sampledWrongTurning(const Curve& curve, double first, double last, const gp_Vec& startAxis,
                                  const gp_Vec& endAxis) {
  std::vector<double> cuts{first};
  for (const double knot : curve->Knots())
    if (knot > first && knot < last)
      cuts.push_back(knot);
  cuts.push_back(last);
  double unchanged = 0;
  double best = 0;
  for (std::size_t i = 0; i + 1 < cuts.size(); ++i) {
    gp_Vec before;
    for (int k = 0; k <= 200; ++k) {
      const gp_Vec here =
          curve->DN(cuts[i] + (cuts[i + 1] - cuts[i]) * std::clamp(k / 200.0, 1e-4, 1 - 1e-4), 1)
              .Normalized();
      unchanged += std::max(0.0, -before.Crossed(here).Dot(startAxis));
      best = std::min(unchanged, best + std::max(0.0, -before.Crossed(here).Dot(endAxis)));
      before = here;
    }
  }
  return best;
}

/// The axis that an open polygon turns about at a point, or zero.
inline gp_Vec axisAt(const PointList& points, std::size_t i) {
  i = std::clamp<std::size_t>(i, 1, points.size() - 2);
  const gp_Vec cross =
      gp_Vec(points[i - 1], points[i]).Normalized().Crossed(gp_Vec(points[i], points[i + 1]).Normalized());
  return cross.Magnitude() < 1e-9 ? gp_Vec() : cross.Normalized();
}

} // namespace support
