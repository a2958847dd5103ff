#include "jobs/arguments.hpp"

#include "jobs/option_list.hpp"
#include "jobs/verbs.hpp"

#include <Standard_Version.hxx>

namespace shapespline::jobs {
namespace {

void addToolArguments(CLI::App& app, const Verb& verb, ToolCommand& command) {
  const bool readsModel = verb.has(Input::Model) || verb.has(Input::Curve);
  if (readsModel)
    app.add_option(verb.has(Input::Model) ? "MODEL" : "CURVE", command.model, "A .brep, .step or .iges file")
        ->required()
        ->type_name("");
  if (verb.has(Input::Sketch))
    app.add_option("SKETCH", command.points,
                   "A model file of flat edges, faces or solids, or a text file of points")
        ->required()
        ->type_name("");
  if (verb.has(Input::Points) || verb.has(Input::OptionalPoints))
    app.add_option("POINTS", command.points, "A text file of points, or - for standard input")
        ->required(verb.has(Input::Points))
        ->type_name("");
  if (!verb.has(takes::NoOutput))
    app.add_option("-o,--output", command.output, "The .brep, .step or .iges file to write")
        ->required()
        ->type_name("OUT");
  command.settings.verb = &verb;
  addOptions(app, command.settings);
  if (verb.has(takes::Runs)) // In DRAW a curve is no wire yet.
    addWireOptions(app, command.settings);
  if (readsModel)
    app.add_flag("--accept-damage", command.acceptDamage,
                 verb.has(takes::Cutting | takes::Sketch)
                     ? "Go on if part of the model cannot be read, or if the output reads back different"
                     : "Go on if part of the model cannot be read");
  app.add_flag("--json", command.json, "Print the report as JSON");
  app.add_flag("-q,--quiet", command.quiet, "Print only warnings and errors");
  app.footer(std::string("Example:\n  shapespline ") + verb.example);
}

} // namespace

std::variant<ToolCommand, int> parseTool(const std::vector<std::string>& arguments) {
  CLI::App app("Turns points into OpenCASCADE B-splines that bend only the way the points do.",
               "shapespline");
  app.set_version_flag("--version", "shapespline " SHAPESPLINE_VERSION " (OCCT " OCC_VERSION_COMPLETE ")");
  app.get_formatter()->column_width(34);
  std::string footer =
      "Points and faces count from 1. For a verb's options: shapespline VERB --help\n\nExamples:";
  const std::vector<Verb>& all = verbs();
  std::vector<ToolCommand> commands(all.size());
  for (std::size_t i = 0; i < all.size(); ++i) {
    addToolArguments(*app.add_subcommand(all[i].name, all[i].purpose)->group("Verbs"), all[i], commands[i]);
    footer += std::string("\n  shapespline ") + all[i].example;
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
  for (std::size_t i = 0; i < all.size(); ++i)
    if (app.got_subcommand(all[i].name))
      return commands[i];
  std::cerr << app.help();
  return usageError;
}

namespace {

using AddOptions = void (*)(CLI::App&, Settings&);

Settings parseWords(const Verb& verb, AddOptions add, const std::vector<std::string>& arguments,
                    std::vector<std::string>& positional) {
  Settings settings;
  settings.verb = &verb;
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

std::string helpOf(const Verb& verb, AddOptions add) {
  Settings settings;
  settings.verb = &verb;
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

Settings parseDraw(const Verb& verb, const std::vector<std::string>& arguments,
                   std::vector<std::string>& positional) {
  return parseWords(verb, addOptions, arguments, positional);
}

Settings parseDrawWire(const std::vector<std::string>& arguments, std::vector<std::string>& positional) {
  return parseWords(verbs().front(), addWireOptions, arguments, positional);
}

std::string drawOptionsHelp(const Verb& verb) {
  return helpOf(verb, addOptions);
}

std::string drawWireHelp() {
  return helpOf(verbs().front(), addWireOptions);
}

std::string withOneDash(std::string message) {
  for (std::size_t at = message.find("--"); at != std::string::npos; at = message.find("--", at + 1))
    if (at == 0 || message[at - 1] == ' ')
      message.erase(at, 1);
  return message;
}

} // namespace shapespline::jobs
