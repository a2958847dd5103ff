// The DRAW commands: variables in, a job, variables out.
#include "draw/export.hpp"
#include "draw/tcl_values.hpp"
#include "io/fail.hpp"
#include "io/files.hpp"
#include "jobs/arguments.hpp"
#include "jobs/scene.hpp"
#include "jobs/verbs.hpp"
#include "runtime/traps.hpp"

#include <shapespline/make_wire.hpp>

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepTest_Objects.hxx>
#include <DBRep.hxx>
#include <Draw.hxx>
#include <DrawTrSurf.hxx>
#include <Draw_Interpretor.hxx>
#include <Draw_ProgressIndicator.hxx>
#include <GeomAPI.hxx>
#include <gp_Pln.hxx>

#include <tcl.h>

namespace shapespline::draw {
namespace {

using io::refuse;
using jobs::Input;
using jobs::Verb;
using Words = std::vector<std::string>;

struct Command {
  const char* name;
  const Verb& verb;
  bool inPlane;

  [[nodiscard]] bool hasResult() const { return !verb.has(jobs::takes::NoOutput); }
  [[nodiscard]] std::string arguments() const;
  [[nodiscard]] std::string purpose() const;
};

std::string Command::arguments() const {
  const std::map<Input, const char*> names{{Input::Model, "model "},
                                           {Input::Curve, "curve "},
                                           {Input::Points, "points "},
                                           {Input::OptionalPoints, "?points? "},
                                           {Input::Sketch, "sketch "}};
  std::string all = hasResult() ? "result " : "";
  for (const Input input : verb.inputs)
    all += names.at(input);
  return all + "?options?";
}

std::string Command::purpose() const {
  std::string all = verb.purpose;
  if (verb.has(jobs::takes::PointFile) && !verb.has(jobs::takes::Frames))
    all += inPlane ? ". The result is a 2d curve, and points are a list {x y  x y ...} or a file"
                   : ". Points are a list {x y z  x y z ...} or a file";
  if (verb.has(jobs::takes::Cutting | jobs::takes::Sketch))
    all += ". The two sides of a cut are result_left and result_right";
  return all;
}

TopoDS_Shape shapeNamed(const std::string& name) {
  const char* text = name.c_str();
  return DBRep::Get(text, TopAbs_SHAPE, false);
}

bool isCurve(const std::string& name) {
  const char* text = name.c_str();
  return !shapeNamed(name).IsNull() || DrawTrSurf::GetCurve(text) || DrawTrSurf::GetCurve2d(text);
}

/// Edges for a shape, a curve or a 2d curve. The last is a pcurve if there is a support.
TopoDS_Shape curveNamed(const std::string& name, const Handle(Geom_Surface)& support = {}) {
  if (TopoDS_Shape shape = shapeNamed(name); !shape.IsNull())
    return shape;
  const char* text = name.c_str();
  if (const Handle(Geom_Curve) curve = DrawTrSurf::GetCurve(text))
    return BRepBuilderAPI_MakeEdge(curve);
  const Handle(Geom2d_Curve) flat = DrawTrSurf::GetCurve2d(text);
  if (flat.IsNull())
    refuse(ErrorCode::InvalidGeometry, name, " is neither a curve nor a shape");
  return support.IsNull() ? BRepBuilderAPI_MakeEdge(GeomAPI::To3d(flat, gp_Pln()))
                          : BRepBuilderAPI_MakeEdge(flat, support);
}

void takeModel(const std::string& name, jobs::Job& job) {
  const char* text = name.c_str();
  job.model = shapeNamed(name);
  job.surface = job.model.IsNull() ? DrawTrSurf::GetSurface(text) : nullptr;
  if (job.model.IsNull() && job.surface.IsNull())
    refuse(ErrorCode::InvalidGeometry, name, " is neither a shape nor a surface");
}

/// Returns the name for the result.
std::string readJob(const Command& command, const Words& arguments, jobs::Job& job) {
  Words words;
  job.settings = jobs::parseDraw(command.verb, arguments, words);
  evaluateCoordinates(job.settings);
  job.inPlane = command.inPlane;
  auto word = words.begin();
  const auto nextWord = [&] {
    if (word == words.end())
      refuse(ErrorCode::InvalidOption, "usage: ", command.name, " ", command.arguments());
    return *word++;
  };
  if (!job.settings.on.empty())
    takeModel(job.settings.on, job);
  const std::size_t width = command.verb.has(jobs::takes::Frames)                              ? 9
                            : job.inPlane || job.settings.reading.uv || job.settings.has("at") ? 2
                                                                                               : 3;
  std::string result = command.hasResult() ? nextWord() : "";
  for (const Input input : command.verb.inputs) {
    if (input == Input::OptionalPoints && word == words.end())
      break;
    const std::string given = nextWord();
    if (input == Input::Model)
      takeModel(given, job);
    else if (input == Input::Curve || (input == Input::Sketch && isCurve(given)))
      job.curves.push_back(curveNamed(given, input == Input::Curve ? job.surface : nullptr));
    else
      job.sets = readPoints(given, width, job.settings);
  }
  if (word != words.end())
    refuse(ErrorCode::InvalidOption, "too many arguments; put the points in braces. Usage: ", command.name,
           " ", command.arguments());
  if (job.inPlane && job.sets.at(0).dimension != 2)
    refuse(ErrorCode::InvalidOption, "the points have three coordinates; choose two with --columns, or use ",
           command.verb.drawCommands.front());
  for (const std::string& name : job.settings.with)
    job.curves.push_back(curveNamed(name));
  return result;
}

void store(const std::string& name, const jobs::Outcome& outcome) {
  const std::size_t count = outcome.curves.size();
  for (std::size_t i = 0; i < count; ++i) {
    const std::string own = count == 1 ? name : name + "_" + std::to_string(i + 1);
    if (outcome.planeCurves.empty())
      DrawTrSurf::Set(own.c_str(), outcome.curves[i]);
    else
      DrawTrSurf::Set(own.c_str(), outcome.planeCurves[i]);
  }
  if (count == 0 && !outcome.shape.IsNull())
    DBRep::Set(name.c_str(), outcome.shape);
  if (!outcome.history.IsNull()) {
    DBRep::Set((name + "_left").c_str(), outcome.left);
    DBRep::Set((name + "_right").c_str(), outcome.right);
    if (BRepTest_Objects::IsHistoryNeeded())
      BRepTest_Objects::SetHistory(outcome.history);
  }
}

void runJob(Draw_Interpretor& interpreter, const Command& command, const Words& arguments) {
  jobs::Job job;
  const std::string name = readJob(command, arguments, job);
  std::optional<io::OutputFile> plot;
  if (!job.settings.plot.empty())
    plot.emplace(jobs::checkedPlotPath(job.settings));
  const Handle(Draw_ProgressIndicator) progress = new Draw_ProgressIndicator(interpreter);
  jobs::Outcome outcome = jobs::run(std::move(job), progress->Start());
  if (plot) {
    plot->write(io::toSvg(outcome.scene));
    plot->commit();
  }
  store(name, outcome);
  // With one curve, which is usual, its entries are in the dictionary itself.
  if (outcome.report.contains("curves") && outcome.report["curves"].size() == 1) {
    outcome.report.update(jobs::Report(outcome.report["curves"][0]));
    outcome.report.erase("curves");
  }
  std::transform(outcome.warnings.begin(), outcome.warnings.end(), outcome.warnings.begin(),
                 jobs::withOneDash);
  if (!outcome.warnings.empty())
    outcome.report["warnings"] = outcome.warnings;
  interpreter.Reset();
  interpreter << toTcl(outcome.report.contains("faces") ? outcome.report["faces"] : outcome.report).c_str();
}

void makeWireOf(const Words& arguments) {
  Words words;
  const jobs::Settings settings = jobs::parseDrawWire(arguments, words);
  const char* name = words.size() == 2 ? words[1].c_str() : nullptr;
  const Handle(Geom_BSplineCurve) curve = name != nullptr ? DrawTrSurf::GetBSplineCurve(name) : nullptr;
  if (curve.IsNull())
    refuse(ErrorCode::InvalidOption, "usage: spwire result curve ?options?, with a B-spline curve");
  DBRep::Set(words[0].c_str(), makeWire(curve, jobs::wireOptions(settings, 0)));
}

void showComb(Draw_Interpretor& interpreter, const Words& arguments) {
  if (arguments.size() != 2 && !(arguments.size() == 4 && arguments[2] == "-on"))
    refuse(ErrorCode::InvalidOption, "usage: spcomb result curve ?-on model?");
  std::optional<Support> support;
  if (arguments.size() == 4) {
    jobs::Job job;
    takeModel(arguments[3], job);
    support = job.model.IsNull() ? Support(job.surface) : Support(job.model);
  }
  io::Scene scene;
  jobs::addEdges(scene, curveNamed(arguments[1]), io::Stroke::Role::Curve, support ? &*support : nullptr);
  DBRep::Set(arguments[0].c_str(), jobs::combOf(scene));
  const std::string display =
      "if {[llength [info commands vviewlist]] && [llength [vviewlist long]]} {vdisplay {*}{" +
      toTcl(jobs::Report::array({arguments[0]})) + "}}";
  interpreter.Eval(display.c_str());
  interpreter.Reset();
}

/// A command knows its work by this object, not by its name, which Tcl's `rename` may change.
class Callback : public Standard_Transient {
public:
  using Work = std::function<void(const Words&)>;

  explicit Callback(Work work) : work_(std::move(work)) {}

  int run(Draw_Interpretor& interpreter, int count, const char** words) {
    const detail::TrapsOff trapsOff;
    try {
      work_({words + 1, words + count});
      return 0;
    } catch (...) {
      interpreter.Reset();
      interpreter << (words[0] + (": " + jobs::withOneDash(jobs::describeException()))).c_str();
      return 1;
    }
  }

private:
  Work work_;
};

void addCommands(Draw_Interpretor& interpreter) {
  const auto add = [&](const char* name, const std::string& arguments, const std::string& purpose,
                       Callback::Work work) {
    const Handle(Callback) callback = new Callback(std::move(work));
    interpreter.Add(name, (name + (" " + arguments) + "\n" + purpose).c_str(), __FILE__, callback,
                    &Callback::run, "shapespline");
  };
  for (const Verb& verb : jobs::verbs())
    for (const char* name : verb.drawCommands) {
      const Command command{name, verb, name != verb.drawCommands.front()};
      add(name, command.arguments(), command.purpose() + jobs::drawOptionsHelp(verb),
          [&interpreter, command](const Words& arguments) { runJob(interpreter, command, arguments); });
    }
  add("spwire", "result curve ?options?",
      "Makes a wire of a B-spline curve, split at its corners" + jobs::drawWireHelp(), makeWireOf);
  add("spcomb", "result curve ?-on model?",
      "Makes the curvature comb of a curve or of edges, and shows it in the viewer; on a model, the geodesic "
      "one",
      [&interpreter](const Words& arguments) { showComb(interpreter, arguments); });
}

} // namespace
} // namespace shapespline::draw

// NOLINTBEGIN(readability-identifier-naming): DRAW and Tcl look for these names.
extern "C" SHAPESPLINE_DRAW_EXPORT void PLUGINFACTORY(Draw_Interpretor& interpreter) {
  shapespline::draw::addCommands(interpreter);
}

extern "C" SHAPESPLINE_DRAW_EXPORT int Shapespline_Init(Tcl_Interp* tcl) {
  // Outside DRAW there is no interpreter of its own to add commands to.
  Tcl_CmdInfo ignored;
  if (Tcl_GetCommandInfo(tcl, "pload", &ignored) == 0) {
    Tcl_SetObjResult(tcl,
                     Tcl_NewStringObj("shapespline is a plugin of OCCT's DRAW; run this in occt-draw", -1));
    return TCL_ERROR;
  }
  PLUGINFACTORY(Draw::GetInterpretor());
  return Tcl_PkgProvide(tcl, "shapespline", SHAPESPLINE_VERSION);
}
// NOLINTEND(readability-identifier-naming)
