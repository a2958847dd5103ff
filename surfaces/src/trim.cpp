#include <shapespline/trim.hpp>

#include "runtime/fail.hpp"
#include "trim/trimming.hpp"

namespace shapespline {
using namespace detail;

namespace {

const TopoDS_Shape& shapeOf(const Support& support) {
  return support.part().IsNull() ? support.face() : support.part();
}

} // namespace

TrimResult trim(const TopoDS_Shape& model, const TopoDS_Face& face, Points points, const TrimOptions& options,
                const Message_ProgressRange& progress) {
  return trim(model, Support(face), points, options, progress);
}

TrimResult trim(const TopoDS_Shape& model, const TopoDS_Face& face, Points2d uv, const TrimOptions& options,
                const Message_ProgressRange& progress) {
  return guarded(progress, [&] { return trimThrough(model, face, uv, options, progress); });
}

TrimResult trim(const TopoDS_Shape& model, const TopoDS_Face& face, const std::vector<TopoDS_Shape>& curves,
                const TrimOptions& options, const Message_ProgressRange& progress) {
  return trim(model, Support(face), curves, options, progress);
}

TrimResult trim(const Support& part, Points points, const TrimOptions& options,
                const Message_ProgressRange& progress) {
  return trim(shapeOf(part), part, points, options, progress);
}

TrimResult trim(const Support& part, const std::vector<TopoDS_Shape>& curves, const TrimOptions& options,
                const Message_ProgressRange& progress) {
  return trim(shapeOf(part), part, curves, options, progress);
}

TrimResult trim(const TopoDS_Shape& model, const Support& faces, Points points, const TrimOptions& options,
                const Message_ProgressRange& progress) {
  return guarded(progress, [&] { return trimThrough(model, faces, points, options, progress); });
}

TrimResult trim(const TopoDS_Shape& model, const Support& faces, const std::vector<TopoDS_Shape>& curves,
                const TrimOptions& options, const Message_ProgressRange& progress) {
  return guarded(progress,
                 [&] { return trimAlong(model, faces, curves, options, CurvesAre::Unrelated, progress); });
}

} // namespace shapespline
