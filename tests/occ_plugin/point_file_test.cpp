#include "io/line_reader.hpp"
#include "io/point_file.hpp"
#include "support/checks.hpp"

#include <boost/algorithm/string.hpp>

using namespace shapespline;
using namespace support;

namespace {

std::vector<io::PointSet> read(const std::string& text, const io::ReadOptions& options = {}) {
  std::istringstream input(text);
  return io::readPoints(input, options);
}

void checkReads(const std::string& text, const PointList& expected, const io::ReadOptions& options = {}) {
  BOOST_TEST_CONTEXT(text) {
    std::vector<io::PointSet> sets;
    BOOST_CHECK_NO_THROW(sets = read(text, options));
    const auto same = [](const gp_Pnt& a, const gp_Pnt& b) { return a.Distance(b) < 1e-12; };
    BOOST_CHECK(sets.size() == 1 && std::equal(expected.begin(), expected.end(), sets[0].points.begin(),
                                               sets[0].points.end(), same));
  }
}

void checkRefused(const std::string& text, const std::string& words) {
  BOOST_TEST_CONTEXT(text) {
    checkError([&] { read(text); }, ErrorCode::File, words);
  }
}

void checkWarned(const std::string& text, const std::string& words) {
  const std::vector<std::string> warnings = read(text)[0].warnings;
  BOOST_CHECK_MESSAGE(warnings.size() == 1 && warnings[0].find(words) != std::string::npos,
                      text << ": " << boost::join(warnings, "; "));
}

PointList clean() {
  return {{0.5, -1, 1200}, {2, 0.25, 3}, {-4, 5, 0.001}};
}

std::string utf16(const std::u16string& text, bool bigEndian) {
  std::string bytes;
  for (const char16_t unit : text)
    for (const bool high : {bigEndian, !bigEndian})
      bytes += static_cast<char>(high ? unit >> 8U : unit & 0xFFU);
  return bytes;
}

} // namespace

BOOST_AUTO_TEST_SUITE(point_file_suite)

BOOST_AUTO_TEST_CASE(separators_and_spellings) {
  for (const char* text :
       {"0.5 -1 1200\n2 0.25 3\n-4 5 0.001", "  0.5\t-1 1200\r\n\r\n2\t\t.25\t3\t\r\n-4.  +5 1e-3\r\n\x1A",
        "0.5,-1,1200,\r2, 0.25, 3,\r,,,\r-4 ,5 ,0.001\r", "0,5;-1;1.200,0\n2;0,25;3\n;;\n-4;5;1,0E-3;\n",
        "0,5 -1 1200\n2 0,25 3\n-4 5 0,001\n", "0,5\t-1\t1200\n2\t0,25\t3\n-4\t5\t0,001\n",
        "\"0,5\",\"-1\",\"1200\"\n\"2\",\"0,25\",\"3\"\n\"-4\",\"5\",\"0,001\"\n",
        "0.5,-1,\"1,200.0\"\n2,0.25,3\n-4,5,0.001\n",
        "5.0D-1 \u22121 1.2d3\n2\u00a00.25 3\n\u22124 5 1.0E\u221203\n",
        "0.5mm -1mm 1.2m\n0.2cm 0.25 mm 3MM\n-4mm 5mm 1\u00b5m\n",
        "(0.5, -1, 1200),\n(2, 0.25, 3),\n[-4, 5, 0.001]\n",
        "| x | y | z |\n|---|---|---|\n| 0.5 | -1 | 1200 |\n| 2 | 0.25 | 3 |\n| -4 | 5 | 0.001 |\n"})
    checkReads(text, clean());
}

BOOST_AUTO_TEST_CASE(titles_comments_headers_and_labels) {
  for (const char* text :
       {"NACA 64 210\n0.5 -1 1200\n2 0.25 3\n-4 5 0.001\n",
        "20-32C\nRe = 1.5e6\n0.5 -1 1200 # first\n% 9 9 9\n2 0.25 3\n// 1 2\n-4 5 0.001\n\nMade 3 May.\n",
        "3\n0.5 -1 1200\n2 0.25 3\n-4 5 0.001\n",
        "sep=;\nZ;name;X (mm);y_m\n1200;a;0,5;-1\n3;;2;0,25\n0,001;c d;-4;5\n",
        "# y [mm] x [mm] z [mm] weight\n-1 0.5 1200 7\n0.25 2 3 7\n5 -4 0.001 7\n",
        ",PosX,PosY,PosZ\n0,0.5,-1,1200\n1,2,0.25,3\n2,-4,5,0.001\n",
        "X Y Z\n1 0.5 -1 1200\n2 2 0.25 3\n3 -4 5 0.001\n",
        "x,y,z,nx\n-,-,-,-\n0.5,-1,1200,1\n2,0.25,3,\n-4,5,0.001,0\n",
        "Plot of x against y for the lid\n0.5 -1 1200\n2 0.25 3\n-4 5 0.001\n",
        "10 0.5 -1 1200\n20 2 0.25 3\n30 -4 5 0.001\n", "P1 0.5 -1 1200\nP2 2 0.25 3\ntip -4 5 0.001\n",
        "\"Point 1\",0.5,-1,1200\n\"Point 2\",2,0.25,3\n\"a, b\",-4,5,0.001\n"})
    checkReads(text, clean());
  BOOST_CHECK(read("V U\n1 2\n3 4\n")[0].uv);
  checkReads("0 0.5 1.5\n1 0.7 2.5\n2 0.1 3\n3 0 1\n",
             {{0, 0.5, 1.5}, {1, 0.7, 2.5}, {2, 0.1, 3}, {3, 0, 1}});
}

BOOST_AUTO_TEST_CASE(encodings) {
  const std::u16string text =
      u"Fl\u00fcgel \U0001F600\r\n0.5\t\u22121\t1200\r\n2\t0.25\t3\r\n-4\t5\t0.001\r\n";
  for (const bool bigEndian : {false, true})
    for (const std::u16string& marked : {text, u"\uFEFF" + text}) {
      checkReads(utf16(marked, bigEndian), clean());
      BOOST_CHECK_EQUAL(read(utf16(marked, bigEndian))[0].title, "Fl\u00fcgel \U0001F600");
    }
  checkReads("\xEF\xBB\xBF"
             "0.5 -1 1200\n2 0.25 3\n-4 5 0.001",
             clean());
  const std::string legacy = "Fl\xFCgel\n0.5\xA0\x96"
                             "1 1200\n2 0.25 3\n-4 5 0.001";
  checkReads(legacy, clean());
  BOOST_CHECK_EQUAL(read(legacy)[0].title, "Fl\u00fcgel");
}

BOOST_AUTO_TEST_CASE(airfoils_and_several_curves) {
  const PointList selig{{1, 0.01, 0}, {0.7, 0.08, 0},  {0.3, 0.1, 0},
                        {0, 0, 0},    {0.6, -0.05, 0}, {1, -0.01, 0}};
  const std::string sides = "\n\n0 0\n0.3 0.1\n0.7 0.08\n1 0.01\n\n0 0\n0.6 -0.05\n1 -0.01\n";
  checkReads("Foil\n4. 3." + sides, selig);
  checkReads("Foil\n3.0 4.0" + sides, selig);
  checkRefused("Foil\n4 4" + sides, "line 2 announces");

  const std::vector<io::PointSet> sets = read("2, 2, 1,\nSection 1,\n0,0,\n1,1,\nSection 2,\n5,5,\n6,7,\n");
  BOOST_REQUIRE_EQUAL(sets.size(), 2U);
  BOOST_CHECK(sets[1].title == "Section 2" && sets[1].points[1].Y() == 7 && sets[1].lines[1] == 7);
  BOOST_CHECK_EQUAL(read("0 0\n1 1\n\n5 5\n6 7\n").size(), 1U);
  BOOST_CHECK_EQUAL(read("0 0\n1 1\n\n5 5\n6 7\n", {"", false, true, 1}).size(), 2U);
}

BOOST_AUTO_TEST_CASE(a_broken_row_is_refused_wherever_it_is) {
  for (const char* row :
       {"1.O 0.5", "1.5 NaN", "nan nan", "-inf 2", "1.5", "1.5 2.5 3.5", "1.5 ......", "1.5 (0.3)", "l.5 2",
        "1..5 2", "1.5 abc", "abc 0.5", "1,5 2", "1e999 2", "#N/A #N/A", "1.5-2.5", "? ?"}) {
    checkRefused(std::string("title\n0.1 0.2\n0.3 0.4\n") + row + "\n0.5 0.6\n", "line 4");
    checkRefused(std::string("title\n0.1 0.2\n0.3 0.4\n") + row, "line 4");
    checkRefused(std::string("title\n") + row + "\n0.1 0.2\n0.3 0.4\n", "line 2");
  }
  checkRefused("1 10\n2 20\nl3 30\n4 40\n", "line 3");
  checkRefused("x,y,z\n0,0,0\n1,,1\n", "line 3 has no value in column 2");
  checkRefused("x y z\n0 0 0\n1 1\n", "line 3 has 2 values");
  checkRefused("about 0,0,0\n1,1,1\n2,2,2\n", "line 1");
  checkRefused(std::string("\x89PNG\r\n\x1A\n\0\0\0\rIHDR", 16), "not a text file");
}

BOOST_AUTO_TEST_CASE(columns_settle_what_is_ambiguous) {
  const std::string wide = "9 0.5 -1 1200\n8 2 0.25 3\n9 -4 5 0.001\n";
  checkRefused(wide, "--columns");
  checkReads(wide, clean(), {"2,3,4", false, false, 1});
  checkReads(wide, {{-1, 0.5, 0}, {0.25, 2, 0}, {5, -4, 0}}, {"-,y,x", false, false, 1});
  checkRefused("1 0.5 0.1\n2 0.7 0.2\n3 0.9 0.1\n4 1 0\n", "could be x or a point's number");
  checkRefused("\"1,234\",5\n\"2,345\",6\n", "decimals or thousands");
  checkError(
      [&] {
        read(wide, {"x,x", false, false, 1});
      },
      ErrorCode::InvalidOption, "cannot read the columns");
}

BOOST_AUTO_TEST_CASE(what_a_field_holds_changes_nothing) {
  const std::vector<std::string> rows{"0.5 -1 1200", "2 0.25 3", "-4 5 0.001"};
  for (const std::string note : {"start; datum A", "a | b", "Hole #3", "5 of 9 % done", "see // here",
                                 "watch out !", "in front", "#7"})
    for (const char separator : {',', ';', '\t', '|'})
      for (std::size_t odd = 0; odd < rows.size() && note.find(separator) == std::string::npos; ++odd)
        for (const std::string header : {"name x y z", "x y z note", "x y name z", "label", "note"}) {
          const std::size_t place = header == "x y name z"                     ? 2
                                    : header.find("note") != std::string::npos ? 3
                                                                               : 0;
          const bool named = header.size() > 5;
          if (note == "#7" && place == 0 && odd == 0 && !named) // Nothing yet says that this is no comment.
            continue;
          std::string text = named ? header + "\n" : "";
          for (std::size_t i = 0; i < rows.size(); ++i) {
            std::vector<std::string> fields;
            boost::split(fields, rows[i], boost::is_space());
            fields.insert(fields.begin() + static_cast<long>(place), i == odd     ? "@"
                                                                     : place == 3 ? ""
                                                                                  : "P" + std::to_string(i));
            text += boost::join(fields, " ") + "\n";
          }
          std::replace(text.begin(), text.end(), ' ', separator);
          checkReads(boost::replace_all_copy(text, "@", note), clean());
        }
  checkReads("x,y,z,note\n0.5,-1,1200,left, top\n2,0.25,3\n-4,5,0.001,\n", clean());
  checkReads("name,x,y,z,note\n\"two\nlines\",0.5,-1,1200,\"and,\n\nthree\"\nb,2,0.25,3,\nc,-4,5,0.001,\n",
             clean());
  checkReads("[[ 0.5 -1. 1200. ]\n [ 2. 0.25 3. ]\n [-4. 5. 0.001]]\n", clean());
  checkReads("array([[0.5, -1, 1200],\n       [2, 0.25, 3],\n       [-4, 5, 0.001]])\n", clean());
}

BOOST_AUTO_TEST_CASE(a_row_without_numbers_is_refused_wherever_it_is) {
  for (const char separator : {',', ';', '\t', ' '})
    for (const std::string broken :
         {"P9   ", "P9", "P9 TBD TBD TBD", "P9 to be done", "tip   ", "tip n/a n/a n/a"})
      for (const std::string header : {"name x y z", "Point East North Up"})
        for (std::size_t place = 1; place <= 4 && (separator != ' ' || broken[0] == 'P'); ++place) {
          std::vector<std::string> lines{header, "P1 0 0 1", "P2 1 2 3", "P3 4 4 5"};
          lines.insert(lines.begin() + static_cast<long>(place), broken);
          std::string text = boost::join(lines, "\n") + "\n";
          std::replace(text.begin(), text.end(), ' ', separator);
          checkRefused(text, "line " + std::to_string(place + 1));
        }
  checkRefused("Name,x,y\nP1,0,0\nP2,10,2\nP3,20,8\nAverage,10,3.33\n", "line 5 is labelled 'Average'");
  checkRefused("x,y\nabout 0,0\n1,2\n3,4\n", "line 2");
  checkRefused("x,y,note\n0,0,\"open\n1,2,\n3,4,shut\"\n", "line 2 opens a quote");
  checkRefused("x,y\n0,0\n1,2\nabc,def\n", "line 4");
  BOOST_CHECK_EQUAL(read("Upper,,\n0,0,0\n1,2,0\nLower,,\n0,0,0\n1,-2,0\n").size(), 2U);
}

BOOST_AUTO_TEST_CASE(running_numbers_and_numbered_columns) {
  const PointList flat{{0, 0, 0}, {10.5, 2.5, 0}, {20, 8.25, 0}};
  for (const char* header : {"Point,Station,Offset", "No.,Radius,Height", ",0,1", "Unnamed: 0,a,b", "#,a,b"})
    checkReads(header + std::string("\n0,0.0,0.0\n1,10.5,2.5\n2,20.0,8.25\n"), flat);
  checkReads("0,1\n0.0,0.0\n10.5,2.5\n20.0,8.25\n", flat);
  BOOST_CHECK_EQUAL(read("0,1\n1,3\n2,4\n")[0].points.size(), 3U);
  checkWarned("1 0 0\n2 10 2\n3 20 8\n4 30 9\n", "--columns n,x,y");
  checkWarned("0,1,2\n0,0,5\n3,1,5\n", "line 1 was read as a point");
  for (const char* start :
       {"4 NumCoords ! with the reference\n! first\n", "! x-y coordinate of airfoil reference\n! x/c y/c\n"})
    checkReads(start + std::string("0.25 0\n! shape\n! x/c y/c\n0 0\n10.5 2.5\n20 8.25\n"), flat);
}

BOOST_AUTO_TEST_CASE(thousands_are_never_guessed_in_silence) {
  io::ReadOptions point;
  point.decimal = "point";
  io::ReadOptions comma;
  comma.decimal = "comma";
  for (const std::string text : {"500\t20\n1,500\t90\n", "500 20\n1,500 90\n", "500;20\n1,500;90\n"}) {
    checkRefused(text, "line 2 has '1,500', whose comma could mark decimals or thousands");
    checkReads(text, {{500, 20, 0}, {1500, 90, 0}}, point);
    checkReads(text, {{500, 20, 0}, {1.5, 90, 0}}, comma);
  }
  checkRefused("500;20\n1.500;90\n", "decimals or thousands");
  checkWarned("1,250\t2,000\n1,500\t9,125\n", "taken for decimals");
  checkReads("0;1,250\n2;1,500\n", {{0, 1.25, 0}, {2, 1.5, 0}});
}

BOOST_AUTO_TEST_CASE(units) {
  io::ReadOptions inches;
  inches.unit = "in";
  for (const std::string header : {"X (in),Y (in)", "x_in,y_in", "x,y\ninch,inch", "# units: in",
                                   "x [inches],y [inches]", "Section, in inches"}) {
    checkWarned(header + "\n0,0\n1,0.5\n", "--unit in");
    checkReads(header + "\n0,0\n1,5mm\n", {{0, 0, 0}, {25.4, 5, 0}}, inches);
    BOOST_CHECK(read(header + "\n0,0\n1,0.5\n", inches)[0].warnings.empty());
  }
  for (const char* header : {"x in mm,y in mm", "Made in Bath", "x,y,speed (m/s)", "x,y,m"})
    BOOST_CHECK_MESSAGE(read(header + std::string(header[2] == 'y' ? "\n0,0,0\n1,2,3\n" : "\n0,0\n1,2\n"))[0]
                            .warnings.empty(),
                        header);
  checkWarned("lat,lon,ele\n47.1,8.1,400\n47.2,8.2,410\n", "latitude and longitude");
  inches.triples = 3;
  checkReads("1 0 0 0 1 0 -2 0 0\n", {{25.4, 0, 0}, {0, 25.4, 0}, {-2 / 25.4, 0, 0}}, inches);
}

BOOST_AUTO_TEST_CASE(curves_are_not_joined_in_silence) {
  const std::string rows = "A,0,0\nA,10,2\nB,0,10\nB,10,12\nB,20,18\n";
  const std::vector<io::PointSet> sets = read("curve_id,x,y\n" + rows);
  BOOST_CHECK(sets.size() == 2 && sets[1].title == "B" && sets[1].points.size() == 3 &&
              sets[1].lines[0] == 4);
  BOOST_CHECK_EQUAL(read("#group point x y z\n1 1 0 0 0\n1 2 1 2 0\n2 1 0 0 5\n2 2 1 2 5\n").size(), 2U);
  BOOST_CHECK_EQUAL(read("section,x,y\n1,0,0\n2,1,2\n3,4,4\n").size(), 1U);
  checkWarned(rows, "--curve-column 1");
  io::ReadOptions byColumn;
  byColumn.curveColumn = 1;
  BOOST_CHECK_EQUAL(read(rows, byColumn).size(), 2U);
  checkWarned("0 0\n1 1\n\n\n5 5\n6 7\n", "--blank-splits");
  checkWarned("# curve 1\n0 0\n1 1\n# curve 2\n5 5\n6 7\n", "line 4 reads like the title");
  BOOST_CHECK(read("0 0\n\n1 1\n\n5 5\n\n6 7\n")[0].warnings.empty());
  checkWarned("name,x,y\nP1,0,0\n#P2,1,1\nP3,2,0\n", "line 3 was skipped");
}

BOOST_AUTO_TEST_CASE(other_kinds_of_file_are_named) {
  using namespace std::string_literals;
  checkRefused("PK\x03\x04\x14\0\0\0xl/workbook.xml"s,
               "a spreadsheet, not a text file of points: save the sheet as CSV");
  checkRefused("  0\r\nSECTION\r\n  2\r\nENTITIES\r\n", "a drawing");
  checkRefused("solid part\n facet normal 0 0 1\n", "a mesh");
  checkRefused("v 0 0 0\nv 1 0 0\nv 1 1 0\nf 1 2 3\n", "a mesh");
  checkRefused("ply\nformat ascii 1.0\nend_header\n0 0 0\n1 1 1\n", "a mesh");
  checkRefused("ISO-10303-21;\nHEADER;\n", "a CAD model");
}

BOOST_AUTO_TEST_CASE(limits) {
  checkError([] { read("0 0\n" + std::string(io::maxLineBytes + 1, '1')); }, ErrorCode::LimitExceeded,
             "line 2 is longer");
  checkReads("#" + std::string(io::maxLineBytes - 1, 'a') + "\n0 0\n", {{0, 0, 0}});
  checkError([] { read("only words\n"); }, ErrorCode::TooFewPoints, "no points");
  checkError([] { io::readPointFile("no such file", {}); }, ErrorCode::File, "no such file: cannot open");
}

BOOST_AUTO_TEST_SUITE_END()
