/// The faces of a cut part, and how they hang together.
#pragma once

#include "trim/dividers.hpp"

#include <map>

namespace shapespline::detail {

struct PieceGraph {
  /// A face that is not cut, or a piece of one.
  struct Piece {
    TopoDS_Face face;
    std::size_t original; ///< The number of the part's face that it comes from.
  };
  /// An edge between two pieces.
  struct Link {
    TopoDS_Edge edge;
    std::array<std::size_t, 2> pieces;
    bool divides; ///< A curve runs along it.
  };
  /// A piece lies on one side of a curve.
  struct Vote {
    std::size_t piece;
    const Divider* divider;
    bool left;
  };

  PieceGraph(const Part& part, const occt::ShapeImages& images, const Dividers& dividers);

  std::vector<Piece> pieces;
  std::vector<Link> links;
  std::vector<Vote> votes;
  std::vector<const Divider*> dangling; ///< They lie within a piece, and bound nothing.
};

/// Pieces that are joined into regions, and the side of each curve that a region lies on.
class PartRegions {
public:
  /// The pieces are joined over each link that is `open`.
  PartRegions(const PieceGraph& graph, const std::vector<bool>& open);

  [[nodiscard]] std::size_t regionOf(std::size_t piece) const;

  /// Whether its region lies to the left, by the number of each curve that borders that.
  [[nodiscard]] const std::map<std::size_t, bool>& sidesOf(std::size_t piece) const {
    return sides_[regionOf(piece)];
  }

  /// For each curve that has one region on both its sides, a place where that shows.
  [[nodiscard]] const std::map<std::size_t, const Divider*>& conflicts() const { return conflicts_; }

  /// Joins the regions of two pieces, unless they lie on opposite sides of a curve. Returns that curve.
  std::optional<std::size_t> tryJoin(std::size_t a, std::size_t b);

private:
  mutable std::vector<std::size_t> parents_;
  std::vector<std::map<std::size_t, bool>> sides_;
  std::map<std::size_t, const Divider*> conflicts_;
};

} // namespace shapespline::detail
