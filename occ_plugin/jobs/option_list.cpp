#include "jobs/option_list.hpp"

#include "jobs/verbs.hpp"

namespace shapespline::jobs {
namespace {

/// Adds a verb's options to a parser. Those of the libraries go into the settings' flags, by their names.
class OptionList {
public:
  OptionList(CLI::App& app, Settings& settings) : app_(app), s_(settings), verb_(*settings.verb) {}

  void addAll() {
    using Add = void (OptionList::*)();
    const std::vector<std::pair<unsigned, Add>> groups{
        {takes::Faces, &OptionList::addFaces},
        {takes::Placing, &OptionList::addPlacing},
        {takes::Sketch, &OptionList::addSketch},
        {takes::Sewing, &OptionList::addSewing},
        {takes::Closing, &OptionList::addClosing},
        {takes::SpaceFit | takes::SurfaceFit, &OptionList::addFit},
        {takes::Methods, &OptionList::addMethods},
        {takes::Limits, &OptionList::addLimits},
        {takes::Tolerance | takes::Approximation, &OptionList::addTolerance},
        {takes::Frames, &OptionList::addFrames},
        {takes::Direction, &OptionList::addDirection},
        {takes::Cutting, &OptionList::addCutting},
        {takes::PointFile, &OptionList::addPointFile},
        {takes::Plot, &OptionList::addPlot}};
    for (const auto& [group, add] : groups)
      if (verb_.has(group))
        (this->*add)();
  }

  void addRuns() {
    CLI::Option* split =
        app_.add_flag("--split-runs", s_.splitRuns, "Straight runs become line edges of their own");
    app_.add_option("--run-tolerance", s_.runTolerance,
                    "How far a line may lie from its run (0.003, or 3 times the points' rounding)")
        ->needs(split);
  }

private:
  CLI::Option* flag(const std::string& name, const char* help) {
    return app_.add_flag_callback(
        "--" + name, [&flags = s_.flags, name] { flags[name]; }, help);
  }

  template <class Number = double>
  CLI::Option* number(const std::string& name, const char* help) {
    return app_.add_option_function<Number>(
        "--" + name, [&flags = s_.flags, name](const Number& value) { flags[name].number = value; }, help);
  }

  CLI::Option* text(const std::string& name, const std::string& kind, const char* help) {
    const auto take = [&flags = s_.flags, name, kind](const std::string& word) {
      flags[name] = {{word}, 0, kind == "X,Y,Z"};
    };
    return app_.add_option_function<std::string>("--" + name, take, help)->type_name(kind);
  }

  void addCorners() {
    text("corners", "LIST", "The points where the curve has a corner");
    number("corner-angle", "Turns of this many degrees or more are corners");
  }

  void addTangents(const char* help) {
    const auto take = [&flags = s_.flags](const std::vector<std::string>& words) {
      flags["tangent"] = {words, 0, true};
    };
    app_.add_option_function<std::vector<std::string>>("--tangent", take, help)
        ->type_name("N:X,Y,Z")
        ->allow_extra_args(false);
  }

  void addFaces() {
    if (verb_.has(takes::On))
      app_.add_option("--on", s_.on, "The model that the curve lies on")->type_name("MODEL");
    app_.add_option("--face", s_.faces,
                    "A face's number, as faces lists it, or several (the face that holds the points, or all)")
        ->type_name("LIST")
        ->delimiter(',')
        ->allow_extra_args(false);
    app_.add_flag("--across", s_.across,
                  "Run from face to face and round holes, even if one face holds the points");
    flag("across-holes", "On several faces too, follow a face's surface across its holes");
    if (verb_.has(takes::Pairs))
      app_.add_flag("--uv", s_.reading.uv, "The points are (u, v) pairs");
    number("max-distance", "Points this near are projected onto the face (0.001 of its size)");
  }

  void addPlacing() {
    CLI::Option* at = text("at", "X,Y,Z",
                           verb_.has(takes::Sketch)
                               ? "The place on the model of the sketch's origin"
                               : "The points are a flat sketch, with its origin at this place on the model");
    text("towards", "X,Y,Z", "The direction of its x axis there (1,0,0)")->needs(at);
    text("along", "X,Y,Z", "Project along this direction, in place of wrapping");
  }

  void addSketch() {
    flag("clip", "Leave out what runs off the faces");
    app_.add_flag("--cut", s_.cut, "Give the model, split along the sketch");
    app_.add_option("--keep", s_.keep, "Cut, and give only the decal, or only the rest; left is inside")
        ->check(CLI::IsMember({"both", "inside", "outside", "left", "right"}))
        ->type_name("SIDE");
    addImprint();
    flag("closed", "The curve through a sketch's points is closed");
    addCorners();
  }

  void addSewing() {
    CLI::Option* sew = app_.add_flag("--sew", s_.sew, "First sew the faces that are in no solid");
    app_.add_option("--sew-tolerance", s_.sewTolerance, "The widest gap to sew (1e-4 of the faces' size)")
        ->needs(sew);
  }

  void addClosing() { flag("closed", "The curve returns smoothly to its first point"); }

  void addFit() {
    const bool inSpace = verb_.has(takes::SpaceFit);
    s_.fit = inSpace;
    number("within", inSpace ? "The distance allowed from each point (from their noise or rounding)"
                             : "Fit a fair curve within this distance of the points")
        ->type_name("D")
        ->each([&fit = s_.fit](const std::string& /*value*/) { fit = true; });
    if (!inSpace)
      app_.add_flag_callback(
          "--fit", [&fit = s_.fit] { fit = true; },
          "The same, within a distance that is estimated from their noise");
    text("exact-points", "LIST", "The points that a fit goes through: numbers, first or last");
    if (!inSpace)
      return;
    addCorners();
    addTangents("The direction at first or at last; may be repeated");
  }

  void addMethods() {
    const bool inSpace = !verb_.has(takes::Faces);
    const std::vector<std::string> methods =
        inSpace ? std::vector<std::string>{"tension", "l1", "g1", "cardinal", "vd", "nu"}
                : std::vector<std::string>{"intrinsic", "vd", "nu"};
    text("method", "NAME", "The first is the default")->transform(CLI::IsMember(methods, CLI::ignore_case));
    if (inSpace) {
      number<int>("continuity", "l1: the curve is C^K, of degree 2K + 1 (1)")->type_name("K");
      number("alpha", "cardinal: 0.5 is Catmull-Rom (the least curvature variation)");
      text("before", "X,Y,Z", "cardinal: the auxiliary point before the first");
      text("after", "X,Y,Z", "cardinal: the auxiliary point after the last");
    }
    text("degrees", "LIST", "vd: one a span, or one for all (automatic)");
    text("tensions", "LIST", "nu: one a point, or one for all (automatic)");
    text("parametrisation", "NAME", "How far the parameter advances over a span")
        ->check(CLI::IsMember({"chord", "centripetal", "uniform"}));
    text("parameters", "LIST", "The parameter at each point");
    addCorners();
    addTangents("The direction at point N, or at first or last; may be repeated");
    flag("no-automatic-corners", "Stay smooth where a bend has no room, and miss the criterion there");
  }

  void addLimits() {
    number("wrong-turning", "Radians that a span may turn the wrong way (1e-6; on a face 1e-4)");
    if (verb_.has(takes::SpaceLimits)) {
      number("bow", "How far a straight run may leave its chord, over its length (1e-6)");
      text("monotone", "AXES", "Coordinates that may not turn back within a span, as in xy");
    }
    if (verb_.has(takes::Faces))
      number("straightness", "Geodesic curvature times length allowed at a point with no turn (1e-3)");
  }

  void addTolerance() {
    number("tolerance", verb_.has(takes::Approximation)
                            ? "The distance allowed from the original (1e-4)"
                            : "Points closer than this are one; also the deviation allowed (1e-7)");
  }

  void addFrames() {
    number("z", "The inner knot of each span, between 0 and 1 (the best)");
    number("c", "The place of its middle pole, between 0 and 1 (the best)");
  }

  void addDirection() {
    text("direction", "X,Y,Z", "Follow this direction from the one point");
    number("length", "Stop after this length (at the boundary)");
  }

  void addImprint() { flag("imprint", "Keep a curve that divides nothing as edges within its faces"); }

  void addCutting() {
    app_.add_option("--keep", s_.keep, "The whole model, or the faces on one side, seen from outside")
        ->check(CLI::IsMember({"both", "left", "right"}))
        ->type_name("SIDE");
    flag("no-extend", "Do not carry an open curve on to the boundary");
    addImprint();
    app_.add_option("--with", s_.with, "Cut with this edge or wire, in place of points; may be repeated")
        ->type_name("CURVE")
        ->allow_extra_args(false);
  }

  void addPointFile() {
    if (!verb_.has(takes::Frames))
      app_.add_option("--columns", s_.reading.columns,
                      "The file's columns of coordinates, as in 2,3,4 or n,x,y")
          ->type_name("LIST");
    app_.add_option("--unit", s_.reading.unit,
                    "The unit of the file's numbers: mm, cm, m, km, um, in or ft (mm)")
        ->type_name("UNIT");
    app_.add_option("--decimal", s_.reading.decimal,
                    "The file's decimal mark; the other separates thousands (as the numbers show)")
        ->check(CLI::IsMember({"point", "comma"}))
        ->type_name("MARK");
    app_.add_option("--curve", s_.curve, "Take only this curve of a file with several")->type_name("N");
    app_.add_option("--curve-column", s_.reading.curveColumn,
                    "A change in this column of the file starts a new curve")
        ->type_name("N");
    app_.add_flag("--blank-splits", s_.reading.blankSplits, "An empty line in the file starts a new curve");
  }

  void addPlot() {
    CLI::Option* plot =
        app_.add_option("--plot", s_.plot, "Draw the points, the curve, its comb and failing spans")
            ->type_name("FILE.svg");
    if (verb_.has(takes::Comparison))
      app_.add_flag("--compare", s_.compare, "Draw OCCT's own spline below it")->needs(plot);
  }

  CLI::App& app_;
  Settings& s_;
  const Verb& verb_;
};

} // namespace

void addOptions(CLI::App& app, Settings& settings) {
  OptionList(app, settings).addAll();
}

void addWireOptions(CLI::App& app, Settings& settings) {
  OptionList(app, settings).addRuns();
}

} // namespace shapespline::jobs
