#include "trim/arrangement.hpp"

#include "occt_collections.hpp"
#include "runtime/fail.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Precision.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

namespace shapespline::detail {
namespace {

/// A curve is fitted to within OCCT's confusion, and so is an exact edge. Twice their sum is clear of both.
constexpr double leastReach = 4 * 1e-7;

/// Places on a pole this close, as a fraction of its length in the chart, are one.
constexpr double samePolePlace = 1e-7;

/// A pcurve that OCCT's reader has interpolated may be right only at the places where OCCT checks it.
double realTolerance(const SurfaceEvaluator& evaluator, const TopoDS_Edge& edge, const Geom2d_Curve& pcurve) {
  constexpr int samples = 13; // Their places share none with OCCT's 23.
  double tolerance = BRep_Tool::Tolerance(edge);
  if (BRep_Tool::Degenerated(edge) || !pcurve.IsKind(STANDARD_TYPE(Geom2d_BSplineCurve)))
    return tolerance;
  const BRepAdaptor_Curve curve(edge);
  for (int k = 1; k < samples; ++k) {
    const double t = curve.FirstParameter() + (curve.LastParameter() - curve.FirstParameter()) * k / samples;
    gp_Pnt point;
    gp_Vec tangent;
    curve.D1(t, point, tangent);
    tolerance =
        std::max(tolerance,
                 across(evaluator.point(pcurve.Value(t).XY()) - point.XYZ(), unit(tangent.XYZ())).Modulus());
  }
  return tolerance;
}

} // namespace

bool TrimCurve::isPole() const {
  return BRep_Tool::Degenerated(edge);
}

Arrangement::Arrangement(const SurfaceEvaluator& evaluator, const TopoDS_Face& face)
    : evaluator_(evaluator), geometry_(evaluator.geometry()), boxes_(geometry_.box) {
  if (geometry_.boundary.empty())
    fail(ErrorCode::InvalidGeometry, "the face is endless or has no edges; make it with bounds first");
  addBoundary(face);
  joinBoundary();
  finishCurve();
}

double Arrangement::snapDistanceFor(double tolerance) const {
  return std::max(leastReach + 100 * geometry_.rounding, std::min(tolerance, mostReach * geometry_.size));
}

double Arrangement::pickDistance(double snapDistance) const {
  return snapDistance + geometry_.pickDistance();
}

void Arrangement::addBoundary(const TopoDS_Face& face) {
  NCollection_DataMap<TopoDS_Shape, std::size_t, TopTools_ShapeMapHasher> numbers;
  for (TopExp_Explorer it(face, TopAbs_EDGE); it.More(); it.Next()) {
    const TopoDS_Edge& edge = TopoDS::Edge(it.Current());
    if (edge.Orientation() == TopAbs_EXTERNAL)
      continue;
    double first = 0;
    double last = 0;
    const Handle(Geom2d_Curve) pcurve = BRep_Tool::CurveOnSurface(edge, face, first, last);
    if (TopExp::FirstVertex(edge).IsNull() || TopExp::LastVertex(edge).IsNull())
      fail(ErrorCode::InvalidGeometry, "an edge of the face has no vertex; repair it with ShapeFix_Face");
    TrimCurve trimCurve{
        edge, Arc(pcurve, first, last), snapDistanceFor(realTolerance(evaluator_, edge, *pcurve)), {}, {},
        {}};
    if (const std::size_t* twin = numbers.Seek(edge)) {
      trimCurves_[*twin].twin = trimCurves_.size();
      trimCurve.twin = *twin;
    }
    numbers.Bind(edge, trimCurves_.size());
    if (trimCurve.isPole())
      poles_.push_back(trimCurves_.size());
    trimCurves_.push_back(std::move(trimCurve));
  }
}

/// Ends with one vertex are one node, unless a seam or a pole lies between them.
bool Arrangement::isSameNode(const ArrangementNode& node, const Uv& place) const {
  const Uv apart = place - node.place;
  for (std::size_t axis = 0; axis < 2; ++axis)
    if (geometry_.axes[axis].wholePeriods(at(apart, axis)) != 0)
      return false;
  return std::none_of(poles_.begin(), poles_.end(), [&](std::size_t pole) {
    const TrimCurve& trimCurve = trimCurves_[pole];
    const Uv extent = trimCurve.arc.at(trimCurve.arc.last()) - trimCurve.arc.at(trimCurve.arc.first());
    return TopExp::FirstVertex(trimCurve.edge).IsSame(vertices_[node.vertex].original) &&
           std::abs(apart * extent) > extent.SquareModulus() / 2;
  });
}

void Arrangement::joinBoundary() {
  occt::IndexedShapes known;
  std::vector<std::vector<std::size_t>> nodesOfVertex;
  for (TrimCurve& trimCurve : trimCurves_)
    for (const bool atEnd : {false, true}) {
      const TopoDS_Vertex original =
          atEnd ? TopExp::LastVertex(trimCurve.edge) : TopExp::FirstVertex(trimCurve.edge);
      const auto vertex = static_cast<std::size_t>(known.Add(original) - 1);
      if (vertex == vertices_.size()) {
        vertices_.push_back({original, BRep_Tool::Pnt(original).XYZ(), BRep_Tool::Tolerance(original)});
        nodesOfVertex.emplace_back();
      }
      const double parameter = atEnd ? trimCurve.arc.last() : trimCurve.arc.first();
      const Uv place = trimCurve.arc.at(parameter);
      std::vector<std::size_t>& own = nodesOfVertex[vertex];
      auto node =
          std::find_if(own.begin(), own.end(), [&](std::size_t k) { return isSameNode(nodes_[k], place); });
      if (node == own.end()) {
        node = own.insert(own.end(), nodes_.size());
        nodes_.push_back({place, vertex, snapDistanceFor(vertices_[vertex].tolerance)});
      }
      // No curve may slip through the gap between two pcurves.
      const double gap = (evaluator_.point(place) - evaluator_.point(nodes_[*node].place)).Modulus();
      nodes_[*node].snapDistance = std::max({nodes_[*node].snapDistance, trimCurve.snapDistance, gap});
      trimCurve.stops.push_back({parameter, *node});
    }
}

void Arrangement::finishCurve() {
  for (; finished_ < trimCurves_.size(); ++finished_)
    boxes_.add(trimCurves_[finished_].arc.box(), finished_);
}

Nearest Arrangement::nearest(const Uv& uv, const Frame& frame) const {
  // At a pole all its trim curves are equally near in space, and only the chart can tell where the curve
  // arrives.
  for (const std::size_t pole : poles_) {
    const TrimCurve& trimCurve = trimCurves_[pole];
    const ArrangementNode& node = nodes_[trimCurve.stops.front().node];
    if ((frame.point - evaluator_.point(node.place)).Modulus() > node.snapDistance)
      continue;
    Foot foot = trimCurve.arc.nearest(uv, Metric(geometry_.box));
    if (foot.distance < 0.1) { // Otherwise this is another lap, or another pole with the same point.
      foot.distance = (frame.point - evaluator_.point(foot.place)).Modulus();
      return {foot, pole, node.snapDistance};
    }
  }
  const Metric metric(frame, geometry_.box);
  Nearest best;
  boxes_.visitNear(uv, metric, infinity, [&](std::size_t k) {
    // Of two that are equally near the first counts, in whichever order they are visited.
    const double within = k < best.trimCurve ? std::nextafter(best.distance, infinity) : best.distance;
    if (const Foot foot = trimCurves_[k].arc.nearest(uv, metric, within); foot.distance < within)
      best = {foot, k, trimCurves_[k].snapDistance};
    return best.distance;
  });
  if (best.distance < infinity)
    for (const Stop& end :
         {trimCurves_[best.trimCurve].stops.front(), trimCurves_[best.trimCurve].stops.back()})
      if (metric.length(nodes_[end.node].place - best.place) <= nodes_[end.node].snapDistance)
        best.snapDistance = std::max(best.snapDistance, nodes_[end.node].snapDistance);
  return best;
}

bool Arrangement::hasOtherNear(const Uv& uv, double distance, std::size_t trimCurve) const {
  const Metric metric(evaluator_.frame(uv), geometry_.box);
  bool found = false;
  boxes_.visitNear(uv, metric, distance, [&](std::size_t k) {
    found = found || (k != trimCurve && trimCurves_[k].arc.nearest(uv, metric, distance).distance < distance);
    return found ? 0 : distance;
  });
  return found;
}

std::size_t Arrangement::nodeAt(const Nearest& place) {
  TrimCurve& trimCurve = trimCurves_[place.trimCurve];
  const auto after = std::partition_point(trimCurve.stops.begin() + 1, trimCurve.stops.end() - 1,
                                          [&](const Stop& stop) { return stop.parameter < place.parameter; });
  const auto index = after - trimCurve.stops.begin();
  const Stop& nearer =
      after->parameter - place.parameter < place.parameter - (after - 1)->parameter ? *after : *(after - 1);
  const Vec point = evaluator_.point(place.place);
  if (trimCurve.isPole() ? std::abs(nearer.parameter - place.parameter) <=
                               samePolePlace * (trimCurve.arc.last() - trimCurve.arc.first())
                         : (point - evaluator_.point(trimCurve.arc.at(nearer.parameter))).Modulus() <=
                               (nodes_[nearer.node].attracts ? pickDistance(nodes_[nearer.node].snapDistance)
                                                             : nodes_[nearer.node].snapDistance))
    return nearer.node;

  std::size_t vertex = nodes_[nearer.node].vertex;
  if (!trimCurve.isPole()) {
    vertex = vertices_.size();
    vertices_.push_back({{},
                         BRepAdaptor_Curve(trimCurve.edge).Value(place.parameter).XYZ(),
                         BRep_Tool::Tolerance(trimCurve.edge)});
  }
  const auto divide = [&](TrimCurve& divided) {
    divided.stops.insert(divided.stops.begin() + index, {place.parameter, nodes_.size()});
    nodes_.push_back({divided.arc.at(place.parameter), vertex, divided.snapDistance});
  };
  if (trimCurve.twin)
    divide(trimCurves_[*trimCurve.twin]);
  divide(trimCurve);
  return nodes_.size() - 1;
}

void Arrangement::attract(const std::function<bool(const TopoDS_Vertex&)>& isEndOfCut) {
  for (ArrangementNode& node : nodes_)
    node.attracts = isEndOfCut(vertices_[node.vertex].original);
}

std::size_t Arrangement::addNode(const Uv& place) {
  vertices_.push_back({{}, evaluator_.point(place), Precision::Confusion()});
  nodes_.push_back({place, vertices_.size() - 1, snapDistanceFor(0)});
  return nodes_.size() - 1;
}

TrimCurve Arrangement::cutAlong(const EdgeForms& forms, TopAbs_Orientation orientation,
                                std::vector<Stop> stops) {
  TopoDS_Edge edge = makeEdge(geometry_, forms);
  BRep_Builder().Range(edge, stops.front().parameter, stops.back().parameter);
  edge.Orientation(orientation);
  Arc arc(forms.pcurve, stops.front().parameter, stops.back().parameter);
  for (const Stop& stop : stops) {
    ArrangementVertex& vertex = vertices_[nodes_[stop.node].vertex];
    for (const Vec& point :
         {forms.curve->Value(stop.parameter).XYZ(), evaluator_.point(arc.at(stop.parameter))})
      vertex.tolerance = std::max({vertex.tolerance, BRep_Tool::Tolerance(edge),
                                   (point - vertex.point).Modulus() + 16 * geometry_.rounding});
  }
  return {edge, std::move(arc), snapDistanceFor(BRep_Tool::Tolerance(edge)), std::move(stops), {}, {}};
}

void Arrangement::addCut(const EdgeForms& forms, TopAbs_Orientation orientation, std::size_t curve,
                         const Stop& first, const Stop& last) {
  trimCurves_.push_back(cutAlong(forms, orientation, {first, last}));
  trimCurves_.back().curve = curve;
}

void Arrangement::redrawCut(std::size_t trimCurve, const EdgeForms& forms, std::size_t firstNode,
                            std::size_t lastNode) {
  std::vector<Stop> stops = trimCurves_[trimCurve].stops;
  stops.front().node = firstNode;
  stops.back().node = lastNode;
  const std::optional<std::size_t> curve = trimCurves_[trimCurve].curve;
  trimCurves_[trimCurve] = cutAlong(forms, trimCurves_[trimCurve].edge.Orientation(), std::move(stops));
  trimCurves_[trimCurve].curve = curve;
}

} // namespace shapespline::detail
