/// Which columns of a point file hold the coordinates.
#pragma once

#include "io/fields.hpp"

#include <array>
#include <optional>
#include <string>

namespace shapespline::io {

struct Columns {
  std::array<int, 3> of{-1, -1, -1}; ///< The column of x, y and z, or of u and v, from 0; -1 for none.
  bool uv = false;
  std::size_t count = 0; ///< Of the header's or the option's entries.
};

/// From the user's list: column numbers from 1, as in "2,3,4", or a name for each column, as in "-,y,x".
Columns parseColumns(const std::string& list);

/// The columns that a header names, if it is one. `preferUv` chooses where it names both kinds.
std::optional<Columns> readHeader(const Line& line, bool preferUv);

} // namespace shapespline::io
