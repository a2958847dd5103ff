/// Checks shapes as `BRepCheck_Analyzer` does, but without its quadratic time on large faces.
///
/// OCCT compares each vertex of a face with each edge, each wire with each other, and each stretch of an edge
/// with each other stretch. On a large face its own tests are run here on small batches:
/// - Each edge is checked with its vertices, and against the surface.
/// - Long pcurves are divided into pieces. A batch of pieces is searched for crossings together with all the
///   pieces whose boxes overlap theirs.
/// - Each wire must be closed. One must run anticlockwise in the chart, and the others clockwise within its
/// box.
///
/// This can only pass a face. Where it finds a fault, OCCT's checker has the last word, however long that
/// takes.
#pragma once

#include <TopoDS_Shape.hxx>

namespace shapespline::detail {

bool passesCheck(const TopoDS_Shape& shape);

} // namespace shapespline::detail
