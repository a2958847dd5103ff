/// Lets a wrapped sketch lie across holes and bosses, and leave them out.
///
/// A geodesic that meets the rim of a hole runs down its bore, and one that meets a boss climbs it. That is
/// right for a sketch that only reaches over the rim. One that goes on behind it would be torn apart. The
/// geodesics then keep to the face's own surface, as if the inner wire were not there.
#pragma once

#include "part/part.hpp"
#include "wrap/sketch.hpp"
#include "wrap/sketch_map.hpp"

#include <TopoDS_Wire.hxx>

#include <atomic>
#include <map>

namespace shapespline::detail {

/// Which inner wires the geodesics pass over. A smooth one may be no hole at all, but the edge of a dimple or
/// of an earlier cut.
enum class PassedHoles { None, Sharp, All };

/// Threads may share it.
class Holes {
public:
  /// Whether a coedge is on an inner wire that is passed over.
  [[nodiscard]] bool passes(PassedHoles passed, const Coedge& coedge) const;

  mutable std::atomic<bool> isEntered = false;    ///< A geodesic has gone in over a rim,
  mutable std::atomic<bool> isGoneBehind = false; ///< and its point of the sketch lies beyond that hole.

private:
  mutable std::mutex mutex_;
  mutable std::map<std::pair<const PartFace*, std::size_t>, bool> sharp_;
};

/// A point of the sketch, and its image.
struct Correspondence {
  Uv place;
  Vec point;
};

struct EnclosedHoles {
  bool any = false;
  /// Of those with faces beyond them, with the sketch on their left.
  std::vector<TopoDS_Shape> rims;
};

/// The holes that lie wholly within a wrapped sketch, of those that `sketchMap` passes over and that the
/// outline does not cross. `known` are some values of the map.
EnclosedHoles findEnclosedHoles(const Part& part, const Sketch& sketch, const SketchMap& sketchMap,
                                const std::vector<Correspondence>& known,
                                const std::function<bool(const Coedge&)>& isUncrossedHole);

} // namespace shapespline::detail
