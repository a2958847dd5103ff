#pragma once

#include "trim/network.hpp"

#include <TopoDS_Wire.hxx>

namespace shapespline::detail {

/// Adds the parts of a wire that run inside the face to the network, as the cuts of curve number `curve`.
/// Each starts and ends exactly on its nodes in the chart. Says whether there were any.
bool layCut(Network& network, const Atlas& atlas, const TopoDS_Wire& wire, std::size_t curve);

} // namespace shapespline::detail
