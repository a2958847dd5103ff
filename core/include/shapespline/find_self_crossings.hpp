/// Finds where a planar curve crosses itself. OCCT makes a face of such a curve without a word, and that
/// face is invalid.
///
/// Each polynomial piece is sampled in 8 steps, so a curve that only grazes itself can be missed.
#pragma once

#include <shapespline/error.hpp>

#include <Geom_BSplineCurve.hxx>
#include <Message_ProgressRange.hxx>

#include <vector>

namespace shapespline {

struct SelfCrossing {
  gp_Pnt point;
  double first = 0; ///< The two parameters there, in rising order.
  double second = 0;
};

/// Up to `most` crossings, in order along the curve. There are none if the curve lies in no plane. Ends that
/// meet are no crossing.
SHAPESPLINE_API std::vector<SelfCrossing> findSelfCrossings(const Handle(Geom_BSplineCurve)& curve,
                                                            std::size_t most = 100);

/// The same for long work. It throws `Cancelled` if it is asked to stop.
SHAPESPLINE_API std::vector<SelfCrossing> findSelfCrossings(const Handle(Geom_BSplineCurve)& curve,
                                                            std::size_t most,
                                                            const Message_ProgressRange& progress);

} // namespace shapespline
