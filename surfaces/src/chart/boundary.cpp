#include "chart/boundary.hpp"

#include "runtime/fail.hpp"

#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <Geom2dAdaptor_Curve.hxx>
#include <Precision.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>

namespace shapespline::detail {
namespace {

/// The polygon cannot tell the side of a place within these shares of a segment, or of the face.
constexpr double besideSegment = 0.01;
constexpr double besideFace = 3 * besidePole;

} // namespace

/// The starts are sorted along a slanting direction. None is nearer than it is along that.
std::vector<Uv> nearestStarts(const std::vector<Uv>& ends, std::vector<Uv> starts) {
  const Uv slant(0.6, 0.8);
  const auto isBefore = [&](const Uv& a, const Uv& b) { return a * slant < b * slant; };
  std::stable_sort(starts.begin(), starts.end(), isBefore);
  std::vector<Uv> nearest;
  for (const Uv& end : ends) {
    double least = infinity;
    Uv& best = nearest.emplace_back();
    const auto search = [&](auto first, auto last) {
      for (; first != last && std::abs((*first - end) * slant) < least; ++first)
        if (const double distance = (*first - end).Modulus(); distance < least) {
          least = distance;
          best = *first;
        }
    };
    const auto after = std::lower_bound(starts.begin(), starts.end(), end, isBefore);
    if (after != starts.begin()) // So that a near start before it bounds the search onwards.
      search(after - 1, after);
    search(after, starts.end());
    search(std::make_reverse_iterator(after), starts.rend());
  }
  return nearest;
}

Boundary::Boundary(const TopoDS_Face& face) {
  const TopoDS_Face forward = TopoDS::Face(face.Oriented(TopAbs_FORWARD));
  for (TopExp_Explorer wires(forward, TopAbs_WIRE); wires.More(); wires.Next()) {
    std::vector<Uv> starts;
    std::vector<Uv> ends;
    for (TopExp_Explorer edges(wires.Current(), TopAbs_EDGE); edges.More(); edges.Next()) {
      const TopoDS_Edge& edge = TopoDS::Edge(edges.Current());
      if (edge.Orientation() != TopAbs_FORWARD && edge.Orientation() != TopAbs_REVERSED)
        continue;
      BoundaryEdge data{
          {}, 0, 0, edge.Orientation() == TopAbs_FORWARD ? 1.0 : -1.0, BRep_Tool::Tolerance(edge)};
      data.curve = BRep_Tool::CurveOnSurface(edge, forward, data.first, data.last);
      if (data.curve.IsNull())
        fail(ErrorCode::InvalidGeometry,
             "an edge of the face has no pcurve; repair the face with ShapeFix_Face");
      if (Precision::IsInfinite(data.first) || Precision::IsInfinite(data.last)) {
        *this = Boundary(); // An endless face is as good as its surface.
        return;
      }
      const bool degenerate = BRep_Tool::Degenerated(edge);
      const bool seam = BRep_Tool::IsClosed(edge, forward) && BRepTools::IsReallyClosed(edge, forward);
      const UvBox box = addEdge(data, !degenerate && !seam);
      if (degenerate || seam)
        (degenerate ? poles_ : seams_).push_back(box);
      starts.push_back(data.curve->Value(data.side > 0 ? data.first : data.last).XY());
      ends.push_back(data.curve->Value(data.side > 0 ? data.last : data.first).XY());
    }
    closeGaps(ends, starts);
  }
}

UvBox Boundary::addEdge(const BoundaryEdge& edge, bool solid) {
  edges_.push_back(edge);
  const Geom2dAdaptor_Curve adaptor(edge.curve, std::min(edge.first, edge.last), edge.last);
  const int steps =
      adaptor.GetType() == GeomAbs_Line ? 1 : std::clamp(2 * adaptor.NbIntervals(GeomAbs_CN), 6, 200);
  const std::size_t first = vertices_.size();
  vertices_.push_back({edge.curve->Value(edge.first).XY(), edge.first, {}});
  for (int k = 1; k <= steps; ++k) {
    const double parameter = edge.first + (edge.last - edge.first) * k / steps;
    refine(*edge.curve, parameter, edge.curve->Value(parameter).XY(), 5);
  }
  addRuns(first, solid);
  UvBox box;
  for (std::size_t i = first; i < vertices_.size(); ++i) {
    box.add(vertices_[i].place);
    box_.add(vertices_[i].place);
  }
  return box;
}

void Boundary::refine(const Geom2d_Curve& curve, double parameter, const Uv& place, int depth) {
  const BoundaryVertex previous = vertices_.back();
  const double half = (previous.parameter + parameter) / 2;
  const Uv middle = curve.Value(half).XY();
  const Uv sag = middle - (previous.place + place) / 2;
  const Uv chord = place - previous.place;
  if (depth > 0 && std::abs(sag ^ chord) > 0.03 * chord.SquareModulus()) {
    refine(curve, half, middle, depth - 1);
    refine(curve, parameter, place, depth - 1);
    return;
  }
  vertices_.push_back({place, parameter, sag});
}

void Boundary::addRuns(std::size_t first, bool solid) {
  for (; first + 1 < vertices_.size(); first = runs_.back().last) {
    SegmentGroup run{first, std::min(first + 8, vertices_.size() - 1), edges_.size() - 1, solid, {}, {}};
    for (std::size_t i = run.first; i <= run.last; ++i) {
      const Uv bulge = vertices_[i].sag * sagMargin;
      run.box.add(vertices_[i].place);
      run.bulge.SetCoord(std::max(run.bulge.X(), std::abs(bulge.X())),
                         std::max(run.bulge.Y(), std::abs(bulge.Y())));
    }
    runs_.push_back(run);
  }
}

/// Pcurves only meet to their tolerance. A ray through such a gap would miscount its crossings.
void Boundary::closeGaps(const std::vector<Uv>& ends, const std::vector<Uv>& starts) {
  const std::vector<Uv> nearest = nearestStarts(ends, starts);
  for (std::size_t k = 0; k < ends.size(); ++k) {
    const Uv& end = ends[k];
    const Uv& start = nearest[k];
    if (start.Y() == end.Y())
      continue;
    vertices_.push_back({end, 0, {}});
    vertices_.push_back({start, 0, {}});
    addRuns(vertices_.size() - 2, false);
  }
}

bool Boundary::avoids(const UvBox& box) const {
  return std::none_of(runs_.begin(), runs_.end(), [&](const SegmentGroup& run) {
    return run.solid && box.overlaps({run.box.low - run.bulge, run.box.high + run.bulge});
  });
}

bool Boundary::encloses(const Uv& uv) const {
  bool inside = false;
  for (const SegmentGroup& run : runs_) {
    if (uv.Y() < run.box.low.Y() || uv.Y() > run.box.high.Y())
      continue;
    for (std::size_t i = run.first; i < run.last; ++i)
      inside = inside != rayCrosses(uv, vertices_[i].place, vertices_[i + 1].place);
  }
  return inside;
}

Contact Boundary::contact(const Uv* images, std::size_t count, const Frame& frame) const {
  // The first fundamental form, kept from vanishing at a pole.
  const double e = frame.du.SquareModulus() + tiny;
  const double f = frame.du.Dot(frame.dv);
  const double g = frame.dv.SquareModulus() + tiny;
  const auto dot = [&](const Uv& a, const Uv& b) {
    return e * a.X() * b.X() + f * (a.X() * b.Y() + a.Y() * b.X()) + g * a.Y() * b.Y();
  };
  const double skew = 1 - std::min(1.0, std::abs(f) / (std::sqrt(e) * std::sqrt(g)));

  double least = infinity;
  Uv from;
  const SegmentGroup* nearestRun = nullptr;
  std::size_t segment = 0;
  double fraction = 0;
  bool inside = false;
  for (const Uv* image = images; image != images + count; ++image) {
    for (const SegmentGroup& run : runs_) {
      const Uv gap = run.box.nearest(*image) - *image;
      if (!run.solid || skew * (e * square(gap.X()) + g * square(gap.Y())) >= least)
        continue;
      for (std::size_t i = run.first; i < run.last; ++i) {
        const Uv step = vertices_[i + 1].place - vertices_[i].place;
        const Uv offset = *image - vertices_[i].place;
        const double x = std::clamp(dot(offset, step) / (dot(step, step) + tiny), 0.0, 1.0);
        if (const double distance = dot(offset - step * x, offset - step * x); distance < least) {
          least = distance;
          from = *image;
          nearestRun = &run;
          segment = i;
          fraction = x;
        }
      }
    }
    // Moved a little towards the middle, a point on a seam or a pole is counted with the face.
    inside = inside || encloses(*image + (box_.middle() - *image) * besidePole);
  }
  if (nearestRun == nullptr)
    return {};

  const BoundaryEdge& edge = edges_[nearestRun->edge];
  const BoundaryVertex& a = vertices_[segment];
  const BoundaryVertex& b = vertices_[segment + 1];
  Contact result{std::sqrt(std::max(least, 0.0)), a.place + (b.place - a.place) * fraction, b.place - a.place,
                 edge.tolerance};
  const Uv diagonal = box_.high - box_.low;
  if (least < square(sagMargin) * dot(b.sag, b.sag) +
                  square(besideSegment) * dot(result.direction, result.direction) +
                  square(besideFace) * (e * square(diagonal.X()) + g * square(diagonal.Y()))) {
    // This close, only the curve itself can tell the side.
    double t = a.parameter + (b.parameter - a.parameter) * fraction;
    for (int iteration = 0; iteration < 8; ++iteration) {
      gp_Pnt2d place;
      gp_Vec2d direction;
      edge.curve->D1(t, place, direction);
      result.place = place.XY();
      result.direction = direction.XY();
      const double step =
          dot(from - result.place, result.direction) / (dot(result.direction, result.direction) + tiny);
      const double next = std::clamp(t + step, edge.first, edge.last);
      if (std::abs(next - t) <= settled * (edge.last - edge.first))
        break;
      t = next;
    }
    const Uv offset = from - result.place;
    result.clearance = std::sqrt(std::max(dot(offset, offset), 0.0));
    // A face may be slit where its seam would be. Just past one side is then just within the other.
    const bool beside = t > edge.first && t < edge.last;
    const auto isWithin = [&](const Uv& uv) {
      return beside && (uv - from).SquareModulus() == 0 ? (result.direction ^ offset) * edge.side >= 0
                                                        : encloses(uv);
    };
    inside = std::any_of(images, images + count, isWithin);
  }
  result.clearance *= inside ? 1 : -1;
  result.place += *images - from;
  return result;
}

} // namespace shapespline::detail
