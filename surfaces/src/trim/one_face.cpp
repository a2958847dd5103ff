#include "trim/one_face.hpp"

#include "part/star.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRep_Tool.hxx>
#include <ShapeAnalysis_Curve.hxx>
#include <TopExp.hxx>

namespace shapespline::detail {
namespace {

bool isOnSolid(const Part& part, const FaceGeometry& geometry) {
  return !part.hasFreeBoundary(part.componentOf(geometry.partFace->index()));
}

/// On an edge or a vertex there are several.
std::vector<const FaceGeometry*> facesAt(const Site& site) {
  std::vector<const FaceGeometry*> faces{site.geometry};
  if (site.star)
    for (const Wedge& wedge : site.star->wedges)
      if (std::find(faces.begin(), faces.end(), wedge.site.geometry) == faces.end())
        faces.push_back(wedge.site.geometry);
  return faces;
}

bool touches(const PlacedCurve& curve, const TopoDS_Vertex& end) {
  return std::any_of(curve.begin(), curve.end(), [&](const PlacedEdge& placedEdge) {
    const double tolerance = BRep_Tool::Tolerance(end) + placedEdge.carriers.front()->pickDistance();
    gp_Pnt foot;
    double parameter = 0;
    return ShapeAnalysis_Curve().Project(BRepAdaptor_Curve(placedEdge.edge), BRep_Tool::Pnt(end), tolerance,
                                         foot, parameter) <= tolerance;
  });
}

/// Curves whose ends all lie on each other may enclose a region together.
bool hasLooseEnd(const PlacedCurve& curve, const std::vector<PlacedCurve>& all) {
  const auto isLoose = [&](const TopoDS_Vertex& end) {
    return std::none_of(all.begin(), all.end(),
                        [&](const PlacedCurve& other) { return &other != &curve && touches(other, end); });
  };
  return !isClosed(curve) && (isLoose(TopExp::FirstVertex(curve.front().edge, true)) ||
                              isLoose(TopExp::LastVertex(curve.back().edge, true)));
}

} // namespace

bool isOpenOnSolid(const Part& part, const PlacedCurve& curve) {
  return !isClosed(curve) && isOnSolid(part, *curve.front().carriers.front());
}

std::optional<TopoDS_Face> faceToDivide(const Part& part, const std::vector<Site>& sites,
                                        const SurfaceOptions& options) {
  if (sites.empty())
    return std::nullopt;
  const bool isLoop =
      options.closed || (sites.front().point - sites.back().point).Modulus() < options.tolerance;
  if (std::holds_alternative<Intrinsic>(options.method) &&
      (isLoop || !isOnSolid(part, *sites.front().geometry)))
    return std::nullopt;
  std::vector<const FaceGeometry*> holders = facesAt(sites.front());
  for (const Site& site : sites) {
    const std::vector<const FaceGeometry*> own = facesAt(site);
    const auto lacksIt = [&](const FaceGeometry* face) {
      return std::find(own.begin(), own.end(), face) == own.end();
    };
    holders.erase(std::remove_if(holders.begin(), holders.end(), lacksIt), holders.end());
  }
  return holders.size() == 1 ? std::optional(part.face(holders.front()->partFace->index())) : std::nullopt;
}

std::optional<TopoDS_Face> faceToDivide(const Part& part, const std::vector<PlacedCurve>& curves) {
  const std::vector first{curves.front().front().carriers.front()};
  for (const PlacedCurve& curve : curves)
    for (const PlacedEdge& placedEdge : curve)
      if (placedEdge.carriers != first)
        return std::nullopt;
  const auto isLoose = [&](const PlacedCurve& curve) { return hasLooseEnd(curve, curves); };
  if (!isOnSolid(part, *first.front()) || std::none_of(curves.begin(), curves.end(), isLoose))
    return std::nullopt;
  return part.face(first.front()->partFace->index());
}

} // namespace shapespline::detail
