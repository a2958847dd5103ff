/// Splits a face of a model along curves, or all the faces that they cross, in place.
///
/// The input is not changed. The result shares every face that the cut does not touch, and its new and
/// changed faces have passed `isValidShape`. A curve that crosses itself, misses the face or does
/// not divide it throws `Error` with `ErrorCode::InvalidCut`.
#pragma once

#include <shapespline/interpolate_on_surface.hpp>
#include <shapespline/wrap.hpp>

#include <BRepTools_History.hxx>

namespace shapespline {

struct TrimOptions {
  /// Carry an open curve that stops inside the face on to its outer boundary, along the geodesic. On a
  /// part it runs on to a free boundary.
  bool extend = true;
  SurfaceOptions curve; ///< How a curve is drawn through points.
  /// Keep a curve that divides nothing as edges within its faces, as meshers need, in place of refusing it.
  /// Curves are then not carried on, and one that divides nothing has no sides.
  bool imprint = false;
};

struct TrimResult {
  TopoDS_Shape shape; ///< The whole model, with the faces split.
  /// The pieces on each side of the curve, seen from outside the face, as they are in `shape`. With
  /// several curves, a piece takes its side from the first that borders it. On a part they are whole
  /// regions, with the faces that are not cut. The inside of a loop ends at the rims of through holes.
  std::vector<TopoDS_Face> left;
  std::vector<TopoDS_Face> right;
  Handle(BRepTools_History) history;  ///< From the vertices, edges, faces and solids of the model.
  std::optional<SurfaceResult> curve; ///< The curve that was drawn, if points were given.
};

/// `face` is a face of `model`, as exploring it gives it. The model may be that face itself.
SHAPESPLINE_SURFACES_API TrimResult trim(const TopoDS_Shape& model, const TopoDS_Face& face, Points points,
                                         const TrimOptions& options = {},
                                         const Message_ProgressRange& progress = {});
SHAPESPLINE_SURFACES_API TrimResult trim(const TopoDS_Shape& model, const TopoDS_Face& face, Points2d uv,
                                         const TrimOptions& options = {},
                                         const Message_ProgressRange& progress = {});

/// Each curve is an edge or a wire on the face, such as the `wire` of a result of this library.
/// Curves may cross each other.
SHAPESPLINE_SURFACES_API TrimResult trim(const TopoDS_Shape& model, const TopoDS_Face& face,
                                         const std::vector<TopoDS_Shape>& curves,
                                         const TrimOptions& options = {},
                                         const Message_ProgressRange& progress = {});

/// Across the faces of a part, which is the model. Open curves cannot divide a closed solid; if they keep to
/// one face, they divide that. So do curves by the methods that need one face.
SHAPESPLINE_SURFACES_API TrimResult trim(const Support& part, Points points, const TrimOptions& options = {},
                                         const Message_ProgressRange& progress = {});
SHAPESPLINE_SURFACES_API TrimResult trim(const Support& part, const std::vector<TopoDS_Shape>& curves,
                                         const TrimOptions& options = {},
                                         const Message_ProgressRange& progress = {});

/// Across some faces of a model. The two sides are regions of those alone.
SHAPESPLINE_SURFACES_API TrimResult trim(const TopoDS_Shape& model, const Support& faces, Points points,
                                         const TrimOptions& options = {},
                                         const Message_ProgressRange& progress = {});
SHAPESPLINE_SURFACES_API TrimResult trim(const TopoDS_Shape& model, const Support& faces,
                                         const std::vector<TopoDS_Shape>& curves,
                                         const TrimOptions& options = {},
                                         const Message_ProgressRange& progress = {});

/// Along a sketch that `wrap` has laid on `faces`, which may be the model. `left` is the decal. This refuses
/// a sketch that laps itself or has a gap, and a decal whose area is not what the sketch calls for.
SHAPESPLINE_SURFACES_API TrimResult trimDecal(const TopoDS_Shape& model, const Support& faces,
                                              const WrapResult& decal, const TrimOptions& options = {},
                                              const Message_ProgressRange& progress = {});

} // namespace shapespline
