#pragma once

#include <optional>
#include <string>

namespace shapespline::io {

enum class ModelFormat { Brep, Step, Iges };

/// By the path's extension, in any letter case.
std::optional<ModelFormat> formatNamedBy(const std::string& path);

/// The same, or throws.
ModelFormat formatOf(const std::string& path);

/// Throws unless the file starts and ends as its format does. Given a file that is cut short, OCCT's
/// readers return part of the model or never return.
void requireComplete(const std::string& path, ModelFormat format);

/// OCCT's binary BREP, which shares its extension with the text form.
bool isBinaryBrep(const std::string& path);

} // namespace shapespline::io
