/// The arrays of a B-spline on their way to OCCT, and the assembly of Bezier pieces into them.
#pragma once

#include "numerics/bernstein.hpp"
#include "runtime/buffer.hpp"

#include <Geom2d_BSplineCurve.hxx>
#include <Geom_BSplineCurve.hxx>

#include <vector>

namespace shapespline::detail {

/// Laid out as OCCT wants them. Pole j is the blossom at `degree` consecutive knots, and for pole 0
/// these end with the last copy of the first knot.
struct Spline {
  int degree = 3;
  bool periodic = false;
  Buffer<gp_Pnt> poles;
  Buffer<double> knots;
  Buffer<int> multiplicities;
};

/// A polynomial piece of a curve, over the parameters from `first` to `last`.
struct Bezier {
  double first = 0;
  double last = 0;
  int continuity = 0; ///< With the piece before it: 0, 1 or 2.
  Bernstein<Vec> poles;
};

/// The B-spline with the lowest multiplicities that the pieces' continuities allow.
Spline assemble(const std::vector<Bezier>& pieces, bool periodic);

/// Adds an open spline that starts where `spline` ends, with a corner between them.
void append(Spline& spline, Spline next);

/// Makes an open spline that ends where it starts periodic, with a corner there. Its knot `end`
/// becomes the last one: the knots after it move back by `period`, to the front.
void closeAt(Spline& spline, double end, double period);

/// Throws if a pole is not finite, which OCCT's constructors would accept.
void requireFinite(const Spline& spline);

Handle(Geom_BSplineCurve) toCurve(const Spline& spline);
Handle(Geom2d_BSplineCurve) toCurve2d(Spline spline);

} // namespace shapespline::detail
