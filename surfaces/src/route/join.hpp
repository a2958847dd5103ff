/// Finds the shortest path between two points of a part. This is the main header of the folder.
///
/// On a part with holes and sharp edges a shortest path is a chain of legs. Each is a geodesic of one face,
/// or a run along an edge that the path is pulled against. There is a locally shortest path for each way
/// round the part's features, so the search has a global stage, which is rough, and a local one, which is
/// exact.
///
/// 1. `directChord` shoots one geodesic at the target. Between near points that is usually the answer, and
///    the other steps are skipped.
/// 2. `SteinerGraph` puts nodes on the vertices, along the edges and within curved faces, and joins those of
///    each face by arcs. Aleksandrov, Lanthier, Maheshwari and Sack, "An epsilon-Approximation Algorithm for
///    Weighted Shortest Paths on Polyhedral Surfaces" (1998), do so on triangles. A way over the graph is a
///    few per cent longer than the path that it stands for.
/// 3. `CandidateRoutes` searches the graph from both ends, and offers each distinct way that is within that
///    error of the shortest.
/// 4. `shorten` pulls each `Route` taut. It slides the places where the route crosses edges, by Newton's
///    method (`slide.hpp`). It leads a leg that has left its face along the boundary (`mend.hpp`). It takes
///    the route off a vertex if the angle on one side is under half a turn (`vertices.hpp`), which is the
///    test of Sharp and Crane, "You Can Find Geodesic Paths in Triangle Meshes by Just Flipping Edges"
///    (2020).
/// 5. `detours.hpp` tries the other side of nearby vertices, seams and bumps, which the graph is too coarse
///    to tell apart. The shortest taut route is the path.
///
/// What stays true while a route is shortened, and is asserted:
/// - It has at least one leg, and each end of a leg that is on a coedge is on one of that leg's face.
/// - A run starts and ends on one coedge.
/// - It changes face only on coedges, so it cannot jump between faces that are merely close.
///
/// The graph holds only what a path of a bounded length can pass. That bound doubles until a route is found,
/// or it is a thousand times the size of the part. `shorten` repeats no move unless the route has
/// improved, so it ends too. A route that still has a kink or a gap then is never
/// returned: if it might have been the shortest, the path is refused, and the error names the place.
#pragma once

#include "geodesic/connect.hpp"

namespace shapespline::detail {

/// On a face that stands alone it is a geodesic of the surface, unless each of those runs off it. Then, and
/// on a part, it keeps to the faces, and rests on their edges and vertices where it must. Errors name the
/// span from input point `index` to `nextIndex`.
Chord join(const Site& from, const Target& target, Search search, std::size_t index, std::size_t nextIndex);

} // namespace shapespline::detail
