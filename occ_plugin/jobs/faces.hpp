#pragma once

#include "jobs/job.hpp"

namespace shapespline::jobs {

/// Each face's number, type, size and area, and a point on it. Faces count as DRAW's `explode` does.
Report listFaces(const TopoDS_Shape& model);

struct ChosenFace {
  TopoDS_Face face;
  int number = 0;
};

/// The face with the given number; without one, the face that holds the points.
ChosenFace chooseFace(const TopoDS_Shape& model, std::optional<long> number,
                      const std::vector<gp_Pnt>& points);

} // namespace shapespline::jobs
