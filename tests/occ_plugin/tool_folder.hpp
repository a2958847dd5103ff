/// Runs the tool as a user does, in a folder of its own.
#pragma once

#include "support/parts.hpp"
#include "support/surface_checks.hpp"

#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <nlohmann/json.hpp>

#include <unistd.h>

#include <filesystem>
#include <fstream>

namespace support {

namespace fs = std::filesystem;

inline std::string contentsOf(const fs::path& path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

inline bool holds(const std::string& text, const std::string& words) {
  return text.find(words) != std::string::npos;
}

struct Folder {
  fs::path before = fs::current_path();
  fs::path path = fs::temp_directory_path() / ("shapespline_tool_" + std::to_string(getpid()));
  std::string out;
  std::string err;

  Folder() {
    fs::copy(SAMPLE_DATA, path);
    fs::current_path(path);
    fs::copy(fs::path(OCCT_SAMPLES) / "step/linkrods.step", "part.step");
  }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder() {
    std::error_code ignored;
    fs::current_path(before, ignored);
    fs::remove_all(path, ignored);
  }

  /// `setUp` is shell text that goes before the tool's name.
  int run(const std::string& arguments, const std::string& setUp = "") {
    const int status =
        std::system(("(" + setUp + " '" TOOL "' " + arguments + ") > out.txt 2> err.txt").c_str());
    out = contentsOf("out.txt");
    err = contentsOf("err.txt");
    return WEXITSTATUS(status);
  }

  nlohmann::json report(const std::string& arguments) {
    BOOST_REQUIRE_MESSAGE(run(arguments + " --json") == 0, arguments << ": " << err);
    return nlohmann::json::parse(out);
  }

  void checkRefused(const std::string& arguments, const std::string& words, int status = 1) {
    BOOST_CHECK_MESSAGE(run(arguments) == status && holds(err, words) && out.empty(),
                        arguments << ": " << err);
  }

  [[nodiscard]] bool isTidy() const {
    return std::none_of(fs::directory_iterator(path), {},
                        [](const auto& entry) { return entry.path().extension() == ".part"; });
  }
};

inline void writePoints(const char* path, const PointList& points) {
  std::ofstream file(path);
  file.precision(17);
  for (const gp_Pnt& p : points)
    file << p.X() << ' ' << p.Y() << ' ' << p.Z() << '\n';
}

inline TopoDS_Shape readBrep(const char* path) {
  TopoDS_Shape shape;
  BRepTools::Read(shape, path, BRep_Builder());
  return shape;
}

} // namespace support
