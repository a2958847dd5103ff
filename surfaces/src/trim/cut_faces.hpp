/// Cuts the faces of a part along the stretches of curves on each.
#pragma once

#include "trim/cutter.hpp"
#include "trim/split_face.hpp"

namespace shapespline::detail {

class FaceCuts {
public:
  struct OnFace {
    std::vector<TopoDS_Wire> wires;
    std::vector<std::size_t> curves; ///< That each wire is of.
    std::vector<Cut> cuts;           ///< The edges that they leave in the face.
  };

  void add(const Stretches& stretches, std::size_t curve);

  /// Returns what the part's shapes have become. Each face is cut as the cuts of its neighbours have left it,
  /// so that they share their new vertices.
  occt::ShapeImages cut(const Part& part, const Message_ProgressRange& progress);

  /// By their numbers.
  [[nodiscard]] const std::map<std::size_t, OnFace>& faces() const { return faces_; }

private:
  std::map<std::size_t, OnFace> faces_;
};

} // namespace shapespline::detail
