#include "trim/cut_faces.hpp"

#include "trim/rebuild.hpp"
#include "trim/replace.hpp"

#include <Message_ProgressScope.hxx>

namespace shapespline::detail {

void FaceCuts::add(const Stretches& stretches, std::size_t curve) {
  for (const auto& [face, wires] : stretches) {
    OnFace& own = faces_[face];
    own.wires.insert(own.wires.end(), wires.begin(), wires.end());
    own.curves.resize(own.wires.size(), curve);
  }
}

occt::ShapeImages FaceCuts::cut(const Part& part, const Message_ProgressRange& progress) {
  Message_ProgressScope scope(progress, nullptr, real(faces_.size()));
  occt::ShapeImages images;
  for (auto& [face, own] : faces_) {
    requireRigid(part.face(face));
    const TopoDS_Face now = TopoDS::Face(rebuild(part.face(face), images).First());
    own.cuts = cutFace(part.partFace(face).geometry(), now, own.wires, images, scope.Next());
  }
  occt::ShapeSet seen;
  for (std::size_t face = 0; face < part.faceCount(); ++face)
    update(part.face(face), images, seen);
  return images;
}

} // namespace shapespline::detail
