/// The one place where flags are named and described, for the tool and for DRAW.
#pragma once

#include "jobs/settings.hpp"

#include <CLI/CLI.hpp>

namespace shapespline::jobs {

/// Those of the settings' verb. Parsing fills in the settings.
void addOptions(CLI::App& app, Settings& settings);

/// Those that make a wire of a curve.
void addWireOptions(CLI::App& app, Settings& settings);

} // namespace shapespline::jobs
