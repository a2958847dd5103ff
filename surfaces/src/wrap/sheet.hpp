/// The smooth sheet of a part that a sketch starts on.
///
/// A hole that crosses a seam, or several faces, is no inner wire of any. But on the sheet alone its rim is a
/// free boundary like any other, and a sketch that would tear there can be clipped.
#pragma once

#include "part/part.hpp"

#include <shapespline/surface_curve.hpp>

namespace shapespline::detail {

/// Whether the faces on the two sides of a coedge fold, or there is no second one.
bool isSharp(const Coedge& coedge);

/// The faces that can be reached from one without crossing a sharp edge.
std::vector<TopoDS_Face> sheetOf(const PartFace& start);

/// Whether a curve on a sheet ends only at the rims of holes.
bool endsAtHoles(const Part& sheet, const SurfaceCurve& curve);

} // namespace shapespline::detail
