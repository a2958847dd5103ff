#include <shapespline/trim.hpp>

#include "runtime/fail.hpp"
#include "trim/retraced.hpp"
#include "trim/trim_face.hpp"
#include "trim/trim_part.hpp"

namespace shapespline {
using namespace detail;

namespace {

template <class Cutter>
TrimResult trimAny(const TopoDS_Shape& model, const Support& support, const Cutter& cutter,
                   const TrimOptions& options, const Message_ProgressRange& progress) {
  return guarded(progress, [&] {
    if (!support.surface().IsNull())
      fail(ErrorCode::InvalidGeometry, "a surface cannot be trimmed; make a face of it");
    const auto cutWith = [&](const Cutter& own) {
      return support.part().IsNull() ? trimFace(model, support.face(), own, options, progress)
                                     : trimPart(model, support, own, options, progress);
    };
    if constexpr (std::is_same_v<Cutter, Points>) {
      return cutWith(cutter);
    } else {
      const std::vector<TopoDS_Shape> curves = withoutRetraced(cutter);
      if (curves.empty())
        fail(ErrorCode::InvalidCut, "there is no curve to cut with");
      return cutWith(curves);
    }
  });
}

const TopoDS_Shape& shapeOf(const Support& support) {
  return support.part().IsNull() ? support.face() : support.part();
}

} // namespace

TrimResult trim(const TopoDS_Shape& model, const TopoDS_Face& face, Points points, const TrimOptions& options,
                const Message_ProgressRange& progress) {
  return trimAny(model, face, points, options, progress);
}

TrimResult trim(const TopoDS_Shape& model, const TopoDS_Face& face, Points2d uv, const TrimOptions& options,
                const Message_ProgressRange& progress) {
  return guarded(progress, [&] { return trimFace(model, face, uv, options, progress); });
}

TrimResult trim(const TopoDS_Shape& model, const TopoDS_Face& face, const std::vector<TopoDS_Shape>& curves,
                const TrimOptions& options, const Message_ProgressRange& progress) {
  return trimAny(model, face, curves, options, progress);
}

TrimResult trim(const Support& part, Points points, const TrimOptions& options,
                const Message_ProgressRange& progress) {
  return trimAny(shapeOf(part), part, points, options, progress);
}

TrimResult trim(const Support& part, const std::vector<TopoDS_Shape>& curves, const TrimOptions& options,
                const Message_ProgressRange& progress) {
  return trimAny(shapeOf(part), part, curves, options, progress);
}

TrimResult trim(const TopoDS_Shape& model, const Support& faces, Points points, const TrimOptions& options,
                const Message_ProgressRange& progress) {
  return trimAny(model, faces, points, options, progress);
}

TrimResult trim(const TopoDS_Shape& model, const Support& faces, const std::vector<TopoDS_Shape>& curves,
                const TrimOptions& options, const Message_ProgressRange& progress) {
  return trimAny(model, faces, curves, options, progress);
}

} // namespace shapespline
