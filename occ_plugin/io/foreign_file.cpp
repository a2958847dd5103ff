#include "io/foreign_file.hpp"

#include "io/fail.hpp"
#include "io/names.hpp"

#include <algorithm>
#include <vector>

namespace shapespline::io {
namespace {

using namespace std::string_view_literals;
using Words = std::vector<std::string_view>;

struct Kind {
  const char* what;
  const char* remedy;
  Words starts;     ///< It starts with one of these,
  Words holds;      ///< or holds one of these near its start,
  Words extensions; ///< or is binary and has one of these.
};

const char* const meshRemedy =
    "its vertices are in no order along a curve; export the points of the curve as text";

std::vector<Kind> kinds() {
  return {{"a CAD model",
           "give it as the MODEL, before a text file of points",
           {"ISO-10303-21", "DBRep_DrawableShape"},
           {"CASCADE Topology V", "S      1\n", "S      1\r", "S0000001\n", "S0000001\r"},
           {}},
          {"a CAD system's own file",
           "export its points as text, or the model as STEP",
           {"3D Geometry File Format", "V5_CFV2", "**ABCDEFGHIJKLMNOPQRSTUVWXYZ"},
           {},
           {".fcstd", ".sldprt", ".sldasm", ".ipt", ".iam", ".prt", ".f3d", ".catpart", ".x_b"}},
          {"a mesh",
           meshRemedy,
           {"ply\n", "ply\r", "OFF\n", "OFF\r", "glTF", "# vtk DataFile", "$MeshFormat"},
           {"facet normal"},
           {".stl", ".3mf", ".glb", ".fbx"}},
          {"a drawing",
           "export the points of its curve as text, a point a line",
           {"AutoCAD Binary DXF", "%PDF"},
           {"0\nSECTION\n", "0\r\nSECTION\r\n", "<svg"},
           {".dwg"}},
          {"a spreadsheet",
           "save the sheet as CSV",
           {"\xD0\xCF\x11\xE0"},
           {"xl/workbook", "xl/worksheets", "opendocument.spreadsheet",
            "urn:schemas-microsoft-com:office:spreadsheet"},
           {".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".numbers"}},
          {"a spreadsheet or another archive",
           "save the sheet as CSV, or unpack it",
           {"PK\x03\x04", "\x1F\x8B"},
           {},
           {}},
          {"a picture",
           "trace its outline, and give those points as text",
           {"\x89PNG", "\xFF\xD8\xFF", "GIF89a"},
           {},
           {}},
          {"an XML document", "convert its points to rows of numbers", {"<?xml"}, {}, {}}};
}

[[noreturn]] void refuseKind(const char* what, const char* remedy) {
  refuse(ErrorCode::File, "it is ", what, ", not a text file of points: ", remedy);
}

} // namespace

void refuseForeign(std::string_view head, const std::string& extension) {
  constexpr std::size_t nearStart = 4096;
  head = head.substr(0, nearStart);
  // Two zero bytes in a row are in no text but UTF-32, which starts with its mark.
  const bool binary = head.find("\0\0"sv) != std::string_view::npos && head.substr(0, 2) != "\xFF\xFE" &&
                      head.substr(0, 4) != "\0\0\xFE\xFF"sv;
  const std::string ending = lowered(extension);
  const auto any = [](const Words& words, const auto& test) {
    return std::any_of(words.begin(), words.end(), test);
  };
  for (const Kind& kind : kinds())
    if (any(kind.starts, [&](std::string_view word) { return head.substr(0, word.size()) == word; }) ||
        any(kind.holds, [&](std::string_view word) { return head.find(word) != std::string_view::npos; }) ||
        any(kind.extensions, [&](std::string_view word) { return binary && word == ending; }))
      refuseKind(kind.what, kind.remedy);
}

void refuseMesh() {
  refuseKind("a mesh", meshRemedy);
}

} // namespace shapespline::io
