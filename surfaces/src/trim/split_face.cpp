#include "trim/split_face.hpp"

#include "common/fail.hpp"

#include <BOPAlgo_Splitter.hxx>
#include <BOPTools_AlgoTools.hxx>
#include <BRepAdaptor_Curve.hxx>
#include <BRep_Tool.hxx>
#include <IntTools_Context.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_DataMapOfShapeInteger.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>

namespace shapespline::detail {
namespace {

gp_XYZ middleOf(const TopoDS_Shape& edge) {
  const BRepAdaptor_Curve curve(TopoDS::Edge(edge));
  return curve.Value((curve.FirstParameter() + curve.LastParameter()) / 2).XYZ();
}

class Splitter {
public:
  Splitter(const TopoDS_Face& face, const std::vector<TopoDS_Wire>& wires) : face_(face), wires_(wires) {}

  Split run(const Message_ProgressRange& progress) {
    const TopoDS_Shape forward = face_.Oriented(TopAbs_FORWARD);
    algorithm_.AddArgument(forward);
    for (const TopoDS_Wire& wire : wires_)
      algorithm_.AddTool(wire);
    algorithm_.SetNonDestructive(true);
    algorithm_.SetToFillHistory(false);
    algorithm_.Perform(progress);
    if (progress.UserBreak())
      fail(ErrorCode::Cancelled, "the work was cancelled");
    if (algorithm_.HasErrors())
      fail(ErrorCode::NoSolution, "OCCT's splitter failed on this face");

    TopTools_IndexedMapOfShape parts;
    parts.Add(forward);
    TopExp::MapShapes(forward, TopAbs_EDGE, parts);
    TopExp::MapShapes(forward, TopAbs_VERTEX, parts);
    for (int i = 1; i <= parts.Extent(); ++i)
      if (const TopTools_ListOfShape images = imagesOf(parts(i).Oriented(TopAbs_FORWARD));
          images.Extent() != 1 || !images.First().IsSame(parts(i)))
        split_.images.Bind(parts(i), images);
    pieces_ = imagesOf(forward);
    for (const TopoDS_Shape& piece : pieces_)
      for (TopExp_Explorer edges(piece, TopAbs_EDGE); edges.More(); edges.Next())
        uses_.Bind(edges.Current(),
                   usesOf(edges.Current()) + (edges.Current().Orientation() == TopAbs_INTERNAL ? 2 : 1));
    sortPieces();
    return split_;
  }

private:
  [[nodiscard]] int usesOf(const TopoDS_Shape& edge) const { return uses_.IsBound(edge) ? uses_(edge) : 0; }

  /// What a shape has become, oriented as it is.
  TopTools_ListOfShape imagesOf(const TopoDS_Shape& shape) {
    TopTools_ListOfShape result;
    if (!algorithm_.Images().IsBound(shape)) {
      result.Append(shape);
      return result;
    }
    for (const TopoDS_Shape& image : algorithm_.Images()(shape)) {
      const TopoDS_Shape oriented = image.Oriented(shape.Orientation());
      const bool opposed = shape.ShapeType() == TopAbs_EDGE &&
                           BOPTools_AlgoTools::IsSplitToReverse(oriented, shape, algorithm_.Context());
      result.Append(opposed ? oriented.Reversed() : oriented);
    }
    return result;
  }

  /// The parts of a wire that have the face on both sides, oriented along it.
  TopTools_IndexedMapOfShape cutsOf(const TopoDS_Wire& wire) {
    TopTools_IndexedMapOfShape cuts;
    for (TopExp_Explorer edges(wire, TopAbs_EDGE); edges.More(); edges.Next())
      for (const TopoDS_Shape& image : imagesOf(edges.Current()))
        if (usesOf(image) == 2)
          cuts.Add(image);
    return cuts;
  }

  /// 1 if a piece lies to the left of the cuts, -1 if to the right, and 0 if it does not touch them.
  [[nodiscard]] int sideOf(const TopoDS_Shape& piece, const TopTools_IndexedMapOfShape& cuts) const {
    int side = 0;
    for (TopExp_Explorer edges(piece.Oriented(face_.Orientation()), TopAbs_EDGE); edges.More();
         edges.Next()) {
      const TopoDS_Shape& edge = edges.Current();
      const int index = cuts.FindIndex(edge);
      if (index == 0)
        continue;
      const int here = edge.Orientation() == cuts(index).Orientation() ? 1 : -1;
      if (edge.Orientation() == TopAbs_INTERNAL || side == -here)
        fail(ErrorCode::InvalidCut,
             "the curve does not divide the face: the same piece lies on both sides of it near ",
             middleOf(edge));
      side = here;
    }
    return side;
  }

  void sortPieces() {
    std::vector<int> sides(static_cast<std::size_t>(pieces_.Extent()), 0);
    for (std::size_t k = 0; k < wires_.size(); ++k)
      try {
        const TopTools_IndexedMapOfShape cuts = cutsOf(wires_[k]);
        if (cuts.IsEmpty())
          fail(ErrorCode::InvalidCut, "the curve near ",
               middleOf(TopExp_Explorer(wires_[k], TopAbs_EDGE).Current()),
               " does not divide the face: it misses it, or runs only along its boundary; its tolerance is ",
               std::max(BRep_Tool::Tolerance(face_), BRep_Tool::MaxTolerance(face_, TopAbs_VERTEX)));
        auto side = sides.begin();
        for (const TopoDS_Shape& piece : pieces_) {
          const int found = sideOf(piece, cuts);
          *side = *side != 0 ? *side : found;
          ++side;
        }
      } catch (const Error& error) {
        throw wires_.size() == 1 ? error : error.within(text("curve ", Index{k}));
      }
    auto side = sides.begin();
    for (const TopoDS_Shape& piece : pieces_) {
      if (*side == 0)
        fail(ErrorCode::NoSolution, "OCCT's splitter made a piece that the curve does not border");
      (*side++ > 0 ? split_.left : split_.right).push_back(TopoDS::Face(piece.Oriented(face_.Orientation())));
    }
  }

  const TopoDS_Face& face_;
  const std::vector<TopoDS_Wire>& wires_;
  BOPAlgo_Splitter algorithm_;
  TopTools_ListOfShape pieces_;
  TopTools_DataMapOfShapeInteger uses_; ///< How many sides of each edge have a piece.
  Split split_;
};

} // namespace

Split splitFace(const TopoDS_Face& face, const std::vector<TopoDS_Wire>& wires,
                const Message_ProgressRange& progress) {
  return Splitter(face, wires).run(progress);
}

} // namespace shapespline::detail
