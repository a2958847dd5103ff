// Runs the tool as a user does, in a folder of its own.
#include "support/outlines.hpp"
#include "support/parts.hpp"
#include "support/scans.hpp"
#include "support/surface_checks.hpp"

#include <BRepBuilderAPI_Copy.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <Interface_Static.hxx>
#include <STEPCAFControl_Controller.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <STEPCAFControl_Writer.hxx>
#include <TDataStd_Name.hxx>
#include <TDocStd_Document.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <XCAFPrs.hxx>
#include <XCAFPrs_IndexedDataMapOfShapeStyle.hxx>
#include <nlohmann/json.hpp>

#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <regex>

using namespace support;
namespace fs = std::filesystem;

namespace {

std::string contentsOf(const fs::path& path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

bool holds(const std::string& text, const std::string& words) {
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

void writePoints(const char* path, const PointList& points) {
  std::ofstream file(path);
  file.precision(17);
  for (const gp_Pnt& p : points)
    file << p.X() << ' ' << p.Y() << ' ' << p.Z() << '\n';
}

TopoDS_Shape readBrep(const char* path) {
  TopoDS_Shape shape;
  BRepTools::Read(shape, path, BRep_Builder());
  return shape;
}

/// The area of each colour in a STEP file, by the colour's name.
std::map<std::string, double> colouredAreas(const char* path) {
  Handle(TDocStd_Document) document = new TDocStd_Document("BinXCAF");
  STEPCAFControl_Reader().Perform(path, document);
  NCollection_Sequence<TDF_Label> roots;
  XCAFDoc_DocumentTool::ShapeTool(document->Main())->GetFreeShapes(roots);
  XCAFPrs_IndexedDataMapOfShapeStyle styles;
  XCAFPrs::CollectStyleSettings(roots.First(), {}, styles);
  std::map<std::string, double> areas;
  for (int i = 1; i <= styles.Extent(); ++i)
    areas[Quantity_Color::StringName(styles(i).GetColorSurf().Name())] += areaOf(styles.FindKey(i));
  return areas;
}

/// Two instances of a red slab with a green top, the second 20 higher, written in inches.
void writeAssembly(const char* path) {
  const Handle(TDocStd_Document) document = new TDocStd_Document("BinXCAF");
  const auto shapes = XCAFDoc_DocumentTool::ShapeTool(document->Main());
  const auto colours = XCAFDoc_DocumentTool::ColorTool(document->Main());
  XCAFDoc_DocumentTool::SetLengthUnit(document, 1, UnitsMethods_LengthUnit_Millimeter);
  BRepPrimAPI_MakeBox box(10, 10, 2);
  const TDF_Label part = shapes->AddShape(box.Shape());
  const TDF_Label assembly = shapes->NewShape();
  TDataStd_Name::Set(part, "Tom's slab");
  TDataStd_Name::Set(assembly, "stack");
  colours->SetColor(part, Quantity_Color(Quantity_NOC_RED), XCAFDoc_ColorSurf);
  colours->SetColor(shapes->AddSubShape(part, box.TopFace()), Quantity_Color(Quantity_NOC_GREEN),
                    XCAFDoc_ColorSurf);
  gp_Trsf up;
  up.SetTranslation(gp_Vec(0, 0, 20));
  TDataStd_Name::Set(shapes->AddComponent(assembly, part, {}), "lower");
  TDataStd_Name::Set(shapes->AddComponent(assembly, part, up), "upper");
  shapes->UpdateAssemblies();
  STEPCAFControl_Controller::Init();
  Interface_Static::SetCVal("write.step.unit", "INCH");
  STEPCAFControl_Writer().Perform(document, path);
  Interface_Static::SetCVal("write.step.unit", "MM");
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(tool_suite, Folder)

BOOST_AUTO_TEST_CASE(curves_survive_every_format) {
  for (const std::string name : {"foil.brep", "foil.STEP", "foil.stp", "foil.Igs"}) {
    const nlohmann::json made = report("curve foil.dat -o " + name)["curves"][0];
    BOOST_CHECK(err.empty() && made["title"] == "NACA 2412" && made["points"] == 49 &&
                made["failing_spans"].empty());
    BOOST_CHECK_CLOSE(report("check " + name + " foil.dat")["curves"][0]["bending_energy"].get<double>(),
                      made["bending_energy"].get<double>(), 1e-3);
  }
  BOOST_CHECK_EQUAL(run("curve - --method l1 --continuity 2 --corners 3,5 -o l1.brep < step.txt"), 0);
  BOOST_CHECK(holds(out, "degree: 5") && holds(out, "corners: 3 5") && readBrep("l1.brep").NbChildren() == 3);
  BOOST_CHECK_EQUAL(run("check l1.brep step.txt"), 3);
  BOOST_CHECK_LE(
      report("approximate l1.brep --tolerance 1e-3 -o cubic.brep")["curves"][1]["deviation"].get<double>(),
      1e-3);
  BOOST_CHECK(report("hermite frames.txt -o helix.brep")["curves"][0]["subdivided_spans"].empty());
}

BOOST_AUTO_TEST_CASE(edges_on_a_real_face) {
  for (const std::string method : {"intrinsic", "vd", "nu"}) {
    const nlohmann::json made = report("surface part.step path.xyz -o edge.brep --method " + method);
    BOOST_CHECK(made["face"] == 24 && made["curves"][0]["largest_move"] < 1e-6 &&
                isValid(readBrep("edge.brep")));
    BOOST_CHECK_EQUAL(run("check edge.brep path.xyz --on part.step --face 24") == 0,
                      made["curves"][0]["failing_spans"].empty());
  }
  const double length = report("geodesic part.step --face 24 ends.xyz -o path.step")["curves"][0]["length"];
  BOOST_CHECK_LT(
      length,
      report("geodesic part.step --face 24 path.xyz -o polygon.brep")["curves"][0]["length"].get<double>());
  const nlohmann::json faces = report("faces part.step")["faces"];
  BOOST_CHECK(faces.size() == 37 && faces[6]["type"] == "cylinder");
}

BOOST_AUTO_TEST_CASE(a_cut_keeps_size_names_and_colours) {
  writeAssembly("stack.step");
  std::ofstream("line.xyz") << "2 3 22\n6 3 22\n";
  BOOST_CHECK_CLOSE(report("trim stack.step line.xyz -o cut.step")["right_area"].get<double>(), 30, 1e-6);
  for (const char* name : {"'Tom''s slab'", "'stack'", "'upper'", "'lower'"})
    BOOST_CHECK_MESSAGE(holds(contentsOf("cut.step"), name), name);
  std::map<std::string, double> areas = colouredAreas("cut.step");
  BOOST_CHECK_CLOSE(areas["RED"], 2 * 280, 1e-6);
  BOOST_CHECK_CLOSE(areas["GREEN"], 2 * 100, 1e-6);
  BOOST_CHECK_EQUAL(report("faces cut.step")["faces"].size(), 13U);
  BOOST_CHECK_EQUAL(run("trim stack.step line.xyz --keep left -o left.step"), 0);
  BOOST_CHECK_CLOSE(colouredAreas("left.step")["GREEN"], 70, 1e-6);
}

BOOST_AUTO_TEST_CASE(points_on_several_faces_go_across) {
  BRepTools::Write(drilledPlate(5, 6), "plate.brep");
  writePoints("through.xyz", {{0, 8, 0}, {0, 8, -6}});
  const nlohmann::json through =
      report("geodesic plate.brep through.xyz -o path.brep --plot path.svg")["curves"][0];
  BOOST_CHECK_CLOSE(through["length"].get<double>(), 12, 1e-7);
  BOOST_CHECK_EQUAL(through["on_faces"].size(), 3U);
  BOOST_CHECK(holds(contentsOf("path.svg"), ">" + through["on_faces"][1].dump() + "</text>"));
  const std::string flats = through["on_faces"][0].dump() + "," + through["on_faces"][2].dump();
  checkRefused("geodesic plate.brep through.xyz -o path.brep --face " + flats, "not connected");

  writePoints("over.xyz", {{0, -12, 0}, {0, 12, 0}});
  BOOST_CHECK_EQUAL(report("geodesic plate.brep over.xyz -o path.brep")["curves"][0]["outside_spans"].size(),
                    1U);
  BOOST_CHECK_EQUAL(
      report("geodesic plate.brep over.xyz -o path.brep --across")["curves"][0]["resting_spans"].size(), 1U);

  // The last point is near enough for the top to be found, and too far to be moved onto it.
  writePoints("beyond.xyz", {{10, -8, 0}, {14, 0, 0}, {20, 5, -0.3}});
  BOOST_CHECK_EQUAL(
      report("surface plate.brep beyond.xyz -o edge.step --plot e.svg --compare")["curves"][0]["on_faces"]
          .size(),
      2U);
  BOOST_CHECK_EQUAL(run("check edge.step beyond.xyz --on plate.brep"), 0);
}

BOOST_AUTO_TEST_CASE(a_cut_across_faces_keeps_colours_and_gives_a_shell) {
  writeAssembly("stack.step");
  writePoints("fold.xyz", {{2, 3, 22}, {2, 0, 21}, {6, 0, 21}, {6, 3, 22}});
  const std::string cut = "trim stack.step fold.xyz --closed --corner-angle 45 ";
  BOOST_CHECK_CLOSE(report(cut + "-o cut.step")["left_area"].get<double>(), 16, 1e-6);
  BOOST_CHECK_CLOSE(colouredAreas("cut.step")["GREEN"], 2 * 100, 1e-6);
  BOOST_CHECK_EQUAL(run(cut + "--keep left -o left.step"), 0);
  BOOST_CHECK_CLOSE(colouredAreas("left.step")["GREEN"], 12, 1e-6);
  BOOST_CHECK_EQUAL(run(cut + "--keep left -o left.brep"), 0);
  BOOST_CHECK(readBrep("left.brep").ShapeType() == TopAbs_SHELL && isValid(readBrep("left.brep")));
}

BOOST_AUTO_TEST_CASE(sketches_are_wrapped_projected_and_cut_with) {
  BRepTools::Write(vessel(), "vessel.brep");
  std::ofstream("label.txt") << "-6 -2\n6 -2\n6 2\n-6 2\n";
  const std::string placed = " --at 10,0,15 --towards 0,1,0";
  const std::string polygon = " label.txt --closed --corner-angle 45";
  BOOST_CHECK_CLOSE(
      report("wrap vessel.brep" + polygon + placed + " --keep inside -o decal.step")["left_area"]
          .get<double>(),
      48, 1e-6);
  BOOST_CHECK_CLOSE(report("trim vessel.brep" + polygon + placed + " -o cut.step")["left_area"].get<double>(),
                    48, 1e-6);
  BOOST_REQUIRE_EQUAL(run("curve" + polygon + " -o label.step"), 0);
  BOOST_CHECK_EQUAL(
      report("wrap vessel.brep label.step" + placed + " -o wires.step --plot wires.svg")["wires"], 1);
  BOOST_CHECK_CLOSE(report("trim vessel.brep --with wires.step -o cut.brep")["left_area"].get<double>(), 48,
                    1e-4);
  BOOST_CHECK_CLOSE(
      report("wrap vessel.brep label.step --along -1,0,0" + placed + " --cut -o cut.iges")["left_area"]
          .get<double>(),
      4 * 20 * std::asin(0.6), 1e-6);
  BOOST_CHECK_CLOSE(
      report("wrap vessel.brep label.step --along 0,0,1 --cut -o cut.brep")["left_area"].get<double>(), 48,
      1e-6);
  checkRefused("wrap vessel.brep label.step -o a.brep", "--at or --along");
  checkRefused("wrap vessel.brep label.step --at 10,0,15 -o a.brep", "normal to the surface");
}

BOOST_AUTO_TEST_CASE(loose_faces_are_sewn_on_request) {
  std::vector<TopoDS_Face> loose;
  for (const TopoDS_Face& face : facesOf(box(10, 10, 2)))
    loose.push_back(TopoDS::Face(BRepBuilderAPI_Copy(face).Shape()));
  BRepTools::Write(compoundOf(loose), "loose.brep");
  writePoints("fold.xyz", {{2, 3, 2}, {2, 0, 1}, {6, 0, 1}, {6, 3, 2}});
  const std::string cut = "trim loose.brep fold.xyz --closed --corner-angle 45 -o cut.iges";
  checkRefused(cut, "--sew");
  BOOST_CHECK_CLOSE(report(cut + " --sew")["right_area"].get<double>(), 280 - 16, 1e-6);
  checkRefused(cut + " --sew --sew-tolerance 0", "must be positive");
}

BOOST_AUTO_TEST_CASE(closed_curves_are_written_clamped) {
  writePoints("ring.txt", arc(6, pi / 3, 5));
  BOOST_REQUIRE_EQUAL(run("curve ring.txt --closed -o ring.step"), 0);
  BOOST_CHECK(std::regex_search(contentsOf("ring.step"), std::regex(R"(\(4,[1,\s]+4\))")));
  BOOST_CHECK_EQUAL(run("check ring.step ring.txt --closed"), 0);
}

BOOST_AUTO_TEST_CASE(a_touching_loop_reads_back_in_every_format) {
  BRepTools::Write(BRepPrimAPI_MakeBox(10, 10, 2).Shape(), "slab.brep");
  writePoints("touch.xyz", {{5, 0, 2}, {8, 3, 2}, {5, 6, 2}, {2, 3, 2}});
  for (const std::string name : {"cut.brep", "cut.step", "cut.iges"}) {
    BOOST_CHECK_MESSAGE(run("trim slab.brep touch.xyz --closed -o " + name) == 0 && err.empty(), err);
    BOOST_CHECK_EQUAL(report("faces " + name)["faces"].size(), 7U);
  }
}

BOOST_AUTO_TEST_CASE(a_model_that_reads_back_different_is_not_written) {
  // STEP has no solids that are open.
  BRepPrimAPI_MakeBox box(10, 10, 2);
  const TopoDS_Shape solid = box.Shape();
  TopoDS_Shape shell = TopoDS_Iterator(solid).Value();
  shell.Free(true);
  BRep_Builder().Remove(shell, box.BottomFace());
  BRepTools::Write(solid, "open.brep");
  writePoints("line.xyz", {{2, 3, 2}, {6, 3, 2}});
  std::ofstream("cut.step") << "old";
  checkRefused("trim open.brep line.xyz -o cut.step", "does not read back");
  BOOST_CHECK(contentsOf("cut.step") == "old" && isTidy());
  BOOST_CHECK(run("trim open.brep line.xyz -o cut.step --accept-damage") == 0 && holds(err, "warning"));
}

BOOST_AUTO_TEST_CASE(damage_is_named_and_harmless_faults_are_a_warning) {
  BRepTools::Write(BRepPrimAPI_MakeBox(10, 10, 2).Shape(), "slab.brep");
  writePoints("line.xyz", {{2, 3, 2}, {6, 3, 2}});
  BOOST_REQUIRE(run("trim slab.brep line.xyz -o whole.step") == 0 &&
                run("trim slab.brep line.xyz -o whole.iges") == 0);
  const auto spoil = [](const char* from, const char* to, const char* pattern, const char* replacement) {
    std::ofstream(to) << std::regex_replace(contentsOf(from), std::regex(pattern), replacement,
                                            std::regex_constants::format_first_only);
  };
  for (const char* type :
       {"PLANE", "ADVANCED_FACE", "FACE_BOUND", "EDGE_LOOP", "CLOSED_SHELL", "MANIFOLD_SOLID_BREP",
        "VERTEX_POINT", "LINE", "VECTOR", "DIRECTION", "CARTESIAN_POINT"}) {
    spoil("whole.step", "bad.step", (std::string("= ") + type + "\\(").c_str(), "= NO_SUCH_TYPE(");
    checkRefused("faces bad.step", "#");
  }
  spoil("whole.step", "bad.step", "= PLANE", "= PLANX");
  checkRefused("faces bad.step", "#17, a face");
  BOOST_CHECK_EQUAL(report("faces bad.step --accept-damage")["faces"].size(), 6U);
  spoil("whole.iges", "bad.iges", R"(     510(.*\n)     510)", "     999$1     999");
  checkRefused("faces bad.iges", "D3, of type 514, a shell, lacks a face");
  BOOST_CHECK(run("faces bad.iges --accept-damage") == 0 && holds(err, "warning"));

  spoil("whole.step", "odd.step",
        "#17 =", "#90001 = PRODUCT_RELATED_PRODUCT_CATEGORY('part',$$,(#99999));\n#17 =");
  BOOST_CHECK_EQUAL(report("faces odd.step")["faces"].size(), 7U);
  BOOST_CHECK(holds(err, "warning") && holds(err, "#99999"));
}

BOOST_AUTO_TEST_CASE(straight_runs_are_mentioned_and_split) {
  writePoints("slot.txt", rounded(moved(slot(40, 10, 8, 6), turnInPlane(0.5)), 2));
  BOOST_CHECK(run("curve slot.txt --closed -o slot.brep") == 0 && holds(out, "--split-runs") && err.empty());
  BOOST_CHECK(readBrep("slot.brep").ShapeType() == TopAbs_EDGE);
  BOOST_CHECK_EQUAL(report("curve slot.txt --closed --split-runs -o slot.brep")["curves"][0]["straight_runs"],
                    2);
  BOOST_CHECK(readBrep("slot.brep").NbChildren() == 6 && !holds(out, "--split-runs"));
}

BOOST_AUTO_TEST_CASE(warnings_name_a_remedy_that_works) {
  writePoints("cam.txt", rounded(cam(10, 360), 2));
  const double least = report("curve cam.txt --closed -o cam.brep")["curves"][0]["least_radius"];
  BOOST_REQUIRE(holds(err, "rounding of the numbers, to 0.01") && holds(err, "--wrong-turning"));
  const std::size_t at = err.find("--wrong-turning");
  const nlohmann::json eased =
      report("curve cam.txt --closed -o cam.brep " + err.substr(at, err.find('\n', at) - at));
  BOOST_CHECK(err.empty() && eased["curves"][0]["least_radius"] > 3 * least);
  BOOST_REQUIRE(run("curve cam.txt --closed -o cam.brep") == 0 && holds(err, "fit with --within 0.01"));
  const nlohmann::json fitted = report("fit cam.txt --closed --within 0.01 -o cam.step")["curves"][0];
  BOOST_CHECK(err.empty() && fitted["distance"] <= 0.01 && fitted["keeps_promise"] == true);
  std::ofstream("loop.txt") << "0 0\n3 1\n2 3\n1 1\n4 0\n";
  BOOST_CHECK(run("curve loop.txt -o loop.brep") == 0 && holds(err, "crosses itself") &&
              holds(err, "spans 1 and 4"));
}

BOOST_AUTO_TEST_CASE(a_scan_is_fitted_in_space_and_on_a_part) {
  Random random(1);
  PointList points = scanOf(figures()[0], 2000, 0.05, random, true);
  writePoints("scan.xyz", points);
  BRepTools::Write(BRepPrimAPI_MakeBox(gp_Pnt(-60, -40, -10), 120, 80, 10).Shape(), "plate.brep");
  const nlohmann::json cut =
      report("trim plate.brep scan.xyz --closed --within 0.07 -o cut.step --plot cut.svg");
  BOOST_CHECK_CLOSE(cut["left_area"].get<double>(), pi * 50 * 30, 0.3);
  BOOST_CHECK(cut["curves"][0]["inflections"] == 0 && cut["curves"][0]["poles"] < 300 && err.empty());
  BOOST_CHECK_EQUAL(
      report("surface plate.brep scan.xyz --closed --fit -o edge.brep")["curves"][0]["within_source"],
      "noise");
  checkRefused("surface plate.brep scan.xyz --within 0.07 --method vd -o edge.brep", "not of a fit");
  checkRefused("surface plate.brep scan.xyz --exact-points 1 -o edge.brep", "needs --within");

  points[500].SetY(31);
  writePoints("spike.xyz", {points.begin() + 400, points.begin() + 600});
  const nlohmann::json fitted = report("fit spike.xyz --within 0.07 -o spike.igs --plot spike.svg --compare");
  BOOST_CHECK(fitted["curves"][0]["spikes"] == nlohmann::json{101} && holds(err, "spike at point 101"));
  BOOST_CHECK(holds(contentsOf("spike.svg"), "OCCT's fit"));
  checkRefused("fit spike.xyz --tangent 5:1,0 -o spike.igs", "two ends");
}

BOOST_AUTO_TEST_CASE(far_and_straight_curves_pass_their_check_in_every_format) {
  gp_Trsf away;
  away.SetTranslation(gp_Vec(1e6, 2e6, 0));
  writePoints("far.txt", moved(slot(40, 10, 4, 6), away * turnInPlane(0.5)));
  for (const std::string name : {"far.step", "far.iges"})
    BOOST_CHECK(run("curve far.txt --closed -o " + name) == 0 &&
                run("check " + name + " far.txt --closed") == 0);
}

BOOST_AUTO_TEST_CASE(text_stays_text) {
  std::ofstream("odd.txt") << "<b>&\"it's\" \\ [exit] $x \xFF\n0 0\n1 1\n3 1\n";
  BOOST_CHECK_EQUAL(report("curve odd.txt -o odd.step --plot odd.svg --compare")["curves"][0]["title"],
                    "<b>&\"it's\" \\ [exit] $x \u00ff");
  BOOST_CHECK(holds(contentsOf("odd.svg"), "&lt;b&gt;&amp;") &&
              holds(contentsOf("odd.svg"), "OCCT's interpolation") && !holds(contentsOf("odd.svg"), "nan"));
}

BOOST_AUTO_TEST_CASE(errors_name_the_cause_and_leave_the_old_file) {
  std::ofstream("old.brep") << "old";
  std::ofstream("off.xyz") << contentsOf("path.xyz") << "9 9 9\n";
  std::ofstream("foreign.step") << "solid stl\n";
  checkRefused("curve none.txt -o old.brep", "none.txt: cannot open");
  checkRefused("curve foil.dat -o old.stl", "must end in");
  checkRefused("curve foil.dat -o missing/old.brep", "cannot write");
  checkRefused("curve foil.dat -o old.brep --corners 50", "corner at point 50, but the last point is 49");
  checkRefused("curve foil.dat -o old.brep --continuity 2", "--continuity is an option of --method l1");
  checkRefused("curve foil.dat -o old.brep --method nu --monotone x", "cannot keep axes monotone");
  checkRefused("curve foil.dat -o old.brep --method spline", "spline not in", 2);
  checkRefused("surface part.step --face 38 path.xyz -o old.brep", "there is no face 38");
  checkRefused("surface part.step --face 24 off.xyz -o old.brep", "line 9: point 7");
  checkRefused("surface part.step off.xyz -o old.brep",
               "line 9: point 7 (9, 9, 9) is 9.02212359 from the nearest face");
  checkRefused("surface part.step path.xyz -o part.step", "would replace the model");
  checkRefused("curve part.step -o old.brep", "it is a CAD model");
  checkRefused("faces foreign.step", "not a STEP file");
  for (const std::string name : {"whole.step", "whole.iges", "whole.brep"}) {
    BOOST_REQUIRE_EQUAL(run("trim part.step window.xyz --closed --keep left -o " + name), 0);
    BOOST_CHECK_EQUAL(report("faces " + name)["faces"].size(), 1U);
    fs::resize_file(name, fs::file_size(name) - 90);
    checkRefused("faces " + name, "cut short");
  }
  BOOST_CHECK_EQUAL(run("curve foil.dat -o old.brep", "ulimit -f 1;"), 1); // as a full disk
  BOOST_CHECK(holds(err, "File too large"));
  BOOST_CHECK_NE(run("curve - -o old.brep", "sleep 1.5 | timeout -s INT 1"), 0);
  BOOST_CHECK(contentsOf("old.brep") == "old" && isTidy());

  std::ofstream("huge.txt").flush();
  fs::resize_file("huge.txt", (std::uintmax_t{1} << 30U) + 1);
  checkRefused("curve huge.txt -o old.brep", "1 GiB");
}

BOOST_AUTO_TEST_SUITE_END()
