/// Puts edges end to end.
#pragma once

#include <TopoDS_Edge.hxx>
#include <gp_XYZ.hxx>

#include <vector>

namespace shapespline::detail {

/// A number by which to find points that are close together. It differs by no more than they do.
double keyOf(const gp_XYZ& point);

void turnRound(std::vector<TopoDS_Edge>& chain);

/// Whether one edge ends where the other starts, to their vertices' tolerances.
bool meet(const TopoDS_Edge& before, const TopoDS_Edge& after);

/// The edges in as few chains as a walk finds, each oriented along its chain. A chain runs the way of the
/// first edge that is listed of it, and edges that are in order stay so.
std::vector<std::vector<TopoDS_Edge>> chainsOf(const std::vector<TopoDS_Edge>& edges);

/// Those of a shape, and the same one after another. They throw if it has no edge.
std::vector<std::vector<TopoDS_Edge>> chainsOf(const TopoDS_Shape& shape);
std::vector<TopoDS_Edge> orderedEdges(const TopoDS_Shape& shape);

} // namespace shapespline::detail
