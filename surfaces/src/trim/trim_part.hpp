/// Cuts all the faces of a part that curves cross.
#pragma once

#include <shapespline/trim.hpp>

namespace shapespline::detail {

TrimResult trimPart(const TopoDS_Shape& model, const Support& part, Points points, const TrimOptions& options,
                    const Message_ProgressRange& progress);
TrimResult trimPart(const TopoDS_Shape& model, const Support& part, const std::vector<TopoDS_Shape>& curves,
                    const TrimOptions& options, const Message_ProgressRange& progress);

} // namespace shapespline::detail
