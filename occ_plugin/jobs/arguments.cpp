#include "jobs/arguments.hpp"

#include "io/fail.hpp"

#include <CLI/CLI.hpp>
#include <Standard_Version.hxx>

namespace shapespline::jobs {
namespace {

struct VerbInfo {
  Verb verb;
  const char* name;
  const char* purpose;
  const char* model; ///< The name of its first argument, if that is a model file.
  bool takesPoints;
  const char* example;
};

constexpr std::array<VerbInfo, 10> verbs{{
    {Verb::Curve, "curve", "Draw a curve through points in the plane or in space", nullptr, true,
     "curve foil.dat -o foil.step --plot foil.svg"},
    {Verb::Fit, "fit", "Fit a fair curve to noisy or rounded points", nullptr, true,
     "fit scan.xyz --within 0.05 --closed -o outline.step"},
    {Verb::Surface, "surface", "Draw a curve through points on a face, or across faces", "MODEL", true,
     "surface part.step --face 3 points.xyz -o edge.brep --closed"},
    {Verb::Geodesic, "geodesic", "Find the shortest path between points on a model, or follow a direction",
     "MODEL", true, "geodesic part.step ends.xyz -o path.step"},
    {Verb::Trim, "trim", "Split the faces of a model along a curve", "MODEL", true,
     "trim part.step window.xyz --closed -o cut.step"},
    {Verb::Wrap, "wrap", "Lay a flat sketch on a model, and cut with it", "MODEL", true,
     "wrap part.step logo.step --at 10,0,5 --towards 0,1,0 --cut -o cut.step"},
    {Verb::Faces, "faces", "List a model's faces", "MODEL", false, "faces part.step"},
    {Verb::Check, "check", "Judge a curve against its points; the exit status is 3 if it fails", "CURVE",
     true, "check foil.step foil.dat"},
    {Verb::Hermite, "hermite", "Draw a curve through rows of a point, a tangent and a curvature vector",
     nullptr, true, "hermite frames.txt -o rail.step"},
    {Verb::Approximate, "approximate", "Replace each edge by a curvature-continuous cubic", "CURVE", false,
     "approximate rail.igs --tolerance 0.001 -o cubic.step"},
}};

template <class... Verbs>
bool isOneOf(Verb verb, Verbs... some) {
  return ((verb == some) || ...);
}

void addCornerOptions(CLI::App& app, Settings& s) {
  app.add_option("--corners", s.corners, "The points where the curve has a corner")->type_name("LIST");
  app.add_option("--corner-angle", s.cornerAngle, "Turns of this many degrees or more are corners");
}

void addTangentOption(CLI::App& app, Settings& s, const char* help) {
  app.add_option("--tangent", s.tangents, help)->type_name("N:X,Y,Z")->allow_extra_args(false);
}

void addFitOptions(CLI::App& app, Settings& s) {
  const bool inSpace = s.verb == Verb::Fit;
  app.add_option("--within", s.within,
                 inSpace ? "The distance allowed from each point (from their noise or rounding)"
                         : "Fit a fair curve within this distance of the points")
      ->type_name("D");
  if (!inSpace)
    app.add_flag("--fit", s.fit, "The same, within a distance that is estimated from their noise");
  app.add_option("--exact-points", s.exact, "The points that a fit goes through: numbers, first or last")
      ->type_name("LIST");
  if (!inSpace)
    return;
  addCornerOptions(app, s);
  addTangentOption(app, s, "The direction at first or at last; may be repeated");
}

void addMethodOptions(CLI::App& app, Settings& s) {
  const bool inSpace = s.verb == Verb::Curve;
  const std::vector<std::string> methods =
      inSpace ? std::vector<std::string>{"tension", "l1", "g1", "cardinal", "vd", "nu"}
              : std::vector<std::string>{"intrinsic", "vd", "nu"};
  s.method = methods.front();
  app.add_option("--method", s.method, "The first is the default")
      ->transform(CLI::IsMember(methods, CLI::ignore_case))
      ->type_name("NAME");
  if (inSpace) {
    app.add_option("--continuity", s.continuity, "l1: the curve is C^K, of degree 2K + 1 (1)")
        ->type_name("K");
    app.add_option("--alpha", s.alpha, "cardinal: 0.5 is Catmull-Rom (the least curvature variation)");
    app.add_option("--before", s.before, "cardinal: the auxiliary point before the first")
        ->type_name("X,Y,Z");
    app.add_option("--after", s.after, "cardinal: the auxiliary point after the last")->type_name("X,Y,Z");
  }
  app.add_option("--degrees", s.degrees, "vd: one a span, or one for all (automatic)")->type_name("LIST");
  app.add_option("--tensions", s.tensions, "nu: one a point, or one for all (automatic)")->type_name("LIST");
  app.add_option("--parametrisation", s.parametrisation, "How far the parameter advances over a span")
      ->check(CLI::IsMember({"chord", "centripetal", "uniform"}))
      ->type_name("NAME");
  app.add_option("--parameters", s.parameters, "The parameter at each point")->type_name("LIST");
  addCornerOptions(app, s);
  addTangentOption(app, s, "The direction at point N, or at first or last; may be repeated");
  app.add_flag("--no-automatic-corners", s.noAutomaticCorners,
               "Stay smooth where a bend has no room, and miss the criterion there");
}

void addWireOptions(CLI::App& app, Settings& s) {
  CLI::Option* split =
      app.add_flag("--split-runs", s.splitRuns, "Straight runs become line edges of their own");
  app.add_option("--run-tolerance", s.runTolerance,
                 "How far a line may lie from its run (0.003, or 3 times the points' rounding)")
      ->needs(split);
}

void addFileOptions(CLI::App& app, Settings& s) {
  if (s.verb != Verb::Hermite)
    app.add_option("--columns", s.reading.columns, "The file's columns of coordinates, as in 2,3,4 or n,x,y")
        ->type_name("LIST");
  app.add_option("--unit", s.reading.unit, "The unit of the file's numbers: mm, cm, m, km, um, in or ft (mm)")
      ->type_name("UNIT");
  app.add_option("--decimal", s.reading.decimal,
                 "The file's decimal mark; the other separates thousands (as the numbers show)")
      ->check(CLI::IsMember({"point", "comma"}))
      ->type_name("MARK");
  app.add_option("--curve", s.curve, "Take only this curve of a file with several")->type_name("N");
  app.add_option("--curve-column", s.reading.curveColumn,
                 "A change in this column of the file starts a new curve")
      ->type_name("N");
  app.add_flag("--blank-splits", s.reading.blankSplits, "An empty line in the file starts a new curve");
}

void addPlacingOptions(CLI::App& app, Settings& s) {
  CLI::Option* at =
      app.add_option("--at", s.at,
                     s.verb == Verb::Wrap
                         ? "The place on the model of the sketch's origin"
                         : "The points are a flat sketch, with its origin at this place on the model")
          ->type_name("X,Y,Z");
  app.add_option("--towards", s.towards, "The direction of its x axis there (1,0,0)")
      ->type_name("X,Y,Z")
      ->needs(at);
  app.add_option("--along", s.along, "Project along this direction, in place of wrapping")
      ->type_name("X,Y,Z");
}

void addSketchOptions(CLI::App& app, Settings& s) {
  s.method = "tension";
  app.add_flag("--clip", s.clip, "Leave out what runs off the faces");
  app.add_flag("--cut", s.cut, "Give the model, split along the sketch");
  app.add_option("--keep", s.keep, "Cut, and give only the decal, or only the rest; left is inside")
      ->check(CLI::IsMember({"both", "inside", "outside", "left", "right"}))
      ->type_name("SIDE");
  app.add_flag("--closed", s.closed, "The curve through a sketch's points is closed");
  addCornerOptions(app, s);
}

void addOptions(CLI::App& app, Settings& s) {
  const Verb verb = s.verb;
  const bool onFace = isOneOf(verb, Verb::Geodesic, Verb::Surface, Verb::Trim, Verb::Check, Verb::Wrap);
  const bool judged = isOneOf(verb, Verb::Curve, Verb::Surface, Verb::Trim, Verb::Check);
  if (verb == Verb::Check)
    app.add_option("--on", s.on, "The model that the curve lies on")->type_name("MODEL");
  if (onFace) {
    app.add_option("--face", s.faces,
                   "A face's number, as faces lists it, or several (the face that holds the points, or all)")
        ->type_name("LIST")
        ->delimiter(',')
        ->allow_extra_args(false);
    app.add_flag("--across", s.across,
                 "Run from face to face and round holes, even if one face holds the points");
    if (verb != Verb::Wrap)
      app.add_flag("--uv", s.reading.uv, "The points are (u, v) pairs");
    app.add_option("--max-distance", s.maxDistance,
                   "Points this near are projected onto the face (0.001 of its size)");
  }
  if (onFace && verb != Verb::Check)
    addPlacingOptions(app, s);
  if (verb == Verb::Wrap)
    addSketchOptions(app, s);
  if (onFace || verb == Verb::Faces) {
    CLI::Option* sew = app.add_flag("--sew", s.sew, "First sew the faces that are in no solid");
    app.add_option("--sew-tolerance", s.sewTolerance, "The widest gap to sew (1e-4 of the faces' size)")
        ->needs(sew);
  }
  if (judged || isOneOf(verb, Verb::Hermite, Verb::Fit))
    app.add_flag("--closed", s.closed, "The curve returns smoothly to its first point");
  if (isOneOf(verb, Verb::Fit, Verb::Surface, Verb::Trim))
    addFitOptions(app, s);
  if (judged && verb != Verb::Check)
    addMethodOptions(app, s);
  if (judged)
    app.add_option("--wrong-turning", s.wrongTurning,
                   "Radians that a span may turn the wrong way (1e-6; on a face 1e-4)");
  if (isOneOf(verb, Verb::Curve, Verb::Check)) {
    app.add_option("--bow", s.bow, "How far a straight run may leave its chord, over its length (1e-6)");
    app.add_option("--monotone", s.monotone, "Coordinates that may not turn back within a span, as in xy")
        ->type_name("AXES");
  }
  if (judged && onFace)
    app.add_option("--straightness", s.straightness,
                   "Geodesic curvature times length allowed at a point with no turn (1e-3)");
  if (judged || onFace)
    app.add_option("--tolerance", s.tolerance,
                   "Points closer than this are one; also the deviation allowed (1e-7)");
  if (verb == Verb::Approximate)
    app.add_option("--tolerance", s.tolerance, "The distance allowed from the original (1e-4)");
  if (verb == Verb::Hermite) {
    app.add_option("--z", s.z, "The inner knot of each span, between 0 and 1 (the best)");
    app.add_option("--c", s.c, "The place of its middle pole, between 0 and 1 (the best)");
  }
  if (verb == Verb::Geodesic) {
    app.add_option("--direction", s.direction, "Follow this direction from the one point")
        ->type_name("X,Y,Z");
    app.add_option("--length", s.length, "Stop after this length (at the boundary)");
  }
  if (verb == Verb::Trim) {
    app.add_option("--keep", s.keep, "The whole model, or the faces on one side, seen from outside")
        ->check(CLI::IsMember({"both", "left", "right"}))
        ->type_name("SIDE");
    app.add_flag("--no-extend", s.noExtend, "Do not carry an open curve on to the boundary");
    app.add_option("--with", s.with, "Cut with this edge or wire, in place of points; may be repeated")
        ->type_name("CURVE")
        ->allow_extra_args(false);
  }
  if (!isOneOf(verb, Verb::Faces, Verb::Approximate))
    addFileOptions(app, s);
  if (verb != Verb::Faces) {
    CLI::Option* plot =
        app.add_option("--plot", s.plot, "Draw the points, the curve, its comb and failing spans")
            ->type_name("FILE.svg");
    if (judged || verb == Verb::Fit)
      app.add_flag("--compare", s.compare, "Draw OCCT's own spline below it")->needs(plot);
  }
}

void addToolArguments(CLI::App& app, const VerbInfo& info, ToolCommand& command) {
  if (info.model != nullptr)
    app.add_option(info.model, command.model, "A .brep, .step or .iges file")->required()->type_name("");
  if (info.verb == Verb::Wrap)
    app.add_option("SKETCH", command.points,
                   "A model file of edges in the xy plane, or a text file of points")
        ->required()
        ->type_name("");
  else if (info.takesPoints)
    app.add_option("POINTS", command.points, "A text file of points, or - for standard input")
        ->required(info.verb != Verb::Trim)
        ->type_name("");
  if (!isOneOf(info.verb, Verb::Faces, Verb::Check))
    app.add_option("-o,--output", command.output, "The .brep, .step or .iges file to write")
        ->required()
        ->type_name("OUT");
  addOptions(app, command.settings);
  if (isOneOf(info.verb, Verb::Curve, Verb::Fit)) // In DRAW a curve is no wire yet.
    addWireOptions(app, command.settings);
  if (info.model != nullptr)
    app.add_flag("--accept-damage", command.acceptDamage,
                 isOneOf(info.verb, Verb::Trim, Verb::Wrap)
                     ? "Go on if part of the model cannot be read, or if the output reads back different"
                     : "Go on if part of the model cannot be read");
  app.add_flag("--json", command.json, "Print the report as JSON");
  app.add_flag("-q,--quiet", command.quiet, "Print only warnings and errors");
  app.footer(std::string("Example:\n  shapespline ") + info.example);
}

} // namespace

std::variant<ToolCommand, int> parseTool(const std::vector<std::string>& arguments) {
  CLI::App app("Turns points into OpenCASCADE B-splines that bend only the way the points do.",
               "shapespline");
  app.set_version_flag("--version", "shapespline " SHAPESPLINE_VERSION " (OCCT " OCC_VERSION_COMPLETE ")");
  app.get_formatter()->column_width(34);
  std::string footer =
      "Points and faces count from 1. For a verb's options: shapespline VERB --help\n\nExamples:";
  std::array<ToolCommand, verbs.size()> commands;
  for (std::size_t i = 0; i < verbs.size(); ++i) {
    commands[i].settings.verb = verbs[i].verb;
    addToolArguments(*app.add_subcommand(verbs[i].name, verbs[i].purpose)->group("Verbs"), verbs[i],
                     commands[i]);
    footer += std::string("\n  shapespline ") + verbs[i].example;
  }
  app.footer(footer)->require_subcommand(0, 1);
  constexpr int usageError = 2;
  try {
    app.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend() - (arguments.empty() ? 0 : 1)));
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0)
      return app.exit(error);
    const std::string verb = app.get_subcommands().empty() ? "" : app.get_subcommands()[0]->get_name() + " ";
    std::cerr << "shapespline: " << error.what() << "\nSee shapespline " << verb << "--help\n";
    return usageError;
  }
  for (std::size_t i = 0; i < verbs.size(); ++i)
    if (app.got_subcommand(verbs[i].name))
      return commands[i];
  std::cerr << app.help();
  return usageError;
}

namespace {

using AddOptions = void (*)(CLI::App&, Settings&);

Settings parseWords(Verb verb, AddOptions add, const std::vector<std::string>& arguments,
                    std::vector<std::string>& positional) {
  Settings settings;
  settings.verb = verb;
  CLI::App app;
  app.set_help_flag();
  add(app, settings);
  // Values are joined to their options here, since a Tcl list may start with a minus sign or a bracket.
  std::vector<std::string> options;
  for (auto word = arguments.begin(); word != arguments.end(); ++word) {
    if (word->size() < 2 || word->front() != '-' ||
        std::isalpha(static_cast<unsigned char>((*word)[1])) == 0 || word->find(' ') != std::string::npos) {
      positional.push_back(*word);
      continue;
    }
    const CLI::Option* option = app.get_option_no_throw("-" + *word);
    if (option == nullptr)
      io::refuse(ErrorCode::InvalidOption, "there is no option ", *word);
    options.insert(options.begin(), "-" + *word);
    if (option->get_expected_min() > 0 && word + 1 != arguments.end())
      options.front() += "=" + *++word;
    if (option->get_delimiter() == ',')
      std::replace(options.front().begin(), options.front().end(), ' ', ',');
  }
  try {
    app.parse(options);
  } catch (const CLI::ParseError& error) {
    io::refuse(ErrorCode::InvalidOption, error.what());
  }
  return settings;
}

std::string helpOf(Verb verb, AddOptions add) {
  Settings settings;
  settings.verb = verb;
  CLI::App app;
  app.set_help_flag();
  add(app, settings);
  std::string help;
  for (const CLI::Option* option : app.get_options())
    help += "\n  " + option->get_name().substr(1) +
            (option->get_expected_min() > 0 ? " " + option->get_type_name() : "") + ": " +
            option->get_description();
  return help;
}

} // namespace

Settings parseDraw(Verb verb, const std::vector<std::string>& arguments,
                   std::vector<std::string>& positional) {
  return parseWords(verb, addOptions, arguments, positional);
}

Settings parseDrawWire(const std::vector<std::string>& arguments, std::vector<std::string>& positional) {
  return parseWords(Verb::Curve, addWireOptions, arguments, positional);
}

std::string drawOptionsHelp(Verb verb) {
  return helpOf(verb, addOptions);
}

std::string drawWireHelp() {
  return helpOf(Verb::Curve, addWireOptions);
}

std::string withOneDash(std::string message) {
  for (std::size_t at = message.find("--"); at != std::string::npos; at = message.find("--", at + 1))
    if (at == 0 || message[at - 1] == ' ')
      message.erase(at, 1);
  return message;
}

} // namespace shapespline::jobs
