/// The parallel projection of a sketch onto a support.
#pragma once

#include "wrap/shadow.hpp"
#include "wrap/sketch_map.hpp"

#include <map>

namespace shapespline::detail {

/// A face that is met at a smaller sine is at its silhouette: it would stretch the sketch a hundred times.
constexpr double grazing = 0.01;

/// With z towards the eye. With `at`, it is the sketch's own axes.
gp_Ax3 viewOf(const WrapOptions& options);

/// Places of the sketch are in the coordinates of the view.
class Projection {
public:
  /// Stretches are measured from `plane`. The ground must outlive it.
  Projection(const Ground& ground, const WrapOptions& options, const gp_Ax3& plane);

  [[nodiscard]] const Vec& eye() const { return eye_; }
  [[nodiscard]] Uv placeOf(const Vec& point) const;

  /// Onto the first face that is met; with a `component`, the first of that.
  [[nodiscard]] SketchMap map(std::optional<std::size_t> component = std::nullopt) const;

  /// Onto the face that is met after so many others. Those that are turned away in a closed solid do not
  /// count. It is off the support at a silhouette.
  [[nodiscard]] SketchMap hiddenMap(std::size_t layer) const;

  /// Those that are met from the same side as `sample` is.
  [[nodiscard]] std::vector<TopoDS_Face> facesTurnedLike(const Image& sample) const;

private:
  struct Hit {
    const FaceGeometry* geometry = nullptr;
    Uv uv;
    double height = -infinity; ///< Towards the eye.
    bool inGap = false;        ///< It is beyond the face's edge, but within the snap distance of that.
    bool facesEye = false;
  };

  [[nodiscard]] const Shadow& shadowOf(const FaceGeometry& geometry) const;
  [[nodiscard]] Hit firstHit(const Uv& place, double below, std::optional<std::size_t> component) const;
  void meet(const FaceGeometry& geometry, const Vec& point, double below, Hit& first) const;
  [[nodiscard]] Image imageOf(const Hit& hit, const Uv& place) const;

  const Ground& ground_;
  bool clips_;
  gp_Ax3 view_;
  gp_Ax3 plane_;
  Vec eye_;
  mutable std::mutex mutex_;
  mutable std::map<const FaceGeometry*, Shadow> shadows_;
};

} // namespace shapespline::detail
