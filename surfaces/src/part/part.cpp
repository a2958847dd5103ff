#include "part/part.hpp"

#include "runtime/fail.hpp"

#include <BRepAdaptor_Surface.hxx>
#include <BRepBndLib.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <gp_Lin.hxx>

#include <unsupported/Eigen/BVH>

#include <queue>
#include <set>

namespace shapespline::detail {
namespace {

using Box = Eigen::AlignedBox3d;

std::size_t fromZero(int index) {
  return static_cast<std::size_t>(index - 1);
}

/// OCCT's box is that of a B-spline's poles, and far too large for a face that is a small fraction of one
/// patch.
void tighten(Bnd_Box& box, const TopoDS_Face& face) {
  constexpr int steps = 3;
  constexpr double smallFraction = 1.0 / 3;
  constexpr double margin = 0.25; // Of the samples' extent, for what lies between them.
  const BRepAdaptor_Surface surface(face);
  if (surface.GetType() != GeomAbs_BSplineSurface && surface.GetType() != GeomAbs_BezierSurface)
    return;
  const Uv low(surface.FirstUParameter(), surface.FirstVParameter());
  const Uv step = (Uv(surface.LastUParameter(), surface.LastVParameter()) - low) / steps;
  Bnd_Box samples;
  for (int i = 0; i <= steps; ++i)
    for (int j = 0; j <= steps; ++j)
      samples.Add(surface.Value(low.X() + i * step.X(), low.Y() + j * step.Y()));
  const int spans = surface.NbUIntervals(GeomAbs_CN) * surface.NbVIntervals(GeomAbs_CN);
  if (spans > 4 || samples.SquareExtent() > square(smallFraction) * box.SquareExtent())
    return;
  samples.Enlarge(margin * std::sqrt(samples.SquareExtent()) + box.GetGap());
  box = samples;
}

Box boxOf(const TopoDS_Face& face) {
  Bnd_Box box;
  BRepBndLib::Add(face, box, false);
  if (box.IsVoid())
    return {};
  tighten(box, face);
  const gp_Pnt low = box.CornerMin();
  const gp_Pnt high = box.CornerMax();
  return {Eigen::Vector3d(low.X(), low.Y(), low.Z()), Eigen::Vector3d(high.X(), high.Y(), high.Z())};
}

/// The number of the solid that has a face, if one does.
std::optional<std::size_t> solidOf(const TopoDS_Shape& shape, const TopoDS_Face& face) {
  std::size_t number = 0;
  for (TopExp_Explorer solids(shape, TopAbs_SOLID); solids.More(); solids.Next(), ++number)
    for (TopExp_Explorer faces(solids.Current(), TopAbs_FACE); faces.More(); faces.Next())
      if (faces.Current().IsSame(face))
        return number;
  return std::nullopt;
}

} // namespace

class Part::Tree {
public:
  std::vector<Box> boxes; ///< Of each face.
  Eigen::KdBVH<double, 3, std::size_t> faces;
};

Part::Part(const TopoDS_Shape& shape, double tolerance, bool fillsHoles)
    : shape_(shape), tolerance_(tolerance), fillsHoles_(fillsHoles) {
  if (!shape.IsNull())
    TopExp::MapShapes(shape, TopAbs_FACE, faceShapes_);
  if (faceShapes_.IsEmpty())
    fail(ErrorCode::InvalidGeometry, "the shape is null or has no faces");
  faces_.resize(static_cast<std::size_t>(faceShapes_.Extent()));
  partFaces_ = std::vector<std::atomic<const PartFace*>>(faces_.size());

  auto tree = std::make_unique<Tree>();
  std::vector<std::vector<std::size_t>> edgesOfFaces(faces_.size());
  std::vector<std::size_t> numbers;
  Box all;
  for (std::size_t i = 0; i < faces_.size(); ++i) {
    numbers.push_back(i);
    all.extend(tree->boxes.emplace_back(boxOf(face(i))));
    const bool reversed = face(i).Orientation() == TopAbs_REVERSED;
    for (TopExp_Explorer it(drawnFace(i), TopAbs_EDGE); it.More(); it.Next()) {
      const TopoDS_Edge& edge = TopoDS::Edge(it.Current());
      TopExp::MapShapes(edge, TopAbs_VERTEX, vertexShapes_);
      if (!boundsFace(edge))
        continue;
      const std::size_t number = fromZero(edgeShapes_.Add(edge));
      edges_.resize(static_cast<std::size_t>(edgeShapes_.Extent()));
      edges_[number].uses.push_back({i, reversed != (edge.Orientation() == TopAbs_REVERSED)});
      edgesOfFaces[i].push_back(number);
    }
  }
  size_ = all.isEmpty() ? 0 : all.diagonal().norm();
  tree->faces.init(numbers.begin(), numbers.end(), tree->boxes.begin(), tree->boxes.end());
  tree_ = std::move(tree);
  findComponents(edgesOfFaces);
}

Part::~Part() {
  for (const std::atomic<const PartFace*>& partFace : partFaces_)
    delete partFace.load();
}

/// The first face of each says which way is out.
void Part::findComponents(const std::vector<std::vector<std::size_t>>& edgesOfFaces) {
  std::vector<bool> reached(faces_.size());
  for (std::size_t first = 0; first < faces_.size(); ++first) {
    if (reached[first])
      continue;
    reached[first] = true;
    open_.push_back(false);
    for (std::vector<std::size_t> pending{first}; !pending.empty();) {
      const std::size_t own = pending.back();
      pending.pop_back();
      faces_[own].component = open_.size() - 1;
      for (const std::size_t number : edgesOfFaces[own]) {
        PartEdge& edge = edges_[number];
        open_.back() = open_.back() || edge.uses.size() == 1;
        if (edge.uses.size() != 2)
          continue;
        const std::size_t other = edge.uses[edge.uses[0].face == own ? 1 : 0].face;
        const bool turned = faces_[own].turned != (edge.uses[0].reversed == edge.uses[1].reversed);
        if (reached[other]) {
          edge.twisted = faces_[other].turned != turned;
          continue;
        }
        reached[other] = true;
        faces_[other].turned = turned;
        pending.push_back(other);
      }
    }
  }
}

const TopoDS_Face& Part::face(std::size_t index) const {
  return TopoDS::Face(faceShapes_(static_cast<int>(index) + 1));
}

TopoDS_Face Part::drawnFace(std::size_t index) const {
  TopoDS_Face forward = TopoDS::Face(face(index).Oriented(TopAbs_FORWARD));
  if (!fillsHoles_ || forward.NbChildren() < 2)
    return forward;
  TopoDS_Face filled = TopoDS::Face(forward.EmptyCopied());
  BRep_Builder().Add(filled, BRepTools::OuterWire(forward));
  return filled;
}

const PartFace& Part::partFace(std::size_t index) const {
  const PartFace* known = partFaces_[index].load(std::memory_order_acquire);
  if (known != nullptr)
    return *known;
  try {
    const bool reversed = (face(index).Orientation() == TopAbs_REVERSED) != isTurned(index);
    auto made = std::make_unique<const PartFace>(
        *this, index, TopoDS::Face(drawnFace(index).Oriented(reversed ? TopAbs_REVERSED : TopAbs_FORWARD)));
    // Another thread may have been quicker.
    return partFaces_[index].compare_exchange_strong(known, made.get(), std::memory_order_acq_rel)
               ? *made.release()
               : *known;
  } catch (const Error& error) {
    const Eigen::Vector3d middle = tree_->boxes[index].center();
    throw error.within(text("the face round ", Vec(middle.x(), middle.y(), middle.z())));
  }
}

std::size_t Part::numberOf(const TopoDS_Face& face) const {
  return fromZero(faceShapes_.FindIndex(face));
}

std::size_t Part::numberOf(const TopoDS_Edge& edge) const {
  return fromZero(edgeShapes_.FindIndex(edge));
}

std::size_t Part::numberOf(const TopoDS_Vertex& vertex) const {
  return fromZero(vertexShapes_.FindIndex(vertex));
}

const Coedge* Part::twinOf(const Coedge& coedge) const {
  const PartEdge& edge = edges_[coedge.edge];
  if (!edge.joins())
    return nullptr;
  for (const Coedge& other :
       partFace(edge.uses[edge.uses[0].face == coedge.partFace->index() ? 1 : 0].face).coedges())
    if (other.edge == coedge.edge && &other != &coedge)
      return &other;
  return nullptr;
}

void Part::requireManifold(const Coedge& coedge, const Vec& place) const {
  const PartEdge& edge = edges_[coedge.edge];
  if (edge.uses.size() > 2)
    fail(ErrorCode::InvalidGeometry, "the path meets a non-manifold edge at ", place, ", which has ",
         edge.uses.size(), " faces; choose the faces that it is to run over");
  if (edge.twisted)
    fail(ErrorCode::InvalidGeometry, "the faces have only one side, and the path meets the edge at ", place,
         " where that shows; choose the faces that it is to run over");
}

std::pair<ErrorCode, std::string> Part::whyApart(std::size_t a, std::size_t b) const {
  for (const PartEdge& edge : edges_) {
    const auto reaches = [&](std::size_t face) {
      return std::any_of(edge.uses.begin(), edge.uses.end(),
                         [&](const EdgeUse& use) { return componentOf(use.face) == componentOf(face); });
    };
    if (edge.uses.size() > 2 && reaches(a) && reaches(b))
      return {ErrorCode::InvalidGeometry,
              text("lie on faces that meet only at a non-manifold edge, of ", edge.uses.size(),
                   " faces; choose the faces that the curve is to run over")};
  }
  if (fillsHoles_)
    if (const Part whole(shape_, tolerance_); whole.componentOf(a) == whole.componentOf(b))
      return {ErrorCode::InvalidOption,
              "are joined only over the rim of a hole; let the curve go round holes"};
  const std::optional<std::size_t> solid = solidOf(shape_, face(a));
  const std::optional<std::size_t> other = solidOf(shape_, face(b));
  if (solid && other)
    return {ErrorCode::InvalidGeometry,
            solid == other ? "lie on two shells of a solid, which are not connected"
                           : "lie on different solids, which are not connected; fuse them first"};
  return {ErrorCode::NotSewn, "lie on faces that are not connected; if they are meant to be, sew them first"};
}

void Part::visitFacesNear(const Vec& point, const std::function<double(std::size_t)>& visit) const {
  struct Entry {
    double distance;
    double size; ///< Of two boxes that hold the point, the smaller is the likelier.
    std::size_t index;
    bool isFace;

    bool operator<(const Entry& other) const {
      return distance != other.distance ? distance > other.distance : size > other.size;
    }
  };
  const Eigen::Vector3d place(point.X(), point.Y(), point.Z());
  std::priority_queue<Entry> queue;
  const auto open = [&](int node) {
    const int* firstBox = nullptr;
    const int* lastBox = nullptr;
    const std::size_t* first = nullptr;
    const std::size_t* last = nullptr;
    tree_->faces.getChildren(node, firstBox, lastBox, first, last);
    for (; firstBox != lastBox; ++firstBox)
      queue.push({tree_->faces.getVolume(*firstBox).exteriorDistance(place), 0,
                  static_cast<std::size_t>(*firstBox), false});
    for (; first != last; ++first)
      if (const Box& box = tree_->boxes[*first]; !box.isEmpty())
        queue.push({box.exteriorDistance(place), box.volume(), *first, true});
  };
  open(tree_->faces.getRootIndex());
  for (double within = infinity; !queue.empty() && queue.top().distance < within;) {
    const Entry entry = queue.top();
    queue.pop();
    if (entry.isFace)
      within = visit(entry.index);
    else
      open(static_cast<int>(entry.index));
  }
}

std::vector<std::size_t> Part::componentsNear(const Vec& point, double distance) const {
  std::set<std::size_t> components;
  visitFacesNear(point, [&](std::size_t face) {
    if (tree_->boxes[face].exteriorDistance(Eigen::Vector3d(point.X(), point.Y(), point.Z())) <= distance)
      components.insert(componentOf(face));
    return distance;
  });
  return {components.begin(), components.end()};
}

std::vector<std::size_t> Part::facesAlong(const Vec& point, const Vec& direction) const {
  struct LineQuery {
    gp_Lin line;
    const std::vector<Box>& boxes;
    std::vector<std::size_t> faces;

    [[nodiscard]] bool intersectVolume(const Box& own) const {
      Bnd_Box box;
      box.Update(own.min().x(), own.min().y(), own.min().z(), own.max().x(), own.max().y(), own.max().z());
      return !own.isEmpty() && !box.IsOut(line);
    }
    bool intersectObject(std::size_t face) {
      if (intersectVolume(boxes[face]))
        faces.push_back(face);
      return false;
    }
  } search{gp_Lin(point, direction), tree_->boxes, {}};
  Eigen::BVIntersect(tree_->faces, search);
  std::sort(search.faces.begin(), search.faces.end());
  return search.faces;
}

} // namespace shapespline::detail
