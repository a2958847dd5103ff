/// Pictures of curves, as SVG.
#pragma once

#include <gp_XYZ.hxx>

#include <optional>
#include <string>
#include <vector>

namespace shapespline::io {

struct CombSample {
  gp_XYZ point;
  gp_XYZ curvature; ///< Towards the centre of curvature.
};

struct Stroke {
  enum class Role { Curve, Failing, Peer, Outline };
  Role role = Role::Curve;
  std::vector<CombSample> samples;
};

struct Label {
  gp_XYZ point;
  std::string text;
};

struct Scene {
  std::string title;
  std::string peerTitle = "OCCT's interpolation";
  std::vector<gp_XYZ> points;
  std::vector<Stroke> strokes;
  std::vector<Label> labels;
  std::optional<gp_XYZ> towardsEye; ///< By default, the curves are seen from where they look largest.
};

/// The length of a comb's tooth for a curvature. It is proportional for most, and levels off for the
/// sharpest few, which would otherwise leave the picture.
class CombScale {
public:
  explicit CombScale(const Scene& scene);
  [[nodiscard]] gp_XYZ tip(const CombSample& sample) const;

private:
  double longest_ = 0;
  double typical_ = 1;
};

std::string toSvg(const Scene& scene);

} // namespace shapespline::io
