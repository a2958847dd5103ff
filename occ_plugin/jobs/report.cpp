// What results say of themselves, as JSON, and that JSON as a few lines of text.
#include "jobs/report.hpp"

#include <iomanip>

namespace shapespline::jobs {
namespace {

constexpr std::size_t mostItems = 12;
constexpr std::size_t mostCurves = 5;

void print(const Report& value, std::ostream& out) {
  if (value.is_array()) {
    for (std::size_t i = 0; i < std::min(value.size(), mostItems); ++i)
      print(value[i], out << (i > 0 ? " " : ""));
    if (value.size() > mostItems)
      out << " ... (" << value.size() << " in all)";
  } else if (value.is_boolean()) {
    out << (value.get<bool>() ? "yes" : "no");
  } else if (value.is_number_float()) {
    out << value.get<double>();
  } else {
    out << (value.is_string() ? value.get<std::string>() : value.dump());
  }
}

void printEntries(const Report& object, const char* indent, std::ostream& out) {
  for (const auto& [key, value] : object.items()) {
    const bool bulky = key == "parameters" || key == "inflection_parameters" || key == "spans" ||
                       key == "curves" || key == "faces" || key == "warnings";
    if (bulky || (value.empty() && key != "failing_spans"))
      continue;
    std::string label = key;
    std::replace(label.begin(), label.end(), '_', ' ');
    print(value.empty() ? Report("none") : value, out << indent << label << ": ");
    out << '\n';
  }
}

void printFaces(const Report& faces, std::ostream& out) {
  out << "face  type              size        area  a point on it (x y z)  (u v)\n";
  for (const Report& face : faces) {
    out << std::setw(4) << face["number"].get<int>() << "  " << std::left << std::setw(10)
        << face["type"].get<std::string>() << std::right << std::setprecision(5) << std::setw(12)
        << face["size"].get<double>() << std::setw(12)
        << (face["area"].is_null() ? HUGE_VAL : face["area"].get<double>()) << std::setprecision(9);
    print(face["point"], out << "  ");
    print(face["uv"], out << "  (" << std::setprecision(6));
    out << ")\n";
  }
}

} // namespace

Report fromOne(const std::vector<std::size_t>& indices) {
  Report list = Report::array();
  for (const std::size_t index : indices)
    list.push_back(index + 1);
  return list;
}

void reportCurve(const Geom_BSplineCurve& curve, Report& report) {
  report["degree"] = curve.Degree();
  report["poles"] = curve.NbPoles();
}

void abridge(Report& report) {
  constexpr double straight = 1e12; // Larger radii are the rounding of a straight curve.
  const auto erase = [&](std::initializer_list<const char*> names) {
    for (const char* name : names)
      report.erase(name);
  };
  if (report.value("least_radius", 0.0) > straight)
    erase({"least_radius", "least_radius_point"});
  if (report.value("within_source", "") == nameOf(WithinSource::Given))
    erase({"within_source"});
  if (!report.value("planar", true))
    erase({"inflections", "fewest_inflections", "keeps_promise"});
  if (report.contains("inflections") && report["inflections"].is_array()) {
    const Report parameters = report["inflections"];
    report["inflections"] = parameters.size();
    report["inflection_parameters"] = parameters;
  }
}

void reportShape(const ShapeReport& shape, bool everySpan, Report& report) {
  report["failing_spans"] = fromOne(shape.failingSpans);
  report["wrong_turning"] = shape.wrongTurning;
  report["bending_energy"] = shape.bendingEnergy;
  report["least_radius"] = shape.leastRadius;
  report["least_radius_point"] = shape.leastRadiusPoint + 1;
  abridge(report);
  if (!everySpan)
    return;
  report["curvature_variation"] = shape.curvatureVariation;
  report["distance"] = shape.distance;
  std::vector<std::size_t> loops;
  std::vector<std::size_t> cusps;
  for (const SpanShape& s : shape.spans) {
    report["spans"].push_back({{"span", s.index + 1},
                               {"passes", s.passes},
                               {"distance", s.distance},
                               {"wrong_turning", s.wrongTurning},
                               {"bow", s.bow},
                               {"straight", s.straight},
                               {"backtracking", s.backtracking},
                               {"loop", s.loop},
                               {"cusp", s.cusp},
                               {"bending_energy", s.bendingEnergy},
                               {"curvature_variation", s.curvatureVariation}});
    if (s.loop)
      loops.push_back(s.index);
    if (s.cusp)
      cusps.push_back(s.index);
  }
  report["loops"] = fromOne(loops);
  report["cusps"] = fromOne(cusps);
}

std::string summarise(const Report& report) {
  std::ostringstream out;
  if (report.contains("faces"))
    printFaces(report["faces"], out);
  out << std::setprecision(10);
  const Report none = Report::array();
  const Report& curves = report.contains("curves") ? report["curves"] : none;
  for (std::size_t i = 0; i < std::min(curves.size(), mostCurves); ++i) {
    if (curves.size() > 1)
      out << "curve " << i + 1 << " of " << curves.size() << '\n';
    printEntries(curves[i], curves.size() > 1 ? "  " : "", out);
  }
  if (curves.size() > mostCurves)
    out << "... and " << curves.size() - mostCurves << " more; --json lists them all\n";
  printEntries(report, "", out);
  return out.str();
}

} // namespace shapespline::jobs
