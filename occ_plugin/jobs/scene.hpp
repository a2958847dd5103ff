/// Turns results into what a plot shows.
#pragma once

#include "io/plot.hpp"

#include <shapespline/check_shape.hpp>
#include <shapespline/support.hpp>

#include <gp_Pnt2d.hxx>

namespace shapespline::jobs {

Handle(Geom_Surface) surfaceOf(const Support& support);

/// The edges of a shape, with their curvature; on a support, with their geodesic curvature.
void addEdges(io::Scene& scene, const TopoDS_Shape& edges, io::Stroke::Role role,
              const Support* support = nullptr);

/// The stretches of a curve that miss the criterion.
void addFailing(io::Scene& scene, const Handle(Geom_Curve)& curve, const ShapeReport& shape);

/// The same for edges, over the parameter that `checkShape` gives them: it runs on from edge to edge.
void addFailing(io::Scene& scene, const TopoDS_Shape& edges, const ShapeReport& shape);

/// A face's edges and a few parameter lines; for a part, the edges of the faces that the curves cross, with
/// their numbers in `model`. They are seen from outside.
void addSupport(io::Scene& scene, const Support& support, const TopoDS_Shape& model);

/// The teeth and the outline of the scene's comb, as edges.
TopoDS_Shape combOf(const io::Scene& scene);

} // namespace shapespline::jobs
