#include "wrap/lay_out.hpp"

#include "chart/strands.hpp"
#include "edge/deliver.hpp"
#include "spans.hpp"
#include "wrap/trace_image.hpp"

namespace shapespline::detail {
namespace {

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

using Segments = std::vector<ImageSegment>;

/// Returns the segments of each chain.
std::vector<Segments> traceChains(const std::vector<Chain>& chains, const Sketch& sketch,
                                  const SketchMap& sketchMap, const WrapOptions& options,
                                  const Message_ProgressRange& progress, double spacing) {
  std::vector<const SketchEdge*> edges;
  for (const Chain& chain : chains)
    for (const SketchEdge& edge : chain.edges)
      edges.push_back(&edge);
  std::vector<Segments> ofEdges(edges.size());
  forSpans(edges.size(), progress, [&](std::size_t k) {
    ofEdges[k] = traceImage(edges[k]->inSpace(sketch.plane()), sketch, sketchMap, options, spacing);
  });
  std::vector<Segments> ofChains;
  auto next = ofEdges.begin();
  for (const Chain& chain : chains) {
    Segments& own = ofChains.emplace_back();
    for (std::size_t k = 0; k < chain.edges.size(); ++k, ++next) {
      const std::size_t first = own.size();
      for (ImageSegment& segment : *next)
        if (segment.isOff() || segment.length >= shortestEdge) {
          segment.startsEdge = own.size() == first;
          own.push_back(std::move(segment));
        }
    }
  }
  return ofChains;
}

bool isMirrored(const Segments& segments) {
  const auto first = std::find_if_not(segments.begin(), segments.end(), std::mem_fn(&ImageSegment::isOff));
  return first != segments.end() && first->start.isMirrored;
}

/// A point of the sketch at which the images of two loops cross, though the loops are apart.
std::optional<Uv> findOverlap(const std::vector<std::vector<const ImageSegment*>>& loops,
                              const std::vector<const ChartCurve*>& curves, double size) {
  constexpr double apartFraction = 1e-3; // Loops that have been drawn apart may seem to touch.
  struct OnFace {
    std::vector<Strand> strands;
    std::vector<std::pair<std::size_t, const ImageSegment*>> sources;
  };
  std::map<std::size_t, OnFace> faces;
  for (std::size_t k = 0; k < curves.size(); ++k)
    for (std::size_t i = 0; i < loops[k].size(); ++i) {
      const SpanCurve& span = curves[k]->spans[i];
      OnFace& face = faces[span.geometry().partFace != nullptr ? span.geometry().partFace->index() : 0];
      Strand& strand = face.strands.emplace_back(Strand{span.at, {0}});
      for (const Break& inner : span.breaks)
        strand.breaks.push_back(inner.place);
      strand.breaks.push_back(1);
      face.sources.emplace_back(k, loops[k][i]);
    }
  for (const auto& [number, face] : faces) {
    stopIfCancelled();
    const FaceGeometry& geometry = *face.sources.front().second->start.geometry;
    for (const Crossing& crossing : crossingsOf(geometry, face.strands, face.strands.size())) {
      const auto placeOf = [&sources = face.sources](const LinePlace& on) {
        const ImageSegment& segment = *sources[on.line].second;
        return segment.from + (segment.to - segment.from) * on.place;
      };
      if (face.sources[crossing[0].line].first != face.sources[crossing[1].line].first &&
          (placeOf(crossing[0]) - placeOf(crossing[1])).Modulus() > apartFraction * size)
        return placeOf(crossing[0]);
    }
  }
  return std::nullopt;
}

class Laying {
public:
  explicit Laying(const Ground& ground) : ground_(ground) {}

  /// The segments must outlive it.
  void addChain(Segments& segments, bool closed) {
    const auto off = std::find_if(segments.begin(), segments.end(), std::mem_fn(&ImageSegment::isOff));
    const bool isLoop = closed && off == segments.end();
    if (closed && !isLoop)
      std::rotate(segments.begin(), off, segments.end());
    laid_.losesChain = laid_.losesChain ||
                       (!segments.empty() &&
                        std::all_of(segments.begin(), segments.end(), std::mem_fn(&ImageSegment::isOff)));
    bool continues = false;
    for (const ImageSegment& segment : segments) {
      if (!std::exchange(continues, !segment.isOff()) && continues) {
        curves_.push_back({ground_.owner(), {}, isLoop, {}});
        sources_.emplace_back();
        laid_.curves.push_back({{}, closed, {!isLoop && segment.start.grazes, false}});
      }
      laid_.clipped = laid_.clipped || segment.isOff();
      laid_.isTorn = laid_.isTorn || segment.isTear || (segment.isOff() && segment.start.grazes);
      laid_.deviation = std::max(laid_.deviation, segment.error);
      if (!segment.isOff())
        addSpan(segment);
    }
  }

  [[nodiscard]] std::optional<Uv> overlap(double size) const {
    std::vector<std::vector<const ImageSegment*>> loops;
    std::vector<const ChartCurve*> curves;
    for (std::size_t k = 0; k < curves_.size(); ++k)
      if (laid_.curves[k].isOfLoop) {
        loops.push_back(sources_[k]);
        curves.push_back(&curves_[k]);
      }
    return curves.size() > 1 ? findOverlap(loops, curves, size) : std::nullopt;
  }

  LaidSketch deliverAll(const Message_ProgressRange& progress) {
    constexpr double anySlope = 1; // No criterion is judged, so only the distance counts.
    forSpans(curves_.size(), progress,
             [&](std::size_t k) { deliver(std::move(curves_[k]), anySlope, laid_.curves[k].curve, {}); });
    for (const LaidCurve& laid : laid_.curves)
      laid_.deviation = std::max(laid_.deviation, laid.curve.deviation);
    return std::move(laid_);
  }

private:
  void addSpan(const ImageSegment& segment) {
    std::vector<SpanCurve>& spans = curves_.back().spans;
    const PartFace* partFace = segment.start.geometry->partFace;
    if (!spans.empty() && partFace != nullptr) {
      const Part& part = partFace->part();
      laid_.isTorn = laid_.isTorn || part.componentOf(partFace->index()) !=
                                         part.componentOf(spans.back().geometry().partFace->index());
    }
    spans.push_back(spanOf(segment, spans.empty() ? 0 : spans.back().last));
    spans.back().corner = segment.startsEdge;
    sources_.back().push_back(&segment);
    laid_.curves.back().grazes[1] = !curves_.back().closed && segment.endGrazes;
    laid_.leastStretch = std::min(laid_.leastStretch, segment.leastStretch);
    laid_.greatestStretch = std::max(laid_.greatestStretch, segment.greatestStretch);
    laid_.sample = segment.start;
    laid_.known.push_back({segment.from, segment.start.point});
    laid_.faces.insert(segment.start.geometry);
    for (const std::size_t hole : segment.crossedHoles)
      laid_.crossedHoles.emplace(partFace, hole);
  }

  const Ground& ground_;
  std::vector<ChartCurve> curves_;
  std::vector<std::vector<const ImageSegment*>> sources_; ///< Of each curve's spans.
  LaidSketch laid_;
};

} // namespace

LaidSketch layOut(const Ground& ground, const Sketch& sketch, const SketchMap& sketchMap,
                  const WrapOptions& options, const Message_ProgressRange& progress, double spacing) {
  Message_ProgressScope scope(progress, nullptr, 2);
  const std::vector<Chain>& chains = sketch.chains();
  std::vector<Segments> segments = traceChains(chains, sketch, sketchMap, options, scope.Next(), spacing);
  Laying laying(ground);
  for (std::size_t k = 0; k < chains.size(); ++k) {
    if (chains[k].closed && isMirrored(segments[k])) {
      std::vector turned{chains[k]};
      turned.front().turnRound();
      segments[k] = std::move(traceChains(turned, sketch, sketchMap, options, {}, spacing).front());
    }
    laying.addChain(segments[k], chains[k].closed);
  }
  // A projection takes no two points to one.
  const std::optional<Uv> overlap =
      options.along ? std::nullopt : laying.overlap((sketch.box().high - sketch.box().low).Modulus());
  LaidSketch laid = laying.deliverAll(scope.Next());
  if (overlap)
    laid.overlap = sketch.pointAt(*overlap);
  return laid;
}

} // namespace shapespline::detail
