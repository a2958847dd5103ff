// A sketch to wires: chains, the tracing of each edge's image, a span for each segment, delivery.
#include <shapespline/wrap.hpp>

#include "edge/deliver.hpp"
#include "model/layout.hpp"
#include "part/part.hpp"
#include "runtime/fail.hpp"
#include "spans.hpp"
#include "wrap/sketch.hpp"
#include "wrap/trace_image.hpp"

namespace shapespline {
namespace detail {
namespace {

/// A face counts as a part, so that a sketch is seen to leave it.
Ground groundFor(const Support& support, const WrapOptions& options) {
  requirePositive(options.tolerance, "the tolerance");
  return Prepared::groundOf(Prepared::asPart(support), options.tolerance);
}

SketchMap mapOnto(const Ground& ground, const WrapOptions& options) {
  return options.along ? projection(ground, options) : wrapping(ground, options);
}

SpanCurve spanOf(const ImageSegment& segment, double start) {
  const FaceGeometry& geometry = *segment.start.geometry;
  const double first = segment.pieces.front().first();
  const double width = segment.pieces.back().last() - first;
  SpanCurve span;
  std::vector<Uv> laps;
  UvBox bounds;
  Uv end = segment.pieces.front().at(first).value;
  for (const Series& piece : segment.pieces) {
    const Uv own = piece.at(piece.first()).value;
    const Uv lap = laps.emplace_back(geometry.imageNear(own, end) - own);
    end = piece.at(piece.last()).value + lap;
    for (std::size_t k = 0; k <= Series::degree; ++k)
      bounds.add(piece.at(piece.first() + (piece.last() - piece.first()) * Series::node(k)).value + lap);
    if (piece.first() > first)
      span.breaks.push_back({(piece.first() - first) / width, Break::Kind::Soft});
  }
  // Both sides of a break get the same jet, so that the fit is smooth there.
  span.at = [pieces = segment.pieces, laps, first, width](double tau, double /*inside*/) {
    const double t = first + tau * width;
    const auto piece = std::partition_point(pieces.begin(), pieces.end() - 1,
                                            [&](const Series& own) { return own.last() < t; });
    Jet<Uv> q = rescaled(piece->at(t), width);
    q.value += laps[static_cast<std::size_t>(piece - pieces.begin())];
    return q;
  };
  const Uv margin = (bounds.high - bounds.low) / 10; // For what lies between the nodes.
  span.portions = {{&geometry, 0, 1, {bounds.low - margin, bounds.high + margin}}};
  span.first = start;
  span.last = start + width;
  span.length = segment.length;
  span.start = SurfaceEvaluator(geometry).site(span.at(0, 0).value);
  span.end = SurfaceEvaluator(geometry).site(end);
  return span;
}

class Wrapping {
public:
  Wrapping(const Support& support, const WrapOptions& options)
      : options_(options), ground_(groundFor(support, options)), sketchMap_(mapOnto(ground_, options)) {}

  WrapResult run(const TopoDS_Shape& shape, const Message_ProgressRange& progress) {
    const bool liesInSpace = options_.along && !options_.at;
    if (!liesInSpace && !shape.IsNull())
      requireFlat(shape);
    const Sketch sketch =
        sketchOf(shape, liesInSpace ? options_.along.value_or(gp_Vec()).XYZ() * -1 : Vec(0, 0, 1));
    Message_ProgressScope scope(progress, "Wrapping", 2);
    std::vector<TopoDS_Edge> edges;
    for (const Chain& chain : sketch.chains)
      edges.insert(edges.end(), chain.edges.begin(), chain.edges.end());
    std::vector<std::vector<ImageSegment>> segments(edges.size());
    forSpans(edges.size(), scope.Next(),
             [&](std::size_t k) { segments[k] = traceImage(edges[k], sketchMap_, options_); });

    result_.leastStretch = infinity;
    result_.greatestStretch = 0;
    auto next = segments.begin();
    for (const Chain& chain : sketch.chains) {
      std::vector<ChainLink> links;
      for (std::size_t k = 0; k < chain.edges.size(); ++k)
        addLinks(*next++, links);
      addChain(links, chain.closed);
    }
    if (curves_.empty())
      fail(ErrorCode::LeavesSurface,
           result_.clipped ? "the whole sketch misses the faces" : "the sketch has no length");
    deliverAll(scope.Next());
    if (sketch.overlap)
      result_.overlap = *sketch.overlap;
    if (result_.clipped && options_.along && ground_.part)
      result_.facing = facesTurnedTo(*ground_.part, options_.along->XYZ(), sample_);
    return std::move(result_);
  }

private:
  struct ChainLink {
    const ImageSegment* segment;
    bool startsEdge;

    [[nodiscard]] bool isOff() const { return segment->pieces.empty(); }
  };

  void addLinks(const std::vector<ImageSegment>& segments, std::vector<ChainLink>& links) {
    const std::size_t first = links.size();
    for (const ImageSegment& segment : segments) {
      result_.clipped = result_.clipped || segment.pieces.empty();
      result_.deviation = std::max(result_.deviation, segment.error);
      if (segment.pieces.empty() || segment.length >= shortestEdge)
        links.push_back({&segment, links.size() == first});
    }
  }

  void addChain(std::vector<ChainLink>& links, bool closed) {
    const auto off = std::find_if(links.begin(), links.end(), std::mem_fn(&ChainLink::isOff));
    const bool isLoop = closed && off == links.end();
    if (closed && !isLoop)
      std::rotate(links.begin(), off, links.end());
    bool continues = false;
    for (const ChainLink& link : links) {
      if (!std::exchange(continues, !link.isOff()) && continues)
        curves_.push_back({ground_.owner(), {}, isLoop, {}});
      if (link.isOff())
        continue;
      std::vector<SpanCurve>& spans = curves_.back().spans;
      spans.push_back(spanOf(*link.segment, spans.empty() ? 0 : spans.back().last));
      spans.back().corner = link.startsEdge;
      result_.leastStretch = std::min(result_.leastStretch, link.segment->leastStretch);
      result_.greatestStretch = std::max(result_.greatestStretch, link.segment->greatestStretch);
      sample_ = link.segment->start;
    }
  }

  void deliverAll(const Message_ProgressRange& progress) {
    constexpr double anySlope = 1; // No criterion is judged, so only the distance counts.
    result_.curves.resize(curves_.size());
    forSpans(curves_.size(), progress,
             [&](std::size_t k) { deliver(std::move(curves_[k]), anySlope, result_.curves[k], {}); });
    for (const SurfaceCurve& curve : result_.curves) {
      result_.wires.push_back(curve.wire);
      result_.deviation = std::max(result_.deviation, curve.deviation);
    }
  }

  const WrapOptions& options_;
  Ground ground_;
  SketchMap sketchMap_;
  std::vector<ChartCurve> curves_;
  Image sample_; ///< Any that is on the support.
  WrapResult result_;
};

} // namespace
} // namespace detail

using namespace detail;

WrapResult wrap(const Support& support, const TopoDS_Shape& sketch, const WrapOptions& options,
                const Message_ProgressRange& progress) {
  return guarded(progress, [&] { return Wrapping(support, options).run(sketch, progress); });
}

std::vector<gp_Pnt> wrapPoints(const Support& support, Points points, const WrapOptions& options,
                               const Message_ProgressRange& progress) {
  return guarded(progress, [&] {
    if (options.clip)
      fail(ErrorCode::UnsupportedOption, "points cannot be clipped");
    const Ground ground = groundFor(support, options);
    const SketchMap sketchMap = mapOnto(ground, options);
    std::vector<gp_Pnt> images;
    for (std::size_t i = 0; i < points.size(); ++i) {
      stopIfCancelled();
      const Vec& point = points[i].XYZ();
      requireFinite(point, i);
      if (options.at && std::abs(point.Z()) > options.tolerance)
        fail(ErrorCode::InvalidGeometry, "point ", Index{i}, " ", point, " does not lie in the xy plane");
      const Image image = sketchMap(point);
      if (image.geometry == nullptr)
        fail(ErrorCode::LeavesSurface, "point ", Index{i}, " ", point, " is placed off the faces");
      images.emplace_back(image.point);
    }
    return images;
  });
}

} // namespace shapespline
