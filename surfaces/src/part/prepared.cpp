#include "part/prepared.hpp"

#include "part/locate_on_part.hpp"
#include "runtime/fail.hpp"

#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>

#include <string_view>

namespace shapespline::detail {
namespace {

class Fingerprint {
public:
  template <class T>
  void add(const T& first, int count = 1) {
    const std::string_view bytes(reinterpret_cast<const char*>(&first),
                                 sizeof(T) * static_cast<std::size_t>(count));
    value_ = 31 * value_ + std::hash<std::string_view>()(bytes);
  }
  [[nodiscard]] std::size_t value() const { return value_; }

private:
  std::size_t value_ = 0;
};

/// OCCT's surfaces and faces can be edited in place, and a face geometry holds copies of their numbers.
std::size_t fingerprintOf(const Support& support, const FaceGeometry& geometry) {
  Fingerprint print;
  TopLoc_Location location;
  const Handle(Geom_Surface) owner =
      support.face().IsNull() ? support.surface() : BRep_Tool::Surface(support.face(), location);
  print.add(reinterpret_cast<std::uintptr_t>(owner.get()));
  if (owner != geometry.owner)
    return print.value();
  std::array<double, 4> bounds{};
  owner->Bounds(bounds[0], bounds[1], bounds[2], bounds[3]);
  print.add(bounds);
  if (const auto spline = Handle(Geom_BSplineSurface)::DownCast(geometry.surface)) {
    print.add(spline->Poles()(1, 1), spline->Poles().Length());
    print.add(spline->UKnotSequence().First(), spline->UKnotSequence().Length());
    print.add(spline->VKnotSequence().First(), spline->VKnotSequence().Length());
    if (const NCollection_Array2<double>* weights = spline->Weights())
      print.add((*weights)(1, 1), weights->Length());
  } else {
    for (const Uv& fraction : {Uv(0.3, 0.4), Uv(0.7, 0.2), Uv(0.6, 0.9)}) {
      const Uv uv = geometry.box.low + (geometry.box.high - geometry.box.low).Multiplied(fraction);
      print.add(geometry.surface->Value(uv.X(), uv.Y()));
    }
  }
  for (TopExp_Explorer it(support.face(), TopAbs_EDGE); it.More(); it.Next()) {
    print.add(reinterpret_cast<std::uintptr_t>(it.Current().TShape().get()));
    print.add(BRep_Tool::Tolerance(TopoDS::Edge(it.Current())));
  }
  return print.value();
}

} // namespace

Located Ground::locate(Points points, std::optional<double> maxDistance, double noise) const {
  return part ? detail::locate(*part, points, maxDistance, noise)
              : detail::locate(*geometry, points, maxDistance);
}

Located Ground::locate(Points2d pairs, std::optional<double> maxDistance) const {
  if (part)
    fail(ErrorCode::UnsupportedOption,
         "(u, v) pairs need one face or a surface; on a part, give points in space");
  return detail::locate(*geometry, pairs, maxDistance);
}

std::shared_ptr<const void> Ground::owner() const {
  return part ? std::shared_ptr<const void>(part) : geometry;
}

Ground Prepared::groundOf(const Support& support, double tolerance) {
  Prepared spare; // For a support that has been moved from.
  Prepared& own = support.prepared_ ? *support.prepared_ : spare;
  const std::lock_guard lock(own.mutex_);
  Ground& ground = own.ground_;
  if (!support.part().IsNull()) {
    if (!ground.part || ground.part->tolerance() != tolerance)
      ground.part =
          std::make_shared<const Part>(support.part(), tolerance, support.atHoles() == AtHoles::GoAcross);
  } else if (!ground.geometry || ground.geometry->tolerance != tolerance ||
             fingerprintOf(support, *ground.geometry) != own.fingerprint_) {
    ground.geometry = std::make_shared<const FaceGeometry>(support, tolerance);
    own.fingerprint_ = fingerprintOf(support, *ground.geometry);
  }
  return ground;
}

Support Prepared::asPart(const Support& support) {
  if (!support.face().IsNull()) { // To put it in a compound would change its flags.
    Support part{TopoDS_Shape()};
    part.part_ = support.face();
    return part;
  }
  return support.atHoles() == AtHoles::GoAcross ? Support(support, AtHoles::Default) : support;
}

TopoDS_Face faceOf(const FaceGeometry& geometry) {
  return geometry.partFace != nullptr ? geometry.partFace->part().face(geometry.partFace->index())
                                      : geometry.face;
}

} // namespace shapespline::detail

shapespline::Support::Support(const std::vector<TopoDS_Face>& faces) {
  TopoDS_Compound all;
  BRep_Builder().MakeCompound(all);
  for (const TopoDS_Face& face : faces)
    if (!face.IsNull())
      BRep_Builder().Add(all, face);
  part_ = all;
}

shapespline::Support::Support(const Support& support, AtHoles atHoles)
    : Support(atHoles == AtHoles::GoRound ? detail::Prepared::asPart(support) : support) {
  if ((atHoles == AtHoles::GoAcross) != (atHoles_ == AtHoles::GoAcross))
    prepared_ = unprepared();
  atHoles_ = atHoles;
}

std::shared_ptr<shapespline::detail::Prepared> shapespline::Support::unprepared() {
  return std::make_shared<detail::Prepared>();
}
