#pragma once

#include "trim/arrangement.hpp"

#include <TopoDS_Wire.hxx>

namespace shapespline::detail {

/// An end that was picked meets a trim curve that it may have been picked on.
enum class CurveEnds { Picked, Exact };

/// Adds the parts of a wire that run inside the face to the arrangement, as the cuts of curve number `curve`.
/// Each starts and ends exactly on its nodes in the chart. Says whether there were any.
bool layCut(Arrangement& arrangement, const FaceGeometry& geometry, const TopoDS_Wire& wire,
            std::size_t curve, CurveEnds ends = CurveEnds::Picked);

} // namespace shapespline::detail
