#include "trim/network.hpp"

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

/// Places on a pole this close, as a share of its length in the chart, are one.
constexpr double samePolePlace = 1e-7;

/// A pcurve that OCCT's reader has interpolated may be right only at the places where OCCT checks it.
double realTolerance(const Chart& chart, const TopoDS_Edge& edge, const Geom2d_Curve& pcurve) {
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
    tolerance = std::max(
        tolerance, across(chart.point(pcurve.Value(t).XY()) - point.XYZ(), unit(tangent.XYZ())).Modulus());
  }
  return tolerance;
}

} // namespace

bool Wall::isPole() const {
  return BRep_Tool::Degenerated(edge);
}

Network::Network(const Chart& chart, const TopoDS_Face& face) : chart_(chart), atlas_(chart.atlas()) {
  if (atlas_.boundary.empty())
    fail(ErrorCode::InvalidGeometry, "the face is endless or has no edges; make it with bounds first");
  addBoundary(face);
  joinBoundary();
}

double Network::reachFor(double tolerance) const {
  return std::max(leastReach + 100 * atlas_.rounding, std::min(tolerance, mostReach * atlas_.size));
}

double Network::pickReach(double reach) const {
  return reach + atlas_.pickReach();
}

void Network::addBoundary(const TopoDS_Face& face) {
  for (TopExp_Explorer it(face, TopAbs_EDGE); it.More(); it.Next()) {
    const TopoDS_Edge& edge = TopoDS::Edge(it.Current());
    if (edge.Orientation() != TopAbs_FORWARD && edge.Orientation() != TopAbs_REVERSED)
      continue;
    double first = 0;
    double last = 0;
    const Handle(Geom2d_Curve) pcurve = BRep_Tool::CurveOnSurface(edge, face, first, last);
    if (TopExp::FirstVertex(edge).IsNull() || TopExp::LastVertex(edge).IsNull())
      fail(ErrorCode::InvalidGeometry, "an edge of the face has no vertex; repair it with ShapeFix_Face");
    Wall wall{edge, Arc(pcurve, first, last), reachFor(realTolerance(chart_, edge, *pcurve)), {}, {}, {}};
    const auto isTwin = [&](const Wall& other) { return other.edge.IsSame(edge); };
    if (const auto twin = std::find_if(walls_.begin(), walls_.end(), isTwin); twin != walls_.end()) {
      twin->twin = walls_.size();
      wall.twin = static_cast<std::size_t>(twin - walls_.begin());
    }
    if (wall.isPole())
      poles_.push_back(walls_.size());
    walls_.push_back(std::move(wall));
  }
}

/// Ends with one vertex are one node, unless a seam or a pole lies between them.
bool Network::isSameNode(const Node& node, const Uv& place) const {
  const Uv apart = place - node.place;
  for (std::size_t axis = 0; axis < 2; ++axis)
    if (atlas_.axes[axis].wholePeriods(at(apart, axis)) != 0)
      return false;
  return std::none_of(poles_.begin(), poles_.end(), [&](std::size_t pole) {
    const Wall& wall = walls_[pole];
    const Uv extent = wall.arc.at(wall.arc.last()) - wall.arc.at(wall.arc.first());
    return TopExp::FirstVertex(wall.edge).IsSame(vertices_[node.vertex].original) &&
           std::abs(apart * extent) > extent.SquareModulus() / 2;
  });
}

void Network::joinBoundary() {
  occt::IndexedShapes known;
  std::vector<std::vector<std::size_t>> nodesOfVertex;
  for (Wall& wall : walls_)
    for (const bool atEnd : {false, true}) {
      const TopoDS_Vertex original = atEnd ? TopExp::LastVertex(wall.edge) : TopExp::FirstVertex(wall.edge);
      const auto vertex = static_cast<std::size_t>(known.Add(original) - 1);
      if (vertex == vertices_.size()) {
        vertices_.push_back({original, BRep_Tool::Pnt(original).XYZ(), BRep_Tool::Tolerance(original)});
        nodesOfVertex.emplace_back();
      }
      const double parameter = atEnd ? wall.arc.last() : wall.arc.first();
      const Uv place = wall.arc.at(parameter);
      std::vector<std::size_t>& own = nodesOfVertex[vertex];
      auto node =
          std::find_if(own.begin(), own.end(), [&](std::size_t k) { return isSameNode(nodes_[k], place); });
      if (node == own.end()) {
        node = own.insert(own.end(), nodes_.size());
        nodes_.push_back({place, vertex, reachFor(vertices_[vertex].tolerance)});
      }
      // No curve may slip through the gap between two pcurves.
      const double gap = (chart_.point(place) - chart_.point(nodes_[*node].place)).Modulus();
      nodes_[*node].reach = std::max({nodes_[*node].reach, wall.reach, gap});
      wall.stops.push_back({parameter, *node});
    }
}

Nearest Network::nearest(const Uv& uv, const Frame& frame, std::size_t count) const {
  // At a pole all its walls are equally near in space, and only the chart can tell where the curve arrives.
  for (const std::size_t pole : poles_) {
    const Wall& wall = walls_[pole];
    const Node& node = nodes_[wall.stops.front().node];
    if ((frame.point - chart_.point(node.place)).Modulus() > node.reach)
      continue;
    Foot foot = wall.arc.nearest(uv, Metric(atlas_.box));
    if (foot.distance < 0.1) { // Otherwise this is another lap, or another pole with the same point.
      foot.distance = (frame.point - chart_.point(foot.place)).Modulus();
      return {foot, pole, node.reach};
    }
  }
  const Metric metric(frame, atlas_.box);
  Nearest best;
  for (std::size_t k = 0; k < count; ++k)
    if (const Foot foot = walls_[k].arc.nearest(uv, metric, best.distance); foot.distance < best.distance)
      best = {foot, k, walls_[k].reach};
  if (best.distance < infinity)
    for (const Stop& end : {walls_[best.wall].stops.front(), walls_[best.wall].stops.back()})
      if (metric.length(nodes_[end.node].place - best.place) <= nodes_[end.node].reach)
        best.reach = std::max(best.reach, nodes_[end.node].reach);
  return best;
}

std::size_t Network::nodeAt(const Nearest& place) {
  Wall& wall = walls_[place.wall];
  const auto after = std::partition_point(wall.stops.begin() + 1, wall.stops.end() - 1,
                                          [&](const Stop& stop) { return stop.parameter < place.parameter; });
  const auto index = after - wall.stops.begin();
  const Stop& nearer =
      after->parameter - place.parameter < place.parameter - (after - 1)->parameter ? *after : *(after - 1);
  const Vec point = chart_.point(place.place);
  if (wall.isPole() ? std::abs(nearer.parameter - place.parameter) <=
                          samePolePlace * (wall.arc.last() - wall.arc.first())
                    : (point - chart_.point(wall.arc.at(nearer.parameter))).Modulus() <=
                          (nodes_[nearer.node].attracts ? pickReach(nodes_[nearer.node].reach)
                                                        : nodes_[nearer.node].reach))
    return nearer.node;

  std::size_t vertex = nodes_[nearer.node].vertex;
  if (!wall.isPole()) {
    vertex = vertices_.size();
    vertices_.push_back(
        {{}, BRepAdaptor_Curve(wall.edge).Value(place.parameter).XYZ(), BRep_Tool::Tolerance(wall.edge)});
  }
  const auto divide = [&](Wall& side) {
    side.stops.insert(side.stops.begin() + index, {place.parameter, nodes_.size()});
    nodes_.push_back({side.arc.at(place.parameter), vertex, side.reach});
  };
  if (wall.twin)
    divide(walls_[*wall.twin]);
  divide(wall);
  return nodes_.size() - 1;
}

void Network::attract(const std::function<bool(const TopoDS_Vertex&)>& isEndOfCut) {
  for (Node& node : nodes_)
    node.attracts = isEndOfCut(vertices_[node.vertex].original);
}

std::size_t Network::addNode(const Uv& place) {
  vertices_.push_back({{}, chart_.point(place), Precision::Confusion()});
  nodes_.push_back({place, vertices_.size() - 1, reachFor(0)});
  return nodes_.size() - 1;
}

Wall Network::cutAlong(const EdgeForms& forms, TopAbs_Orientation orientation, std::vector<Stop> stops) {
  TopoDS_Edge edge = makeEdge(atlas_, forms);
  BRep_Builder().Range(edge, stops.front().parameter, stops.back().parameter);
  edge.Orientation(orientation);
  Arc arc(forms.pcurve, stops.front().parameter, stops.back().parameter);
  for (const Stop& stop : stops) {
    Vertex& vertex = vertices_[nodes_[stop.node].vertex];
    for (const Vec& point : {forms.curve->Value(stop.parameter).XYZ(), chart_.point(arc.at(stop.parameter))})
      vertex.tolerance = std::max({vertex.tolerance, BRep_Tool::Tolerance(edge),
                                   (point - vertex.point).Modulus() + 16 * atlas_.rounding});
  }
  return {edge, std::move(arc), reachFor(BRep_Tool::Tolerance(edge)), std::move(stops), {}, {}};
}

void Network::addCut(const EdgeForms& forms, TopAbs_Orientation orientation, std::size_t curve,
                     const Stop& first, const Stop& last) {
  walls_.push_back(cutAlong(forms, orientation, {first, last}));
  walls_.back().curve = curve;
}

void Network::redrawCut(std::size_t wall, const EdgeForms& forms, std::size_t firstNode,
                        std::size_t lastNode) {
  std::vector<Stop> stops = walls_[wall].stops;
  stops.front().node = firstNode;
  stops.back().node = lastNode;
  const std::optional<std::size_t> curve = walls_[wall].curve;
  walls_[wall] = cutAlong(forms, walls_[wall].edge.Orientation(), std::move(stops));
  walls_[wall].curve = curve;
}

} // namespace shapespline::detail
