// Gives OCCT's modelling algorithms our wire and OCCT's own spline through the same points, each case in a
// process of its own, since they may crash or hang.
//
//     modelling_sweep [STRIDE [whole]]
//
// takes every STRIDE-th outline. With `whole` our straight runs are not split. The exit status is 1 if an
// operation works on OCCT's spline and not on ours.
#include "occt_collections.hpp"
#include "support/outlines.hpp"
#include "support/surfaces.hpp"

#include <shapespline/interpolate.hpp>
#include <shapespline/make_wire.hpp>

#include <BRepAdaptor_Curve.hxx>
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepAlgoAPI_Section.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRepGProp.hxx>
#include <BRepOffsetAPI_MakeOffset.hxx>
#include <BRepOffsetAPI_MakePipe.hxx>
#include <BRepOffsetAPI_MakePipeShell.hxx>
#include <BRepOffsetAPI_MakeThickSolid.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <GeomAPI_Interpolate.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <gp_Circ.hxx>
#include <gp_Pln.hxx>

#include <sys/wait.h>
#include <unistd.h>

#include <iostream>
#include <map>

using namespace support;

namespace {

struct Outline {
  std::string family;
  std::string name;
  PointList points;
  bool closed = false;
  bool planar = true;
};

std::vector<Outline> exactOutlines() {
  std::vector<Outline> all;
  const auto add = [&](const std::string& family, PointList points, bool closed, bool planar = true) {
    all.push_back({family, family + " " + std::to_string(all.size()), std::move(points), closed, planar});
  };
  for (const std::size_t spans : {2U, 3U, 6U}) {
    const auto pipe = [&](double radius, double angle, double roll) {
      Turtle turtle;
      turtle.line(100, spans).bend(radius, angle, spans + 1).line(80, spans).roll(roll);
      return turtle.bend(radius, -angle, spans + 1).line(60, spans).open();
    };
    add("pipes", pipe(30, pi / 2, 0), false);
    add("pipes", pipe(15, pi / 4, pi), false);
    add("pipes", pipe(20, pi / 2, pi / 2), false, false);
    add("slots", slot(40, 10, spans, 2 * spans), true);
    add("slots", slot(100, 6, 2 * spans, spans + 2), true);
    Turtle plate;
    for (const double side : {60, 30, 60, 30})
      plate.line(side, spans).bend(8, pi / 2, spans);
    add("plates", plate.closed(), true);
    add("plates", alongSides(polygons()[spans / 2 * 2 % 6], spans, true), true);
    add("cams", cam(12, 12 * spans), true);
    add("cams", cam(5, 30 * spans), true);
    add("waves", wave(5, 2 * spans, 4), false);
    add("waves", wave(12, 4 * spans, 3), false);
  }
  return all;
}

/// Each as it is, and turned and rounded to 13, 6 and 3 decimals: in its plane, and for sweeps out of it too.
std::vector<Outline> outlines() {
  std::vector<Outline> all;
  Random random(1);
  for (const Outline& exact : exactOutlines()) {
    all.push_back(exact);
    for (const int decimals : {13, 6, 3}) {
      all.push_back(exact);
      all.back().name += ", " + std::to_string(decimals) + " decimals";
      all.push_back(all.back());
      all.back().name += ", tilted";
      all.back().planar = false;
      const gp_Trsf turn = turnInPlane(random.uniform(0, 2 * pi));
      all.back().points = rounded(moved(exact.points, motion() * turn), decimals);
      all[all.size() - 2].points = rounded(moved(exact.points, turn), decimals);
    }
  }
  return all;
}

double lengthOf(const TopoDS_Shape& edges) {
  GProp_GProps properties;
  BRepGProp::LinearProperties(edges, properties, true);
  return properties.Mass();
}

bool isNear(double value, double expected, double share) {
  return std::abs(value - expected) <= share * expected;
}

bool hasCorner(const TopoDS_Wire& wire) {
  std::optional<gp_Vec> arriving;
  for (TopExp_Explorer it(wire, TopAbs_EDGE); it.More(); it.Next()) {
    const BRepAdaptor_Curve edge(TopoDS::Edge(it.Current()));
    if (arriving && arriving->Angle(edge.DN(edge.FirstParameter(), 1)) > 1e-2)
      return true;
    arriving = edge.DN(edge.LastParameter(), 1);
  }
  return false;
}

/// `BRepOffsetAPI_MakePipe` does not turn its profile at a corner, whoever made the wire.
TopoDS_Shape mitredPipe(const TopoDS_Wire& wire, const TopoDS_Wire& profile) {
  BRepOffsetAPI_MakePipeShell maker(wire);
  maker.SetTransitionMode(BRepBuilderAPI_RightCorner);
  maker.Add(profile);
  return maker.Shape();
}

/// Each operation returns a null shape if its result is plainly not what was asked for.
using Operation = TopoDS_Shape (*)(const TopoDS_Wire&);

TopoDS_Shape sweep(const TopoDS_Wire& wire) {
  const TopoDS_Edge edge = TopoDS::Edge(TopExp_Explorer(wire, TopAbs_EDGE).Current());
  double first = 0;
  double last = 0;
  const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, first, last);
  const gp_Circ section(gp_Ax2(curve->Value(first), curve->DN(first, 1)), 1);
  const TopoDS_Wire profile = BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(section));
  const TopoDS_Shape pipe =
      hasCorner(wire) ? mitredPipe(wire, profile) : BRepOffsetAPI_MakePipe(wire, profile).Shape();
  return isNear(areaOf(pipe), 2 * pi * lengthOf(wire), 0.03) ? pipe : TopoDS_Shape();
}

TopoDS_Shape offset(const TopoDS_Wire& wire) {
  BRepOffsetAPI_MakeOffset maker(wire);
  maker.Perform(1);
  const double expected = (BRep_Tool::IsClosed(wire) ? 1 : 2) * lengthOf(wire) + 2 * pi;
  return isNear(lengthOf(maker.Shape()), expected, 0.03) ? maker.Shape() : TopoDS_Shape();
}

TopoDS_Shape fillet(const TopoDS_Wire& wire) {
  BRepPrimAPI_MakePrism prism(BRepBuilderAPI_MakeFace(wire).Face(), gp_Vec(0, 0, 10));
  BRepFilletAPI_MakeFillet maker(prism.Shape());
  for (TopExp_Explorer it(prism.LastShape(), TopAbs_EDGE); it.More(); it.Next())
    maker.Add(1, TopoDS::Edge(it.Current()));
  return facesOf(maker.Shape()).size() > facesOf(prism.Shape()).size() ? maker.Shape() : TopoDS_Shape();
}

TopoDS_Shape thickSolid(const TopoDS_Wire& wire) {
  BRepPrimAPI_MakePrism prism(BRepBuilderAPI_MakeFace(wire).Face(), gp_Vec(0, 0, 10));
  occt::ShapeList lid;
  lid.Append(prism.LastShape());
  BRepOffsetAPI_MakeThickSolid cup;
  cup.MakeThickSolidByJoin(prism.Shape(), lid, -1, 1e-4);
  return facesOf(cup.Shape()).size() > facesOf(prism.Shape()).size() ? cup.Shape() : TopoDS_Shape();
}

/// A closed curve is punched through a plate. The wall on an open one is cut by a plane.
TopoDS_Shape section(const TopoDS_Wire& wire) {
  if (!BRep_Tool::IsClosed(wire)) {
    const TopoDS_Shape wall = BRepPrimAPI_MakePrism(wire, gp_Vec(0, 0, 10));
    const TopoDS_Shape edges = BRepAlgoAPI_Section(wall, gp_Pln({0, 0, 4}, gp::DZ()));
    return isNear(lengthOf(edges), lengthOf(wire), 1e-2) ? edges : TopoDS_Shape();
  }
  const TopoDS_Shape punch = BRepPrimAPI_MakePrism(BRepBuilderAPI_MakeFace(wire).Face(), gp_Vec(0, 0, 10));
  const TopoDS_Shape plate =
      BRepAlgoAPI_Cut(BRepPrimAPI_MakeBox(gp_Pnt(-200, -200, 3), 400, 400, 4).Shape(), punch);
  return facesOf(plate).size() > 6 ? plate : TopoDS_Shape();
}

TopoDS_Wire ourWire(const Outline& outline, bool splitRuns) {
  shapespline::CurveOptions options;
  options.closed = outline.closed;
  shapespline::WireOptions wireOptions;
  wireOptions.splitRuns = splitRuns;
  return shapespline::makeWire(shapespline::interpolate(outline.points, options).curve, wireOptions);
}

TopoDS_Wire occtWire(const Outline& outline) {
  const Handle(occt::PointArray) array = new occt::PointArray(1, static_cast<int>(outline.points.size()));
  std::copy(outline.points.begin(), outline.points.end(), array->begin());
  GeomAPI_Interpolate occt(array, outline.closed, 1e-7);
  occt.Perform();
  return BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(occt.Curve()));
}

constexpr double failed = HUGE_VAL;

/// The greatest tolerance of the shape that `work` makes in a child process, if that is valid.
double toleranceOf(const std::function<TopoDS_Shape()>& work) {
  constexpr unsigned patience = 60; // seconds
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0)
    throw std::runtime_error("cannot make a pipe");
  const pid_t child = fork();
  double tolerance = failed;
  if (child == 0) {
    alarm(patience);
    try {
      if (const TopoDS_Shape shape = work(); !shape.IsNull() && isValid(shape))
        tolerance = BRep_Tool::MaxTolerance(shape, TopAbs_VERTEX);
    } catch (const Standard_Failure&) {
      tolerance = failed;
    }
    _exit(write(ends[1], &tolerance, sizeof tolerance) > 0 ? 0 : 1);
  }
  close(ends[1]);
  if (read(ends[0], &tolerance, sizeof tolerance) <= 0)
    tolerance = failed;
  close(ends[0]);
  waitpid(child, nullptr, 0);
  return tolerance;
}

struct Counts {
  int cases = 0;
  int occt = 0;      ///< It works on OCCT's spline,
  int both = 0;      ///< and on ours too,
  int sameOrder = 0; ///< with at most ten times the tolerance, or with OCCT's usual 1e-4.
  int onlyOurs = 0;
};

} // namespace

int main(int count, char** arguments) {
  const std::size_t stride = count > 1 ? std::stoul(arguments[1]) : 1;
  const bool splitRuns = count <= 2;
  const std::vector<std::pair<std::string, Operation>> operations{{"sweep", sweep},
                                                                  {"offset", offset},
                                                                  {"fillet", fillet},
                                                                  {"thick solid", thickSolid},
                                                                  {"section", section}};
  const std::vector<Outline> all = outlines();
  std::map<std::string, Counts> counts;
  for (std::size_t i = 0; i < all.size(); i += stride)
    for (const auto& named : operations) {
      const Outline& outline = all[i];
      const Operation operation = named.second;
      const bool needsFace = operation == fillet || operation == thickSolid;
      if ((needsFace && !outline.closed) || (operation != sweep && !outline.planar))
        continue;
      const double theirs = toleranceOf([&] { return operation(occtWire(outline)); });
      const double ours = toleranceOf([&] { return operation(ourWire(outline, splitRuns)); });
      const bool sameOrder = ours <= std::max(10 * theirs, 1.5e-4);
      if (theirs < failed && !sameOrder)
        std::cout << named.first << " on " << outline.name << ": " << ours << " for " << theirs << std::endl;
      for (Counts* c : {&counts[named.first], &counts["on " + outline.family], &counts["~ all"]}) {
        ++c->cases;
        c->occt += theirs < failed ? 1 : 0;
        c->both += theirs < failed && ours < failed ? 1 : 0;
        c->sameOrder += theirs < failed && sameOrder ? 1 : 0;
        c->onlyOurs += theirs == failed && ours < failed ? 1 : 0;
      }
    }
  for (const auto& [name, c] : counts)
    std::cout << name << ": " << c.cases << " cases; OCCT's spline works in " << c.occt << ", ours in "
              << c.both << " of those, " << c.sameOrder << " with a like tolerance; only ours in "
              << c.onlyOurs << '\n';
  return counts["~ all"].both == counts["~ all"].occt ? 0 : 1;
}
