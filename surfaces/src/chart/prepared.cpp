#include "chart/prepared.hpp"

#include <BRep_Tool.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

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

/// OCCT's surfaces and faces can be edited in place, and an atlas holds copies of their numbers.
std::size_t fingerprintOf(const Support& support, const Atlas& atlas) {
  Fingerprint print;
  TopLoc_Location location;
  const Handle(Geom_Surface) owner =
      support.face().IsNull() ? support.surface() : BRep_Tool::Surface(support.face(), location);
  print.add(reinterpret_cast<std::uintptr_t>(owner.get()));
  if (owner != atlas.owner)
    return print.value();
  std::array<double, 4> bounds{};
  owner->Bounds(bounds[0], bounds[1], bounds[2], bounds[3]);
  print.add(bounds);
  if (const auto spline = Handle(Geom_BSplineSurface)::DownCast(atlas.surface)) {
    print.add(spline->Poles()(1, 1), spline->Poles().Length());
    print.add(spline->UKnotSequence().First(), spline->UKnotSequence().Length());
    print.add(spline->VKnotSequence().First(), spline->VKnotSequence().Length());
    if (const NCollection_Array2<double>* weights = spline->Weights())
      print.add((*weights)(1, 1), weights->Length());
  } else {
    for (const Uv& share : {Uv(0.3, 0.4), Uv(0.7, 0.2), Uv(0.6, 0.9)}) {
      const Uv uv = atlas.box.low + (atlas.box.high - atlas.box.low).Multiplied(share);
      print.add(atlas.surface->Value(uv.X(), uv.Y()));
    }
  }
  for (TopExp_Explorer it(support.face(), TopAbs_EDGE); it.More(); it.Next()) {
    print.add(reinterpret_cast<std::uintptr_t>(it.Current().TShape().get()));
    print.add(BRep_Tool::Tolerance(TopoDS::Edge(it.Current())));
  }
  return print.value();
}

} // namespace

std::shared_ptr<const Atlas> Prepared::atlasOf(const Support& support, double tolerance) {
  if (!support.prepared_) // It has been moved from.
    return std::make_shared<const Atlas>(support, tolerance);
  Prepared& own = *support.prepared_;
  const std::lock_guard lock(own.mutex_);
  if (!own.atlas_ || own.atlas_->tolerance != tolerance ||
      fingerprintOf(support, *own.atlas_) != own.fingerprint_) {
    own.atlas_ = std::make_shared<const Atlas>(support, tolerance);
    own.fingerprint_ = fingerprintOf(support, *own.atlas_);
  }
  return own.atlas_;
}

} // namespace shapespline::detail

std::shared_ptr<shapespline::detail::Prepared> shapespline::Support::unprepared() {
  return std::make_shared<detail::Prepared>();
}
