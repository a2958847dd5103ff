/// The stages of a cut, in their order. `split_face.hpp` explains them.
///
/// A face that stands alone is cut as a part with one face. It differs in this only: its seams and poles
/// count as its boundary, and a curve may run outside it.
#pragma once

#include <shapespline/trim.hpp>

namespace shapespline::detail {

TrimResult trimThrough(const TopoDS_Shape& model, const Support& support, Points points,
                       const TrimOptions& options, const Message_ProgressRange& progress);
TrimResult trimThrough(const TopoDS_Shape& model, const Support& support, Points2d uv,
                       const TrimOptions& options, const Message_ProgressRange& progress);

/// The boundary of a region has that region on the left of all its curves, which is then checked.
enum class CurvesAre { Unrelated, BoundaryOfRegion };

TrimResult trimAlong(const TopoDS_Shape& model, const Support& support,
                     const std::vector<TopoDS_Shape>& curves, const TrimOptions& options, CurvesAre curvesAre,
                     const Message_ProgressRange& progress);

} // namespace shapespline::detail
