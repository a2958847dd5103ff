/// Splits a face along curves that lie on it. This is the main header of the folder.
///
/// OCCT's splitter intersects in space, where it takes all that is within an edge's tolerance to be on that
/// edge. It then loses area, and changes faces that the curve never touched. Here the face is split in its
/// (u, v) chart, where its pcurves and those of the cuts are plane curves. They form an arrangement: a plane
/// graph whose regions are the pieces. CGAL's manual "2D Arrangements" describes that structure, with its
/// half-edges and holes.
///
/// 1. `picks.hpp` moves points that were picked on an edge exactly onto it. `cutter.hpp` carries an open
///    curve on to the boundary, and gives each face its stretches of the curve.
/// 2. `Arrangement` starts with the face's own edges. A seam is in it twice, and a pole is a line.
/// 3. `findPassages` finds the stretches of a curve that run inside the face, clear of all that is there
///    already. It looks only at the distance to the nearest trim curve, so crossing, touching and running
///    along an edge are one case.
/// 4. `layCut` adds each passage, and divides the trim curves at its ends.
/// 5. `findRegions` walks along half-edges, with the sharpest turn to the left at each node. Each walk closes
///    in a loop. A loop that goes clockwise is a hole, and belongs to the smallest region round it.
/// 6. `openPinches` draws a loop back where it touches the boundary at one point, since STEP cannot carry
///    that.
/// 7. A face is built from each region. An edge with that region on both sides becomes an INTERNAL one.
///    `rebuild` copies what holds a replaced edge or face, and shares the rest.
/// 8. `findSides` joins the pieces of all the faces into the left side and the right.
///
/// What stays true, and is asserted:
/// - Each trim curve has a stop at both ends, and its stops rise.
/// - A walk ends at the half-edge that it started from. So each half-edge with a region on its left is in
///   exactly one loop, and the pieces cover the face once.
///
/// Each step is a single pass over finitely many curves or half-edges. The model that was given is never
/// changed, and each new or changed face must pass OCCT's check (`validity.hpp`) before the result is
/// returned.
#pragma once

#include "chart/face_geometry.hpp"
#include "occt_collections.hpp"

#include <Message_ProgressRange.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Wire.hxx>

#include <vector>

namespace shapespline::detail {

/// An edge that a wire has left in a face, oriented along it.
struct Cut {
  TopoDS_Edge edge;
  std::size_t wire;
};

/// Splits a face where the wires' pcurves meet its own. A wire need not divide the face, or even enter it.
/// Adds to `images` what the face and its changed edges and vertices become, oriented as for a forward
/// original.
std::vector<Cut> cutFace(const FaceGeometry& geometry, const TopoDS_Face& face,
                         const std::vector<TopoDS_Wire>& wires, occt::ShapeImages& images,
                         const Message_ProgressRange& progress);

} // namespace shapespline::detail
