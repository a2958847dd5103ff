/// What the words in a point file's headers, labels and comments mean.
#pragma once

#include "io/fields.hpp"

#include <optional>
#include <string>

namespace shapespline::io {

std::string lowered(std::string_view text);

/// Millimetres in a unit such as "in" or "metres".
std::optional<double> unitNamed(std::string_view word);

/// A column's name says that it numbers the points, as "No." does.
bool namesRunningNumber(std::string_view name);

/// A column's name says that it tells curves apart, as "curve_id" does.
bool namesCurves(std::string_view name);

/// A row's label says that it sums up the others, as "Average" does.
bool namesSummary(std::string_view label);

/// Two labels differ only in their numbers, as "P3" and "P14" do.
bool areSiblings(std::string_view a, std::string_view b);

/// The unit of length that a header, a row of units or a remark names, in its own words.
std::optional<std::string> unitNamedIn(const Line& line);

/// A header names latitude and longitude.
bool namesDegrees(const Line& line);

} // namespace shapespline::io
