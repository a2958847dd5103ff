#pragma once

#include <shapespline/surfaces_export.hpp>

#include <Geom_Surface.hxx>
#include <TopoDS_Face.hxx>

#include <cstddef>
#include <memory>
#include <type_traits>
#include <utility>

namespace shapespline {

/// The most points that one curve on a surface may have.
constexpr std::size_t maxSurfacePoints = 100'000;

namespace detail {
class Prepared;
}

/// An argument that takes what a curve lies on: a face, or a whole surface. Neither is changed.
///
/// One that is kept, and its copies, share what the first call has prepared, also between threads. That is
/// done again if the tolerance differs, or the surface or the face's edges have been changed in place.
class Support {
public:
  Support(TopoDS_Face face) : face_(std::move(face)) {}

  template <class Surface, class = std::enable_if_t<std::is_base_of_v<Geom_Surface, Surface>>>
  Support(const Handle(Surface)& surface) : surface_(surface) {}

  /// One of the two is null.
  [[nodiscard]] const TopoDS_Face& face() const { return face_; }
  [[nodiscard]] const Handle(Geom_Surface)& surface() const { return surface_; }

private:
  friend class detail::Prepared;
  SHAPESPLINE_SURFACES_API static std::shared_ptr<detail::Prepared> unprepared();

  TopoDS_Face face_;
  Handle(Geom_Surface) surface_;
  std::shared_ptr<detail::Prepared> prepared_ = unprepared();
};

} // namespace shapespline
