#pragma once

#include <shapespline/surfaces_export.hpp>

#include <Geom_Surface.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Face.hxx>

#include <cstddef>
#include <memory>
#include <type_traits>
#include <utility>
#include <vector>

namespace shapespline {

/// The most points that one curve on a surface may have.
constexpr std::size_t maxSurfacePoints = 100'000;

namespace detail {
class Prepared;
}

/// What a curve does where a face has an inner wire: the rim of a hole or a pocket, or the foot of a boss.
enum class AtHoles {
  Default, ///< It goes across on a face that stands alone, and round on a part.
  GoRound, ///< It keeps to the faces: it goes round the wire, or over it onto the faces beyond.
  GoAcross ///< It follows the face's surface, as if the wire were not there.
};

/// An argument that takes what a curve lies on: a face, a whole surface, or a part. None is changed.
///
/// One that is kept, and its copies, share what calls have prepared, also between threads. That is done again
/// if the tolerance differs, or if a lone face or surface has been changed in place. A part must not be.
class Support {
public:
  Support(TopoDS_Face face) : face_(std::move(face)) {}

  template <class Surface, class = std::enable_if_t<std::is_base_of_v<Geom_Surface, Surface>>>
  Support(const Handle(Surface)& surface) : surface_(surface) {}

  /// A solid, a shell or a compound is a part, and curves run from face to face on it. A face stands alone.
  template <class Shape,
            std::enable_if_t<std::is_base_of_v<TopoDS_Shape, Shape> && !std::is_same_v<Shape, TopoDS_Face>,
                             int> = 0>
  Support(const Shape& shape) {
    if (!shape.IsNull() && shape.ShapeType() == TopAbs_FACE)
      face_ = TopoDS::Face(shape);
    else
      part_ = shape;
  }

  /// Some faces of a shape, as a part. Their edges with the others are its free boundary.
  SHAPESPLINE_SURFACES_API Support(const std::vector<TopoDS_Face>& faces);

  /// The same faces, with another rule for their holes. A lone face whose holes are gone round is a part.
  SHAPESPLINE_SURFACES_API Support(const Support& support, AtHoles atHoles);

  /// Two of the three are null.
  [[nodiscard]] const TopoDS_Face& face() const { return face_; }
  [[nodiscard]] const Handle(Geom_Surface)& surface() const { return surface_; }
  [[nodiscard]] const TopoDS_Shape& part() const { return part_; }
  [[nodiscard]] AtHoles atHoles() const { return atHoles_; }

private:
  friend class detail::Prepared;
  SHAPESPLINE_SURFACES_API static std::shared_ptr<detail::Prepared> unprepared();

  TopoDS_Face face_;
  Handle(Geom_Surface) surface_;
  std::shared_ptr<detail::Prepared> prepared_ = unprepared();
  TopoDS_Shape part_;
  AtHoles atHoles_ = AtHoles::Default;
};

} // namespace shapespline
