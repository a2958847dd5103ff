/// A shape with faces, as a surface that curves can cross: which face meets which, and where each is. This is
/// the main header of the folder.
///
/// OCCT's faces meet only within tolerances. The two pcurves of an edge lie on different surfaces, and can be
/// apart by far more than a curve's tolerance. So nothing here matches places by their distance in space. A
/// place on an edge is a fraction of the edge's own parameter, which means the same on both faces.
///
/// The structure is that of a half-edge mesh, with curved faces. CGAL's manual "2D Arrangements" describes it
/// as the doubly-connected edge list, and solid modellers call its half-edges coedges.
///
/// 1. The constructor of `Part` numbers the faces, edges and vertices, orients neighbouring faces alike,
///    finds the connected components, and puts the faces' boxes in a tree. It evaluates no surface closely,
///    so it is quick even for a large model.
/// 2. `Part::partFace` prepares a `PartFace` when a curve first comes near it. That links its `Coedge`s round
///    each wire, and measures the real gaps at its edges, since stated tolerances are often wrong.
/// 3. The face's `OffsetBoundary` is its boundary, moved outwards by those gaps and closed at the corners. A
///    path that starts on an edge or runs along one is clearly inside it, and a path that leaves the face
///    must cross it.
/// 4. A path that crosses it goes on from the same fraction of the twin coedge. At a vertex, `Star` gives the
///    faces round it and their angles.
///
/// What stays true, and is asserted:
/// - Each coedge runs with its face on the left, so its twin runs the other way. The twin of its twin is
///   itself.
/// - A coedge's `next` is on the same face, and has that coedge as its `previous`.
///
/// A prepared face never changes, so threads may share a part.
#pragma once

#include "occt_collections.hpp"
#include "part/part_face.hpp"

#include <shapespline/error.hpp>

#include <TopoDS_Edge.hxx>
#include <TopoDS_Vertex.hxx>

#include <atomic>
#include <functional>

namespace shapespline::detail {

class Part {
public:
  /// `tolerance` is that of the curves that will be drawn. With `fillsHoles`, each face is taken without its
  /// inner wires.
  Part(const TopoDS_Shape& shape, double tolerance, bool fillsHoles = false);
  Part(const Part&) = delete;
  Part& operator=(const Part&) = delete;
  ~Part();

  [[nodiscard]] double tolerance() const { return tolerance_; }
  [[nodiscard]] double size() const { return size_; } ///< The diagonal of its box.
  [[nodiscard]] std::size_t faceCount() const { return faces_.size(); }
  /// What messages call it.
  [[nodiscard]] const char* noun() const { return faces_.size() == 1 ? "face" : "part"; }

  /// As exploring the shape gives it. Faces count as `TopExp::MapShapes` has them, from 0.
  [[nodiscard]] const TopoDS_Face& face(std::size_t index) const;
  /// The face is turned over in its `PartFace`, since it faces the other way than its neighbours.
  [[nodiscard]] bool isTurned(std::size_t face) const { return faces_[face].turned; }
  [[nodiscard]] const PartFace& partFace(std::size_t face) const;

  [[nodiscard]] const TopoDS_Shape& edge(std::size_t index) const {
    return edgeShapes_(static_cast<int>(index) + 1);
  }

  [[nodiscard]] std::size_t numberOf(const TopoDS_Face& face) const;
  [[nodiscard]] std::size_t numberOf(const TopoDS_Edge& edge) const;
  [[nodiscard]] std::size_t numberOf(const TopoDS_Vertex& vertex) const;
  [[nodiscard]] const Coedge* twinOf(const Coedge& coedge) const;

  /// Throws if an edge that has no twin is no free boundary either. `place` is where a path meets it.
  void requireManifold(const Coedge& coedge, const Vec& place) const;

  /// Faces have the same one if a path can go from one to the other.
  [[nodiscard]] std::size_t componentOf(std::size_t face) const { return faces_[face].component; }
  [[nodiscard]] std::size_t componentCount() const { return open_.size(); }
  /// Those with a face whose box is within a distance of a point, in rising order.
  [[nodiscard]] std::vector<std::size_t> componentsNear(const Vec& point, double distance) const;
  [[nodiscard]] bool hasFreeBoundary(std::size_t component) const { return open_[component]; }
  /// Why no path joins two faces of different components, as the end of a sentence about points on them.
  [[nodiscard]] std::pair<ErrorCode, std::string> whyApart(std::size_t a, std::size_t b) const;

  /// Calls `visit` for faces, those with the nearest boxes first, for as long as their boxes are nearer than
  /// the distance that it last returned.
  void visitFacesNear(const Vec& point, const std::function<double(std::size_t face)>& visit) const;

  /// The faces whose boxes a line passes through, in rising order.
  [[nodiscard]] std::vector<std::size_t> facesAlong(const Vec& point, const Vec& direction) const;

private:
  struct Face {
    std::size_t component = 0;
    bool turned = false;
  };
  struct EdgeUse {
    std::size_t face;
    bool reversed;
  };
  struct PartEdge {
    boost::container::small_vector<EdgeUse, 2> uses;
    bool twisted = false; ///< Its two faces cannot be made to face the same way.

    [[nodiscard]] bool joins() const { return uses.size() == 2 && !twisted; }
  };
  class Tree;

  /// The face as curves find it, and forward.
  [[nodiscard]] TopoDS_Face drawnFace(std::size_t index) const;
  void findComponents(const std::vector<std::vector<std::size_t>>& edgesOfFaces);

  TopoDS_Shape shape_;
  double tolerance_;
  bool fillsHoles_;
  double size_ = 0;
  occt::IndexedShapes faceShapes_;
  occt::IndexedShapes edgeShapes_;
  occt::IndexedShapes vertexShapes_;
  std::vector<Face> faces_;
  std::vector<PartEdge> edges_;
  std::vector<bool> open_;
  std::unique_ptr<const Tree> tree_;
  mutable std::vector<std::atomic<const PartFace*>> partFaces_;
};

} // namespace shapespline::detail
