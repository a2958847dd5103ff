/// Between Tcl's lists and the jobs' points and reports.
#pragma once

#include "jobs/job.hpp"

namespace shapespline::draw {

/// A list of numbers, `width` to a point; a list of points; or the name of a file.
std::vector<io::PointSet> readPoints(const std::string& word, std::size_t width,
                                     const jobs::Settings& settings);

/// Objects become dictionaries and arrays lists, quoted so that text stays text.
std::string toTcl(const jobs::Report& report);

/// Replaces the expressions in the options that are points or vectors by their values.
void evaluateCoordinates(jobs::Settings& settings);

} // namespace shapespline::draw
