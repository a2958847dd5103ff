// Other people's files of points, if SHAPESPLINE_CORPUS names a folder of them. The default must keep its
// promise on each that can be read, and on the airfoils it must cost little energy.
#include "io/point_file.hpp"
#include "support/checks.hpp"

#include <shapespline/check_shape.hpp>

#include <filesystem>

using namespace shapespline;
using namespace support;

BOOST_AUTO_TEST_SUITE(corpus_suite)

BOOST_AUTO_TEST_CASE(every_readable_file) {
  std::vector<double> ratios;
  int curves = 0;
  int occtPasses = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(CORPUS)) {
    std::vector<io::PointSet> sets;
    try {
      sets = io::readPointFile(entry.path(), {});
    } catch (const Error& error) {
      BOOST_TEST_MESSAGE("refused: " << error.message());
    }
    for (const io::PointSet& set : sets)
      BOOST_TEST_CONTEXT(entry.path()) {
        ++curves;
        CurveOptions monotone;
        monotone.monotone = {true, true, true};
        BOOST_CHECK(checkShape(interpolate(set.points, monotone).curve, set.points,
                               {false, {}, 1e-7, monotone.monotone, {}})
                        .failingSpans.empty());
        const CurveResult result = interpolate(set.points);
        const ShapeReport shape = checkShape(result.curve, set.points);
        BOOST_CHECK(shape.failingSpans.empty());
        if (entry.path().string().find("airfoil") == std::string::npos || !result.mergedPoints.empty())
          continue;
        const ShapeReport occt = checkShape(occtSpline(set.points), set.points);
        ratios.push_back(shape.bendingEnergy / occt.bendingEnergy);
        occtPasses += occt.failingSpans.empty() ? 1 : 0;
      }
  }
  BOOST_REQUIRE(!ratios.empty());
  std::sort(ratios.begin(), ratios.end());
  BOOST_CHECK_LE(ratios[ratios.size() / 2], 1.1);
  BOOST_TEST_MESSAGE(curves << " curves; of " << ratios.size() << " airfoils OCCT keeps the shape of "
                            << occtPasses << "; energy over OCCT's: median " << ratios[ratios.size() / 2]
                            << ", largest " << ratios.back());
}

BOOST_AUTO_TEST_SUITE_END()
