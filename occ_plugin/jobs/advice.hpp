/// Warnings about a curve or its points, each with its remedy.
#pragma once

#include "jobs/job.hpp"

#include <shapespline/check_rounding.hpp>

namespace shapespline::jobs {

using Warnings = std::vector<std::string>;

/// The rounding of a set's numbers as they stand in its file, in millimetres.
RoundingReport roundingOf(const io::PointSet& set, bool closed);

/// `onSurface`: the options that the remedy names differ there.
void warnOfRounding(const RoundingReport& rounding, const Settings& settings, bool onSurface,
                    Warnings& warnings);

/// `parameters` are those of the points.
void warnOfCrossings(const Handle(Geom_BSplineCurve)& curve, const std::vector<double>& parameters,
                     const Settings& settings, Warnings& warnings);

/// Of a bend so tight that it is all but a corner.
void warnOfTightBend(const std::vector<gp_Pnt>& points, bool closed, const ShapeReport& shape,
                     Warnings& warnings);

/// Of the spans and tangents that a curve's report lists as faulty.
void warnOfLists(const Report& curve, const Settings& settings, Warnings& warnings);

} // namespace shapespline::jobs
