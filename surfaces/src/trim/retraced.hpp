#pragma once

#include <TopoDS_Edge.hxx>

#include <vector>

namespace shapespline::detail {

/// The curves without the edges that a loop runs along both ways, as a band does where its two ends meet.
/// What is left of such a loop is closed into rings. Other curves are not changed.
std::vector<TopoDS_Shape> withoutRetraced(const std::vector<TopoDS_Shape>& curves);

/// Throws if a curve still runs back along one of its edges, which would leave a piece without width.
void refuseRetraced(const std::vector<TopoDS_Edge>& edges);

} // namespace shapespline::detail
