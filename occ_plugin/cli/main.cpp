// The shapespline tool: files in, a job, files out.
#include "cli/console.hpp"
#include "io/fail.hpp"
#include "io/model_format.hpp"
#include "io/read_back.hpp"
#include "io/styles.hpp"
#include "jobs/advice.hpp"
#include "jobs/arguments.hpp"
#include "jobs/verbs.hpp"

#include <Message_ProgressScope.hxx>

#include <iostream>

using namespace shapespline;
using jobs::Input;

namespace {

constexpr int failure = 1;
constexpr int curveFails = 3;

/// Opens the outputs, so that a bad name is refused before the work and not after it.
void openOutputs(const jobs::ToolCommand& command, std::optional<io::OutputFile>& output,
                 std::optional<io::OutputFile>& plot) {
  const jobs::Settings& settings = command.settings;
  if (!command.output.empty()) {
    io::formatOf(command.output);
    // Trimming a model in place is a fair wish. Replacing it by one curve or one side is a slip.
    std::error_code missing;
    if (((!settings.verb->has(jobs::takes::Cutting) && !settings.cut) || settings.keep != "both") &&
        std::filesystem::equivalent(io::pathOf(command.output), io::pathOf(command.model), missing))
      io::refuse(ErrorCode::File, "the output would replace the model ", command.model,
                 "; give it another name");
    output.emplace(command.output);
  }
  if (!settings.plot.empty())
    plot.emplace(jobs::checkedPlotPath(settings));
}

using jobs::Warnings;

io::Model readWhole(const std::string& path, const jobs::ToolCommand& command, Warnings& warnings,
                    const Message_ProgressRange& progress = {}) {
  io::Model model = io::readModel(path, command.acceptDamage, progress);
  if (!model.warning.empty())
    warnings.push_back(path + ": " + model.warning);
  return model;
}

io::Model readInputs(const jobs::ToolCommand& command, jobs::Job& job, Warnings& warnings,
                     const Message_ProgressRange& progress) {
  const jobs::Settings& settings = command.settings;
  if (settings.verb->has(Input::Sketch) && io::formatNamedBy(command.points))
    job.curves.push_back(readWhole(command.points, command, warnings).shape);
  else if (!command.points.empty())
    job.sets = jobs::readSets(command.points, settings);
  for (const std::string& path : settings.with)
    job.curves.push_back(readWhole(path, command, warnings).shape);
  const bool takesCurve = settings.verb->has(Input::Curve);
  if (takesCurve)
    job.curves.push_back(readWhole(command.model, command, warnings).shape);
  const std::string& path = takesCurve ? settings.on : command.model;
  io::Model model = path.empty() ? io::Model() : readWhole(path, command, warnings, progress);
  job.model = model.shape;
  return model;
}

void requireReadsBack(const TopoDS_Shape& shape, const io::OutputFile& file, const jobs::ToolCommand& command,
                      Warnings& warnings) {
  const std::optional<std::string> difference = io::differenceOnReading(shape, file);
  if (!difference && io::losesInternalEdges(shape, file))
    warnings.push_back(file.path() +
                       " lacks the edges that lie within faces; write a .brep file to keep them");
  if (!difference)
    return;
  const std::string message =
      file.path() + " does not read back as the trimmed model: OCCT's translation gives " + *difference;
  if (!command.acceptDamage)
    io::refuse(ErrorCode::File, message, "; write a .brep file, or go on regardless with --accept-damage");
  warnings.push_back(message);
}

jobs::Outcome work(const jobs::ToolCommand& command, const Message_ProgressRange& progress) {
  Message_ProgressScope scope(progress, nullptr, 3);
  std::optional<io::OutputFile> output;
  std::optional<io::OutputFile> plot;
  openOutputs(command, output, plot);
  jobs::Job job;
  job.settings = command.settings;
  Warnings ofInputs;
  const io::Model model = readInputs(command, job, ofInputs, scope.Next());
  jobs::Outcome outcome = jobs::run(std::move(job), scope.Next());
  outcome.warnings.insert(outcome.warnings.begin(), ofInputs.begin(), ofInputs.end());

  if (output) {
    const io::Model result = outcome.history.IsNull() ? io::Model{outcome.shape, {}}
                             : command.settings.keep == "both" && !command.settings.sew
                                 ? io::restyleWhole(model, outcome.shape, *outcome.history)
                                 : io::restylePieces(model, outcome.shape, *outcome.history);
    io::writeModel(result, *output, scope.Next());
    if (!outcome.history.IsNull())
      requireReadsBack(result.shape, *output, command, outcome.warnings);
  }
  if (plot)
    plot->write(io::toSvg(outcome.scene));
  for (std::optional<io::OutputFile>* file : {&output, &plot})
    if (*file) {
      (*file)->commit();
      outcome.report["wrote"].push_back((*file)->path());
    }
  return outcome;
}

int finish(const jobs::ToolCommand& command, jobs::Outcome outcome, const cli::Console& console) {
  for (const std::string& warning : outcome.warnings)
    std::cerr << "shapespline: warning: " << warning << '\n';
  outcome.report["warnings"] = outcome.warnings;
  if (!outcome.note.empty())
    outcome.report["note"] = outcome.note;
  const std::string text =
      command.json    ? outcome.report.dump(-1, ' ', false, jobs::Report::error_handler_t::replace) + '\n'
      : command.quiet ? ""
                      : jobs::summarise(outcome.report);
  if (!console.print(text))
    io::refuse(ErrorCode::File, "cannot write the report to standard output");
  return outcome.passes ? 0 : curveFails;
}

int runTool(const jobs::ToolCommand& command) {
  cli::cleanUpOnSignals();
  const cli::Console console;
  const Handle(cli::ProgressLine) progress = new cli::ProgressLine(!command.quiet);
  try {
    jobs::Outcome outcome = work(command, progress->Start());
    progress->clear();
    return finish(command, std::move(outcome), console);
  } catch (...) {
    progress->clear();
    throw;
  }
}

} // namespace

int main(int count, char** arguments) {
  try {
    const auto parsed = jobs::parseTool(io::argumentsOf(count, arguments));
    const auto* command = std::get_if<jobs::ToolCommand>(&parsed);
    return command != nullptr ? runTool(*command) : std::get<int>(parsed);
  } catch (...) {
    std::cerr << "shapespline: " << jobs::describeException() << '\n';
    return failure;
  }
}
