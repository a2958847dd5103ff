/// Cuts one face of a model, which stands alone while the curves are drawn and carried on.
#pragma once

#include <shapespline/trim.hpp>

namespace shapespline::detail {

TrimResult trimFace(const TopoDS_Shape& model, const TopoDS_Face& face, Points points,
                    const TrimOptions& options, const Message_ProgressRange& progress);
TrimResult trimFace(const TopoDS_Shape& model, const TopoDS_Face& face, Points2d uv,
                    const TrimOptions& options, const Message_ProgressRange& progress);
TrimResult trimFace(const TopoDS_Shape& model, const TopoDS_Face& face,
                    const std::vector<TopoDS_Shape>& curves, const TrimOptions& options,
                    const Message_ProgressRange& progress);

} // namespace shapespline::detail
