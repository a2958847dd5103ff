// The tool on points: curves and fits, warnings and errors.
#include "occ_plugin/tool_folder.hpp"
#include "support/outlines.hpp"
#include "support/scans.hpp"

#include <BRepPrimAPI_MakeBox.hxx>

using namespace support;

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
