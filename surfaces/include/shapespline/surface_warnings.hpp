/// What is doubtful about a curve on a surface, or about a cut.
#pragma once

#include <shapespline/fit_on_surface.hpp>
#include <shapespline/geodesic.hpp>
#include <shapespline/trim.hpp>
#include <shapespline/warnings.hpp>

namespace shapespline {

/// `points` and `options` are those that the curve was drawn with. For (u, v) pairs, give no points.
SHAPESPLINE_SURFACES_API std::vector<Warning> findWarnings(const SurfaceResult& result, Points points,
                                                           const SurfaceOptions& options = {},
                                                           const KnownFindings& known = {});
SHAPESPLINE_SURFACES_API std::vector<Warning> findWarnings(const SurfaceFitResult& result);
SHAPESPLINE_SURFACES_API std::vector<Warning> findWarnings(const GeodesicResult& result);
SHAPESPLINE_SURFACES_API std::vector<Warning> findWarnings(const GeodesicPolygonResult& result);
/// `trimDecal` refuses a sketch that has one of these.
SHAPESPLINE_SURFACES_API std::vector<Warning> findWarnings(const WrapResult& result);

/// `trim` checks the faces that it changes. This checks all of `kept`, which is the result's shape or some of
/// its faces. If that is invalid, it warns if `model` was so too, and otherwise throws `NoSolution`.
SHAPESPLINE_SURFACES_API std::vector<Warning> checkTrimmed(const TopoDS_Shape& model,
                                                           const TopoDS_Shape& kept);
SHAPESPLINE_SURFACES_API std::vector<Warning>
checkTrimmed(const TopoDS_Shape& model, const TopoDS_Shape& kept, const Message_ProgressRange& progress);

} // namespace shapespline
