#include "io/sew.hpp"
#include "jobs/advice.hpp"
#include "jobs/faces.hpp"
#include "jobs/verbs.hpp"

#include <Standard_OutOfMemory.hxx>

namespace shapespline::jobs {
namespace {

/// A file of many curves could otherwise bury the report.
void shorten(Warnings& warnings) {
  constexpr std::size_t most = 12;
  if (warnings.size() <= most)
    return;
  const std::size_t more = warnings.size() - most + 1;
  warnings.resize(most);
  warnings.back() = io::text("and ", more, " more; --curve N gives those of one curve");
}

/// A face is found for points that are a little beyond its edges, and may then refuse them.
Outcome runOnFaceOrAcross(Job& job, const Message_ProgressRange& progress) {
  Message_ProgressScope scope(progress, nullptr, 100);
  Outcome outcome;
  try {
    job.settings.verb->run(job, outcome, scope.Next(99));
  } catch (const Error& error) {
    const bool wasOnFace = outcome.report.contains("face");
    if (error.code() != ErrorCode::PointOffFace || !wasOnFace || !mayGoAcross(job))
      throw;
    job.settings.across = true;
    outcome = {};
    job.settings.verb->run(job, outcome, scope.Next());
  }
  return outcome;
}

} // namespace

Outcome run(Job job, const Message_ProgressRange& progress) {
  if (job.settings.sew && job.model.IsNull() && !job.surface.IsNull())
    io::refuse(ErrorCode::UnsupportedOption, "--sew needs a shape, not a surface");
  Handle(BRepTools_History) sewing;
  if (job.settings.sew && !job.model.IsNull())
    sewing = io::sew(job.model, job.settings.sewTolerance);
  if (!job.settings.verb->has(Input::Sketch) && job.settings.hasAny({"at", "along"}))
    placePoints(job);
  Outcome outcome = runOnFaceOrAcross(job, progress);
  if (sewing && outcome.history) {
    sewing->Merge(outcome.history);
    outcome.history = sewing;
  }
  shorten(outcome.warnings);
  const std::string title = job.sets.size() == 1 ? job.sets[0].title : "";
  outcome.scene.title = title + (title.empty() ? "" : ": ") + "shapespline " +
                        (job.settings.verb->has(Input::Sketch) ? "wrap"
                         : job.settings.fit                    ? "fit"
                                                               : job.settings.method());
  return outcome;
}

std::vector<io::PointSet> readSets(const std::string& path, const Settings& settings) {
  io::ReadOptions options = settings.reading;
  options.triples = settings.verb->has(takes::Frames) ? 3 : 1;
  std::vector<io::PointSet> sets = io::readPointFile(path, options);
  if (!settings.curve)
    return sets;
  if (*settings.curve < 1 || static_cast<std::size_t>(*settings.curve) > sets.size())
    io::refuse(ErrorCode::InvalidOption, "there is no curve ", *settings.curve, " in ", path, ", which has ",
               sets.size());
  return {std::move(sets[static_cast<std::size_t>(*settings.curve - 1)])};
}

const std::string& checkedPlotPath(const Settings& settings) {
  const std::string ending = settings.plot.substr(std::max<std::size_t>(settings.plot.size(), 4) - 4);
  if (ending != ".svg" && ending != ".SVG")
    io::refuse(ErrorCode::InvalidOption,
               "--plot writes SVG, so its file's name must end in .svg: ", settings.plot);
  return settings.plot;
}

std::string describeException() {
  const char* const noMemory = "there is not enough memory for this input";
  try {
    throw;
  } catch (const Error& error) {
    return error.message(1);
  } catch (const Standard_OutOfMemory&) {
    return noMemory;
  } catch (const Standard_Failure& failure) {
    return std::string("OCCT cannot work with this input: ") + detail::messageOf(failure);
  } catch (const std::bad_alloc&) {
    return noMemory;
  } catch (const std::exception& exception) {
    return exception.what();
  }
}

void forEachSet(const Job& job, Outcome& outcome, const Message_ProgressRange& progress,
                const std::function<void(const io::PointSet&, Report&, const Message_ProgressRange&)>& body) {
  Message_ProgressScope scope(progress, nullptr, static_cast<double>(job.sets.size()));
  for (std::size_t k = 0; k < job.sets.size(); ++k) {
    const io::PointSet& set = job.sets[k];
    Report report = Report::object();
    if (!set.title.empty())
      report["title"] = set.title;
    report["points"] = set.points.size() / (job.settings.verb->has(takes::Frames) ? 3 : 1);
    if (k == 0 || set.warnings != job.sets[k - 1].warnings)
      outcome.warnings.insert(outcome.warnings.end(), set.warnings.begin(), set.warnings.end());
    const std::size_t earlier = outcome.warnings.size();
    try {
      body(set, report, scope.Next());
    } catch (const Error& error) {
      std::string place = job.sets.size() > 1 ? "curve " + std::to_string(k + 1) : "";
      if (error.code() == ErrorCode::PointOffFace && outcome.report.contains("face"))
        place += (place.empty() ? "face " : ", face ") + outcome.report["face"].dump();
      const bool aboutAll = error.code() == ErrorCode::TooFewPoints;
      if (const std::size_t i = error.index().value_or(aboutAll ? 0 : set.lines.size()); i < set.lines.size())
        place += (place.empty() ? "line " : ", line ") + std::to_string(set.lines[i]);
      const Error placed = place.empty() ? error : error.within(place);
      if (error.code() == ErrorCode::NotSewn)
        io::refuse(error.code(), placed.message(1),
                   job.settings.sew ? ", with a larger --sew-tolerance" : ", with --sew");
      throw placed;
    }
    for (std::size_t i = earlier; i < outcome.warnings.size() && job.sets.size() > 1; ++i)
      outcome.warnings[i] = io::text("curve ", k + 1, ": ", outcome.warnings[i]);
    outcome.report["curves"].push_back(std::move(report));
  }
}

void requireOneSet(const Job& job) {
  if (job.sets.size() > 1)
    io::refuse(ErrorCode::InvalidOption, "the file has ", job.sets.size(),
               " curves; choose one with --curve");
}

} // namespace shapespline::jobs
