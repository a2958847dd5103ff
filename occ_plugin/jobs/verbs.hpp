/// The verbs, and what they share.
#pragma once

#include "io/fail.hpp"
#include "io/shapes.hpp"
#include "jobs/report.hpp"

#include <shapespline/trim.hpp>

#include <Message_ProgressScope.hxx>

namespace shapespline::jobs {

using io::edgeOrWire;
using io::together;

/// The groups of options that a verb may take. `arguments.cpp` has their flags.
namespace takes {
enum : unsigned {
  PointFile = 1U << 0U,
  Frames = 1U << 1U, ///< Each row of the points has a point, a tangent and a curvature vector.
  Pairs = 1U << 2U,
  Faces = 1U << 3U,
  Sewing = 1U << 4U,
  On = 1U << 5U,
  Placing = 1U << 6U,
  Sketch = 1U << 7U,
  Closing = 1U << 8U,
  Methods = 1U << 9U,
  SpaceFit = 1U << 10U,
  SurfaceFit = 1U << 11U,
  Limits = 1U << 12U,
  SpaceLimits = 1U << 13U,
  Tolerance = 1U << 14U,
  Approximation = 1U << 15U,
  Direction = 1U << 16U,
  Cutting = 1U << 17U,
  Runs = 1U << 18U,
  Plot = 1U << 19U,
  Comparison = 1U << 20U,
  NoOutput = 1U << 21U
};
} // namespace takes

/// An argument that is no option.
enum class Input { Model, Curve, Points, OptionalPoints, Sketch };

struct Verb {
  const char* name;
  const char* purpose;
  void (*run)(const Job& job, Outcome& outcome, const Message_ProgressRange& progress);
  std::vector<Input> inputs;
  unsigned options;
  const char* defaultMethod;
  const char* example;
  std::vector<const char*> drawCommands; ///< A second one works in the plane.

  [[nodiscard]] bool has(unsigned group) const { return (options & group) != 0; }
  [[nodiscard]] bool has(Input input) const { return std::count(inputs.begin(), inputs.end(), input) > 0; }
};

const std::vector<Verb>& verbs();

void listFaces(const Job& job, Outcome& outcome, const Message_ProgressRange& progress);
void checkCurve(const Job& job, Outcome& outcome, const Message_ProgressRange& progress);
void drawCurves(const Job& job, Outcome& outcome, const Message_ProgressRange& progress);
void fitCurves(const Job& job, Outcome& outcome, const Message_ProgressRange& progress);
void drawHermite(const Job& job, Outcome& outcome, const Message_ProgressRange& progress);
void approximateEdges(const Job& job, Outcome& outcome, const Message_ProgressRange& progress);
void drawGeodesics(const Job& job, Outcome& outcome, const Message_ProgressRange& progress);
void drawOnSurface(const Job& job, Outcome& outcome, const Message_ProgressRange& progress);
void checkOnSurface(const Job& job, Outcome& outcome, const Message_ProgressRange& progress);
void trimModel(const Job& job, Outcome& outcome, const Message_ProgressRange& progress);
void wrapSketch(const Job& job, Outcome& outcome, const Message_ProgressRange& progress);

/// Adds the points, and OCCT's fit of them, to the scene as far as the job asks for that.
void plotFit(const Job& job, const std::vector<gp_Pnt>& points, double within, Outcome& outcome);

/// Replaces the job's points, which are those of a sketch, by their places on its model.
void placePoints(Job& job);

/// Puts the side that the job keeps into the outcome, and the sizes of both into its report.
void takeCut(const Job& job, const Support& support, const TrimResult& cut, Outcome& outcome);

/// Calls `body` for each set of points, and adds the report that it fills in to the outcome's curves.
/// An error gets the curve's number and the point's line.
void forEachSet(const Job& job, Outcome& outcome, const Message_ProgressRange& progress,
                const std::function<void(const io::PointSet&, Report&, const Message_ProgressRange&)>& body);

/// Throws if there are several sets.
void requireOneSet(const Job& job);

} // namespace shapespline::jobs
