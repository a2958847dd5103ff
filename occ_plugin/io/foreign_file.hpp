/// Tells what a file is that was given in place of points.
#pragma once

#include <string>
#include <string_view>

namespace shapespline::io {

/// Throws, with what to do instead, if a file that starts with `head` is a spreadsheet, a drawing, a mesh,
/// a model or the like. `extension` has its dot, or is empty.
void refuseForeign(std::string_view head, const std::string& extension);

/// The same for a Wavefront mesh, whose faces may come long after its start.
[[noreturn]] void refuseMesh();

} // namespace shapespline::io
