// Cuts the faces of real models along points as people pick them, and reads each result back from STEP.
//
//     picks_sweep STRIDE [FILTER [SEED [FOLDER]]]
//
// takes every STRIDE-th face of the models whose path holds FILTER: OCCT's samples, the faces made here as
// awkward/NAME, and those in FOLDER. A pick is first made in the chart, and counts only if its straight
// polygon there keeps inside the face, by OCCT's classifier. So it has an answer. The exit status is 1 if any
// result is wrong, or over 0.3% are refused.
#include "support/awkward.hpp"
#include "support/outlines.hpp"
#include "support/surfaces.hpp"

#include <shapespline/measure_size.hpp>
#include <shapespline/trim.hpp>

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Curve2d.hxx>
#include <BRepTools.hxx>
#include <BRepTopAdaptor_FClass2d.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Shell.hxx>

#include <filesystem>
#include <iostream>
#include <map>

using namespace shapespline;
using namespace support;

namespace {

constexpr double allowedRefusals = 0.003;

/// A place in the chart, and where a user would click for it.
struct Place {
  gp_XY uv;
  gp_Pnt point;
  bool onBoundary = false;
};

struct Pick {
  std::string kind;
  PointList points;
  bool closed = false;
};

class Picker {
public:
  Picker(const TopoDS_Face& face, Random& random)
      : face_(TopoDS::Face(face.Oriented(TopAbs_FORWARD))), surface_(BRep_Tool::Surface(face)),
        classifier_(face_, 1e-9), random_(random) {
    BRepTools::UVBounds(face_, low_.ChangeCoord(1), high_.ChangeCoord(1), low_.ChangeCoord(2),
                        high_.ChangeCoord(2));
    const TopoDS_Wire outer = BRepTools::OuterWire(face_);
    for (TopExp_Explorer it(face_, TopAbs_EDGE); it.More(); it.Next()) {
      const TopoDS_Edge& edge = TopoDS::Edge(it.Current());
      (BRep_Tool::Degenerated(edge) ? poles_ : edges_).push_back(edge);
    }
    for (TopExp_Explorer it(outer, TopAbs_EDGE); it.More(); it.Next())
      if (const TopoDS_Edge& edge = TopoDS::Edge(it.Current());
          !BRep_Tool::Degenerated(edge) && !BRep_Tool::IsClosed(edge, face_))
        outer_.push_back(edge);
  }

  std::vector<Pick> picks() {
    std::vector<Pick> all;
    const auto tryKind = [&](const char* kind, bool closed, const auto& make) {
      constexpr int tries = 30;
      for (int k = 0; k < tries; ++k)
        if (const std::vector<Place> places = make(); !places.empty() && keepsInside(places, closed)) {
          PointList points;
          for (const Place& place : places)
            points.push_back(place.point);
          const bool round = random_.chance(0.5);
          all.push_back(
              {kind + std::string(round ? ", rounded" : ""), round ? rounded(points, 3) : points, closed});
          return;
        }
    };
    const auto onEdge = [&](const std::vector<TopoDS_Edge>& edges) {
      return on(edges, random_.uniform(0.1, 0.9));
    };
    if (!outer_.empty()) {
      tryKind("edge to edge", false, [&] { return path(onEdge(outer_), onEdge(outer_)); });
      tryKind("vertex to vertex", false, [&] { return path(on(outer_, 0), on(outer_, 1)); });
      tryKind("loop touching an edge", true, [&] { return loop(onEdge(edges_)); });
      tryKind("loop touching a vertex", true, [&] { return loop(on(edges_, 0)); });
    }
    if (!poles_.empty() && !outer_.empty())
      tryKind("pole to edge", false, [&] { return path(onEdge(poles_), onEdge(outer_)); });
    tryKind("loop inside", true, [&] { return loop(inside(anywhere())); });
    return all;
  }

private:
  gp_XY anywhere() { return {random_.uniform(low_.X(), high_.X()), random_.uniform(low_.Y(), high_.Y())}; }
  [[nodiscard]] Place inside(const gp_XY& uv) const { return {uv, surface_->Value(uv.X(), uv.Y())}; }

  /// On one of the edges, at a share of its range; at its end, on the vertex.
  Place on(const std::vector<TopoDS_Edge>& edges, double share) {
    const TopoDS_Edge& edge = edges[random_.below(edges.size())];
    const BRepAdaptor_Curve2d pcurve(edge, face_);
    const double t = pcurve.FirstParameter() * (1 - share) + pcurve.LastParameter() * share;
    const bool isVertex = share == 0 || share == 1 || BRep_Tool::Degenerated(edge);
    return {pcurve.Value(t).XY(),
            isVertex ? BRep_Tool::Pnt(share == 1 ? TopExp::LastVertex(edge) : TopExp::FirstVertex(edge))
                     : BRepAdaptor_Curve(edge).Value(t),
            true};
  }

  /// At right angles in the chart whose box is a square.
  [[nodiscard]] gp_XY beside(const gp_XY& step) const {
    const gp_XY size = high_ - low_;
    return {-step.Y() * size.X() / size.Y(), step.X() * size.Y() / size.X()};
  }

  std::vector<Place> path(const Place& from, const Place& to) {
    const gp_XY step = to.uv - from.uv;
    const double bulge = random_.uniform(-0.1, 0.1);
    std::vector<Place> places{from};
    for (const double x : {0.2, 0.4, 0.6, 0.8})
      places.push_back(inside(from.uv + step * x + beside(step) * (bulge * std::sin(pi * x))));
    places.push_back(to);
    return places;
  }

  /// It starts at the given place, or passes it.
  std::vector<Place> loop(const Place& through) {
    const gp_XY radius = (anywhere() - through.uv) * random_.uniform(0.1, 0.3);
    const double width = random_.uniform(0.3, 0.8) * (random_.chance(0.5) ? 1 : -1);
    const std::size_t count = 4 + random_.below(3);
    std::vector<Place> places{through};
    for (std::size_t k = 1; k < count; ++k) {
      const double angle = 2 * pi * real(k) / real(count);
      places.push_back(
          inside(through.uv + radius * (1 - std::cos(angle)) + beside(radius) * (width * std::sin(angle))));
    }
    std::rotate(places.begin(), places.begin() + (random_.chance(0.5) ? 0 : 2), places.end());
    return places;
  }

  /// It keeps inside with room to spare, and no two of its points, or its two sides, are within reach of
  /// the rounding or of the face's tolerance.
  [[nodiscard]] bool keepsInside(const std::vector<Place>& places, bool closed) const {
    const double least = 20 * std::max(1e-3, BRep_Tool::MaxTolerance(face_, TopAbs_VERTEX));
    for (std::size_t i = 0; i + (closed ? 0 : 1) < places.size(); ++i) {
      const Place& from = places[i];
      const gp_XY step = places[(i + 1) % places.size()].uv - from.uv;
      if (!from.onBoundary && classifier_.Perform(from.uv, false) != TopAbs_IN)
        return false;
      for (std::size_t j = 0; j < places.size(); ++j)
        if (j != i && from.point.Distance(places[j].point) < least)
          return false;
      const gp_XYZ chord = places[(i + 1) % places.size()].point.XYZ() - from.point.XYZ();
      if (inside(from.uv + step / 2).point.Distance(from.point.XYZ() + chord / 2) > 0.2 * chord.Modulus())
        return false; // Beyond a quarter turn, the shortest path may go quite another way.
      for (int k = 1; k < 8; ++k)
        for (const double side : {-0.1, 0.0, 0.1}) {
          const gp_XY uv = from.uv + step * (k / 8.0) + beside(step) * (side * std::sin(pi * k / 8));
          if (classifier_.Perform(uv, false) != TopAbs_IN)
            return false;
        }
      if (inside(from.uv + step / 2).point.Distance(inside(from.uv + step / 2 + beside(step) * 0.5).point) <
          least / 4)
        return false;
    }
    return true;
  }

  TopoDS_Face face_;
  Surface surface_;
  BRepTopAdaptor_FClass2d classifier_;
  Random& random_;
  gp_XY low_;
  gp_XY high_;
  std::vector<TopoDS_Edge> edges_;
  std::vector<TopoDS_Edge> outer_;
  std::vector<TopoDS_Edge> poles_;
};

/// Whether two shapes have faces of the same areas, to a share of each and a band along its boundary.
bool haveSameFaces(const TopoDS_Shape& a, const TopoDS_Shape& b, double band) {
  const auto sorted = [](const TopoDS_Shape& shape) {
    std::vector<FaceSize> faces = measureSize(shape, {1e-6}).faces;
    std::sort(faces.begin(), faces.end(),
              [](const FaceSize& x, const FaceSize& y) { return x.area < y.area; });
    return faces;
  };
  const std::vector<FaceSize> first = sorted(a);
  const std::vector<FaceSize> second = sorted(b);
  return std::equal(first.begin(), first.end(), second.begin(), second.end(),
                    [&](const FaceSize& x, const FaceSize& y) {
                      return std::abs(x.area - y.area) <= 1e-5 * x.area + band * x.perimeter;
                    });
}

bool survivesStep(const TopoDS_Shape& shape) {
  const TopoDS_Shape back = throughStep(shape);
  return isValid(back) &&
         haveSameFaces(shape, back, std::max(1e-5, BRep_Tool::MaxTolerance(shape, TopAbs_VERTEX)));
}

/// On a narrow and curved face, a polygon that is simple in the chart need not be so on the surface.
bool polygonCrossesItself(const TopoDS_Face& face, const Pick& pick) {
  TrimOptions options;
  options.curve.closed = pick.closed;
  for (std::size_t i = 0; i < pick.points.size(); ++i)
    options.curve.corners.push_back(i);
  try {
    trim(face, face, pick.points, options);
    return false;
  } catch (const Error& error) {
    return error.message().find("crosses itself") != std::string::npos;
  }
}

/// What became of a pick. The face stands for its model, which is rebuilt the same way in every case.
std::string outcomeOf(const TopoDS_Face& face, const Pick& pick, bool writable, std::string& detail) {
  TrimOptions options;
  options.curve.closed = pick.closed;
  TrimResult result;
  try {
    result = trim(face, face, pick.points, options);
  } catch (const Error& error) {
    detail = error.message();
    if (error.code() == ErrorCode::LeavesSurface)
      return "set aside: a path runs off the surface";
    return polygonCrossesItself(face, pick) ? "set aside: the shortest paths cross" : "refused";
  }
  const double area = measureSize(face, {1e-8}).area;
  const ShapeSize pieces = measureSize(result.shape, {1e-8});
  const auto isEmpty = [](const FaceSize& piece) { return piece.area <= 0; };
  if (!isValid(result.shape) || result.left.empty() || result.right.empty() ||
      std::abs(pieces.area - area) > 1e-6 * area ||
      std::any_of(pieces.faces.begin(), pieces.faces.end(), isEmpty))
    return "wrong in memory";
  return writable && !survivesStep(result.shape) ? "wrong from STEP" : "cut";
}

} // namespace

int main(int count, char** arguments) {
  const std::size_t stride = count > 1 ? std::stoul(arguments[1]) : 1;
  const std::string filter = count > 2 ? arguments[2] : "";
  const std::uint64_t seed = count > 3 ? std::stoul(arguments[3]) : 0;
  std::vector<std::string> paths = sampleModelPaths();
  if (count > 4)
    for (const auto& entry : std::filesystem::directory_iterator(std::filesystem::absolute(arguments[4])))
      if (entry.path().extension() != ".csv")
        paths.push_back(entry.path().string());
  std::map<std::string, TopoDS_Shape> made;
  for (const auto& [name, face] : awkwardFaces())
    made[paths.emplace_back("awkward/" + name)] = face;
  std::map<std::string, int> counts;
  for (const std::string& path : paths) {
    if (path.find(filter) == std::string::npos)
      continue;
    const std::vector<TopoDS_Face> faces = facesOf(made.count(path) > 0 ? made[path] : sampleModel(path));
    for (std::size_t i = seed % stride; i < faces.size(); i += stride) {
      if (!isValid(faces[i]) || BRepTools::OuterWire(faces[i]).IsNull())
        continue;
      const bool writable = survivesStep(faces[i]);
      counts[writable ? "faces" : "faces that do not survive STEP uncut"] += 1;
      Random random(1000003 * seed + i);
      for (const Pick& pick : Picker(faces[i], random).picks()) {
        std::string detail;
        const std::string outcome = outcomeOf(faces[i], pick, writable, detail);
        ++counts[outcome];
        ++counts["picks: " + pick.kind];
        if (outcome == "cut")
          continue;
        std::cout << outcome << ": " << path << " face " << i + 1 << ", " << pick.kind << ": " << detail
                  << "\n  " << std::setprecision(17);
        for (const gp_Pnt& p : pick.points)
          std::cout << p.X() << ' ' << p.Y() << ' ' << p.Z() << ';';
        std::cout << std::endl;
      }
    }
  }
  for (const auto& [what, number] : counts)
    std::cout << what << ": " << number << '\n';
  return counts["wrong in memory"] + counts["wrong from STEP"] > 0 ||
                 counts["refused"] > allowedRefusals * counts["cut"] || counts["cut"] == 0
             ? 1
             : 0;
}
