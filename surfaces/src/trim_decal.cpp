#include <shapespline/trim.hpp>

#include "runtime/fail.hpp"
#include "trim/trimming.hpp"

#include <shapespline/measure_size.hpp>
#include <shapespline/surface_warnings.hpp>

namespace shapespline {
namespace detail {
namespace {

void requireArea(const WrapResult& decal, const std::vector<TopoDS_Face>& left) {
  constexpr double accuracy = 1e-3; // The bounds are wider.
  const double greatest = decal.greatestArea.value_or(HUGE_VAL);
  if (decal.leastArea == 0 && greatest == HUGE_VAL)
    return;
  if (const double area = measureSize(Support(left).part(), {accuracy}).area;
      area < decal.leastArea || area > greatest)
    fail(ErrorCode::NoSolution, "the decal would have an area of ", area, ", but the sketch calls for ",
         decal.leastArea, " to ", greatest, "; make it smaller, or move it");
}

} // namespace
} // namespace detail

using namespace detail;

TrimResult trimDecal(const TopoDS_Shape& model, const Support& faces, const WrapResult& decal,
                     const TrimOptions& options, const Message_ProgressRange& progress) {
  return guarded(progress, [&] {
    if (const std::vector<Warning> faults = findWarnings(decal); !faults.empty() && !options.imprint)
      fail(ErrorCode::InvalidCut, faults.front().message());
    const bool isRegion = decal.greatestArea.has_value() && !options.imprint;
    TrimResult cut =
        trimAlong(model, decal.facing.empty() ? faces : Support(decal.facing), decal.wires, options,
                  isRegion ? CurvesAre::BoundaryOfRegion : CurvesAre::Unrelated, progress);
    if (isRegion)
      requireArea(decal, cut.left);
    return cut;
  });
}

} // namespace shapespline
