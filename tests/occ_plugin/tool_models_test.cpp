// The tool on models: curves, cuts and sketches, and the files that it writes.
#include "occ_plugin/tool_folder.hpp"

#include <BRepBuilderAPI_Copy.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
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

#include <regex>

using namespace support;

namespace {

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

BOOST_FIXTURE_TEST_SUITE(tool_models_suite, Folder)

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

BOOST_AUTO_TEST_CASE(an_open_curve_is_imprinted_on_request) {
  BRepTools::Write(box(10, 10, 2), "slab.brep");
  writePoints("over.xyz", {{2, 3, 2}, {2, 0, 1}});
  checkRefused("trim slab.brep over.xyz -o marked.step", "imprint it");
  BOOST_REQUIRE_EQUAL(run("trim slab.brep over.xyz --imprint -o marked.brep"), 0);
  const TopoDS_Shape marked = readBrep("marked.brep");
  // Each edge of the box is met twice, and the edge within a face once.
  BOOST_CHECK_CLOSE(lengthOf(marked), 2 * 88 + 4, 1e-6);
  BOOST_CHECK_EQUAL(run("trim slab.brep over.xyz --imprint -o marked.step"), 0);
  BOOST_CHECK(holds(err, "write a .brep file to keep them"));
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

BOOST_AUTO_TEST_SUITE_END()
