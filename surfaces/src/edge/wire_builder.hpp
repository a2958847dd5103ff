#pragma once

#include <TopoDS_Edge.hxx>
#include <TopoDS_Vertex.hxx>
#include <TopoDS_Wire.hxx>

namespace shapespline::detail {

/// Chains edges into a wire, in order, with shared vertices.
class WireBuilder {
public:
  /// Gives vertices to an edge that has none. If it `closes` the wire, it ends at the first one.
  void add(const TopoDS_Edge& edge, bool closes);

  [[nodiscard]] const TopoDS_Wire& wire() const { return wire_; }

private:
  TopoDS_Wire wire_;
  TopoDS_Vertex first_;
  TopoDS_Vertex last_;
};

} // namespace shapespline::detail
