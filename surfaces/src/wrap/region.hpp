/// Makes one region of a sketch's loops, as a font renderer or a drawing program shows them.
///
/// The loops of a face, and all the loops that are in no face, are each a group. The region is the union of
/// what the groups fill. Within a group:
/// - A loop covers the places that it winds round, in either sense and however often.
/// - A loop that lies wholly within another counts against it, and one within that counts again. So loops
///   that do not meet are filled by parity, whichever way they run, and loops that overlap are united.
/// - A place is filled if the loops that cover it count for more than nothing.
///
/// Most loops meet no other, and are kept as they are, or dropped. Those that come near each other are a
/// cluster, and its `Overlay` has the cells that these rules are applied to.
#pragma once

#include "wrap/outline.hpp"

namespace shapespline::detail {

/// Replaces the closed chains by the boundary of their region: loops that do not meet, with the region on
/// their left.
void uniteLoops(std::vector<Chain>& chains);

} // namespace shapespline::detail
