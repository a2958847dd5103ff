/// Parses the tool's command line, and the arguments of DRAW's commands.
#pragma once

#include "jobs/settings.hpp"

namespace shapespline::jobs {

struct ToolCommand {
  Settings settings;
  std::string model; ///< The model, or the curve to check or to approximate.
  std::string points;
  std::string output;
  bool json = false;
  bool quiet = false;
  bool acceptDamage = false;
};

/// The command, or the exit status once help, the version or a usage error has been printed.
std::variant<ToolCommand, int> parseTool(const std::vector<std::string>& arguments);

/// Parses a DRAW command's arguments, whose options have one dash. The others go to `positional`.
Settings parseDraw(const Verb& verb, const std::vector<std::string>& arguments,
                   std::vector<std::string>& positional);

/// A verb's options, as DRAW's `help` shows them.
std::string drawOptionsHelp(const Verb& verb);

/// The same two for the command that makes a wire of a curve.
Settings parseDrawWire(const std::vector<std::string>& arguments, std::vector<std::string>& positional);
std::string drawWireHelp();

/// Respells the options that a message names with one dash.
std::string withOneDash(std::string message);

} // namespace shapespline::jobs
