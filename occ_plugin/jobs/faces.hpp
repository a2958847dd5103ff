#pragma once

#include "jobs/job.hpp"

namespace shapespline::jobs {

/// Whether a set has (u, v) pairs.
bool isUv(const Job& job, const io::PointSet& set);

/// The job leaves it open whether its curves lie on one face of several.
bool mayGoAcross(const Job& job);

/// The faces that the job names; or else the one that holds all its points and curves; or else the whole
/// model. The number of a face that stands alone goes into the report.
Support supportOf(const Job& job, Report& report);

/// The number of each face in the model.
Report numbersOf(const std::vector<TopoDS_Face>& faces, const TopoDS_Shape& model);

} // namespace shapespline::jobs
