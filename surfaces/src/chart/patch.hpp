/// B-spline and Bezier surfaces, evaluated by the polynomial or rational piece of each cell.
#pragma once

#include "chart/frame.hpp"
#include "runtime/quad.hpp"

#include <Geom_BSplineSurface.hxx>

#include <atomic>
#include <vector>

namespace shapespline::detail {

/// One piece, in powers of the offset from its middle. It goes on smoothly beyond its cell.
class Patch {
public:
  /// The piece that holds `inside`.
  Patch(const Geom_BSplineSurface& surface, const gp_Trsf& location, const Uv& inside);

  [[nodiscard]] Vec point(const Uv& uv) const;
  [[nodiscard]] Frame frame(const Uv& uv) const;

private:
  SHAPESPLINE_KERNEL inline Vec evaluatePoint(const Uv& uv) const;
  SHAPESPLINE_KERNEL inline void evaluateFrame(const Uv& uv, Frame& frame) const;

  Uv middle_;
  Uv scale_;   ///< From an offset in the chart to one from -1 to 1.
  Vec origin_; ///< One of its poles, which keeps rounding small.
  std::size_t rows_;
  std::size_t columns_;
  bool rational_;
  /// Of w x, w y, w z and the weight w, a row for each power of u, with the highest powers first.
  std::vector<Quad> coefficients_;
};

/// The patches of a surface, each made when it is first needed. Threads may share them.
class Patches {
public:
  Patches(Handle(Geom_BSplineSurface) surface, const gp_Trsf& location, std::size_t count);
  Patches(const Patches&) = delete;
  Patches& operator=(const Patches&) = delete;
  ~Patches();

  /// The one that is kept under the number `index`, or null.
  [[nodiscard]] const Patch* find(std::size_t index) const {
    return patches_[index].load(std::memory_order_acquire);
  }
  const Patch* make(std::size_t index, const Uv& inside) const;

private:
  Handle(Geom_BSplineSurface) surface_;
  gp_Trsf location_;
  mutable std::vector<std::atomic<const Patch*>> patches_;
};

} // namespace shapespline::detail
